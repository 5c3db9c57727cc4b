#pragma once

#include <cstdint>

#include "muster/support/tuner.hpp"

namespace muster::grid {

/// The lengths of PDHG's steps go by a size for each number: its typical size, plus these multiples of what it has
/// lately been, and of the largest in its strip or block.
struct PdhgTuning {
    Tuner tune{};

    double own_value = tune("pdhg.own-value", 100.0, 0, 1e6, "How much a column's size follows its value");
    double top_value = tune("pdhg.top-value", 0.4, 0, 1e6, "And the largest value in its strip");
    double own_price = tune("pdhg.own-price", 0.2, 0, 1e6, "How much a row's size follows its price");
    double top_price = tune("pdhg.top-price", 0.04, 0, 1e6, "And the largest price in its block");
    double moved_value =
        tune("pdhg.moved-value", 0.15, 0, 1, "The part for which a value's change counts in its place");
    double moved_price = tune("pdhg.moved-price", 0.6, 0, 1, "The same for a price");
    double memory = tune("pdhg.memory", 0.6, 0, 1, "What a restart keeps of the sizes");
    double first_weight = tune("pdhg.first-weight", 100.0, 1e-6, 1e9, "The first primal weight");
    double least_weight = tune("pdhg.least-weight", 0.5, 1e-6, 1, "The least primal weight");
    double most_weight = tune("pdhg.most-weight", 5000.0, 1, 1e9, "The greatest primal weight");
    int sweep_period = tune("pdhg.sweep-period", 8, 1, 1000, "One step in so many looks at the columns that are at 0");
    // Smaller parts lose more by passing their numbers between the cores' caches than they gain.
    int part_chunks = tune("pdhg.part-chunks", 300'000, 1, 1'000'000'000, "The size of a step's parallel parts");
};

struct GridTuning {
    Tuner tune{};
    PdhgTuning pdhg{tune};

    double most_cells = tune("grid.most-cells", 1.2e7, 0, 2e8, "The most prices, and the most rows and columns");
    double arcs_per_leg =
        tune("grid.arcs-per-leg", 3.0, 0, 1e9,
             "Convoys that may meet half way go arc by arc, if that makes at most so many moves of a leg");
    int most_kinds = tune("grid.most-kinds", 4, 0, 10,
                          "With up to so many kinds of whole vehicle on a shared arc, each set of them is a move");
    int first_steps = tune("grid.first-steps", 30, 1, 100'000, "Steps of PDHG before the first restart");
    int most_steps = tune("grid.most-steps", 1000, 1, 100'000, "The most steps between two restarts");
    double growth = tune("grid.growth", 1.05, 1, 10, "By this factor the steps grow with each restart");
    int trips = tune("grid.trips", 2, 1, 1000, "The most trips that a convoy adds to the LP at a restart");
    double entry_margin =
        tune("grid.entry-margin", 0.07, 0, 10, "A trip enters if it is dearer than the LP's by at most this part");
    double exit_margin =
        tune("grid.exit-margin", 0.05, 0, 1e9, "An unused strip leaves if it is dearer by this part of a trip");
    int child_steps = tune("grid.child-steps", 100, 1, 100'000, "The first steps below the root");
    double closing_step =
        tune("grid.closing-step", 0.8, 0, 1, "Dear moves are closed again once the gap has shrunk to this part");
    double link_scale = tune("grid.link-scale", 0.3, 1e-3, 100, "A linking row's typical price, beside a load row's");
    double flow_scale = tune("grid.flow-scale", 1.0, 1e-3, 100, "The typical flow of vehicles, beside a convoy's need");
    double gap = tune("grid.gap", 2e-3, 0, 1, "The grid rests when its bound is this near to the LP's value");
    double share = tune("grid.share", 0.7, 0, 100, "Its work for each tick of the heuristics while it closes the gap");
    double least_share = tune("grid.least-share", 0.03, 0, 100, "The same once it gains little");
};

/// The dive that rounds the grid's solution for the heuristics.
struct DiveTuning {
    Tuner tune{};

    double part = tune("dive.part", 0.12, 0, 1, "The part of the free convoys that is fixed at a time");
    double least_part = tune("dive.least-part", 0.015, 0, 1, "And at least this part of all");
    int rounds = tune("dive.rounds", 2, 1, 1000, "Rounds of the LP after each fixing");
    int first_rounds = tune("dive.first-rounds", 12, 1, 1000, "Rounds before the first, if some pools were cut");
    double cut = tune("dive.cut", 0.8, 0.01, 1, "What the next dive gets of a pool that fell short");
    int steps = tune("dive.steps", 100, 1, 100'000, "Steps of PDHG in such a round");
    double noise = tune("dive.noise", 0.5, 0, 100, "How much later dives shake the order of the convoys");
    double error = tune("dive.error", 0.01, 0, 100, "Dives begin once the LP is solved to this part of its value");
    double share = tune("dive.share", 0.5, 0, 100, "Their work for each tick of annealing");
    double fading = tune("dive.fading", 0.5, 0, 1, "What is left of it after a dive that led to no better plan");
};

/// The tree on the grid.
struct GridTreeTuning {
    Tuner tune{};

    double root_error = tune("grid-tree.root-error", 0.2, 0, 100, "The root's LP is solved to this part of the gap");
    double error = tune("grid-tree.error", 1.5, 0, 100, "Another tree node's LP is solved to this part of its gap");
    int most_rounds =
        tune("grid-tree.most-rounds", 25, 2, 100'000, "Beyond these, a bound must rise to get more rounds");
    int root_rounds = tune("grid-tree.root-rounds", 4, 1, 1000, "The root gets so many times as many");
    double least_gain =
        tune("grid-tree.least-gain", 0.05, 0, 100, "By this part of the gap, in a quarter of the rounds");
    double least_violation =
        tune("grid-tree.least-violation", 0.05, 0.001, 0.5, "A value this near a whole one is whole");
    double draw_stake = tune("grid-tree.draw-stake", 3.0, 0, 1000, "What a fixed cost counts for in choosing a split");
    double way_stake = tune("grid-tree.way-stake", 2.0, 0, 1000, "And the running cost of a convoy's way");
    int candidates = tune("grid-tree.candidates", 3, 1, 1000, "The most splits that are offered");
    int probe_rounds = tune("grid-tree.probe-rounds", 4, 1, 1000, "The most rounds of a probe");
    int round_pivots = tune("grid-tree.round-pivots", 10, 1, 100'000, "The pivots that a round of a probe counts as");
    double rounding_share =
        tune("grid-tree.rounding-share", 0.2, 0, 1e9, "Work on plans for each tick of the grid's, along a path");
    double legs_ratio =
        tune("grid-tree.legs-ratio", 1.0, 0, 1000, "Work for the legs' root, for each tick of the grid's");
    std::int64_t least_legs_ticks = tune("grid-tree.least-legs-ticks", 200'000, 1, 2'000'000'000, "And so many more");
    double legs_lag =
        tune("grid-tree.legs-lag", 0.3, 0, 1e9, "The legs win if they are behind by this part of the gap");
    double least_columns =
        tune("grid-tree.least-columns", 30'000.0, 0, 1e18, "The grid comes first where the leg model has more columns");
    double least_linked_columns =
        tune("grid-tree.least-linked-columns", 3000.0, 0, 1e18, "The same where whole vehicles are shared");
};

}  // namespace muster::grid
