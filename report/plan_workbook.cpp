#include "muster/report/plan_workbook.hpp"

#include "muster/instances/clock.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan/sheets.hpp"
#include "muster/report/tables.hpp"

namespace muster {
namespace {

Sheet summary_sheet(const Problem& problem, const Plan& plan, Objective objective) {
    const Verdict verdict = check(problem, plan);
    Sheet sheet{{"what", "value"},
                {{"instance", problem.name},
                 {"model", describe_model(plan.options.variant)},
                 {"status", verdict.passed() ? std::string(to_string(plan.status)) : "broken"},
                 {"stop", spaced(to_string(plan.stop))}}};
    const auto add = [&](std::string name, Cell value) { sheet.rows.push_back({std::move(name), std::move(value)}); };
    if (plan.solved()) add("cost", verdict.cost.total());
    if (plan.bound) add("bound", *plan.bound);
    if (plan.gap) add("gap", *plan.gap);
    if (plan.delay && plan.delay->worst)
        add("worst " + std::string(to_string(objective)) + " in periods", *plan.delay->worst);
    if (plan.delay) add("bound on the " + std::string(to_string(objective)), plan.delay->bound);
    if (!plan.schedule.dropped.empty()) add("convoys left behind", static_cast<double>(plan.schedule.dropped.size()));
    if (problem.clock) {
        Cell start(moment_text(*problem.clock, 0));
        start.is_date = true;
        add("start", start);
        add("period length", duration_text(problem.clock->period_seconds));
    }
    const auto say = [&](const char* name, const std::string& message) {
        add(name, with_dates(message, problem.clock));
    };
    for (const Violation& violation : verdict.violations) say("violation", describe(violation));
    for (const Plan::Reason& reason : plan.reasons) say("reason", reason.message);
    for (const std::string& warning : plan.warnings) say("warning", warning);
    if (!plan.packing_fault.empty()) say("warning", plan.packing_fault);
    return sheet;
}

}  // namespace

std::string plan_workbook(const Problem& problem, const Plan& plan) {
    const Schedule schedule = retimed_for(problem, plan).schedule;
    replay::Violations ignored;
    const replay::Replay replay = replay::resolve(problem, schedule, ignored);
    const PlanTables tables = tabulate(problem, schedule);
    const Objective objective = objective_of(plan.options);
    const auto& clock = problem.clock;
    std::vector<NamedSheet> sheets{
        {"summary", summary_sheet(problem, plan, objective)},
        {"convoys", plan.solved() ? dated(report::list_convoys(replay, objective), clock) : Sheet{}},
        {"legs", dated(report::list_legs(replay), clock)},
        {"shared", dated(report::list_shared_trips(replay), clock)},
        {"movements", tables.movements},
        {"loads", tables.loads},
        {"sourcing", tables.sourcing},
        {"rosters", tables.rosters},
        {"manifests", tables.manifests},
        {"costs", report::list_costs(replay)},
        {"limits", dated(report::list_limits(replay).sheet, clock)}};
    std::erase_if(sheets, [](const NamedSheet& named) { return named.sheet.rows.empty(); });
    return to_workbook(sheets);
}

}  // namespace muster
