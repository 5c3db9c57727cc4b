#include "muster/lp/tours/completions.hpp"

#include <algorithm>

namespace muster::tours {

inline void Completions::TwoBest::offer(double cost, ComponentId of) {
    if (of != convoy) second = std::min(second, std::max(best, cost));
    if (cost >= best) return;
    best = cost;
    convoy = of;
}

void Completions::find_sequels(const TaskGraph& graph, AssetId asset, std::span<const int> tasks) {
    sequels_.clear();
    sequels_of_.resize(graph.tasks.size());
    for (const int first : tasks) {
        const std::size_t begin = sequels_.size();
        for (const int then : tasks) {
            if (graph.tasks[then].convoy != graph.tasks[first].convoy || !graph.may_follow(first, then)) continue;
            for (const legs::EmptyRuns::Option& run :
                 graph.runs(asset, graph.tasks[first].head, graph.tasks[then].tail))
                sequels_.push_back({then, run.time, run.cost});
        }
        sequels_of_[first] = {begin, sequels_.size()};
    }
}

inline double Completions::after(const TaskGraph& graph, int task, Period end) const {
    double least = going_on_[end * graph.model.places + graph.tasks[task].head].without(graph.tasks[task].convoy);
    for (std::size_t index = sequels_of_[task].first; index < sequels_of_[task].second; ++index) {
        const Sequel& sequel = sequels_[index];
        const Task& then = graph.tasks[sequel.task];
        if (const Period start = std::max(end + sequel.time, then.first_start); start <= then.last_start)
            least = std::min(least, sequel.cost + from(sequel.task, start));
    }
    return least;
}

std::int64_t Completions::compute(const TaskGraph& graph, AssetId asset, std::span<const int> tasks,
                                  std::span<const double> costs) {
    const int places = graph.model.places;
    find_sequels(graph, asset, tasks);
    offsets_.resize(graph.tasks.size());
    std::ptrdiff_t cells = 0;
    Period first = never;
    Period last = -1;
    for (const int index : tasks) {
        const Task& task = graph.tasks[index];
        offsets_[index] = cells - task.first_start;
        cells += task.last_start + 1 - task.first_start;
        first = std::min(first, task.first_start);
        last = std::max(last, task.last_start);
    }
    costs_.resize(cells);
    starting_.assign(static_cast<std::size_t>(graph.horizon + 2) * places, {});
    going_on_.assign(starting_.size(), {});
    std::int64_t steps = std::ssize(tasks) * std::ssize(tasks) / 2 + std::ssize(starting_);
    for (Period time = last; time >= first; --time) {
        TwoBest* starting = &starting_[time * places];
        std::copy_n(starting + places, places, starting);
        for (const int index : tasks) {
            const Task& task = graph.tasks[index];
            if (time < task.first_start || time > task.last_start) continue;
            const double cost = costs[index] + after(graph, index, task.end(time));
            costs_[offsets_[index] + time] = time < task.last_start ? std::min(cost, from(index, time + 1)) : cost;
            starting[task.tail].offer(cost, task.convoy);
        }
        for (int place = 0; place < places; ++place) {
            TwoBest going_on;
            for (int to = 0; to < places; ++to) {
                if (starting[to].best >= going_on.second) continue;
                for (const legs::EmptyRuns::Option& run : graph.runs(asset, place, to)) {
                    if (time + run.time > last) break;
                    const TwoBest& next = starting[run.time * places + to];
                    going_on.offer(run.cost + next.best, next.convoy);
                    going_on.second = std::min(going_on.second, run.cost + next.second);
                }
            }
            going_on_[time * places + place] = going_on;
        }
        steps += std::ssize(tasks) / 2 + 2 * places * places;
    }
    return steps + 4 * cells;
}

}  // namespace muster::tours
