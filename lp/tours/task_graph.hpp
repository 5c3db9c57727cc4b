#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "muster/lp/tours/escorts.hpp"
#include "muster/lp/tours/task.hpp"
#include "muster/lp/tours/tour_model.hpp"

namespace muster::tours {

using Word = std::uint64_t;
inline constexpr int word_bits = 64;

/// What one family's vehicles can do in a tree node. A set of tasks is a row of `words` words.
class TaskGraph {
public:
    TaskGraph(const TourModel& source, const Domain& domain, const Escorts& escorts, AssetId family);
    /// The same with time running backwards, from the horizon.
    [[nodiscard]] TaskGraph mirrored() const;

    /// The tasks that a vehicle may run at some time after this one.
    [[nodiscard]] const Word* after(int task) const { return &after_[task * words]; }
    [[nodiscard]] bool may_follow(int task, int later) const {
        return (after(task)[later / word_bits] >> (later % word_bits) & 1U) != 0;
    }
    /// The tasks that a vehicle at this place in this period can still reach.
    [[nodiscard]] const Word* reachable(int place, Period time) const { return &reachable_[cell(place, time)]; }
    [[nodiscard]] std::span<const legs::EmptyRuns::Option> runs(AssetId asset, int from, int to) const {
        return model.pools[asset].empty_runs.between(backwards ? to : from, backwards ? from : to);
    }
    /// The work of making it.
    [[nodiscard]] std::int64_t steps() const {
        return 3 * std::ssize(tasks) * std::ssize(tasks) + std::ssize(reachable_);
    }

    const TourModel& model;
    AssetId leader;
    Period horizon;
    bool backwards = false;
    std::vector<Task> tasks;
    std::size_t words = 0;

private:
    [[nodiscard]] std::size_t cell(int place, Period time) const {
        return (static_cast<std::size_t>(place) * (horizon + 1) + time) * words;
    }
    void find_reachable();

    std::vector<Word> after_, reachable_;
};

/// The graphs of all families.
class TaskGraphs {
public:
    TaskGraphs(const TourModel& model, const Domain& domain, const Escorts& escorts);

    /// Of the asset's family.
    [[nodiscard]] const TaskGraph& of(AssetId asset) const { return all[graph_of_[asset]]; }
    /// Its place among its graph's tasks, or -1 if it is closed.
    [[nodiscard]] int task_of(int carriage) const { return task_of_[carriage]; }
    /// Of a stint of a tour that it allows.
    [[nodiscard]] const Task& task(const Tour& tour, const Stint& stint) const {
        return of(tour.asset).tasks[task_of(stint.carriage)];
    }
    [[nodiscard]] bool allows(const Tour& tour) const;

    std::vector<TaskGraph> all;

private:
    Table<AssetId, int> graph_of_;
    std::vector<int> task_of_;
};

/// When a vehicle can run a leg, within a domain. It is empty if `first_start` is after `last_start`.
Task task_in(const TourModel& model, const Domain& domain, int carriage);

}  // namespace muster::tours
