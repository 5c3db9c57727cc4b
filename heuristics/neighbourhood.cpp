#include "muster/heuristics/neighbourhood.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "muster/engine/search.hpp"
#include "muster/lp/handovers/handover_search.hpp"

namespace muster::annealing {
namespace {

/// Of the cost. A smaller saving is not worth a search.
constexpr double least_improvement = 1e-4;
/// Many short searches find more than a few long ones.
constexpr std::int64_t nodes_per_search = 30;
/// Beside the freed convoys, up to this many may shift in time, by up to this part of the horizon.
constexpr int most_loose_convoys = 8;
constexpr double most_shift = 0.15;
constexpr std::size_t most_jobs = 200;

/// By convoy: how far its jobs may shift. A convoy with `never` is free.
using Freedom = Table<ComponentId, Period>;

/// The convoys by the least time that vehicles would lose between their jobs and those of a random one, with some
/// noise.
std::vector<ComponentId> nearest_first(const Catalog& catalog, const Sequence& jobs, Random& random) {
    const Job& centre = jobs[random.next() % jobs.size()];
    const LegOption& here = catalog.legs[centre.leg];
    const legs::EmptyRuns& runs = catalog.fleets[here.set->fleets.front()].empty_runs;
    Table<ComponentId, double> distances(catalog.convoys(), infinity);
    for (const Job& job : jobs) {
        const LegOption& leg = catalog.legs[job.leg];
        const Period after = std::abs(job.start - end_of(catalog, centre)) + runs.times_to(leg.tail)[here.head];
        const Period before = std::abs(centre.start - end_of(catalog, job)) + runs.times_to(here.tail)[leg.head];
        const Period beside = std::abs(job.start - centre.start) + runs.times_to(leg.tail)[here.tail];
        const Period least = std::min({after, before, beside, catalog.problem().horizon});
        distances[leg.convoy] = std::min(distances[leg.convoy], (1 + least) * (0.2 + random.fraction()));
    }
    distances[here.convoy] = 0;
    std::vector<ComponentId> order;
    for (const ComponentId convoy : distances.ids()) order.push_back(convoy);
    std::ranges::stable_sort(order, {}, [&](ComponentId convoy) { return distances[convoy]; });
    return order;
}

std::optional<Solution> search_within(const Catalog& catalog, const Sequence& jobs, const Freedom& freedom,
                                      double cutoff, std::int64_t ticks, std::uint64_t seed,
                                      const StopToken& stop_token, Work& work) {
    Table<LegId, char> kept;
    for (const LegOption& leg : catalog.legs)
        kept.push_back(static_cast<char>(freedom[leg.convoy] == never && leg.earliest <= leg.latest));
    for (const Job& job : jobs) kept[job.leg] = 1;
    const auto hold = [&](legs::Domain& root) {
        for (const Job& job : jobs) {
            const Period shift = freedom[catalog.legs[job.leg].convoy];
            if (shift == never) continue;
            const LegId id(static_cast<int>(std::count(kept.begin(), kept.begin() + job.leg.index, 1)));
            const legs::Timing& timing = root.network().legs[id].timing;
            root.apply(legs::decide::keep({legs::time_zero, timing.first, job.start - shift}, true));
            root.apply(legs::decide::keep({timing.then, legs::time_zero, -end_of(catalog, job) - shift}, true));
        }
    };
    const auto models = std::make_shared<const legs::LegModels>(catalog.base, kept, hold, stop_token);
    if (stop_token.requested()) return std::nullopt;
    work.ticks += models->ticks();
    SearchOptions options;
    options.seed = seed;
    options.gap = least_improvement;
    options.node_limit = nodes_per_search;
    options.cutoff = cutoff;
    options.stop_token = stop_token;
    Search tree(make_handover_relaxation(models, false), std::move(options));
    tree.advance(ticks);
    work += tree.progress().work;
    return tree.result().incumbent;
}

}  // namespace

std::optional<Solution> polish(const Catalog& catalog, const Sequence& jobs, Period shift, double cutoff,
                               std::int64_t ticks, const StopToken& stop_token, Work& work) {
    return search_within(catalog, jobs, Freedom(catalog.convoys(), shift), cutoff, ticks, 0, stop_token, work);
}

std::optional<Solution> search_neighbourhood(const Catalog& catalog, const Sequence& jobs, double cutoff,
                                             std::int64_t ticks, Random& random, const StopToken& stop_token,
                                             Work& work) {
    const std::vector<ComponentId> order = nearest_first(catalog, jobs, random);
    const int freed = random.between(1, 2);
    const int loose = random.between(most_loose_convoys / 2, most_loose_convoys);
    const Period shift = random.between(0, static_cast<Period>(catalog.problem().horizon * most_shift));
    Freedom freedom(order.size(), 0);
    for (int rank = 0; rank < std::min(freed + loose, freedom.count()); ++rank)
        freedom[order[rank]] = rank < freed ? never : shift;
    return search_within(catalog, jobs, freedom, cutoff * (1 - least_improvement), ticks, random.next(), stop_token,
                         work);
}

bool has_small_neighbourhoods(const Sequence& jobs) { return jobs.size() <= most_jobs; }

}  // namespace muster::annealing
