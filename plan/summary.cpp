#include "muster/plan/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/clock.hpp"
#include "muster/instances/keywords.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/itinerary.hpp"
#include "muster/plan/past.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/text_table.hpp"
#include "muster/plan/words.hpp"

namespace muster {
namespace {

std::string status_line(const Plan& plan) {
    std::string line(to_string(plan.status));
    if (plan.status == Plan::Status::unknown) line += ": no solution was found, and none is ruled out";
    if (plan.unbounded) line += " and unbounded: there are better solutions without limit";
    if (plan.abandoned_nodes > 0)
        line += fmt::format("; {} given up after numerical trouble",
                            counted(static_cast<double>(plan.abandoned_nodes), "tree node"));
    if (plan.stop == Plan::StopReason::finished) return line;
    return fmt::format("{} ({})", line, spaced(to_string(plan.stop)));
}

std::string delay_line(const Plan::Delay& delay, const std::optional<Clock>& clock) {
    if (!delay.worst) return "at least " + counted(delay.bound, "period");
    std::string line = counted(*delay.worst, "period");
    if (clock && *delay.worst > 0) line += fmt::format(" ({})", duration_text(*delay.worst * clock->period_seconds));
    return line + (delay.bound < *delay.worst ? fmt::format(", bound {}", delay.bound) : ", the least possible");
}

void add_result(const Plan& plan, const std::string& objective_label, Rows& rows) {
    rows.push_back({"Status", status_line(plan)});
    if (plan.delay && plan.status != Plan::Status::infeasible)
        rows.push_back(
            {fmt::format("Worst {}", to_string(objective_of(plan.options))), delay_line(*plan.delay, plan.clock)});
    if (plan.objective) rows.push_back({objective_label, readable(*plan.objective)});
    if (plan.bound) {
        std::string line = readable_bound(*plan.bound, plan.objective, plan.gap);
        if (plan.gap) line += ", gap " + percentage(*plan.gap);
        if (!plan.bound_source.empty()) line += ", from " + plan.bound_source;
        rows.push_back({"Bound", line});
    }
    if (plan.root && plan.root->bound) {
        const std::string found = plan.root->objective ? fmt::format("plan {} from {}", readable(*plan.root->objective),
                                                                     plan.root->plan_source)
                                                       : "no plan";
        rows.push_back({"At the root",
                        fmt::format("bound {} from {}, {}", readable(*plan.root->bound), plan.root->source, found)});
    }
    if (plan.fractional_bound) {
        std::string line = readable(*plan.fractional_bound);
        if (plan.objective && *plan.fractional_bound > 0)
            line += fmt::format("; this plan costs {} more",
                                percentage(std::max(0.0, *plan.objective / *plan.fractional_bound - 1)));
        rows.push_back({"Fractional bound", line});
    }
    rows.push_back(
        {"Work", fmt::format("{}, {}, {:.2f} s", counted(static_cast<double>(plan.nodes), "tree node"),
                             counted(static_cast<double>(plan.lp_iterations), "LP iteration"), plan.seconds)});
}

std::string convoy_lines(const replay::Replay& replay, Objective objective) {
    const Problem& problem = replay.problem;
    Rows rows{{"Convoy", "Window", "Depart", "Arrive", "Mode", "Route", "Vehicles"}};
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        std::string name = component.id;
        std::string window =
            fmt::format("{}-{}", component.earliest_arrival, period_text(problem.clock, component.latest_arrival));
        const auto& moves = replay.moves[id];
        if (const Period delay = moves.empty() ? 0 : delay_of(component, objective, moves.back().arrive); delay > 0)
            window += fmt::format(", {} late", delay);
        for (const replay::Leg& leg : legs_of(replay, id)) {
            const std::string way = describe_way(problem, leg);
            rows.push_back({std::exchange(name, ""), std::exchange(window, ""), period_text(problem.clock, leg.depart),
                            period_text(problem.clock, leg.arrive), std::string(keyword(leg.mode)),
                            fmt::format("{} > {}{}", problem.nodes[leg.from].id, problem.nodes[leg.to].id,
                                        way.empty() ? "" : " via " + way),
                            describe_vehicles(replay, id, leg.moves.front())});
        }
    }
    return rows.size() == 1 ? "" : lined_up(rows, "lrrrlll") + "\n";
}

std::string dropped_lines(const replay::Replay& replay) {
    Rows rows{{"Left behind", "At", "Cost"}};
    for (const ComponentId id : replay.dropped.ids()) {
        const Component& component = replay.problem.components[id];
        if (replay.dropped[id] != 0)
            rows.push_back(
                {component.id, replay.problem.nodes[component.origin].id, readable(component.drop_cost.value_or(0))});
    }
    return rows.size() == 1 ? "" : lined_up(rows, "llr") + "\n";
}

std::string fleet_lines(const replay::Replay& replay) {
    const auto drawn = vehicles_drawn(replay);
    const auto costs = costs_by_asset(replay);
    Rows rows{{"Asset", "Drawn", "Pool", "Fixed cost", "Loaded runs", "Empty runs", "Total"}};
    const auto add = [&](const std::string& name, const std::string& count, const std::string& pool,
                         const CostSplit& cost) {
        rows.push_back({name, count, pool, readable(cost.fixed), readable(cost.loaded), readable(cost.empty),
                        readable(cost.total())});
    };
    for (const AssetId id : replay.problem.assets.ids()) {
        const Asset& asset = replay.problem.assets[id];
        if (drawn[id] > replay::tolerance)
            add(asset.id, readable(drawn[id]), asset.count < infinity ? readable(asset.count) : "no limit", costs[id]);
    }
    const CostSplit total = total_cost(replay);
    if (total.dropped > 0) rows.push_back({"Left behind", "", "", "", "", "", readable(total.dropped)});
    add("Total", "", "", total);
    return lined_up(rows, "lrrrrrr");
}

}  // namespace

std::string summarise(const Problem& problem, const Plan& plan) {
    Rows rows{{"Instance", problem.name}, {"Model", describe_model(plan.options.variant)}};
    if (problem.clock) rows.push_back({"Periods", describe_periods(*problem.clock)});
    if (const auto now = now_of(plan)) rows.push_back({"Planned from", period_text(plan.clock, *now)});
    add_result(plan, "Cost", rows);
    std::string text = lined_up(rows, "ll");
    if (!plan.warnings.empty()) text += "\nWarnings:\n";
    for (const std::string& warning : plan.warnings) text += "- " + printable(warning) + "\n";
    if (!plan.reasons.empty()) text += "\nWhy there is no plan:\n";
    for (const Plan::Reason& reason : plan.reasons)
        text += "- " + printable(with_dates(reason.message, problem.clock)) + "\n";
    if (!plan.packing_fault.empty()) text += "\n" + printable(with_dates(plan.packing_fault, problem.clock)) + "\n";
    if (!plan.solved()) return text;
    replay::Violations ignored;
    const replay::Replay replay = replay::resolve(problem, retimed_for(problem, plan).schedule, ignored);
    return text + "\n" + convoy_lines(replay, objective_of(plan.options)) + dropped_lines(replay) + fleet_lines(replay);
}

std::string summarise(const Plan& plan) {
    Rows rows{{"Instance", plan.instance}};
    add_result(plan, "Objective", rows);
    return lined_up(rows, "ll");
}

}  // namespace muster
