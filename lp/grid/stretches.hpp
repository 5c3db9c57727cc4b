#pragma once

#include <set>
#include <vector>

#include "muster/lp/grid/tuning.hpp"
#include "muster/network/leg_network.hpp"

namespace muster::grid {

/// What a move runs on: a leg, or one arc at one pace.
struct Stretch {
    NodeId from, to;
    Mode mode = Mode::road;
    Period time = 0;
    ArcId first_arc;
    legs::Pooling pooling = legs::Pooling::none;
    std::vector<legs::Carrier> carriers{};
    legs::LegId leg{};
};

/// Where convoys may meet half way, a leg cannot say who shares a vehicle, but an arc can. These are the modes in which
/// all such convoys go arc by arc, since that takes few more moves.
std::set<Mode> modes_by_arc(const legs::LegNetwork& network, const GridTuning& tuning);

std::vector<Stretch> stretches_of(const legs::LegNetwork& network, ComponentId convoy, const std::set<Mode>& by_arc);

}  // namespace muster::grid
