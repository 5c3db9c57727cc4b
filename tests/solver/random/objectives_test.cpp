#include <algorithm>

#include "muster/instances/random_instance.hpp"
#include "muster/plan/past.hpp"
#include "muster/solver/past/fixed_past.hpp"
#include "muster/solver/what_if/request.hpp"
#include "muster/support/random.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// The least delay and then the least cost. Both are infinity where there is no plan.
using Score = std::pair<double, double>;
constexpr Score no_score{infinity, infinity};

Score score_of(const Plan& plan) {
    return plan.solved() ? Score(plan.delay ? plan.delay->worst.value() : 0, plan.objective.value()) : no_score;
}

/// An instance with no drop costs, a variant, and one way to solve it.
struct Drawn {
    explicit Drawn(std::uint64_t seed) : random(seed) {
        Planted planted = corner_case(seed);
        const bool is_planted = seed % 2 == 0 && !has_specks(planted.instance);
        instance =
            is_planted ? planted.instance : random_instance(seed, seed % 3 == 0 ? RandomSize::small : RandomSize::tiny);
        for (ComponentRecord& component : instance.components) component.drop_cost.reset();
        choose_way(planted.plan.options.variant);
    }

    void choose_way(Variant variant) {
        const std::vector<SolveOptions> ways = every_way(variant);
        options = random.chance(0.6) ? briefly(variant) : ways[random.between(0, static_cast<int>(ways.size()) - 1)];
        options.work_limit = options.method == "heuristic" ? 0.02 : 1;
    }

    void add_drop_costs(double plan_cost) {
        for (ComponentRecord& component : instance.components) {
            if (random.chance(0.75)) component.drop_cost = std::round(plan_cost * random.fraction());
        }
    }

    Random random;
    Instance instance;
    SolveOptions options;
};

/// Counts the solves that are proved, and fails one that disagrees with what plain solves have found.
struct Agreement {
    void expect(const Drawn& drawn, const Plan& plan, Score best, bool is_exact) {
        const auto above = [](double cost, double other, double slack) { return cost > other * (1 + slack) + 1e-6; };
        const Score found = score_of(plan);
        const bool as_late = best.first <= found.first;
        const bool bound_cuts = best != no_score && (plan.status == Plan::Status::infeasible ||
                                                     (plan.delay && plan.delay->bound > best.first) ||
                                                     (as_late && above(plan.bound.value_or(0), best.second, 1e-6)));
        const bool too_good = is_exact && (found.first < best.first ||
                                           (found.first == best.first && above(best.second, found.second, 2e-4)));
        const bool false_claim =
            plan.status == Plan::Status::optimal &&
            (found.first > best.first || (found.first == best.first && above(found.second, best.second, 2e-4)));
        if (bound_cuts || too_good || false_claim) {
            report_fault(drawn.instance, drawn.options,
                         "--objective " + drawn.options.objective + " --now " + drawn.options.now + ": delay " +
                             std::to_string(found.first) + ", " + outcome(plan) + "; expected " +
                             std::to_string(best.first) + ", " + std::to_string(best.second));
        }
        if (drawn.options.method == "heuristic") return;
        ++solves;
        proofs += proved(plan) && is_exact ? 1 : 0;
    }

    void check_most_proved() const {
        MESSAGE(proofs, " of ", solves, " solves were proved on both sides");
        CHECK(proofs * 10 >= solves * 8);
    }

    int solves = 0, proofs = 0;
};

Plan solve_plainly(const Instance& instance, Variant variant) {
    SolveOptions options = briefly(variant);
    options.work_limit = 1;
    return solve_or_report(instance, options);
}

Instance with_delay(Instance instance, const std::string& objective, Period delay) {
    for (ComponentRecord& component : instance.components) {
        component.latest_arrival = objective == "tardiness"
                                       ? std::min(component.latest_arrival + delay, instance.horizon - 1)
                                       : std::min(component.latest_arrival, component.earliest_arrival + delay);
    }
    return instance;
}

/// Without the components whose bits are set, and without all that names them or their items alone.
Instance without_components(Instance instance, unsigned bits) {
    const auto all = std::exchange(instance.components, {});
    for (std::size_t index = 0; index < all.size(); ++index) {
        if ((bits >> index & 1U) == 0) instance.components.emplace_back(all[index]).drop_cost.reset();
    }
    const auto is_gone = [&](const std::string& id) {
        return std::ranges::count(instance.components, id, &ComponentRecord::id) == 0;
    };
    std::erase_if(instance.precedence,
                  [&](const PrecedenceRecord& rule) { return is_gone(rule.first) || is_gone(rule.then); });
    for (ArcRecord& arc : instance.arcs) {
        std::erase_if(arc.closed_to_items, [&](const std::string& name) {
            return std::ranges::none_of(instance.components, [&](const ComponentRecord& component) {
                return std::ranges::count(component.items, name, &ItemRecord::name) > 0;
            });
        });
    }
    return instance;
}

/// A plan that has lost all from `now` on, so that the solver has to find the rest by itself.
Plan cut_at(Plan plan, Period now) {
    plan.schedule = past_of(plan.schedule, now);
    plan.schedule.dropped = {"to be planned"};
    return plan;
}

}  // namespace

TEST_CASE("the least delay and its cost are those of plain solves with other windows") {
    const Seeds seeds(120);
    Agreement agreement;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        INFO("seed ", seed);
        Drawn drawn(seed);
        const std::string objective = drawn.options.objective = drawn.random.chance(0.5) ? "tardiness" : "lateness";
        for (ComponentRecord& component : drawn.instance.components) {
            if (objective == "lateness") continue;
            component.latest_arrival =
                std::max(component.earliest_arrival, component.latest_arrival - drawn.random.between(0, 4));
        }
        const Instance plain = drawn.instance;
        drawn.add_drop_costs(1);  // Which these objectives ignore.
        const Plan plan = solve_or_report(drawn.instance, drawn.options);
        // Plans only grow with the delay, so two solves tell whether it is the least.
        const Period delay = plan.solved() ? *plan.delay->worst : plain.horizon;
        const Plan within = solve_plainly(with_delay(plain, objective, delay), drawn.options.variant);
        const bool has_less = delay > 0 && plan.solved();
        const Plan less =
            has_less ? solve_plainly(with_delay(plain, objective, delay - 1), drawn.options.variant) : Plan();
        const Score best = less.solved()     ? Score(delay - 1, *less.objective)
                           : within.solved() ? Score(delay, *within.objective)
                                             : no_score;
        agreement.expect(drawn, plan, best, proved(within) && (!has_less || less.status == Plan::Status::infeasible));
    }
    agreement.check_most_proved();
}

TEST_CASE("the cost with drops is the least over all subsets of the components") {
    const Seeds seeds(120);
    Agreement agreement;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        INFO("seed ", seed);
        Drawn drawn(seed);
        const auto& components = drawn.instance.components;
        for (std::size_t index = 1; index < components.size(); ++index) {
            if (!drawn.random.chance(0.4)) continue;
            const int lag = drawn.random.between(-2, 4);
            drawn.instance.precedence.push_back({components[index - 1].id, components[index].id, lag});
            if (drawn.random.chance(0.4)) drawn.instance.precedence.back().max_lag = lag + drawn.random.between(0, 2);
        }
        const Plan all = solve_plainly(drawn.instance, drawn.options.variant);
        drawn.add_drop_costs(all.objective.value_or(1000));
        double best = all.objective.value_or(infinity);
        bool is_exact = proved(all);
        for (unsigned bits = 1; bits < 1U << components.size(); ++bits) {
            double cost = 0;
            for (std::size_t index = 0; index < components.size(); ++index)
                cost += (bits >> index & 1U) == 0 ? 0 : components[index].drop_cost.value_or(infinity);
            if (cost < best && bits + 1 < 1U << components.size()) {
                const Plan rest = solve_plainly(without_components(drawn.instance, bits), drawn.options.variant);
                is_exact = is_exact && proved(rest);
                cost += rest.objective.value_or(infinity);
            }
            best = std::min(best, cost);
        }
        if (all.solved() && seed % 4 == 0) drawn.options.start = all;
        agreement.expect(drawn, solve_or_report(drawn.instance, drawn.options),
                         best < infinity ? Score(0, best) : no_score, is_exact);
    }
    agreement.check_most_proved();
}

TEST_CASE("from any past of a best plan, the rest is as good, with drops, delays and holds") {
    const Seeds seeds(150);
    Agreement agreement;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        INFO("seed ", seed);
        Drawn drawn(seed);
        if (seed % 5 < 2) drawn.options.objective = seed % 5 == 0 ? "tardiness" : "lateness";
        if (seed % 5 == 2)
            drawn.add_drop_costs(solve_plainly(drawn.instance, drawn.options.variant).objective.value_or(1000));
        SolveOptions first = briefly(drawn.options.variant);
        first.objective = drawn.options.objective;
        first.work_limit = 1;
        const Plan best = solve_or_report(drawn.instance, first);
        if (best.schedule.journeys.empty()) continue;
        const Journey& journey = best.schedule.journeys[seed % best.schedule.journeys.size()];
        const Period now = drawn.random.between(journey.moves.front().depart, journey.moves.back().arrive + 1);
        drawn.options.now = std::to_string(now);
        drawn.options.repair = cut_at(best, now);
        if (drawn.options.method == "search" && drawn.random.chance(0.2)) {
            drawn.options.hold = {journey.component};
            drawn.options.repair->schedule.journeys = best.schedule.journeys;
        }
        const Plan plan = solve_or_report(drawn.instance, drawn.options);
        if (plan.solved()) CHECK(same_past(best.schedule, plan.schedule, now));
        agreement.expect(drawn, plan, score_of(best), proved(best));
    }
    agreement.check_most_proved();
}

TEST_CASE("from the past of a planted plan, the search agrees with the DPM whose past is fixed") {
    const Seeds seeds(150);
    Agreement agreement;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        INFO("seed ", seed);
        const Planted planted = planted_plan(seed);
        if (has_specks(planted.instance)) continue;
        Drawn drawn(seed);
        drawn.instance = planted.instance;
        for (ComponentRecord& component : drawn.instance.components) component.drop_cost.reset();
        drawn.choose_way(planted.plan.options.variant);
        const Period now = drawn.random.between(1, drawn.instance.horizon - 1);
        drawn.options.now = std::to_string(now);
        drawn.options.repair = cut_at(planted.plan, now);
        const Plan plan = solve_or_report(drawn.instance, drawn.options);
        if (plan.solved()) CHECK(same_past(planted.plan.schedule, plan.schedule, now));

        const SolveContext context(drawn.options);
        const Request request(drawn.instance, context);
        BestSoFar reference(context, "");
        reference.expect([](const Solution&, Plan&) {});
        search_with_fixed_past({request.question.transport, *request.question.past}, context, reference);
        const double cost = std::min(*planted.plan.objective, reference.plan().objective.value_or(infinity));
        CHECK(reference.bound() <= cost * (1 + 1e-6) + 1e-6);
        agreement.expect(drawn, plan, {0, cost}, reference.closed());
    }
    agreement.check_most_proved();
}
