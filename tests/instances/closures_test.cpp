#include "instances/sample.hpp"
#include "muster/instances/clock.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/instances/io/written_dates.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

using Ranges = std::vector<PeriodRange>;

/// The sample in periods of three hours, from 06:00 on 2 March to 15:00 on 4 March.
std::string sample_closed(std::string_view closures) {
    const std::string dated = replaced(sample_text(), "\"horizon\": 20,",
                                       R"("horizon": 20, "start": "2026-03-02 06:00", "period_length": "3 h",)");
    return replaced(dated, "[[7, 9], [15, 15]]", closures);
}

}  // namespace

TEST_CASE("closures are read as periods, dates and daily hours") {
    const std::vector<std::pair<std::string_view, Ranges>> cases = {
        {R"([[3, 5], "7", "9-10; 12 to 13, from 18"])", {{3, 5}, {7, 7}, {9, 10}, {12, 13}, {18, limits::periods}}},
        {R"(["22:00-06:00"])", {{6, 7}, {14, 15}}},
        {R"([["10:00 PM", "6:01 AM"]])", {{0, 0}, {6, 8}, {14, 16}}},
        {R"(["00:00 – 24:00"])", {{0, 19}}},
        {R"(["2026-03-03"])", {{6, 13}}},
        {R"(["March 3, 2026, 2"])", {{6, 13}, {2, 2}}},
        {R"(["2026-03-01-2026-03-02"])", {{0, 5}}},
        {R"(["2026-03-02 21:00-09:00"])", {{5, 8}}},
        {R"([["2026-03-02 10:00", "2026-03-02 18:00"], [1, "9 h"]])", {{2, 3}, {1, 2}}},
        {R"(["From 2026-03-04 12:00"])", {{18, limits::periods}}},
        {R"(["3/3/2026 to 4/3/2026", "20/3/2026 to 21/3/2026"])", {{6, 21}}},
        {R"(["3 Mar, 2"])", {{6, 13}, {2, 2}}},
        {R"(["2 Mar 21:00 to 3 March 09:00", ["2 Mar 06:00", "2 Mar 2026 09:00"]])", {{5, 8}, {0, 0}}},
        {R"(["2025-01-01 to 2025-01-02"])", {}},
    };
    for (const auto& entry : cases) {
        INFO(std::string(entry.first));
        const Instance instance = parse_instance(sample_closed(entry.first));
        CHECK(instance.arcs[0].closed_during == entry.second);
        CHECK(io::from_tables(io::to_tables(instance), "folder") == instance);
    }
}

TEST_CASE("a closure that is faulty, or would be lost, is refused") {
    const std::vector<std::pair<std::string_view, std::string_view>> cases = {
        {"[3, 5]", "closed_during[0]: expected a pair [first, last]"},
        {"[[5, 3]]", "5 to 3 ends before it begins"},
        {"[[-1, 3]]", "must not be negative"},
        {"[[1.5, 3]]", "expected a period, a date or a time"},
        {R"(["at night"])", "such as 22:00-06:00"},
        {R"(["22:00"])", "needs another time"},
        {R"(["22-06:00"])", "needs its date"},
        {R"(["10:00-11:00"])", "would close nothing"},
        {R"(["2026-03-03 10:00 to 11:00"])", "would close nothing"},
        {R"(["2026-03-04 to 2026-03-02"])", "ends before it begins"},
        {R"(["2026-05-03"])", "write them as 3 to 5"},
        {R"(["3/4/2026"])", "is ambiguous"},
        {R"(["from 1 Mar"])", "\"1 Mar\" needs its year"},
        {R"(["2026-03-03 09:00"])", "write \"from 2026-03-03 09:00\""},
    };
    for (const auto& entry : cases)
        check_mentions(refusal([&] { parse_instance(sample_closed(entry.first)); }), entry.second);
    check_mentions(refusal([] { parse_instance(replaced(sample_text(), "[7, 9]", "\"22:00-06:00\"")); }),
                   "needs the instance's start and period_length");
}

TEST_CASE("a date needs no year if it comes once in the horizon") {
    const Clock clock = make_clock("2027-12-30 06:00", "1 day").value();
    CHECK(with_years("30 Dec 05:00 to 29 Feb", clock, 70) == "30 Dec 2027 05:00 to 29 Feb 2028");
    for (const char* text : {"30 Dec 2020", "30 Feb", "3-May", "March 3, 2026", "30 min", "123456 May"})
        CHECK(with_years(text, clock, 70) == text);
    check_mentions(refusal([&] { with_years("2 Jan", clock, 400); }), "needs its year");
    check_mentions(refusal([&] { with_years("2 Jan", clock, 3); }), "needs its year");
}

TEST_CASE("the problem has each closure once, in both directions and not in the lots") {
    const Problem problem = expand(parse_instance(sample_closed("[[17, 99], [4, 6], [2, 3], [5, 5], [30, 31]]")));
    for (const Arc& arc : problem.arcs)
        CHECK(arc.closed_during == (arc.id.starts_with("highway") ? Ranges{{2, 6}, {17, 19}} : Ranges{}));
    CHECK(problem.components[ComponentId(1)].drop_cost == 75000);
    CHECK_FALSE(problem.components[ComponentId(0)].drop_cost);
}

TEST_CASE("lags may be negative, also as lengths of time") {
    const Instance instance = parse_instance(
        replaced(sample_closed("[]"), R"("min_lag": 0, "max_lag": 4)", R"("min_lag": "-12 h", "max_lag": -1)"));
    CHECK(instance.precedence[0].min_lag == -4);
    CHECK(instance.precedence[0].max_lag == -1);
    CHECK(io::from_tables(io::to_tables(instance), "folder") == instance);
    CHECK(io::from_tables(io::read_workbook(io::to_workbook(instance), "book"), "book") == instance);
    check_mentions(refusal([] { parse_instance(replaced(sample_closed("[]"), R"("ready": 1)", R"("ready": -1)")); }),
                   "must not be negative");
}

TEST_CASE("a conversion keeps dates as dates, through every format") {
    std::string text = sample_closed(R"(["22:00-06:00", [3, 4]])");
    text = replaced(text, R"("latest_arrival": 18)", R"("latest_arrival": "4.3.2026 13:45")");
    text = replaced(text, R"("earliest_arrival": 5)", R"("earliest_arrival": "3 Mar 2026")");
    text = replaced(text, R"("ready": 1)", R"("ready": "2026-03-01 12:00")");
    const TemporaryFolder folder;
    std::filesystem::path from = folder.path() / "typed.json";
    write_file(from, text);
    for (const char* name : {"book.xlsx", "tables", "last.json"}) {
        io::WrittenDates dates;
        const Instance instance = io::read_instance(from, {}, &dates);
        CHECK(instance == parse_instance(text));
        io::write_instance(from = folder.path() / name, instance, dates);
    }
    const std::string last = read_file(from, limits::file_bytes);
    for (const char* part :
         {R"("latest_arrival": "2026-03-04 13:45")", R"("earliest_arrival": "2026-03-03")",
          R"("ready": "2026-03-01 12:00")", R"(["22:00-06:00", "3 to 4"])", R"("earliest_departure": 1)"})
        check_mentions(last, part);
}
