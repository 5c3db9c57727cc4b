#pragma once

#include <span>
#include <vector>

#include "muster/heuristics/board/board.hpp"

namespace muster::lns {

/// What some convoys put on one fleet's vehicles in a service: their items, one convoy after the other.
struct JointLoad {
    JointLoad(const Board& board, ServiceId service, int fleet, std::span<const ComponentId> convoys);

    /// Each unit in one vehicle: the better of packing all together, and each convoy by itself.
    [[nodiscard]] std::vector<Bin> packed() const;

    std::vector<Stowage> stowage;
    std::vector<double> units;
    std::vector<Bin> apart;  ///< The convoys' own packings, if vehicles are packed.
};

/// The load that a service's riders put on a fleet, and the vehicles that it needs.
Haul haul_of(const Board& board, ServiceId service, int fleet);

}  // namespace muster::lns
