#pragma once

#include <cstdint>

#include "muster/instances/problem.hpp"
#include "muster/support/tuner.hpp"

namespace muster::legs {

/// When a tree node tries for plans, and when it leaves its subtree to the DPM.
struct TreeNodeTuning {
    Tuner tune{};

    int rounding_period = tune("node.rounding-period", 8, 1, 1'000'000, "One tree node in so many rounds its solution");
    int urgent_rounding_period = tune("node.urgent-rounding-period", 2, 1, 1'000'000, "The same until there is a plan");
    // DPM-RES is hundreds of times dearer than rounding.
    int res_period = tune("node.res-period", 64, 1, 1'000'000,
                          "One tree node in so many takes a rounded timetable that breaks a capacity to DPM-RES");
    int violations_before_res = tune("node.violations-before-res", 3, 0, 1000,
                                     "Rounded timetables that must have broken a capacity on the way there");

    double dear_vehicle = tune("node.dear-vehicle", 0.05, 0, 1,
                               "A part of a vehicle is split first if rounding it up costs this share of the bound");

    // One LP of a small DPM costs less than many on its parts.
    int small_dpm_columns = tune("node.small-dpm-columns", 50'000, 0, 1'000'000'000,
                                 "A DPM of up to so many columns gets a subtree without narrowing it first");
    // In wider windows the DPM's LP spreads a convoy over many periods.
    Period widest_dpm_window = tune("node.widest-dpm-window", 8, 1, 1'000'000,
                                    "A larger one gets it once no window has more periods than this");
};

/// How the root chooses between tours and handovers.
struct TrialTuning {
    Tuner tune{};

    std::int64_t handover_ticks =
        tune("trial.handover-ticks", 15'000, 1, 1'000'000'000, "Work that handovers get before tours begin");
    std::int64_t tour_ratio =
        tune("trial.tour-ratio", 10, 1, 1000, "Ticks for tours to each further tick for handovers");
    std::int64_t tour_ticks =
        tune("trial.tour-ticks", 150'000, 1, 1'000'000'000, "Work that tours get, however soon handovers are done");
    std::int64_t most_tour_ratio =
        tune("trial.most-tour-ratio", 40, 0, 10'000, "Beyond that, tours lose if they take so many times as long");
    double least_lead = tune("trial.least-lead", 0.001, 0, 1, "A bound must be higher by this share to be better");
};

}  // namespace muster::legs
