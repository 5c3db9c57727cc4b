#include "muster/lp/plans/fixed_timetable.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "muster/lp/branching/whole_splits.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/handovers/node_lp.hpp"
#include "muster/lp/plans/realization.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// Solves the LP of a fixed timetable. With whole vehicles it is a short branch-and-bound, depth first.
class Dive {
public:
    Dive(const LegModel& model, const LegTimetable& timetable, const LpLimits& limits, const TimetableRequest& request,
         Work& work)
        : model_(model),
          timetable_(timetable),
          limits_(limits),
          work_(work),
          first_tick_(work.ticks),
          request_(request) {
        for (const std::vector<TimedLeg>& route : timetable) legs_ += static_cast<int>(route.size());
        lps_left_ = tuning_.lps_per_leg * legs_;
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
        part.flows->packing_efforts = request_.packing_efforts;
        if (model_.problem().variant.whole_vehicles) part.basis = lp.memory();
        return part;
    }

    void descend(Part part) {
        if (!part.flows || (best_ && part.bound >= limits_.cutoff)) return;
        std::vector<Candidate> splits;
        WholeSplits(model_, part.domain, *part.flows, splits, false).add_all(timetable_, true, work_);
        if (splits.empty()) {
            if (!best_) lps_left_ = std::min(lps_left_, tuning_.improving_lps_per_leg * legs_);
            best_ = std::move(part.flows);
            limits_.cutoff = part.bound * (1 - tolerance::rounded_cost);
            return;
        }
        if (lps_left_ <= 0 || work_.ticks - first_tick_ > request_.dive_ticks) return;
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
        if (sides[1].bound < sides[0].bound * (1 - tolerance::rounded_cost)) std::swap(sides[0], sides[1]);
        for (Part& child : sides) descend(std::move(child));
    }

    const LegModel& model_;
    const PlanTuning tuning_{model_.transport().tuner};
    const LegTimetable& timetable_;
    int legs_ = 0, lps_left_ = 0;
    LpLimits limits_;
    Work& work_;
    std::int64_t first_tick_;
    const TimetableRequest& request_;
    std::optional<Flows> best_;
};

TimetablePlan plan_on_legs(const LegModels& models, const LegTimetable& timetable, const TimetableRequest& request,
                           Work& work) {
    const LegModel& model = models.by_asset();
    work.ticks += model.root.ticks();
    const std::optional<Domain> domain = fixed_to(model.root, timetable);
    if (!domain) return {};
    const LpLimits limits{.cutoff = request.cutoff / model.transport().cost_unit, .stop_token = request.stop_token};
    // Most timetables are too dear, and the smaller LP shows that sooner.
    if (const LegModel& merged = models.by_family(); !merged.by_asset && request.cutoff < infinity) {
        const LpResult lp = NodeLp(merged, *domain, OpenColumns(merged, *domain, false), nullptr).solve(limits);
        work += lp.work;
        if (lp.status == LpStatus::cut_off || lp.status == LpStatus::infeasible) return {};
    }
    const std::optional<Flows> flows = Dive(model, timetable, limits, request, work).run(*domain);
    if (!flows) return {};
    TimetablePlan plan{realize(model, timetable, *flows, request.source, work)};
    plan.lacked_room = !plan.solution;
    return plan;
}

bool calls_for_res(const TimetablePlan& plan, const TimetableRequest& request) {
    if (request.effort == Effort::quick) return false;
    if (request.effort == Effort::mending) return plan.lacked_room;
    return !plan.solution || plan.solution->objective > request.good_enough;
}

}  // namespace

TimetablePlan best_plan_for(const LegModels& models, const LegTimetable& timetable, const TimetableRequest& request,
                            Work& work) {
    TimetablePlan plan;
    if (request.effort != Effort::expanded) plan = plan_on_legs(models, timetable, request, work);
    if (!calls_for_res(plan, request)) return plan;
    const LegModel& model = models.by_asset();
    const double cutoff = std::min(request.cutoff, plan.solution ? plan.solution->objective : infinity);
    const std::int64_t ticks =
        model.problem().variant.whole_vehicles
            ? std::min<std::int64_t>(request.res_ticks, PlanTuning{model.transport().tuner}.res_dive_ticks)
            : request.res_ticks;
    ResResult res =
        solve_res(model.transport(), timetable_of(model.network, timetable), cutoff, request.stop_token, ticks);
    work += res.work;
    if (res.solution) plan.solution = std::move(res.solution);
    return plan;
}

TimetablePlan best_plan_for(const std::shared_ptr<const LegBase>& base, LegTimetable timetable,
                            const TimetableRequest& request, Work& work) {
    Table<LegId, char> kept(base->network.legs.size(), 0);
    for (const std::vector<TimedLeg>& route : timetable) {
        for (const TimedLeg run : route) kept[run.leg] = 1;
    }
    if (std::ranges::count(kept, 1) > PlanTuning{base->techniques.tuner}.most_legs) return {};
    // The models number the legs that are kept, in their order.
    Table<LegId, int> ranks(kept.size());
    std::exclusive_scan(kept.begin(), kept.end(), ranks.begin(), 0);
    for (std::vector<TimedLeg>& route : timetable) {
        for (TimedLeg& run : route) run.leg = LegId(ranks[run.leg]);
    }
    // With its times known, the root has few handovers. If it cannot have them, the first LP is never reached.
    const auto fix = [&](Domain& root) {
        if (std::optional<Domain> fixed = fixed_to(root, timetable)) root = *std::move(fixed);
    };
    const LegModels models(base, kept, fix, request.stop_token);
    if (request.stop_token.requested() || !models.by_asset().feasible) return {};
    work.ticks += models.ticks();
    return best_plan_for(models, timetable, request, work);
}

}  // namespace muster::legs
