#pragma once

#include "muster/support/tuner.hpp"

namespace muster::legs {

/// How hard the LP of handovers looks for cuts.
struct HandoverTuning {
    Tuner tune{};

    // A tree node that inherits cuts gets one round: more cost more than they save.
    int root_cut_rounds = tune("handovers.root-cut-rounds", 30, 0, 1000, "Rounds of time cuts at the root");
    int cold_cut_rounds =
        tune("handovers.cold-cut-rounds", 3, 0, 1000, "Rounds of time cuts at other tree nodes that inherit none");
    // An LP that keeps breaking its rows is in numerical trouble.
    int most_rounds =
        tune("handovers.most-rounds", 60, 0, 1000, "Rounds after which a tree node adds no more rows for capacities");
    double least_stake = tune("handovers.least-stake", 20.0, 0.001, 1e6,
                              "Worth of the vehicles that must violate a cut, where the dearest draw or run is 1000");
};

}  // namespace muster::legs
