#include <doctest/doctest.h>

#include "muster/instances/io/formula.hpp"
#include "muster/instances/io/number_format.hpp"

using namespace muster;

namespace {

std::string shown_as(double number, const io::NumberFormat& format) {
    return io::shown_cell(number, format, io::first_day_of_1900).text;
}

/// On a sheet whose cells each hold their row's number, but for text in column B and nothing in column C. The only
/// other sheet is "Bob's rates", which holds ten times as much.
std::optional<io::FormulaValue> calculated(std::string_view formula) {
    return io::calculate(formula, [](const std::string& sheet, const io::Area& area) {
        std::vector<io::FormulaValue> values;
        for (int line = area.first.line; line <= area.last.line; ++line) {
            if (area.first.column == 0) values.emplace_back(sheet.empty() ? line : 10.0 * line);
            if (area.first.column <= 1 && area.last.column >= 1) values.emplace_back("text");
        }
        return sheet.empty() || sheet == "Bob's rates" ? std::optional(values) : std::nullopt;
    });
}

}  // namespace

TEST_CASE("each built-in format of a date or a time is known") {
    for (const int id :
         {14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81})
        CHECK_MESSAGE(shown_as(46084, io::built_in_format(id)) == "2026-03-03", id);
    for (const int id : {18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 52, 53, 55, 56, 75, 76, 78, 79, 80})
        CHECK_MESSAGE(shown_as(0.75, io::built_in_format(id)) == "18:00:00", id);
    for (const int id : {22, 77}) CHECK(shown_as(46084, io::built_in_format(id)) == "2026-03-03 00:00");
    for (const int id : {0, 1, 4, 9, 11, 12, 37, 44, 48, 49, 59, 70})
        CHECK(shown_as(2, io::built_in_format(id)) == "2");
}

TEST_CASE("a format's code is told by its symbols, not by its text, colours or locale") {
    for (const char* code :
         {"[h]:mm", "[HH]:MM", "[m]", "[MM]:SS", "[s]", "[ss].00", "[Red][h]\" h\"", "[$-409][H]:mm;@"})
        CHECK_MESSAGE(io::custom_format(code).elapsed, std::string(code));
    for (const char* code :
         {"DD.MM.YYYY", "mmm", "[$-F800]dddd\\,\\ mmmm\\ dd", "m\"\u6708\"", "[$-411]ggge\"\u5E74\"m", "aaa"})
        CHECK_MESSAGE(shown_as(46084, io::custom_format(code)) == "2026-03-03", std::string(code));
    for (const char* code : {"h:mm AM/PM", "mm:ss.0", "HH:MM:SS.000"})
        CHECK_MESSAGE(shown_as(0.75, io::custom_format(code)) == "18:00:00", std::string(code));
    for (const char* code : {"General", "Standard", "[Magenta]0", "0 \"days\"", "0\\ \\h", "0 days", "0.0E+00", "@",
                             "#,##0.00\\ [$SEK-41D]", "_(* #,##0_)", "\"", "[", "\\"})
        CHECK_MESSAGE(io::shown_cell(2, io::custom_format(code), 0).kind == io::Cell::Kind::number, std::string(code));
    for (const char* code : {"0.0%", "#,##0,\"k\"", "0.0,,"}) CHECK(io::custom_format(code).scaled);
    CHECK(io::custom_format("0.0\\ \"kg\";\"none\"").unit == "kg");
}

TEST_CASE("an ISO cell is the number that another workbook would store") {
    const auto days = [](const char* text) {
        return io::parse_iso_value(text, {}, io::first_day_of_1900).value().days;
    };
    CHECK(days("2026-03-03") == 46084);
    CHECK(days("2026-03-03T05:59:59.99999979045242400Z") == 46084.25);
    for (const char* text : {"18:00:00.000", "T18:00:00", "1899-12-30T18:00:00", "PT18H0M0.000S", "PT1080M"})
        CHECK(days(text) == 0.75);
    CHECK(days("P1DT12H") == 1.5);
    CHECK_FALSE(io::parse_iso_value("P1M", {}, 0));
}

TEST_CASE("a plain formula is calculated as a spreadsheet does, and no other is guessed") {
    const std::vector<std::pair<std::string, double>> sums{{"4*5", 20},
                                                           {" 1 + 2 * (3 - 1) ", 5},
                                                           {"-2^2", 4},
                                                           {"2^3^2", 64},
                                                           {"2^-1", 0.5},
                                                           {"8/4/2", 1},
                                                           {"50%*A4", 2},
                                                           {"1.5E+2", 150},
                                                           {"1E2", 100},
                                                           {"0.1+0.2-0.3", 0},
                                                           {"$A$3+C1", 3},
                                                           {"'Bob''s rates'!A2", 20},
                                                           {"SUM(A1:C4)", 10},
                                                           {"sum(A1*2, A2:A3, B1)", 7},
                                                           {"MIN(C1,A7)", 7},
                                                           {"IF(A2>=2,5,6)", 5},
                                                           {"IF(0.1+0.2<>0.3,5,6)", 6},
                                                           {"IF(C1,5,6)", 6},
                                                           {"ROUND(1.005,2)", 1.01},
                                                           {"ROUNDUP(0.1*3*10,0)", 3},
                                                           {"ROUNDDOWN(-1290,-2)", -1200},
                                                           {"MAX(A1:A3)*PRODUCT(A2,4)", 24}};
    for (const auto& sum : sums) CHECK_MESSAGE(calculated(sum.first) == io::FormulaValue(sum.second), sum.first);
    CHECK(calculated("B2") == io::FormulaValue("text"));
    CHECK(calculated("\"a \"\"b\"\"\"") == io::FormulaValue("a \"b\""));
    CHECK(calculated("TRUE()") == io::FormulaValue("true"));
    for (const char* formula :
         {"", "1/0", "B1+1", "A1:A3", "A1&A2", "B1>2", "LOG10(5)", "IF(B1,1,2)", "ROUND(A1)", "ZZZ1", "rate*2",
          "Other!A1", "[1]Sheet!A1", "SUM(A:A)", "SUM(A1:A3*2)", "(1", "1 2", "\"open", "SUM()"})
        CHECK_MESSAGE(!calculated(formula), std::string(formula));
    CHECK_FALSE(calculated(std::string(100'000, '(')));
}
