#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "muster/app/commands.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/mip_plan.hpp"

namespace muster {
namespace {

/// One mistake can break a rule in many places, and a longer list helps nobody.
constexpr std::size_t most_violations_shown = 50;

struct CheckArguments {
    std::string instance, plan;
};

void print_violations(const std::vector<Violation>& violations, const std::optional<Clock>& clock) {
    for (std::size_t i = 0; i < std::min(violations.size(), most_violations_shown); ++i)
        fmt::print("{}\n", with_dates(describe(violations[i]), clock));
    if (violations.size() > most_violations_shown)
        fmt::print("... and {} more\n", violations.size() - most_violations_shown);
}

int report_no_plan(const Plan& plan) {
    fmt::print("The status is '{}', so there is no plan to check.\n", to_string(plan.status));
    return exit_ran;
}

int check_mip(const CheckArguments& arguments) {
    const MixedProgram program = read_mps(arguments.instance);
    const Plan plan = read_plan(arguments.plan);
    if (!plan.solved()) return report_no_plan(plan);
    if (const auto fault = find_fault(program, plan, arguments.plan)) {
        fmt::print("The plan fails: {}.\n", *fault);
        return exit_check_failed;
    }
    fmt::print("The plan meets every row, bound and integer column.\nObjective {}\n",
               readable(plan.objective.value_or(0)));
    return exit_ran;
}

int run_check(const CheckArguments& arguments, const Application& application) {
    if (is_mps_name(arguments.instance)) return check_mip(arguments);
    const Instance instance = application.instance(arguments.instance);
    const Plan plan = read_plan(arguments.plan);
    const Problem problem = expand(instance, plan.options.variant);
    const Verdict verdict = check(problem, plan);
    if (const std::string note = note_on_clocks(plan.clock, problem.clock); !note.empty()) fmt::print("{}\n", note);
    const std::string model = describe_model(plan.options.variant);
    if (!verdict.passed()) {
        print_violations(verdict.violations, problem.clock);
        fmt::print("The plan fails with {} ({}).\n",
                   counted(static_cast<double>(verdict.violations.size()), "violation"), model);
        return 1;
    }
    if (!plan.solved()) return report_no_plan(plan);
    const CostSplit& cost = verdict.cost;
    fmt::print("The plan obeys rules 1-{} ({}).\nCost {} = {} fixed + {} loaded + {} empty{}\n",
               plan.options.variant.packed_vehicles ? 10 : 9, model, readable(cost.total()), readable(cost.fixed),
               readable(cost.loaded), readable(cost.empty),
               plan.schedule.dropped.empty()
                   ? ""
                   : fmt::format(" + {} for {} left behind", readable(cost.dropped),
                                 counted(static_cast<double>(plan.schedule.dropped.size()), "component")));
    if (const Objective objective = objective_of(plan.options); objective != Objective::cost)
        fmt::print("Worst {} {}\n", to_string(objective),
                   counted(worst_delay(problem, objective, retimed_for(problem, plan).schedule), "period"));
    return 0;
}

}  // namespace

Command check_command(const Application& application) {
    const auto arguments = std::make_shared<CheckArguments>();
    return {"check",
            "Replay a plan against the rules, under the options stored in it. Exits with 1 if it breaks one",
            {"muster check relief plan.json"},
            {{.name = "FILE", .help = "The instance, or a plain MIP", .target = &arguments->instance, .required = true},
             {.name = "PLAN", .help = "The plan file", .target = &arguments->plan, .required = true}},
            [arguments, &application] { return run_check(*arguments, application); }};
}

}  // namespace muster
