#pragma once

#include <cstdint>

#include "muster/support/tuner.hpp"

namespace muster {

/// How a move of the large-neighbourhood search takes convoys out and puts them back.
struct MoveTuning {
    Tuner tune{};

    int most_size = tune("moves.most-size", 5, 1, 100, "The largest size of a neighbourhood");
    double least_share =
        tune("moves.least-share", 0.1, 0.001, 100, "The work of a move that gains nothing, as a part of the mean");
    double whole_trips = tune("moves.whole-trips", 0.4, 0, 1, "The chance that a convoy's whole trip is taken out");
    double noise = tune("moves.noise", 0.25, 0, 1, "The most by which a leg's cost is misjudged, as a part of it");
    double discounts = tune("moves.discounts", 0.2, 0, 1, "The chance that a shared fleet's legs seem cheaper");
    double last_draw = tune("moves.last-draw", 0.5, 0, 1, "The least part of a fixed cost that the last convoy sees");
    int reach = tune("moves.reach", 30, 0, 1'000'000, "Services that are looked at to find one's window");
    double elastic_links =
        tune("moves.elastic-links", 60.0, 0, 1e9, "A fleet with up to so many links may always push services");
    int priced_links = tune("moves.priced-links", 300, 1, 1'000'000, "Of more links, a sample prices a leg");
    int priced_loadings = tune("moves.priced-loadings", 12, 2, 255, "Of more loadings, a sample is priced");
    int partners = tune("moves.partners", 150, 1, 1'000'000, "Links that a new link tries to swap with");
};

/// The runs of annealing. Temperatures are parts of a convoy's cost.
struct AnnealingTuning {
    Tuner tune{};
    MoveTuning moves{tune};

    double least_heat = tune("annealing.least-heat", 0.06, 1e-6, 100, "The coolest start of a run");
    double most_heat = tune("annealing.most-heat", 1.2, 1e-6, 100, "The hottest start of a run");
    double heat_per_tick =
        tune("annealing.heat-per-tick", 1.5e-4, 0, 100, "No hotter than this, times its ticks for each convoy");
    double cold = tune("annealing.cold", 0.006, 1e-6, 100, "The temperature at which a run ends");
    double growth = tune("annealing.growth", 0.5, 0, 100, "A run's length, as a part of all work so far");
    double ripe_length = tune("annealing.ripe-length", 300.0, 1, 1e9,
                              "Runs grow more slowly beyond so many ticks, times the square of the convoys");
    double rent = tune("annealing.rent", 10.0, 0, 1000, "The most rent that a run starts with, over its heat");
    double flow_period = tune("annealing.flow-period", 6.0, 0, 1e6, "Work on moves for each tick of the fleets' flows");
    double fine = tune("annealing.fine", 2.0, 0.01, 1000, "The first weight of missing vehicles and broken rules");
    double crowding =
        tune("annealing.crowding", 0.02, 1e-6, 1, "The first weight of idle vehicles that overflow a capacity");
    double exact_services =
        tune("annealing.exact-services", 15.0, 0, 1e9, "Prices may guide a fleet that runs more services than this");
    double last_share = tune("annealing.last-guidance", 0.25, 0, 1, "What is left of the guide's share as a run ends");
    double price_step = tune("annealing.price-step", 0.03, 0, 1, "How far the guide follows each flow's dual prices");
    double dive_heat = tune("annealing.dive-heat", 0.02, 1e-6, 100, "The start of a run from the grid's dive");
    double dive_length = tune("annealing.dive-length", 2.0, 0, 1000, "Its length, in shortest runs");
    double polishing_margin =
        tune("annealing.polishing-margin", 0.02, 0, 1, "A run that ends this near the best plan goes to DPM-RES");
    std::int64_t ticks_per_lane =
        tune("annealing.lane-ticks", 15'000'000, 1, 2'000'000'000, "One more run at a time for each so many ticks");
};

/// How the heuristics share the work with the tree.
struct ShareTuning {
    Tuner tune{};

    double head_start = tune("heuristics.head-start", 0.25, 0, 1e6,
                             "Ticks before the tree begins, times the leg model's columns to the power 1.5");
    double grid_head_start = tune("heuristics.grid-head-start", 4000.0, 0, 1e9,
                                  "Before a tree on the grid, at most this times the square of the convoys");
    double equal_columns =
        tune("heuristics.equal-columns", 40'000.0, 1, 1e12, "With so many columns they get as much work as the tree");
    double lowest = tune("heuristics.least-share", 0.02, 0, 1, "Their least work for each tick of the tree");
    double most = tune("heuristics.most-share", 3.0, 1, 100, "Their most work for each tick of the tree");
    double per_gap = tune("heuristics.gap-share", 5.0, 0, 100, "In a long search, their least share over the gap");
    std::int64_t fresh_ticks = tune("heuristics.fresh-ticks", 1'000'000, 1, 2'000'000'000,
                                    "So long after their last gain, their least share begins to fall");
    std::int64_t short_search = tune("heuristics.short-search", 100'000, 0, 2'000'000'000,
                                     "A search that ends within so many ticks needs no bound from the grid");
};

}  // namespace muster
