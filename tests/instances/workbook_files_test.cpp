#include "instances/sample.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// A file of tests/data/workbooks. Most are two_convoys() with one thing done as some people or programs do it.
struct SavedFile {
    std::string warnings;
    Instance instance;

    explicit SavedFile(const std::string& name)
        : instance(read_instance("tests/data/workbooks/" + name,
                                 {.warn = [this](const std::string& warning) { warnings += warning + '\n'; }})) {}
};

Instance two_convoys() {
    return parse_instance(R"({"format": "muster/1", "horizon": 72, "start": "2026-03-02 06:00", "period_length": "1 h",
        "nodes": [{"id": "Store", "kind": "terminal"}, {"id": "Site", "kind": "terminal"}],
        "arcs": [{"id": "lane", "from": "Store", "to": "Site", "mode": "road", "length": 120, "two_way": true}],
        "assets": [{"id": "lorry", "mode": "road", "location": "Store", "count": 10, "carries": "cargo",
                    "weight_cap": 10, "speed": 60, "fixed_cost": 500, "loaded_cost": 2, "empty_cost": 1}],
        "components": [
            {"id": "first", "origin": "Store", "destination": "Site", "latest_arrival": 20, "items": [
                {"name": "sand", "quantity": 20, "weight": 1}, {"name": "pipes", "quantity": 10, "weight": 1}]},
            {"id": "second", "origin": "Store", "destination": "Site", "latest_arrival": 40, "items": [
                {"name": "bricks", "quantity": 30, "weight": 1}]}],
        "precedence": [{"first": "first", "then": "second"}]})");
}

Instance dated_relief() {
    Instance relief = read_instance("instances/examples/relief.json");
    relief.start = "2026-03-02 06:00";
    relief.period_length = "1 h";
    return relief;
}

}  // namespace

TEST_CASE("workbooks that differ only in form give one instance, with no warning") {
    for (const std::string name :
         {"backslash-part-names", "formula-quantity", "header-date", "iso-cell-with-milliseconds",
          "period-20.00000000006", "ready-before-start", "row-index-column", "two-cell-title"}) {
        INFO(name);
        const SavedFile file(name + ".xlsx");
        CHECK(file.instance == two_convoys());
        CHECK(file.warnings == "");
    }
    CHECK(SavedFile("na-in-ignored-column.xlsx").instance == two_convoys());
    CHECK(SavedFile("capacity-with-unit.xlsx").instance == read_instance("instances/examples/relief.json"));
}

TEST_CASE("a workbook's cell means what it shows") {
    CHECK(SavedFile("count-9.999999999999998.xlsx").instance.assets[0].count == 10);
    CHECK(SavedFile("elapsed-48h-upper-case-format.xlsx").instance.precedence[0].min_lag == 48);
    CHECK(SavedFile("east-asian-date-format-31.xlsx").instance.components[0].latest_arrival == 2519);
    const SavedFile merged("costs-merged-across.xlsx");
    CHECK(merged.instance.assets[0].empty_cost == 2);
    check_mentions(merged.warnings, "[assets]:2: empty_cost: is merged");
    check_mentions(refusal([] { return SavedFile("fixed-cost-per-day.xlsx"); }),
                   "[assets]:1: Fixed cost (EUR/day): is given per \"day\", but must be paid once");
}

TEST_CASE("a date is the same however it is stored") {
    Instance expected = dated_relief();
    expected.components[1].latest_arrival = 35;
    CHECK(SavedFile("date-as-serial.xlsx").instance == expected);
    CHECK(SavedFile("date-as-iso-cell.xlsx").instance == expected);
    expected.components[1].latest_arrival = 20;
    CHECK(SavedFile("strict-iso-time.xlsx").instance == expected);
    CHECK(SavedFile("day-first-dates").instance.components[1].latest_arrival == 150);
}

TEST_CASE("a hidden sheet is left out with a warning") {
    Instance expected = dated_relief();
    const SavedFile lookup("hidden-lookup-sheet.xlsx");
    CHECK(lookup.instance == expected);
    check_mentions(lookup.warnings, "\"Modes\" is hidden, and is left out");
    expected.precedence.clear();
    const SavedFile set_aside("hidden-precedence.xlsx");
    CHECK(set_aside.instance == expected);
    check_mentions(set_aside.warnings, "\"precedence (not used)\" is hidden, and is left out");
}
