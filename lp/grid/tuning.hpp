#pragma once

#include "muster/support/tuner.hpp"

namespace muster::grid {

struct GridTuning {
    Tuner tune{};

    double most_cells = tune("grid.most-cells", 1.2e7, 0, 2e8, "The most prices, and the most rows and columns");
    double arcs_per_leg =
        tune("grid.arcs-per-leg", 3.0, 0, 1e9,
             "Convoys that may meet half way go arc by arc, if that makes at most so many moves of a leg");
    int most_kinds = tune("grid.most-kinds", 4, 0, 10,
                          "With up to so many kinds of whole vehicle on a shared arc, each set of them is a move");
    int first_steps = tune("grid.first-steps", 40, 1, 100'000, "Steps of PDHG before the first restart");
    int most_steps = tune("grid.most-steps", 1000, 1, 100'000, "The most steps between two restarts");
    double growth = tune("grid.growth", 1.07, 1, 10, "By this factor the steps grow with each restart");
    int trips = tune("grid.trips", 3, 1, 1000, "The most trips that a convoy adds to the LP at a restart");
    double entry_margin =
        tune("grid.entry-margin", 0.01, 0, 10, "A trip enters if it is dearer than the LP's by at most this part");
    double exit_margin =
        tune("grid.exit-margin", 0.05, 0, 1e9, "An unused strip leaves if it is dearer by this part of a trip");
    double least_weight = tune("grid.least-weight", 0.1, 1e-6, 1, "The least primal weight of PDHG");
    double most_weight = tune("grid.most-weight", 10.0, 1, 1e6, "The greatest primal weight of PDHG");
    double link_scale = tune("grid.link-scale", 0.3, 1e-3, 100, "A linking row's typical price, beside a load row's");
    double flow_scale = tune("grid.flow-scale", 1.0, 1e-3, 100, "The typical flow of vehicles, beside a convoy's need");
    double gap = tune("grid.gap", 1e-3, 0, 1, "The grid rests when its bound is this near to the LP's value");
    double share = tune("grid.share", 0.33, 0, 100, "Its work for each tick of the heuristics while it closes the gap");
    double least_share = tune("grid.least-share", 0.03, 0, 100, "The same once it gains little");
};

}  // namespace muster::grid
