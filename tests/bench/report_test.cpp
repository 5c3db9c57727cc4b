#include "muster/bench/report.hpp"

#include "browser.hpp"
#include "fixtures.hpp"
#include "muster/bench/folder.hpp"

using namespace muster;
using namespace muster::bench;
using namespace muster::bench::testing;
namespace fs = std::filesystem;

namespace {

/// Written by version 1.0.0: two cases, a configuration whose name holds markup, and a peer. Never write it anew.
constexpr const char* stored_results = "tests/bench/data/results-1.jsonl";

}  // namespace

TEST_CASE("a stored results file opens whole") {
    const std::vector<Record> records = read_records(stored_results);
    REQUIRE(records.size() == 6);
    std::string again;
    for (const Record& record : records) again += format_record(record);
    const std::string stored = text_of(stored_results);
    // Later versions may add fields, so each stored one is looked for in turn.
    std::size_t found = 0;
    for (std::size_t start = 0; start < stored.size() && found != std::string::npos;) {
        const std::size_t end = std::min(stored.find_first_of(",{}[]", start), stored.size());
        found = again.find(stored.substr(start, end - start), found);
        start = end + 1;
    }
    CHECK(found != std::string::npos);
    CHECK(records[0].result.trajectory.size() > 1);
    CHECK(records[0].result.counters.at("lps") > 0);
    CHECK(records[5].peer);
}

TEST_CASE("damaged results are refused with their line") {
    const Scratch scratch;
    const std::string line = format_record(solved("a", "b", 1));
    const std::vector<std::pair<std::string, std::string>> faults{{line + line.substr(0, 100), "line 2"},
                                                                  {line + line, "line 2: a second record of a.b.0"},
                                                                  {R"({"format": "muster-run/2"})", "muster-run/1"},
                                                                  {R"({"format": "muster-run/1"})", "result"},
                                                                  {"\n", "holds no record"}};
    for (const auto& [text, cause] : faults) {
        write_file(scratch / "results.jsonl", text);
        const std::string message = refusal([&] { write_bench_report(scratch / "results.jsonl", ""); });
        CHECK_MESSAGE(has(message, cause), message);
        CHECK_FALSE(fs::exists(scratch / "report.html"));
    }
}

TEST_CASE("a report of failures and contradictions says so first") {
    const Scratch scratch;
    Record failed = solved("a", "crashes", 1), wrong = solved("a", "wrong", 1);
    failed.result = {};
    failed.failure = "signal \xff";
    wrong.result.objective = wrong.result.bound = 120;
    write_file(scratch / "results.jsonl",
               format_record(failed) + format_record(wrong) + format_record(solved("a", "right", 0)));
    const std::string page = text_of(write_bench_report(scratch / "", ""));
    CHECK(page.find("claims the bound 120") < page.find("id=\"summary\""));
    CHECK(has(page, "a.crashes.0: signal ?"));
    CHECK_FALSE(has(page, "nan"));
}

TEST_CASE("the report sorts its tables, draws its plots and keeps names as text, in a browser") {
    const Scratch scratch;
    CHECK(is_bench_results(stored_results));
    CHECK_FALSE(is_bench_results(small_instance));
    const std::string page = text_of(write_bench_report(stored_results, scratch / "page.html"));
    for (const std::string name : {"profile-time", "profile-nodes", "mean-gap", "convergence-one", "convergence-two"}) {
        CHECK(has(text_of(scratch / ("page-figures/" + name + ".svg")), "xmlns=\"http://www.w3.org/2000/svg\""));
    }
    const auto answer = muster::testing::run_in_browser(page, R"js(
        const table = document.querySelector("#cases table");
        const heading = [...table.querySelectorAll("th")].find(cell => cell.textContent.includes("time (s)"));
        const times = () => [...table.tBodies[0].rows].map(row => Number(row.cells[heading.cellIndex].textContent.replace(">= ", "")));
        const click = () => (heading.querySelector("button") ?? heading).click();
        const order = () => {
            const steps = times().slice(1).map((time, i) => time - times()[i]);
            return steps.every(step => step >= 0) ? "rising" : steps.every(step => step <= 0) ? "falling" : "mixed";
        };
        const orders = [1, 2].map(() => (click(), order())).sort();
        const plots = [...document.querySelectorAll("svg")].filter(plot => plot.querySelector("polyline").getBBox().width > 0);
        return [times().length, orders, plots.length, table.textContent.includes("<b>deep</b>"),
                document.querySelectorAll("td b, svg b").length, performance.getEntriesByType("resource").length].join(" ");
    )js");
    if (!answer) return;
    CHECK(*answer == "6 falling,rising 6 true 0 0");
}
