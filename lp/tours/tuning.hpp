#pragma once

#include <cstdint>

#include "muster/support/tuner.hpp"

namespace muster::tours {

/// How columns are generated.
struct TourTuning {
    Tuner tune{};

    // When a tree node has enough columns.
    double patience = tune("tours.patience", 0.03, 0, 1,
                           "Pricing stops once the bound is within this share of the way from the LP to the cutoff");
    double root_patience = tune("tours.root-patience", 0.002, 0, 1, "The same at the root");
    double widest_room =
        tune("tours.widest-room", 0.1, 0, 1, "That way counts as at most this share of the LP's value");

    // How many tours it holds.
    int first_tours = tune("tours.first", 10, 1, 1000, "Tours for each asset that are priced at the parent's prices");
    int tours_per_round = tune("tours.per-round", 20, 1, 1000, "Tours for each asset that a round may add");
    int rows_per_tour = tune("tours.rows-per-tour", 15, 1, 1000, "In a large LP, it may add one for so many rows");
    double kept_per_row = tune("tours.kept-per-row", 1.5, 0, 2, "Unused tours that are passed on, for each row");
    double most_per_row =
        tune("tours.most-per-row", 4.0, 3, 1000, "Tours for each row at which an LP sheds all but those");

    // Smoothing (Wentges, 1997) prices between the LP's prices and the best so far, which swing less.
    double smoothing = tune("tours.smoothing", 0.6, 0, 0.99, "Weight of the best prices so far");
    int plain_rounds = tune("tours.plain-rounds", 8, 0, 1000, "Rounds of pricing before smoothing begins");
    int smoothed_rows = tune("tours.smoothed-rows", 200, 0, 1'000'000, "With more rows, it begins at once");
    double overshoot = tune("tours.overshoot", 1.1, 1, 100,
                            "While the LP is above the cutoff, pricing aims at this many times the bound's way there");

    // Labelling.
    int dear_pricing = tune("tours.dear-pricing", 2, 0, 1000,
                            "A quick pass comes first where exact pricing takes so many times as long as the LP");
    int exact_period = tune("tours.exact-period", 4, 1, 1000, "One round in so many is exact even then");
    int plain_labels =
        tune("tours.plain-labels", 600, 0, 1'000'000'000, "Labels beyond which a table of completions prunes them");
    std::int64_t labelling_ticks =
        tune("tours.labelling-ticks", 1000, 0, 1'000'000'000, "Work after which a labelling gives up");
    std::int64_t ticks_per_task = tune("tours.ticks-per-task", 150, 0, 1'000'000, "And so much more for each task");
    double widest_fixing_gap = tune("tours.widest-fixing-gap", 0.12, 0, 1000,
                                    "Where labels are many, fixing waits until the gap is this small");

    // A stand-in takes a convoy's place until the LP has tours for it.
    double stand_in_cost = tune("tours.stand-in-cost", 3.0, 1, 1000, "Cost of a stand-in, in whole plans");
    int most_raises =
        tune("tours.most-raises", 3, 0, 6, "How often a stand-in that stays in use is made ten times as dear");

    // Where they are used at all.
    double most_table_words = tune("tours.most-table-words", 2e6, 0, 1e8,
                                   "Size of a tree node's tables by place and period, beyond which handovers are used");
    // Escorts make every node a place, and pricing takes the square of the places.
    int most_escort_nodes = tune("tours.most-escort-nodes", 64, 0, 256, "Larger networks get no escorts");
};

}  // namespace muster::tours
