#pragma once

#include <memory>
#include <vector>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/legs/leg_models.hpp"

namespace muster::legs {

/// Some of a problem's legs, and limits on the times at their stops.
struct LegSubset {
    /// They hold if the convoy stops there.
    struct StopTimes {
        ComponentId convoy;
        NodeId node;
        PeriodRange arrival;
        Period last_departure = 0;
    };

    Table<LegId, char> kept{};  ///< Empty for all.
    std::vector<StopTimes> times{};

    /// Incomplete, and not to be used, if a stop was requested.
    [[nodiscard]] std::shared_ptr<const LegModels> models(std::shared_ptr<const LegBase> base,
                                                          const StopToken& stop_token) const;
};

/// The leg relaxation of a problem. Its one tree node builds the models, tries tours and handovers as far as the
/// techniques allow, and hands the search on to the better.
std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const LegBase> base, LegSubset subset = {});

/// The same as `root`, which that function made, but it begins with the warm start that its tree node left.
std::shared_ptr<const Relaxation> continuing(const Relaxation& root, std::shared_ptr<const WarmStart> start);

}  // namespace muster::legs
