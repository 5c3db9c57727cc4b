#include "muster/lp/plans/rounding.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/whole_splits.hpp"
#include "muster/lp/handovers/node_lp.hpp"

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

/// For each leg: the LPs that a dive may take to find whole vehicles, and then to improve on them.
constexpr int lps_per_leg = 30, improving_lps_per_leg = 6;

/// Solves the LP of a fixed timetable. With whole vehicles it is a short branch-and-bound, depth first.
class Dive {
public:
    Dive(const LegModel& model, const LegTimetable& timetable, const LpLimits& limits, Work& work)
        : model_(model), timetable_(timetable), limits_(limits), work_(work) {
        for (const std::vector<TimedLeg>& route : timetable) legs_ += static_cast<int>(route.size());
        lps_left_ = lps_per_leg * legs_;
    }

    std::optional<Flows> run(Domain domain) {
        descend(solve(std::move(domain), nullptr));
        return std::move(best_);
    }

private:
    struct Part {
        Domain domain;
        double bound = infinity;
        std::optional<Flows> flows{};
        LpMemory basis{};
    };

    Part solve(Domain domain, const LpMemory* memory) {
        --lps_left_;
        Part part{std::move(domain)};
        if (!part.domain.times().consistent()) return part;
        NodeLp lp(model_, part.domain, OpenColumns(model_, part.domain, false), memory);
        const LpResult result = lp.solve(limits_);
        work_ += result.work;
        if (result.status != LpStatus::optimal) return part;
        part.bound = result.bound;
        part.flows = lp.flows();
        if (model_.problem().variant.whole_vehicles) part.basis = lp.memory();
        return part;
    }

    void descend(Part part) {
        if (!part.flows || (best_ && part.bound >= limits_.cutoff)) return;
        std::vector<Candidate> splits;
        WholeSplits(model_, part.domain, *part.flows, splits, false).add_all(timetable_, true, work_);
        if (splits.empty()) {
            if (!best_) lps_left_ = std::min(lps_left_, improving_lps_per_leg * legs_);
            best_ = std::move(part.flows);
            limits_.cutoff = part.bound * (1 - integer_tolerance);
            return;
        }
        if (lps_left_ <= 0) return;
        // The dearest vehicles first, and of those the count that is furthest from whole.
        const Candidate split = *std::ranges::max_element(splits, {}, [](const Candidate& one) {
            return std::pair{one.weight, one.violation};
        });
        const auto side = [&](int which) {
            Domain domain = part.domain;
            domain.apply(split.sides[which]);
            return solve(std::move(domain), &part.basis);
        };
        std::array sides{side(1), side(0)};
        if (sides[1].bound < sides[0].bound * (1 - integer_tolerance)) std::swap(sides[0], sides[1]);
        for (Part& child : sides) descend(std::move(child));
    }

    const LegModel& model_;
    const LegTimetable& timetable_;
    int legs_ = 0, lps_left_ = 0;
    LpLimits limits_;
    Work& work_;
    std::optional<Flows> best_;
};

}  // namespace

std::optional<LegTimetable> round_flows(const LegModel& model, Domain domain, const Flows& flows, Work& work) {
    const LegNetwork& network = domain.network();
    Routes routes;
    for (const Convoy& convoy : network.convoys) {
        std::vector<LegId>& route = routes.emplace_back();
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
    return earliest_timetable(network, routes, times);
}

FixedTimetableResult solve_fixed_timetable(const LegModels& models, const LegTimetable& timetable, const char* source,
                                           double cutoff, const StopToken& stop_token, Work& work) {
    const LegModel& model = models.by_asset();
    work.ticks += model.root.ticks();
    const std::optional<Domain> fixed_domain = fixed_to(model.root, timetable);
    if (!fixed_domain) return {};
    const Domain& domain = *fixed_domain;
    const LpLimits limits{.cutoff = cutoff / model.transport().cost_unit, .stop_token = stop_token};
    // Most timetables are too dear, and the smaller LP shows that sooner.
    if (const LegModel& merged = models.by_family(); !merged.by_asset && cutoff < infinity) {
        const LpResult lp = NodeLp(merged, domain, OpenColumns(merged, domain, false), nullptr).solve(limits);
        work += lp.work;
        if (lp.status == LpStatus::cut_off || lp.status == LpStatus::infeasible) return {};
    }
    const std::optional<Flows> flows = Dive(model, timetable, limits, work).run(domain);
    if (!flows) return {};
    FixedTimetableResult fixed{realize(model, timetable, *flows, source, work)};
    fixed.capacity_violated = !fixed.solution;
    return fixed;
}

}  // namespace muster::legs
