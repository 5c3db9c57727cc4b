#include <doctest/doctest.h>

#include "muster/plan/plan_file.hpp"
#include "plan/two_convoys.hpp"
#include "support/helpers.hpp"

namespace muster::testing {
namespace {

/// The plan of the two convoys with manifests, and with a spare truck for the first.
struct PackedConvoys : TwoConvoys {
    PackedConvoys() {
        variant.packed_vehicles = true;
        ++schedule.draws[0].count;
        for (Run& entry : schedule.runs) {
            if (entry.convoy == "first") ++entry.count;
            if (!entry.loaded) continue;
            const auto add = [&](double count, const std::vector<Parcel>& contents) {
                schedule.manifests.push_back({entry.asset, entry.arc, entry.depart, entry.arrive, count, contents});
            };
            if (entry.convoy == "first") add(2, {{"first", "crates", 5}});
            if (entry.convoy == "second")
                add(1, {entry.asset == "bus" ? Parcel{"second", "people", 20} : Parcel{"second", "tents", 5}});
            if (entry.asset == "train")
                add(1, {{"first", "crates", 10}, {"second", "tents", 5}, {"second", "people", 20}});
        }
    }

    Manifest& manifest(const std::string& arc_id) {
        return *std::ranges::find(schedule.manifests, arc_id, &Manifest::arc);
    }

    void spread_crates(const std::string& arc_id, const std::vector<double>& quantities) {
        const Manifest old = manifest(arc_id);
        manifest(arc_id).count = 0;
        for (const double quantity : quantities)
            schedule.manifests.push_back(
                {old.asset, old.arc, old.depart, old.arrive, 1, {{"first", "crates", quantity}}});
    }

    void check_breaks(std::string_view words) const {
        const Verdict verdict = check(problem(), schedule);
        REQUIRE_FALSE(verdict.passed());
        std::string messages;
        for (const Violation& violation : verdict.violations) {
            CHECK(violation.rule == 10);
            messages += violation.message + "\n";
        }
        check_mentions(messages, words);
    }
};

TEST_CASE_FIXTURE(PackedConvoys, "a packed plan passes, and so does its file") {
    SUBCASE("as it is") {}
    SUBCASE("in other vehicles from stop to stop") {
        for (const char* arc_id : {"AJ", "JP", "PT"}) spread_crates(arc_id, {3, 3, 4});
    }
    const Plan read = parse_plan(format_plan(plan()), "plan");
    CHECK(read.options.variant.packed_vehicles);
    CHECK(read.schedule.manifests.size() == schedule.manifests.size());
    CHECK(check(problem(), read).passed());
}

TEST_CASE_FIXTURE(PackedConvoys, "rule 10 is checked vehicle by vehicle") {
    SUBCASE("an overloaded vehicle") {
        for (const char* arc_id : {"AJ", "JP", "PT"}) spread_crates(arc_id, {6, 4});
        check_breaks("6 'crates', which is 1.2 times its capacity by weight");
    }
    SUBCASE("a unit that changes vehicle at a junction") {
        spread_crates("AJ", {5, 4, 1});
        check_breaks("units of component 'first' change vehicle at 'J'");
    }
    SUBCASE("convoys that merge their loads while they wait") {
        set_trains(2);
        manifest("TQ").contents.erase(manifest("TQ").contents.begin());
        schedule.manifests.push_back({"train", "TQ", 9, 10, 1, {{"first", "crates", 10}}});
        check_breaks("change vehicle at 'Q'");
    }
    SUBCASE("more manifests than vehicles") {
        for (const char* arc_id : {"AJ", "JP", "PT"}) spread_crates(arc_id, {3, 3, 2, 2});
        check_breaks("number 3, but their manifests are for 4");
    }
    SUBCASE("a unit in no vehicle") {
        for (const char* arc_id : {"AJ", "JP", "PT"}) spread_crates(arc_id, {5, 4});
        check_breaks("carry 10 of 'crates' of component 'first', but their manifests hold 9");
    }
    SUBCASE("no manifests") {
        schedule.manifests.clear();
        check_breaks("their manifests hold 0");
    }
}

}  // namespace
}  // namespace muster::testing
