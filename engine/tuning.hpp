#pragma once

#include <cstdint>

#include "muster/support/tuner.hpp"

namespace muster {

/// How a search cuts its work into tasks.
struct EngineTuning {
    Tuner tune{};

    // The tasks under way cannot learn from each other, so they stay a small part of the search so far.
    std::int64_t nodes_per_task =
        tune("engine.nodes-per-task", 24, 1, 1'000'000, "One more task is under way for so many tree nodes searched");
    std::int64_t ticks_per_task =
        tune("engine.ticks-per-task", 8000, 1, 1'000'000'000, "Or for so many ticks, where tree nodes are dear");
    std::int64_t most_tasks = tune("engine.most-tasks", 256, 1, 100'000, "The most tasks under way");
    double promising_part =
        tune("engine.promising-part", 0.1, 0, 1, "Beyond 16 tasks, at most this part of the open nodes");
    // This much hides the cost of starting a task.
    std::int64_t least_task_ticks =
        tune("engine.least-task-ticks", 500, 1, 1'000'000, "Work for which a task may always dive");

    // Solutions are reported when a slice ends, so it must be short.
    std::int64_t least_slice_ticks =
        tune("engine.least-slice-ticks", 2000, 1, 10'000, "The least work that a companion gets in a slice");
    std::int64_t most_slice_ticks = tune("engine.most-slice-ticks", 600'000, 10'000, 1'000'000'000,
                                         "The most, for two threads; the tree waits for a companion that is owed more");

    // A pause costs pivots, so it comes later beside a companion with a small share.
    double pause_ticks = tune("engine.pause-ticks", 250'000.0, 1, 1e12,
                              "Work after which a tree node pauses for a companion that has an equal share");
    double least_pausing_share =
        tune("engine.least-pausing-share", 0.1, 0.001, 1, "A smaller share counts as this one");
    double pause_growth = tune("engine.pause-growth", 1.2, 1, 10, "Each pause gives it this many times as long");

    int least_heirs = tune("engine.least-heirs", 10, 2, 1'000'000,
                           "After a resume, an ancestor of so many open nodes is solved again, for their warm start");

    // Probes pay most at the top of the tree.
    std::int64_t probing_credit = tune("engine.probing-credit", 5000, 1, 1'000'000'000,
                                       "The probes' share is measured against this much more work than was done");
};

}  // namespace muster
