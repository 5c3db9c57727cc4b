#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/legs/leg_model.hpp"

namespace muster::packing {
class Efforts;
}

namespace muster::legs {

/// A timing that an LP solution relies on.
struct Reliance {
    Timing timing;
    double stake = 0;  ///< The worth of the vehicles that depend on it.
};

/// The vehicles that only credits let a carriage do without.
struct Spared {
    double vehicles = 0;
    std::map<EncounterId, double> offers;  ///< What each encounter would give, if it is open.
};

/// Each convoy's legs, in order.
using Routes = Table<ComponentId, std::vector<LegId>>;

/// A solution of the leg LP, in the network's terms.
struct Flows {
    /// `values` holds the columns above zero, in order.
    Flows(const LegModel& model, std::vector<Entry> values);

    void rely_on(const Timing& timing, double worth);
    /// Empty unless each convoy takes one route, whole.
    [[nodiscard]] std::optional<Routes> routes(const LegNetwork& network) const;

    std::vector<Entry> support;
    Table<LegId, double> taken;  ///< z
    Table<LegId, double> stake;
    std::vector<double> vehicles;                        ///< By carriage.
    std::vector<Reliance> handovers;                     ///< Summed over the assets; the largest stake first.
    std::vector<std::pair<MeetingId, double>> meetings;  ///< With their stakes.
    bool counts_on_pooling = false;
    std::map<int, Spared> spared;  ///< By carriage, of those that rely on credits.
    /// What the tree node has spent on packings that were undecided at first. Null if nothing.
    std::shared_ptr<const packing::Efforts> packing_efforts{};
};

/// For each encounter, the worth of the vehicles that it might spare the solution.
Table<EncounterId, double> encounter_stakes(const LegModel& model, const Flows& flows);

}  // namespace muster::legs
