#include "muster/lp/tours/task_graph.hpp"

namespace muster::tours {
namespace {

void include_task(Word* set, int task) { set[task / word_bits] |= Word{1} << (task % word_bits); }

/// A convoy enters and leaves each stop once, so a vehicle can run only such legs of one convoy as lie on one route.
bool on_one_route(const Domain& domain, const legs::Leg& first, const legs::Leg& then) {
    return first.from != then.from && first.to != then.to && first.from != then.to &&
           (first.to == then.from || domain.may_precede(first.to, then.from));
}

}  // namespace

Task task_in(const TourModel& model, const Domain& domain, int carriage) {
    const legs::TemporalNetwork& times = domain.times();
    const legs::Leg& leg = model.leg_of(carriage);
    const auto [departure, arrival, least_time] = leg.timing;
    const Period time = std::max(least_time, times.lag(departure, arrival));
    return {carriage,
            model.place_of[leg.from],
            model.place_of[leg.to],
            time,
            std::max(times.earliest(departure), model.first_start[model.leg_model.carriages[carriage].leg]),
            std::min(times.latest(departure), times.latest(arrival) - time),
            times.earliest(arrival),
            departure,
            arrival};
}

TaskGraph::TaskGraph(const TourModel& source, const Domain& domain, const Escorts& escorts, AssetId family)
    : model(source), leader(family), horizon(source.leg_model.problem().horizon) {
    std::vector<const legs::Leg*> open;
    const auto add = [&](const Task& task) {
        if (task.first_start > task.last_start || task.first_end >= horizon) return;
        tasks.push_back(task);
        open.push_back(&model.leg_of(task.carriage));
        tasks.back().convoy = model.network().convoy_of(*open.back());
    };
    for (const int carriage : model.carriages[leader]) {
        if (domain.open(model.leg_model.carriages[carriage].leg)) add(task_in(model, domain, carriage));
    }
    std::ranges::for_each(escorts.tasks(leader), add);
    words = (tasks.size() + word_bits - 1) / word_bits;
    after_.resize(tasks.size() * words);
    const legs::EmptyRuns& empty_runs = model.pools[leader].empty_runs;
    for (int first = 0; first < std::ssize(tasks); ++first) {
        const Period free_from = tasks[first].end(tasks[first].first_start);
        for (int then = 0; then < std::ssize(tasks); ++then) {
            const Period run = empty_runs.times_to(tasks[then].tail)[tasks[first].head];
            if (free_from + run > tasks[then].last_start) continue;
            if (!domain.times().fits(tasks[first].followed_by(tasks[then], run))) continue;
            if (tasks[then].convoy != tasks[first].convoy ||
                (open[first] == open[then] && tasks[first].trail > 0 && tasks[then].lead > 0) ||
                on_one_route(domain, *open[first], *open[then]))
                include_task(&after_[first * words], then);
        }
    }
    find_reachable();
}

TaskGraph TaskGraph::mirrored() const {
    TaskGraph mirror = *this;
    mirror.backwards = true;
    for (Task& task : mirror.tasks) {
        // Nothing is gained by ending later than the last start allows.
        task = {task.carriage,
                task.head,
                task.tail,
                task.time,
                horizon - task.end(task.last_start),
                horizon - task.end(task.first_start),
                horizon - task.last_start};
    }
    std::ranges::fill(mirror.after_, 0);
    for (int first = 0; first < std::ssize(tasks); ++first) {
        for (int then = 0; then < std::ssize(tasks); ++then) {
            if (may_follow(first, then)) include_task(&mirror.after_[then * words], first);
        }
    }
    mirror.find_reachable();
    return mirror;
}

void TaskGraph::find_reachable() {
    reachable_.assign(cell(model.places, 0), 0);
    const legs::EmptyRuns& empty_runs = model.pools[leader].empty_runs;
    for (int place = 0; place < model.places && words > 0; ++place) {
        for (int task = 0; task < std::ssize(tasks); ++task) {
            const int tail = tasks[task].tail;
            const Period last = tasks[task].last_start -
                                (backwards ? empty_runs.times_to(place)[tail] : empty_runs.times_to(tail)[place]);
            if (last >= 0) include_task(&reachable_[cell(place, last)], task);
        }
        for (std::size_t word = cell(place, horizon); word-- > cell(place, 0);)
            reachable_[word] |= reachable_[word + words];
    }
}

TaskGraphs::TaskGraphs(const TourModel& model, const Domain& domain, const Escorts& escorts)
    : graph_of_(model.pools.size(), 0), task_of_(model.all_carriages(), -1) {
    for (const AssetId leader : model.pools.ids()) {
        if (model.leg_model.families.leader(leader) != leader) continue;
        for (const AssetId member : model.leg_model.families.members(leader))
            graph_of_[member] = static_cast<int>(all.size());
        const TaskGraph& graph = all.emplace_back(model, domain, escorts, leader);
        for (int task = 0; task < std::ssize(graph.tasks); ++task) task_of_[graph.tasks[task].carriage] = task;
    }
}

bool TaskGraphs::allows(const Tour& tour) const {
    const TaskGraph& graph = of(tour.asset);
    Period time = graph.model.pools[tour.asset].ready;
    for (const Stint& stint : tour.stints) {
        const int index = task_of_[stint.carriage];
        if (index < 0) return false;
        const Task& task = graph.tasks[index];
        time = std::max(time + stint.approach, task.first_start);
        if (time > task.last_start) return false;
        time = task.end(time);
        for (const Stint* earlier = tour.stints.data(); earlier != &stint; ++earlier) {
            if (!graph.may_follow(task_of_[earlier->carriage], index)) return false;
        }
    }
    return true;
}

}  // namespace muster::tours
