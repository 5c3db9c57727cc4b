#include <cmath>

#include "instances/sample.hpp"
#include "muster/instances/clock.hpp"
#include "muster/instances/io/tables.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// A small instance as a planner might type it.
struct Typed {
    std::map<std::string, std::string> texts{
        {"instance", "format,horizon,start,period length (h)\nmuster/1,60,2026-03-02 06:00,1\n"},
        {"nodes", "id,kind,Lat,Lon\nA,terminal,60,10\nB,terminal,61,12\nC,junction,59,10\n"},
        {"arcs", "from,to,mode,Length (km)\nA,B,road,140\nA,B,road,150\n"},
        {"assets",
         "id,mode,location,carries,Weight cap [tonnes],Speed (km/h),fixed_cost,Loaded cost "
         "($/km)\ntruck,road,A,cargo,10,60,\"$2,500\",1.5\n"},
        {"components",
         "id,origin,destination,earliest_departure,latest_arrival\nc,A,B,2026-03-02 07:30,2026-03-02 18:45\n"},
        {"items", "component,name,quantity,weight (t)\nc,water,25,1.2\n"}};
    std::vector<std::string> warnings;

    Typed& with(const std::string& table, std::string_view old_part, std::string_view new_part) {
        texts.at(table) = replaced(texts.at(table), old_part, new_part);
        return *this;
    }
    Instance read() {
        io::Tables tables;
        for (const auto& [table, text] : texts) tables[table] = {table + ".csv", text};
        return io::from_tables(tables, "folder",
                               {.warn = [&](const std::string& warning) { warnings.push_back(warning); }});
    }
    std::string fault() {
        return refusal([&] { read(); });
    }
};

}  // namespace

TEST_CASE("units, currencies, thousands, dates and arcs without ids are read") {
    Typed typed;
    const Instance instance = typed.read();
    CHECK(typed.warnings.empty());
    CHECK(instance.assets[0].fixed_cost == 2500);
    CHECK(instance.arcs[0].id == "A-B");
    CHECK(instance.arcs[1].id == "A-B-2");
    CHECK(instance.components[0].earliest_departure == 2);
    CHECK(instance.components[0].latest_arrival == 12);
    CHECK(parse_instance(to_json(instance)) == instance);
    CHECK(io::from_tables(io::to_tables(instance), "folder") == instance);
    CHECK(Typed().with("assets", "\"$2,500\",1.5", "\"2.500 USD\",\"1,5\"").read().assets[0].fixed_cost == 2500);
}

TEST_CASE("latitude and longitude are drawn to scale") {
    const Problem problem = expand(Typed().read());
    const Node& a = problem.nodes[NodeId(0)];
    const Node& b = problem.nodes[NodeId(1)];
    // The great circle between them is 156 km long.
    CHECK(std::hypot(a.x.value() - b.x.value(), a.y.value() - b.y.value()) == doctest::Approx(156).epsilon(0.01));
    check_mentions(Typed().with("nodes", "61,12", "61,").fault(), "nodes.csv:3: lon: is missing");
}

TEST_CASE("units that contradict each other are refused") {
    check_mentions(Typed().with("items", "(t)", "(kg)").fault(),
                   "gives weight in \"kg\", but \"Weight cap [tonnes]\" of assets.csv");
    check_mentions(Typed().with("assets", "km/h", "mph").fault(), "gives distance in \"mi\"");
    check_mentions(Typed().with("instance", "06:00,1", "06:00,2").fault(), "gives time in \"2 h\"");
    check_mentions(Typed().with("assets", "$2,500", "€2,500").fault(), "gives money in \"€\"");
    check_mentions(Typed().with("arcs", "140", "$140").fault(), "expected a number");
}

TEST_CASE("an extra column gets a warning, and one near a known name an error") {
    Typed typed;
    CHECK(typed.with("items", "(t)\nc,water,25,1.2", "(t),Supplier\nc,water,25,1.2,Acme").read() == Typed().read());
    REQUIRE(typed.warnings.size() == 1);
    check_mentions(typed.warnings[0], "items.csv:1: the column \"Supplier\" is unknown");
    for (const std::string near : {"volme", "Max volume", "lenght (m)"})
        check_mentions(Typed().with("items", "(t)", "(t)," + near).fault(), "did you mean");
    for (const std::string near : {"capacity", "capacity_truck", "capcity.truck"})
        check_mentions(Typed().with("nodes", "Lon", "Lon," + near).fault(), "capacity.GROUP");
}

TEST_CASE("a window may be a date or a time, but is never guessed") {
    const auto closing = [](const char* text) { return Typed().with("components", "2026-03-02 18:45", text); };
    CHECK(closing("2026-03-03").read().components[0].latest_arrival == 41);
    CHECK(closing("3.3.2026 6:00 PM").read().components[0].latest_arrival == 36);
    CHECK(closing("2026-03-04").read().components[0].latest_arrival == 59);
    CHECK(closing("18:00").with("instance", ",60,", ",20,").read().components[0].latest_arrival == 12);
    check_mentions(closing("18:00").fault(), "more than once");
    check_mentions(closing("3/4/2026 10:00").fault(), "a date such as 2026-03-02 18:00");
    check_mentions(closing("2026-02-30").fault(), "a date such as");
    check_mentions(closing("2026-03-01 10:00").fault(), "outside the horizon");
    check_mentions(closing("2026-03-09").fault(), "outside the horizon");
    check_mentions(Typed().with("instance", "2026-03-02 06:00", "").fault(), "start and period_length go together");
    CHECK(moment_text(parse_moment("2/29/2028 12:05 am").value().seconds()) == "2028-02-29 00:05");
    CHECK(parse_duration("1,5 hours") == 5400);
}

TEST_CASE("a table's file is known by a word of its name, and a plan's tables are passed over") {
    const TemporaryFolder folder;
    for (const auto& [table, file] : io::to_tables(sample()))
        write_file(folder.path() / ("My assets - " + table + " (1).csv"), file.bytes);
    write_file(folder.path() / "movements.csv", "depart,arrive\n");
    CHECK(read_instance(folder.path()) == sample());
    check_mentions(refusal([] { read_instance("model.lp"); }), "CPLEX's LP format");
}
