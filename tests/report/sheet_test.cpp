#include <doctest/doctest.h>

#include <cmath>

#include "muster/plan/words.hpp"
#include "muster/report/html/chart.hpp"
#include "muster/report/html/page.hpp"
#include "muster/report/tables.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using testing::TwoConvoys;

namespace {

std::string as_csv(const Cell& cell) {
    const std::string text = to_csv({{"h"}, {{cell}}});
    return text.substr(3, text.size() - 5);
}

}  // namespace

TEST_CASE("numbers are written for people") {
    CHECK(readable(1234567.891) == "1,234,567.89");
    CHECK(readable(100.5) == "100.50");
    CHECK(readable(1.5) == "1.5");
    CHECK(readable(-1000) == "-1,000");
    CHECK(readable(999.999) == "1,000");
    CHECK(readable(0.0041666) == "0.00417");
    CHECK(readable(-0.0) == "0");
    CHECK(percentage(1e-16) == "0%");
}

TEST_CASE("names stay text in a spreadsheet, and numbers stay numbers") {
    for (const std::string name : {"=1+1", "+1", "-2", "@SUM(A1)", " =1", "007", "1-2", "1e5"})
        CHECK(as_csv(name) == "'" + name);
    for (const std::string name : {"truck", "12", "1st Brigade", "a-b"}) CHECK(as_csv(name) == name);
    CHECK(as_csv("a, \"b\"\nc") == "\"a, \"\"b\"\"\nc\"");
    CHECK(as_csv("a;=1") == "\"a;'=1\"");
    CHECK(as_csv(-1234.5) == "-1234.5");
    CHECK(as_csv(infinity).empty());
    CHECK(to_csv({{"\u00e9"}}).starts_with("\xef\xbb\xbf"));
}

TEST_CASE_FIXTURE(TwoConvoys, "the tables hold the whole plan, and their costs add up to it") {
    const PlanTables tables = tabulate(problem(), schedule);
    CHECK(tables.movements.rows.size() == schedule.runs.size());
    CHECK(tables.loads.rows.size() == 15);
    double cost = 0;
    for (const Sheet* sheet : {&tables.movements, &tables.sourcing})
        for (const auto& row : sheet->rows) cost += *row.back().number;
    CHECK(cost == 1680);
    CHECK(to_csv(tables.movements).ends_with("12,13,train,1,loaded,QB,rail,Q,B,first + second,50\r\n"));
    CHECK(to_csv(tables.loads).ends_with("second,,12,13,QB,Q,B,people,train,20,2\r\n"));
    CHECK(to_csv(tables.sourcing).ends_with("train,,rail,T,9,1,1000\r\n"));
}

TEST_CASE("text is escaped, and is cut only between characters") {
    CHECK(html::escape("<a b=\"c\" d='e'>&\x01") == "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp; ");
    for (int width = 0; width < 60; ++width) CHECK(is_utf8(html::shorten("a\u00e9\u5730\u9707\U0001F69Ax", width)));
}

TEST_CASE("ticks are round numbers within the range") {
    CHECK((html::ticks(3, 47, 5, false) == std::vector<double>{10, 20, 30, 40}));
    CHECK((html::ticks(0, 2, 20, true) == std::vector<double>{0, 1, 2}));
}

TEST_CASE("a chart has finite coordinates whatever its data") {
    const std::vector<std::vector<html::Point>> cases{{},
                                                      {{0, 0}},
                                                      {{5, 5}, {5, 5}},
                                                      {{-1, -1e200}, {1e200, 1e-200}},
                                                      {{1, infinity}, {std::nan(""), 2}},
                                                      {{1, 1e9}, {2, 1e9 + 1e-6}}};
    for (const auto& points : cases)
        for (const bool logarithmic : {false, true}) {
            const html::Axis axis{.logarithmic = logarithmic};
            const std::string svg =
                render(html::Chart{"title", axis, axis, {{"series", points, html::Series::Shape::area}}});
            CHECK(svg.find("nan") == std::string::npos);
            CHECK(svg.find("inf") == std::string::npos);
        }
}
