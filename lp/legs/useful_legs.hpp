#pragma once

#include <cstdint>

#include "muster/engine/relaxation.hpp"
#include "muster/network/leg_network.hpp"

namespace muster::legs {

struct PruningTuning {
    Tuner tune{};
    int stops = tune("pruning.stops", 18, 0, 1'000'000,
                     "With so many stops for each convoy, the root first drops those that cannot pay");
    int columns = tune("pruning.columns", 40'000, 0, 1'000'000'000, "The most columns of the LP that shows this");
    int ticks = tune("pruning.ticks", 3'000'000, 0, 2'000'000'000, "The most work of that LP and its probes");
};

/// Costs are in money.
struct UsefulLegs {
    Table<LegId, char> kept;
    double bound = -infinity;           ///< Of every plan that is left.
    double discarded_bound = infinity;  ///< Of every plan that needs a leg which is not kept.
    Work work{};
    bool cut_short = false;  ///< With more ticks than it was given, it would have gone on.
};

bool has_many_stops(const LegNetwork& network);

/// The legs that a plan below the cutoff may need. The leg model grows with the square of the stops, and on a map where
/// a convoy may reload in every town, most of them lie far off any good route. With few stops, it keeps all legs.
UsefulLegs find_useful_legs(const LegNetwork& network, double cutoff, std::int64_t most_ticks,
                            const StopToken& stop_token);

}  // namespace muster::legs
