#pragma once

#include <string_view>

namespace muster::legs {

/// The relaxations that can bound a subtree, in the order in which it passes through them. Each one knows something
/// that those before it leave out. A subtree may skip a stage, and never goes back.
enum class Stage {
    tours,                ///< A column is one vehicle's whole day.
    handovers_by_family,  ///< Vehicles flow from leg to leg, in one flow for each family of assets.
    handovers_by_asset,   ///< One flow for each asset, so that a solution can be written out as a plan.
    dpm,                  ///< The paper's model, with every rule.
};

/// What keeps an LP's solution from being a plan at the cost of its bound. A solution is named by its first flaw.
enum class Flaw {
    unsolved,  ///< There is no solution: the LP failed, or tours were too long to be priced.
    route,     ///< A convoy is spread over several routes.
    time,      ///< The routes, and the vehicles' runs between them, fit in no one timetable.
    whole,     ///< Vehicles that must be whole are not, or are proved not to hold their units.
    columns,   ///< Column generation stopped early, so there may be a cheaper solution.
    tariff,    ///< Vehicles pay their family's prices, which may be below their own.
    capacity,  ///< A stop holds too many vehicles.
    packing,   ///< No way was found to pack the units, and no proof that there is none.
    pooling,   ///< Convoys count on sharing vehicles for a part of a leg, which may not come about.
    none,      ///< None that this LP shows. A capacity that it leaves out may still be broken.
};

/// All that the next step depends on, once a tree node has solved its LP and tried for plans.
struct Situation {
    Stage stage = Stage::tours;
    Flaw flaw = Flaw::none;
    bool plan_meets_bound = false;
    bool can_tighten = false;  ///< The LP can mend the flaw by itself, with more rows or columns.
    bool can_split = false;    ///< Some split excludes the solution.
    bool stalled = false;      ///< More splits would gain nothing, and the DPM is small.
    bool exact = true;         ///< False in a search of the leg relaxation alone, without the DPM.
};

enum class Action {
    close,
    tighten,  ///< And solve the LP again.
    split,
    hand_on,    ///< The subtree goes to a later stage.
    narrow,     ///< It is split until it is narrow enough for the DPM, and then goes there.
    come_back,  ///< The tree node stays open, and each visit spends more on its packing.
    give_up,    ///< It is left unsearched, and its bound stays in the global bound.
};

struct Step {
    Action action = Action::close;
    Stage stage = Stage::dpm;  ///< That takes over, if one does.

    bool operator==(const Step&) const = default;
};

/// The policy of the default search.
Step next_step(const Situation& at);

/// The names in the trace and the counters.
std::string_view to_string(Stage stage);
std::string_view to_string(Flaw flaw);

}  // namespace muster::legs
