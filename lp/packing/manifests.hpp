#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "muster/engine/relaxation.hpp"
#include "muster/network/packing.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::packing {

struct Packing {
    std::vector<ComponentId> convoys;  ///< In order. The bins' items are theirs, one convoy after the other.
    std::vector<Bin> bins;
};

/// Packings that a plan's maker already has, by asset and by the start of the leg.
using KnownPackings = std::multimap<std::pair<AssetId, Period>, Packing>;

/// Packs the loads of a whole plan into its vehicles, and adds the manifests. Convoys share a vehicle only if they run
/// the same leg together. Returns what did not fit, in words; or nothing.
std::string add_manifests(const Transport& transport, Schedule& schedule, const KnownPackings& known, Work& work);

/// The schedule as a solution, at the checker's cost, if it passes. Packed vehicles first get their manifests.
std::optional<Solution> checked(const Transport& transport, Schedule schedule, std::string source, Work& work,
                                const KnownPackings& known = {});

/// The same for a schedule that has its manifests, if it needs any.
std::optional<Solution> checked_as_packed(const Transport& transport, Schedule schedule, std::string source,
                                          Work& work);

}  // namespace muster::packing
