#include "muster/lp/tours/labelling.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <tuple>
#include <utility>

namespace muster::tours {
namespace {

template <class Visit>
void for_each_task(Word word, std::size_t position, const Visit& visit) {
    for (; word != 0; word &= word - 1) visit(static_cast<int>(position) * word_bits + std::countr_zero(word));
}

}  // namespace

inline std::span<const legs::EmptyRuns::Option> Labelling::runs_from(const Label& label, const Task& task) const {
    // A tour may end anywhere, so backwards it begins anywhere.
    static constexpr legs::EmptyRuns::Option no_run{0, 0, nullptr};
    if (graph_->backwards && label.task == none) return {&no_run, 1};
    return graph_->runs(asset_, place_of(label), task.tail);
}

void Labelling::begin(Effort effort) {
    const TourModel::Pool& pool = graph_->model.pools[asset_];
    task_costs_.clear();
    paying_.assign(words_, 0);
    free_.assign(words_, 0);
    for (int index = 0; index < std::ssize(graph_->tasks); ++index) {
        const Task& task = graph_->tasks[index];
        const double cost =
            task_costs_.emplace_back(graph_->model.loaded_cost(asset_, task.carriage) - prices_[task.carriage]);
        // A tour is no dearer without a task that an empty run can replace.
        double empty = infinity;
        for (const legs::EmptyRuns::Option& run : graph_->runs(asset_, task.tail, task.head))
            empty = run.time <= task.time ? run.cost : empty;
        const Word bit = Word{1} << (index % word_bits);
        if (cost < empty) paying_[index / word_bits] |= bit;
        if (cost < empty || effort == Effort::exhaustive) free_[index / word_bits] |= bit;
    }
    home_ = pool.home;
    labels_.assign(1, {0, none, none, graph_->backwards ? 0 : std::min(pool.ready, graph_->horizon), 0});
    best_ends_.assign(graph_->tasks.size(), {infinity, none, none, 0, 0});
    due_.resize(graph_->horizon + 1);
    for (std::vector<int>& labels : due_) labels.clear();
    settled_.resize(graph_->model.places);
    for (std::vector<int>& labels : settled_) labels.clear();
    least_cost_ = 0;
    prunes_ = false;
    crowded_.resize(graph_->model.pools.size());
    steps += 6 * std::ssize(graph_->tasks) + graph_->horizon;
}

void Labelling::bound_completions() {
    std::vector<int> tasks;
    for (std::size_t word = 0; word < words_; ++word)
        for_each_task(paying_[word], word, [&](int task) { tasks.push_back(task); });
    steps += completions_.compute(*graph_, asset_, tasks, task_costs_);
    prunes_ = true;
    crowded_[asset_.index] = 1;
}

bool Labelling::is_dominated(int place, double cost, const Word* free) {
    for (const int other : settled_[place]) {
        if (labels_[other].cost > cost) return false;
        ++steps;
        const Word* others = free_of(other);
        std::size_t word = compares_sets_ ? 0 : words_;
        while (word < words_ && (free[word] & ~others[word]) == 0) ++word;
        if (word == words_) return true;
    }
    return false;
}

void Labelling::extend(int parent, int index) {
    const Label from = labels_[parent];
    const Task& task = graph_->tasks[index];
    const auto runs = runs_from(from, task);
    Period soonest_end = never;
    for (auto run = runs.end(); run != runs.begin();) {
        --run;
        const Period start = std::max(from.time + run->time, task.first_start);
        if (start > task.last_start || task.end(start) >= soonest_end) continue;
        ++steps;
        if (prunes_ && from.cost + run->cost + completions_.from(index, start) >= limit_) continue;
        const Label label{from.cost + run->cost + task_costs_[index], index, parent, soonest_end = task.end(start),
                          run->time};
        if (label.cost < best_ends_[index].cost) best_ends_[index] = label;
        least_cost_ = std::min(least_cost_, label.cost);
        steps += 3 + static_cast<std::int64_t>(words_);

        const int added = static_cast<int>(labels_.size());
        if (free_.size() < (added + 1) * words_) free_.resize(2 * (added + 1) * words_);
        Word* free = free_of(added);
        const Word* reachable = graph_->reachable(task.head, label.time);
        Word any = 0;
        for (std::size_t word = 0; word < words_; ++word)
            any |= free[word] = free_of(parent)[word] & graph_->after(index)[word] & reachable[word];
        if (any == 0 || is_dominated(task.head, label.cost, free)) continue;
        labels_.push_back(label);
        due_[label.time].push_back(added);
    }
}

bool Labelling::run(const TaskGraph& graph, AssetId asset, std::span<const double> prices, Effort effort,
                    double limit) {
    const TourTuning& tuning = graph.model.tuning;
    const std::int64_t last_step =
        steps + steps_per_tick * (tuning.labelling_ticks + tuning.ticks_per_task * std::ssize(graph.tasks));
    limit_ = limit;
    graph_ = &graph;
    asset_ = asset;
    prices_ = prices;
    words_ = graph.words;
    compares_sets_ = effort != Effort::quick;
    begin(effort);
    const auto extend_all = [&](int label) {
        for (std::size_t word = 0; word < words_; ++word)
            for_each_task(free_of(label)[word] & paying_[word], word, [&](int task) { extend(label, task); });
    };
    if (effort != Effort::exhaustive && crowded_[asset.index] != 0) bound_completions();
    extend_all(0);
    const auto cost_of = [&](int label) { return labels_[label].cost; };
    // Every task takes time, so no label joins the period that is being settled.
    for (std::vector<int>& labels : due_) {
        std::ranges::sort(labels, {}, [&](int label) { return std::pair(cost_of(label), label); });
        for (const int label : labels) {
            const int place = place_of(labels_[label]);
            steps += 8;
            if (is_dominated(place, cost_of(label), free_of(label))) continue;
            std::vector<int>& settled = settled_[place];
            settled.insert(std::ranges::upper_bound(settled, cost_of(label), {}, cost_of), label);
            extend_all(label);
            if (steps > last_step) return false;
            if (effort != Effort::exhaustive && !prunes_ && std::ssize(labels_) > tuning.plain_labels)
                bound_completions();
        }
    }
    if (prunes_) least_cost_ = std::min(least_cost_, limit_);
    return true;
}

void Labelling::collect(int most, TourList& tours) {
    std::erase_if(best_ends_, [](const Label& label) { return label.cost >= 0; });
    std::ranges::copy_if(labels_, std::back_inserter(best_ends_),
                         [&](const Label& label) { return label.cost < limit_; });
    std::ranges::sort(best_ends_, {}, [](const Label& label) {
        return std::tuple(label.cost, label.task, label.parent, label.approach);
    });
    steps += 4 * std::ssize(best_ends_);
    std::vector<char> run_before(graph_->tasks.size(), 0);
    std::vector<Stint> stints;
    for (auto end = best_ends_.begin(); end != best_ends_.end() && most > 0; ++end) {
        stints.clear();
        double cost = end->cost;
        bool fresh = false;
        for (const Label* label = &*end; label->task != none; label = &labels_[label->parent]) {
            stints.push_back({graph_->tasks[label->task].carriage, label->approach});
            cost += prices_[stints.back().carriage];
            fresh |= std::exchange(run_before[label->task], 1) == 0;
        }
        if (!fresh) continue;
        std::ranges::reverse(stints);
        tours.add({asset_, std::max(cost, 0.0), stints});
        --most;
        steps += 20;
    }
}

void Labelling::arrival_costs(std::vector<double>& costs) {
    const std::size_t periods = graph_->horizon + 1;
    costs.assign(graph_->tasks.size() * periods, infinity);
    const auto arrive_from = [&](int index) {
        const Label& label = labels_[index];
        for (std::size_t word = 0; word < words_; ++word) {
            for_each_task(free_of(index)[word], word, [&](int task) {
                for (const legs::EmptyRuns::Option& run : runs_from(label, graph_->tasks[task])) {
                    const Period start = std::max(label.time + run.time, graph_->tasks[task].first_start);
                    if (start > graph_->tasks[task].last_start) break;
                    costs[task * periods + start] = std::min(costs[task * periods + start], label.cost + run.cost);
                }
                steps += 3;
            });
        }
    };
    arrive_from(0);
    for (const std::vector<int>& labels : settled_) std::ranges::for_each(labels, arrive_from);
    for (int task = 0; task < std::ssize(graph_->tasks); ++task) {
        double* row = &costs[task * periods];
        for (Period time = graph_->tasks[task].first_start; time < graph_->tasks[task].last_start; ++time)
            row[time + 1] = std::min(row[time + 1], row[time]);
    }
    steps += std::ssize(costs) / 4;
}

}  // namespace muster::tours
