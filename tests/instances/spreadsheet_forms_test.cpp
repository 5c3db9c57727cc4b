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

TEST_CASE("a header may carry remarks, and a unit in any common form") {
    const auto same = [](const char* table, const char* old_header, const char* header) {
        INFO(std::string(header));
        Typed typed;
        CHECK(typed.with(table, old_header, '"' + std::string(header) + '"').read() == Typed().read());
        CHECK(typed.warnings.empty());
    };
    for (const char* header : {"Length (km) *", "length_km", "Length, km", "Length in km", "Length / km",
                               "Length\n(km)", "Length\nkm", "Length (km, one way)", "Length [km] (required)",
                               "Length (approx.)", "Length (km by road)", "Length\uFF08km\uFF09"})
        same("arcs", "Length (km)", header);
    for (const char* header :
         {"Loaded cost per km", "Loaded cost (USD per vehicle and km)", "Loaded\ncost ($/vehicle-km)"})
        same("assets", "Loaded cost ($/km)", header);
    for (const char* header :
         {"Latest arrival (date)", "Latest arrival (dd/mm/yyyy hh:mm)", "Latest arrival (day and time)"})
        same("components", "latest_arrival", header);
    same("assets", "fixed_cost", "Fixed cost ($ per vehicle)");
    same("items", "weight (t)", "Weight (tonnes per pallet)");
}

TEST_CASE("a rate that the model does not have is refused, and a doubtful unit gets a warning") {
    for (const char* unit : {"USD/day", "$ per hour", "daily", "$ a day", "$/vehicle/day", "$ per vehicle-day", "$/km",
                             "per trip", "$/period"})
        check_mentions(Typed().with("assets", "fixed_cost", "Fixed cost (" + std::string(unit) + ")").fault(),
                       "paid once");
    for (const char* unit : {"$/h", "$/t-km", "$ per tkm", "$/t/km", "$/trip", "$/pax-km"})
        check_mentions(Typed().with("assets", "$/km", unit).fault(), "one vehicle and unit of length");
    check_mentions(Typed().with("assets", "$/km", "$/100 km").fault(), "gives distance in \"100 km\"");
    check_mentions(Typed().with("assets", "fixed_cost", "Fixed cost (k$)").fault(), "gives money in");
    check_mentions(Typed().with("assets", "[tonnes]", "[t/day]").fault(), "of one vehicle");
    check_mentions(Typed().with("items", "quantity", "quantity per day").fault(), "rates are not converted");
    const auto warned = [](const char* table, const char* old_header, const char* header) {
        Typed typed;
        CHECK(typed.with(table, old_header, header).read() == Typed().read());
        return joined(typed.warnings, "\n");
    };
    check_mentions(warned("items", "quantity", "quantity (thousands)"), "factor 1000");
    check_mentions(warned("items", "(t)", "(total t)"), "of one unit");
    check_mentions(warned("arcs", "(km)", "(leagues)"), "\"league\" is taken as a remark");
    check_mentions(warned("assets", "$/km", "$/pallet"), "is given per \"pallet\"");
}

TEST_CASE("a capacity's header may have a unit, and its group brackets") {
    const auto capacity = [](const std::string& header, const char* truck = "truck") {
        return Typed()
            .with("assets", "truck", truck)
            .with("nodes", "Lon\nA,terminal,60,10", "Lon," + header + "\nA,terminal,60,10,7");
    };
    for (const char* header :
         {"capacity.truck (vehicles)", "Capacity.Truck [vehicles/h] *", "capacity.truck (per period)"})
        CHECK(capacity(header).read().nodes[0].capacity == GroupLimits{{{"truck", 7}}});
    for (const char* header : {"capacity.truck (t)", "capacity.truck (t) (vehicles)"})
        CHECK(capacity(header, "truck (t)").read().nodes[0].capacity == GroupLimits{{{"truck (t)", 7}}});
    check_mentions(capacity("capacity.truck (vehicles/day)").fault(), "gives time in");
    check_mentions(capacity("capacity.truck (t)").fault(), "a number of vehicles");
    check_mentions(capacity("capacity.truck,capacity.truck (vehicles)").fault(), "duplicate column");
}

TEST_CASE("titles and row numbers are passed over, but data above the header is not") {
    const Instance plain = Typed().read();
    CHECK(Typed().with("nodes", "id,", "Prepared by,Transport office,,\nDate,2026-03-01,Version,2\n\nid,").read() ==
          plain);
    CHECK(Typed().with("instance", "format,", "Name,Start,Notes\nformat,").read() == plain);
    for (const std::string header : {"", "#", "No", "Unnamed: 0"})
        CHECK(Typed().with("arcs", "from", header + ",from").with("arcs", "\nA", "\n7,A").read() == plain);
    check_mentions(Typed().with("nodes", "id,", "D,terminal\nid,").fault(), "looks like data");
    Typed sorted;
    sorted.texts["precedence"] = "c,d\nfirst,then\n";
    check_mentions(sorted.fault(), "looks like data");
}

TEST_CASE("the order of day and month is settled by the other dates") {
    const auto dated = [](const char* start, const char* opens, const char* closes) {
        return Typed()
            .with("instance", "60,2026-03-02 06:00", "999," + std::string(start))
            .with("components", "2026-03-02 07:30", opens)
            .with("components", "2026-03-02 18:45", closes);
    };
    const Instance iso = dated("2026-03-02 06:00", "2026-03-04", "2026-03-20").read();
    CHECK(dated("02/03/2026 06:00", "04/03/2026", "20/03/2026").read() == iso);
    CHECK(dated("3/2/2026 6:00 AM", "3/4/2026", "3/20/2026").read() == iso);
    CHECK(dated("2026-03-02 06:00", "4 Mar 2026", "\"March 20, 2026\"").read() == iso);
    CHECK(dated("2026-03-02 06:00", "2026\u5E743\u67084\u65E5", "20-Mar-2026").read() == iso);
    check_mentions(dated("02/03/2026", "04/03/2026", "05/03/2026").fault(), "start: \"02/03/2026\" is ambiguous");
    check_mentions(dated("27/02/2026", "04/03/2026", "3/20/2026").fault(), "\"04/03/2026\" is ambiguous");
    check_mentions(dated("27/02/2026", "2026-01-03", "20/03/2026").fault(), "swapped its day and month");
}

TEST_CASE("a window may open before the start, and a time may be a length of time") {
    const auto opening = [](const char* text) { return Typed().with("components", "2026-03-02 07:30", text); };
    for (const char* text : {"2026-03-01", "2025-12-24 18:00", "2026-03-02T05:59:59.999", "0 h"})
        CHECK(opening(text).read().components[0].earliest_departure == 0);
    CHECK(opening("05:00").with("instance", ",60,", ",14,").read().components[0].earliest_departure == 0);
    CHECK(opening("90 min").read().components[0].earliest_departure == 2);
    CHECK(opening("3.0000000000582").read().components[0].earliest_departure == 3);
    check_mentions(opening("1900-01-03").fault(), "outside the horizon");
    check_mentions(opening("46083").fault(), "a date that has lost its format");
    const auto loading = [](const char* text) {
        return Typed().with("assets", "id,", "load_time,id,").with("assets", "truck", std::string(text) + ",truck");
    };
    for (const char* text : {"48:00", "48:00:00.000", "2 days", "2 days 00:00:00", "\"1 day, 24:00:00\""})
        CHECK(loading(text).read().assets[0].load_time == 48);
    check_mentions(loading("2:00").with("assets", "load_time", "load_time (mm:ss)").fault(), "minutes and seconds");
    CHECK(loading("0:00").read().assets[0].load_time == 0);
    check_mentions(loading("0:45").fault(), "not a whole number of periods of 1 h");
    CHECK(Typed().with("instance", ",60,", ",2.5 days,").read() == Typed().read());
    CHECK(Typed().with("items", "25", "24.999999999999996").read() == Typed().read());
}

TEST_CASE("a table's file is known by a word of its name, and a plan's tables are passed over") {
    const TemporaryFolder folder;
    for (const auto& [table, file] : io::to_tables(sample()))
        write_file(folder.path() / ("My assets - " + table + " (1).csv"), file.bytes);
    write_file(folder.path() / "movements.csv", "depart,arrive\n");
    CHECK(read_instance(folder.path()) == sample());
    check_mentions(refusal([] { read_instance("model.lp"); }), "CPLEX's LP format");
}
