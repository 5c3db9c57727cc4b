#include "muster/heuristics/catalog/timed_runs.hpp"

#include <algorithm>
#include <utility>

#include "muster/heuristics/catalog/fleet.hpp"
#include "muster/network/timed_paths.hpp"

namespace muster::lns {
namespace {

/// About 100 MB, and a second. Beyond, the board ignores the closures of empty runs, and only the router sees them.
constexpr std::size_t most_timed_cells = 2'500'000, most_timed_steps = 40'000'000;

/// Empty if none is ever closed. A run as if loaded is slower, and so can stand in for a wait at a junction.
std::vector<legs::Way> closable_ways(const Transport& transport, AssetId asset,
                                     const std::function<double(ArcId)>& empty_cost) {
    std::vector<legs::Way> ways;
    bool closable = false;
    for (const ArcId id : transport.problem.arcs.ids()) {
        const Arc& arc = transport.problem.arcs[id];
        const Passage& passage = transport.passages[id][asset];
        if (!passage.open) continue;
        closable = closable || transport.closures[id].any();
        ways.push_back({arc.from, arc.to, {id, passage.empty_time}, {empty_cost(id)}});
        if (transport.problem.nodes[arc.to].kind != NodeKind::junction) continue;
        const double slow_cost = empty_cost(id) + transport.scaled(passage.loaded_cost - passage.empty_cost);
        for (const Period pace : transport.paces[id]) {
            if (pace >= passage.loaded_time && pace > passage.empty_time)
                ways.push_back({arc.from, arc.to, {id, pace}, {slow_cost}});
        }
    }
    if (!closable) ways.clear();
    return ways;
}

void gather_options(const legs::TimedPaths& paths, NodeId node, Period time, std::vector<TimedRuns::Option>& options) {
    for (const int journey : paths.from(node, time))
        options.push_back({paths[journey].arrive, paths.prices(journey).front()});
}

/// A pool's vehicles can be drawn in any period. They pay their own prices, and for a detour those of the fleet.
void gather_draws(const legs::TimedPaths& paths, const Problem& problem, const Pool& pool, int to,
                  std::vector<TimedRuns::Option>& options) {
    if (pool.earliest[to] == never) return;
    for (Period time = pool.ready; time < problem.horizon; ++time)
        gather_options(paths, problem.assets[pool.asset].location, time, options);
    double least = infinity;
    for (const TimedRuns::Option& option : options) least = std::min(least, option.cost);
    for (TimedRuns::Option& option : options)
        option.cost += pool.fixed_cost + pool.paths[to].back().prices.front() - least;
}

}  // namespace

std::optional<TimedRuns> TimedRuns::find(const Transport& transport, const Fleet& fleet,
                                         const std::vector<NodeId>& places,
                                         const std::function<double(ArcId)>& empty_cost, legs::PathWork& work,
                                         const StopToken& stop_token) {
    if (!transport.has_closures) return std::nullopt;
    const Problem& problem = transport.problem;
    const std::vector<legs::Way> ways = closable_ways(transport, fleet.leader, empty_cost);
    TimedRuns runs;
    runs.sources_ = places.size() + fleet.pools.size();
    runs.horizon_ = problem.horizon;
    const std::size_t periods = places.size() * problem.horizon;
    if (ways.empty() || periods * runs.sources_ > most_timed_cells || periods * ways.size() > most_timed_steps)
        return std::nullopt;

    legs::TimedPaths::Query query{{}, {0, problem.horizon - 1}, Table<NodeId, Period>(problem.nodes.size(), 0), {0}, 1};
    std::vector<Option> candidates;
    for (int to = 0; to < std::ssize(places); ++to) {
        query.target = places[to];
        const auto paths = legs::TimedPaths::find(transport, ways, query, work, stop_token);
        if (!paths) return std::nullopt;
        for (int from = 0; from < static_cast<int>(runs.sources_); ++from) {
            const int pool = from - fleet.place_of_pool(0);
            for (Period time = 0; time < problem.horizon; ++time) {
                if (pool < 0) gather_options(*paths, places[from], time, candidates);
                if (pool >= 0 && time == 0) gather_draws(*paths, problem, fleet.pools[pool], to, candidates);
                work.steps += 10 + 6 * std::ssize(candidates);
                runs.add_cell(candidates);
            }
            runs.add_departures(from, to);
        }
    }
    return runs;
}

void TimedRuns::add_cell(std::vector<Option>& candidates) {
    std::ranges::sort(candidates, {}, [](const Option& option) { return std::pair(option.arrive, option.cost); });
    for (const Option& option : candidates) {
        if (std::ssize(options_) == first_.back() || option.cost < options_.back().cost) options_.push_back(option);
    }
    first_.push_back(static_cast<int>(options_.size()));
    candidates.clear();
}

/// Vehicles can wait at a place, so those that leave later arrive no sooner.
void TimedRuns::add_departures(int from, int to) {
    Period last = -1;
    for (Period time = 0; time < horizon_; ++time) {
        while (arrival(from, to, last + 1) <= time) ++last;
        departures_.push_back(last >= 0 ? last : -never);
    }
}

}  // namespace muster::lns
