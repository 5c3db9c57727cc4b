#include "muster/lp/legs/rounding.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/legs/candidates.hpp"
#include "muster/lp/legs/node_lp.hpp"

namespace muster::legs {
namespace {

/// Takes the leg out of a stop that the flows favour, or failing that the next best that leaves a plan possible.
std::optional<LegId> take_best_leg(Domain& domain, StopId stop, const Flows& flows, Work& work) {
    const LegNetwork& network = domain.network();
    std::vector<LegId> legs = network.stops[stop].out;
    std::erase_if(legs, [&](LegId leg) { return !domain.open(leg); });
    const StopId destination = network.convoys[network.stops[stop].convoy].destination;
    std::ranges::stable_sort(legs, {}, [&](LegId leg) {
        return std::pair{-flows.taken[leg], network.legs[leg].to != destination};
    });
    for (const LegId leg : legs) {
        if (domain.forced(leg, false)) return leg;
        Domain trial = domain;
        trial.apply(decide::take_leg(leg, true));
        work.ticks += trial.ticks() / 2;
        if (!trial.propagate()) continue;
        domain = std::move(trial);
        return leg;
    }
    return std::nullopt;
}

/// A dive that needs more LPs than this, for each leg, is lost in the last few units of some item.
constexpr int lps_per_leg = 30;

/// Solves the LP of a fixed itinerary. With whole vehicles it rounds one count at a time, lets the LP repair the loads
/// and handovers around it, and turns back where that fails.
class Dive {
public:
    Dive(const LegModel& model, int legs, const LpLimits& limits, Work& work)
        : model_(model), lps_left_(lps_per_leg * legs), limits_(limits), work_(work) {}

    /// A count that can be rounded neither way was made so by some early choice, which turning back step by step would
    /// take too long to reach. So the dive starts again, with that count first.
    std::optional<Flows> run(const Domain& domain) {
        std::optional<Flows> flows = descend(domain, nullptr).flows;
        const std::optional<Candidate> split = std::exchange(stuck_on_, std::nullopt);
        for (int side = 0; split && !flows && side < 2; ++side) flows = run(part_of(domain, *split, side));
        return flows;
    }

private:
    struct End {
        std::optional<Flows> flows{};
        bool infeasible = false;  ///< At once, with no further rounding.
    };

    /// Side 0 is the one to try first.
    static Domain part_of(Domain domain, const Candidate& split, int side) {
        const int first = split.weight > 0 ? 1 : split.preferred;
        domain.apply(split.sides[side == 0 ? first : 1 - first]);
        return domain;
    }

    End descend(const Domain& domain, const LpMemory* memory) {
        if (--lps_left_ < 0) return {};
        std::vector<Candidate> splits;
        LpMemory basis;
        {
            NodeLp lp(model_, domain, OpenColumns(model_, domain, false), memory);
            const LpResult result = lp.solve(limits_);
            work_ += result.work;
            if (result.status != LpStatus::optimal) return {.infeasible = result.status == LpStatus::infeasible};
            Flows flows = lp.flows();
            add_integer_splits(model_, flows, splits);
            if (splits.empty()) return {std::move(flows)};
            basis = lp.memory();
        }
        // The dearest vehicles first, and of those the count that is nearest to its next whole number.
        const Candidate split = *std::ranges::max_element(splits, {}, [](const Candidate& one) {
            return std::pair{one.weight, one.distance[0]};
        });
        bool stuck = memory != nullptr;
        for (const int side : {0, 1}) {
            End end = descend(part_of(domain, split, side), &basis);
            if (end.flows || stuck_on_) return {std::move(end.flows)};
            stuck = stuck && end.infeasible;
        }
        if (stuck) stuck_on_ = split;
        return {};
    }

    const LegModel& model_;
    int lps_left_;
    LpLimits limits_;
    Work& work_;
    std::optional<Candidate> stuck_on_;
};

}  // namespace

std::optional<Itinerary> round_flows(const LegModel& model, Domain domain, const Flows& flows, Work& work) {
    const LegNetwork& network = domain.network();
    Itinerary itinerary;
    for (const Convoy& convoy : network.convoys) {
        std::vector<LegId>& route = itinerary.routes.emplace_back();
        for (StopId at = convoy.origin; at != convoy.destination; at = network.legs[route.back()].to) {
            const std::optional<LegId> leg = take_best_leg(domain, at, flows, work);
            if (!leg || std::ssize(route) == convoy.stops()) return std::nullopt;
            route.push_back(*leg);
        }
    }
    TemporalNetwork times = domain.times();
    const auto keep_if_possible = [&](const Timing& timing) {
        if (times.certain(timing.first) && times.certain(timing.then) && times.fits(timing)) times.require(timing);
    };
    for (const Reliance& handover : flows.handovers) keep_if_possible(handover.timing);
    for (const auto& [meeting, stake] : flows.meetings)
        std::ranges::for_each(starting_together(network, meeting), keep_if_possible);
    // A convoy that has lost its vehicles on the way here needs time to get others from a pool.
    for (const Timing& draw : model.first_draws) keep_if_possible(draw);
    for (Event event = 0; event < times.events(); ++event) itinerary.times.push_back(times.earliest(event));
    return itinerary;
}

std::optional<Domain> fixed_to(Domain domain, const Itinerary& itinerary) {
    for (const std::vector<LegId>& route : itinerary.routes) {
        for (const LegId id : route) {
            const auto [departure, arrival, time] = domain.network().legs[id].timing;
            const Period end = itinerary.times[arrival];
            domain.apply(decide::take_leg(id, true));
            domain.apply(decide::keep({time_zero, departure, end - time}, true));
            domain.apply(decide::keep({arrival, time_zero, -end}, true));
        }
    }
    return domain.propagate() ? std::optional(std::move(domain)) : std::nullopt;
}

FixedTimetableResult solve_fixed_timetable(const LegModels& models, const Itinerary& itinerary, const char* source,
                                           double cutoff, const StopToken& stop_token, Work& work) {
    const LegModel& model = models.for_plans();
    work.ticks += model.root.ticks();
    const std::optional<Domain> fixed_domain = fixed_to(model.root, itinerary);
    if (!fixed_domain) return {};
    const Domain& domain = *fixed_domain;
    int legs = 0;
    for (const std::vector<LegId>& route : itinerary.routes) legs += static_cast<int>(route.size());
    const LpLimits limits{.cutoff = cutoff / model.transport().cost_unit, .stop_token = stop_token};
    // Most timetables are too dear, and the smaller LP shows that sooner.
    if (const LegModel& merged = models.by_family(); merged.families.merges() && cutoff < infinity) {
        const LpResult lp = NodeLp(merged, domain, OpenColumns(merged, domain, false), nullptr).solve(limits);
        work += lp.work;
        if (lp.status == LpStatus::cut_off || lp.status == LpStatus::infeasible) return {};
    }
    const std::optional<Flows> flows = Dive(model, legs, limits, work).run(domain);
    if (!flows) return {};
    FixedTimetableResult fixed{realize(model, itinerary, *flows, source, work)};
    fixed.capacity_violated = !fixed.solution;
    return fixed;
}

}  // namespace muster::legs
