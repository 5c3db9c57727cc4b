#pragma once

#include <span>
#include <utility>
#include <vector>

#include "muster/lp/tours/task_graph.hpp"

namespace muster::tours {

/// Lower bounds on what the rest of a tour costs: a shortest path in time that remembers only its last task. So a
/// vehicle may run a task again, but only after one that may both follow and precede it.
class Completions {
public:
    /// Over `tasks`, at these costs by task. Returns its work in steps.
    std::int64_t compute(const TaskGraph& graph, AssetId asset, std::span<const int> tasks,
                         std::span<const double> costs);

    /// Of a tour from the start of one of those tasks on, if that is in this period or later. It must be in the window.
    [[nodiscard]] double from(int task, Period start) const { return costs_[offsets_[task] + start]; }

private:
    /// The least cost of going on, and the least if that convoy may not be the next.
    struct TwoBest {
        double best = 0, second = 0;
        ComponentId convoy{};

        void offer(double cost, ComponentId of);
        [[nodiscard]] double without(ComponentId other) const { return other == convoy ? second : best; }
    };
    /// A way to a later task of the same convoy.
    struct Sequel {
        int task;
        Period time;
        double cost;
    };

    void find_sequels(const TaskGraph& graph, AssetId asset, std::span<const int> tasks);
    [[nodiscard]] double after(const TaskGraph& graph, int task, Period end) const;

    std::vector<double> costs_;
    std::vector<std::ptrdiff_t> offsets_;
    std::vector<TwoBest> starting_, going_on_;  ///< By period, then by place: with no empty run first, and with any.
    std::vector<Sequel> sequels_;
    std::vector<std::pair<std::size_t, std::size_t>> sequels_of_;
};

}  // namespace muster::tours
