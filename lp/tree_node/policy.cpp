#include "muster/lp/tree_node/policy.hpp"

#include <array>

namespace muster::legs {
namespace {

/// Whether the solution has one route for each convoy, a timetable, and whole vehicles where they must be.
bool is_nearly_a_plan(Flaw flaw) { return flaw > Flaw::whole; }

/// Where a subtree goes once its own stage can do nothing more about a flaw.
Stage next_stage(Stage stage, Flaw flaw) {
    switch (stage) {
        case Stage::tours:
            // Handovers know no escorts, so they would bound pooling less well than tours did.
            if (flaw == Flaw::pooling) return Stage::dpm;
            return is_nearly_a_plan(flaw) ? Stage::handovers_by_asset : Stage::handovers_by_family;
        case Stage::handovers_by_family:
            return is_nearly_a_plan(flaw) ? Stage::handovers_by_asset : Stage::dpm;
        case Stage::handovers_by_asset:
        case Stage::dpm:
            break;
    }
    return Stage::dpm;
}

}  // namespace

Step next_step(const Situation& at) {
    if (at.plan_meets_bound) return {Action::close};
    if (at.can_tighten) return {Action::tighten};
    if (at.stalled && at.exact) return {Action::hand_on, Stage::dpm};
    if (at.can_split) return {Action::split};

    const Stage next = next_stage(at.stage, at.flaw);
    if (next != Stage::dpm) return {Action::hand_on, next};
    if (!at.exact) return {Action::give_up};
    if (at.flaw == Flaw::packing) return {Action::come_back};
    // Narrowing follows the solution's routes.
    return {is_nearly_a_plan(at.flaw) ? Action::narrow : Action::hand_on, Stage::dpm};
}

std::string_view to_string(Stage stage) {
    constexpr std::array names{"tours", "handovers_by_family", "handovers_by_asset", "dpm"};
    return names.at(static_cast<std::size_t>(stage));
}

std::string_view to_string(Flaw flaw) {
    constexpr std::array names{"unsolved", "route",    "time",    "whole",   "columns",
                               "tariff",   "capacity", "packing", "pooling", "none"};
    return names.at(static_cast<std::size_t>(flaw));
}

}  // namespace muster::legs
