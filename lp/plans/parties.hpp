#pragma once

#include <optional>
#include <vector>

#include "muster/lp/plans/realization.hpp"

namespace muster::legs {

/// Convoys that run one leg together and may share vehicles, or one alone; and their whole units on its vehicles.
struct Party {
    /// One asset's vehicles.
    struct Part {
        AssetId asset;
        std::vector<double> units;  ///< By item of all the convoys, one after the other.
        std::vector<Bin> bins{};    ///< If vehicles are packed.
    };

    std::vector<LegId> legs;                   ///< In the order of their convoys.
    std::optional<std::vector<Part>> parts{};  ///< Empty if no loading was found,
    bool ruled_out = false;                    ///< and whether it is proved that there is none,
    bool undecided = false;                    ///< or more work could yet tell.
};

/// Loads whole units on the vehicles that a solution of the model by asset gives each leg. A leg whose vehicles are not
/// whole gets no parts.
std::vector<Party> load_parties(const LegModel& model, const LegTimetable& timetable, const Flows& flows, Work& work);

/// The flows' packing efforts, with one more slice for the first party that is undecided.
std::shared_ptr<const packing::Efforts> pack_further(const LegModel& model, const LegTimetable& timetable,
                                                     const Flows& flows, Work& work);

}  // namespace muster::legs
