#include "muster/solver/drops/drop_search.hpp"

#include <algorithm>
#include <utility>

#include "muster/plan/checker.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/solver/drops/drop_problem.hpp"
#include "muster/solver/part.hpp"

namespace muster {
namespace {

using Precedences = DropProblem::Precedences;

class DropSearch {
public:
    DropSearch(const Question& question, const SolveContext& context, BestSoFar& best_so_far)
        : asked_(question),
          question_(question),
          context_(context),
          best_so_far_(best_so_far),
          fates_(first_fates(question)) {
        question_.mend = false;
    }

    void run() {
        if (asked_.mend && mend()) return;
        try_the_extremes();
        cases_.push_back({fates_, 0, plan_ticks_});
        bool seeks_plans = !DropProblem(question_, fates_, Precedences::all).is_exact();
        while (!cases_.empty() && !best_so_far_.closed() && !best_so_far_.limit()) {
            // The cases come to valid plans only deep down, so the restriction gets as much work as they do.
            if (seeks_plans && plan_ticks_ <= 2 * case_ticks_ + first_budget(question_.problem())) {
                const Restatement restriction = DropProblem(question_, fates_, Precedences::all).restatement();
                seeks_plans = solve(restriction, {.name = "drop_plans", .ticks = plan_ticks_}).cut_short;
                plan_ticks_ *= 2;
            } else {
                search_lowest_case();
            }
        }
    }

private:
    /// A part of the plans, by the fates of some components.
    struct Case {
        Fates fates;
        double bound = 0;
        std::int64_t ticks = 0;
    };

    Finding solve(const Restatement& restatement, const Terms& terms) {
        return solve_part(restatement, question_, terms, context_, best_so_far_);
    }

    /// Repairs the earlier plan, in which a component that was left behind has taken its way out.
    bool mend() {
        const DropProblem restriction(question_, fates_, Precedences::all);
        const Restatement restatement = restriction.restatement();
        Question question = asked_;
        if (!Retiming(asked_.earlier->clock, asked_.problem().clock).changes()) {
            Plan earlier = *asked_.earlier;
            earlier.schedule = *restatement.forth(std::move(earlier.schedule));
            question.earlier = std::make_shared<const Plan>(std::move(earlier));
        }
        solve_part(restatement, question, {.name = "drops", .elsewhere = restriction.is_exact() ? infinity : 0},
                   context_, best_so_far_);
        if (restriction.is_exact() || !best_so_far_.incumbent()) return restriction.is_exact();
        // Only its bound is wanted: a plan of it would move more convoys.
        Restatement relaxation = DropProblem(question_, fates_, Precedences::harmless).restatement();
        relaxation.back = nullptr;
        solve(relaxation, {.name = "drops", .ticks = plan_ticks_, .elsewhere = infinity});
        return true;
    }

    /// Drops all that may be, and then none. A component whose drop costs more than either plan is carried, which
    /// keeps a huge cost out of the LPs.
    void try_the_extremes() {
        Schedule none;
        Fates carried = fates_;
        for (const ComponentId id : fates_.ids()) {
            if (fates_[id] != Fate::carried) none.dropped.push_back(question_.problem().components[id].id);
            if (fates_[id] == Fate::open) carried[id] = Fate::carried;
        }
        if (const Verdict verdict = check(question_.problem(), none); verdict.passed() && !question_.past)
            best_so_far_.offer({verdict.cost.total(), "trivial", std::move(none)});
        if (carried == fates_ || best_so_far_.limit()) return;
        solve(DropProblem(question_, carried, Precedences::all).restatement(),
              {.name = "drop_plans", .ticks = plan_ticks_});
        if (!best_so_far_.incumbent()) return;
        for (const ComponentId id : fates_.ids()) {
            if (fates_[id] == Fate::open &&
                question_.problem().components[id].drop_cost > best_so_far_.incumbent()->objective)
                fates_[id] = Fate::carried;
        }
    }

    void search_lowest_case() {
        const auto lowest = std::ranges::min_element(cases_, {}, &Case::bound);
        Case now = std::move(*lowest);
        cases_.erase(lowest);
        double elsewhere = settled_;
        for (const Case& other : cases_) elsewhere = std::min(elsewhere, other.bound);
        const DropProblem relaxation(question_, now.fates, Precedences::harmless);
        const bool is_last = cases_.empty() && relaxation.is_exact();
        const std::int64_t before = best_so_far_.ticks();
        const Finding finding =
            solve(relaxation.restatement(),
                  {.name = "drops", .ticks = is_last ? no_work_limit : now.ticks, .elsewhere = elsewhere});
        case_ticks_ += best_so_far_.ticks() - before;
        now.bound = std::max(now.bound, finding.bound);
        best_so_far_.raise_bound(std::min(elsewhere, now.bound), "drops");
        const auto entangled = finding.plan
                                   ? relaxation.entangled_in(std::any_cast<const Schedule&>(finding.plan->content))
                                   : std::nullopt;
        if (entangled) {
            for (const Fate fate : {Fate::dropped, Fate::carried}) {
                now.fates[*entangled] = fate;
                cases_.insert(cases_.begin(), now);
            }
        } else if (finding.cut_short) {
            now.ticks *= 2;
            cases_.push_back(std::move(now));
        } else {
            settled_ = std::min(settled_, now.bound);
        }
    }

    const Question& asked_;
    Question question_;  ///< The same, with no repair.
    const SolveContext& context_;
    BestSoFar& best_so_far_;
    Fates fates_;
    std::vector<Case> cases_;
    double settled_ = infinity;                                    ///< The least bound of the cases that are done with.
    std::int64_t plan_ticks_ = first_budget(question_.problem());  ///< The next budget of the restriction.
    std::int64_t case_ticks_ = 0;                                  ///< What all cases have spent.
};

}  // namespace

void search_with_drops(const Question& question, const SolveContext& context, BestSoFar& best_so_far) {
    DropSearch(question, context, best_so_far).run();
    best_so_far.finish();
}

}  // namespace muster
