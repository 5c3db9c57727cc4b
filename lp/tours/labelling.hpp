#pragma once

#include <span>
#include <vector>

#include "muster/lp/tours/completions.hpp"

namespace muster::tours {

inline constexpr std::int64_t steps_per_tick = 400;

/// Finds an asset's cheapest tours at given prices: a shortest path with time windows, in which each label knows the
/// tasks that are still free to it. Labels are settled in order of time. One that is no cheaper than an earlier one at
/// its place, and has no task free that the other lacks, is dropped.
class Labelling {
public:
    enum class Effort {
        quick,       ///< Drops labels by cost and time alone, and so proves nothing.
        exact,       ///< Finds the cheapest tour.
        exhaustive,  ///< Also finds the cheapest ways to tasks that do not pay, for arrival_costs().
    };

    /// `prices` are what a vehicle earns, by carriage. Unless it is exhaustive, a run may pass over tours that cost
    /// `limit` or more, which is at most 0. Returns false if it gave up, as it does where tours are long and their
    /// order is free.
    bool run(const TaskGraph& graph, AssetId asset, std::span<const double> prices, Effort effort, double limit = 0);

    /// No tour costs less, after what it earns. At most 0, as a vehicle may stay at home.
    [[nodiscard]] double least_cost() const { return least_cost_; }
    /// Adds up to `most` of the cheapest tours that earn more than they cost, each with a task that no cheaper one of
    /// them has.
    void collect(int most, TourList& tours);
    /// The least cost at which a vehicle is at each task's tail, by task and then by period. It leaves out the task.
    void arrival_costs(std::vector<double>& costs);

    /// Whether some run has had so many labels that it pruned them.
    [[nodiscard]] bool crowded() const { return std::ranges::count(crowded_, 1) > 0; }

    std::int64_t steps = 0;  ///< The work of all calls.

private:
    struct Label {
        double cost;
        int task, parent;
        Period time, approach;
    };
    static constexpr int none = -1;

    [[nodiscard]] Word* free_of(int label) { return &free_[label * words_]; }
    [[nodiscard]] int place_of(const Label& label) const {
        return label.task == none ? home_ : graph_->tasks[label.task].head;
    }
    [[nodiscard]] std::span<const legs::EmptyRuns::Option> runs_from(const Label& label, const Task& task) const;
    void begin(Effort effort);
    void bound_completions();
    bool is_dominated(int place, double cost, const Word* free);
    void extend(int parent, int index);

    const TaskGraph* graph_ = nullptr;
    AssetId asset_;
    std::span<const double> prices_;
    std::size_t words_ = 0;
    int home_ = 0;
    bool compares_sets_ = true;
    double least_cost_ = 0, limit_ = 0;
    std::vector<double> task_costs_;
    Completions completions_;
    bool prunes_ = false;        ///< By the completions.
    std::vector<char> crowded_;  ///< By asset: whether an earlier run had need of them.
    std::vector<Word> paying_, free_;
    std::vector<Label> labels_;
    std::vector<Label> best_ends_;           ///< By last task.
    std::vector<std::vector<int>> due_;      ///< By period.
    std::vector<std::vector<int>> settled_;  ///< By place, the cheapest first.
};

}  // namespace muster::tours
