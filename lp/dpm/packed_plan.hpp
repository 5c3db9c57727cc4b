#pragma once

#include <optional>
#include <span>
#include <vector>

#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/model.hpp"
#include "muster/lp/packing/loader.hpp"

namespace muster::dpm {

/// Units that are proved not to pack. A plan in which these convoys take these links must have more vehicles in one of
/// these counts.
struct Shortage {
    struct Stretch {
        ComponentId convoy;
        std::vector<const Link*> links;  ///< From one stop to the next, in order.
    };

    std::vector<Stretch> legs;
    std::vector<Subject> counts;
};

/// With neither part, it is undecided.
struct PackedPlan {
    std::optional<Schedule> schedule{};  ///< With its manifests. It is not checked.
    std::optional<Shortage> shortage{};
};

/// Decides rule 10 for the timetable and the vehicles of a whole solution. The units may ride other assets than the
/// solution's. A packing that is undecided gets one more slice of work, which is added to `efforts`.
PackedPlan pack_solution(const Model& model, std::span<const double> values, packing::Loader& loader,
                         packing::Efforts& efforts, Work& work);

}  // namespace muster::dpm
