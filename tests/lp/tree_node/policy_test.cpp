#include "muster/lp/tree_node/policy.hpp"

#include <doctest/doctest.h>

#include <vector>

namespace muster::legs {
namespace {

constexpr Stage by_tours = Stage::tours, by_family = Stage::handovers_by_family, by_asset = Stage::handovers_by_asset;

constexpr Step hand_on_to(Stage stage) { return {Action::hand_on, stage}; }
constexpr Step narrow_for_dpm{Action::narrow, Stage::dpm};

std::vector<Situation> all_situations() {
    std::vector<Situation> all;
    for (const Stage stage : {by_tours, by_family, by_asset}) {
        for (int flaw = 0; flaw <= static_cast<int>(Flaw::none); ++flaw) {
            for (int facts = 0; facts < 32; ++facts) {
                const auto fact = [&](int bit) { return (facts >> bit) % 2 == 1; };
                all.push_back({stage, static_cast<Flaw>(flaw), fact(0), fact(1), fact(2), fact(3), fact(4)});
            }
        }
    }
    return all;
}

TEST_CASE("the next step of a tree node") {
    struct Row {
        Situation at;
        Step step;
    };
    const std::vector<Row> table{
        // A plan at the bound comes first, then rows or columns, then splits.
        {{.stage = by_tours, .flaw = Flaw::route, .plan_meets_bound = true, .can_split = true}, {Action::close}},
        {{.stage = by_asset, .flaw = Flaw::capacity, .plan_meets_bound = true, .can_tighten = true}, {Action::close}},
        {{.stage = by_tours, .flaw = Flaw::columns, .can_tighten = true}, {Action::tighten}},
        {{.stage = by_asset, .flaw = Flaw::capacity, .can_tighten = true}, {Action::tighten}},
        {{.stage = by_tours, .flaw = Flaw::route, .can_split = true}, {Action::split}},
        {{.stage = by_tours, .flaw = Flaw::pooling, .can_split = true}, {Action::split}},
        {{.stage = by_family, .flaw = Flaw::time, .can_split = true}, {Action::split}},
        {{.stage = by_asset, .flaw = Flaw::whole, .can_split = true}, {Action::split}},
        {{.stage = by_asset, .flaw = Flaw::capacity, .can_split = true}, {Action::split}},

        // With none of these, the subtree moves on: from tours,
        {{by_tours, Flaw::unsolved}, hand_on_to(by_family)},
        {{by_tours, Flaw::time}, hand_on_to(by_family)},
        {{by_tours, Flaw::none}, hand_on_to(by_asset)},
        {{by_tours, Flaw::pooling}, narrow_for_dpm},
        // from handovers by family,
        {{by_family, Flaw::tariff}, hand_on_to(by_asset)},
        {{by_family, Flaw::unsolved}, hand_on_to(Stage::dpm)},
        {{by_family, Flaw::time}, hand_on_to(Stage::dpm)},
        // and from handovers by asset.
        {{by_asset, Flaw::none}, narrow_for_dpm},
        {{by_asset, Flaw::pooling}, narrow_for_dpm},
        {{by_asset, Flaw::unsolved}, hand_on_to(Stage::dpm)},
        {{by_asset, Flaw::packing}, {Action::come_back}},

        // Splits are dropped once they stall.
        {{.stage = by_tours, .flaw = Flaw::time, .can_split = true, .stalled = true}, hand_on_to(Stage::dpm)},
        {{.stage = by_asset, .flaw = Flaw::whole, .can_split = true, .stalled = true}, hand_on_to(Stage::dpm)},

        // A search of the legs alone stops short of the DPM.
        {{.stage = by_family, .flaw = Flaw::tariff, .exact = false}, hand_on_to(by_asset)},
        {{.stage = by_family, .flaw = Flaw::unsolved, .exact = false}, {Action::give_up}},
        {{.stage = by_asset, .flaw = Flaw::none, .exact = false}, {Action::give_up}},
    };
    for (const Row& row : table) {
        INFO("row ", &row - table.data());
        CHECK(next_step(row.at) == row.step);
    }
}

TEST_CASE("in every situation, only a plan closes a tree node, and its subtree only moves forward") {
    for (const Situation& at : all_situations()) {
        INFO("stage ", static_cast<int>(at.stage), ", flaw ", static_cast<int>(at.flaw));
        const Step step = next_step(at);
        CHECK((step.action == Action::close) == at.plan_meets_bound);
        if (step.action == Action::tighten) CHECK(at.can_tighten);
        if (step.action == Action::split) CHECK(at.can_split);
        if (step.action == Action::give_up) CHECK_FALSE(at.exact);
        if (step.action == Action::narrow) CHECK(at.flaw != Flaw::unsolved);
        if (step.action == Action::hand_on || step.action == Action::narrow) {
            CHECK(step.stage > at.stage);
            CHECK((at.exact || step.stage != Stage::dpm));
        }
    }
}

}  // namespace
}  // namespace muster::legs
