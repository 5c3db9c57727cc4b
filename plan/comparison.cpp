#include "muster/plan/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/instances/clock.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/past.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/text_table.hpp"
#include "muster/plan/words.hpp"

namespace muster {
namespace {

std::string change_text(double from, double to) {
    if (std::abs(to - from) <= 1e-6 * std::max(1.0, std::abs(from))) return "";
    const char* sign = to > from ? "+" : "-";
    const std::string share = from == 0 ? "" : fmt::format(" ({}{})", sign, percentage(std::abs((to - from) / from)));
    return sign + readable(std::abs(to - from)) + share;
}

std::string result_lines(const Plan& first, const Plan& second) {
    Rows rows{{"", "First", "Second", "Change"},
              {"Instance", first.instance, second.instance},
              {"Status", std::string(to_string(first.status)), std::string(to_string(second.status))}};
    const auto add = [&](const char* label, std::optional<double> from, std::optional<double> to) {
        rows.push_back({label, from ? readable(*from) : "none", to ? readable(*to) : "none",
                        from && to ? change_text(*from, *to) : ""});
    };
    const auto worst = [](const Plan& plan) -> std::optional<double> {
        return plan.delay ? plan.delay->worst : std::nullopt;
    };
    if (first.delay || second.delay) add("Worst delay", worst(first), worst(second));
    const auto dropped = [](const Plan& plan) { return static_cast<double>(plan.schedule.dropped.size()); };
    if (dropped(first) + dropped(second) > 0) add("Left behind", dropped(first), dropped(second));
    add("Cost", first.objective, second.objective);
    add("Bound", first.bound, second.bound);
    Rows terms;
    const auto add_if_other = [&](const std::string& label, const std::string& from, const std::string& to) {
        if (from != to) terms.insert(terms.end(), {{"First " + label, from}, {"Second " + label, to}});
    };
    const auto periods = [](const Plan& plan) { return plan.clock ? describe_periods(*plan.clock) : "without dates"; };
    add_if_other("model", describe_model(first.options.variant), describe_model(second.options.variant));
    add_if_other("objective", std::string(to_string(objective_of(first.options))),
                 std::string(to_string(objective_of(second.options))));
    add_if_other("periods", periods(first), periods(second));
    return lined_up(rows, "lrrr") + (terms.empty() ? "" : "\n" + lined_up(terms, "ll"));
}

std::string changed_fleets(const Plan& first, const Plan& second) {
    std::map<std::string, std::pair<double, double>> drawn;
    for (const Draw& draw : first.schedule.draws) drawn[draw.asset].first += draw.count;
    for (const Draw& draw : second.schedule.draws) drawn[draw.asset].second += draw.count;
    Rows rows{{"Vehicles drawn", "First", "Second", "Change"}};
    for (const auto& [asset, counts] : drawn) {
        const std::string change = change_text(counts.first, counts.second);
        if (!change.empty()) rows.push_back({asset, readable(counts.first), readable(counts.second), change});
    }
    return rows.size() == 1 ? "Both draw the same vehicles.\n" : lined_up(rows, "lrrr");
}

/// The times of two plans on one scale: seconds if both have a clock, and otherwise periods.
class Timescale {
public:
    Timescale(const Plan& first, const Plan& second) : first_(first.clock), second_(second.clock) {}

    [[nodiscard]] bool same(Period in_first, Period in_second) const { return shift(in_first, in_second) == 0; }

    /// Such as "+2 h" or "-1 period".
    [[nodiscard]] std::string shift_text(Period in_first, Period in_second) const {
        const std::int64_t by = shift(in_first, in_second);
        return (by > 0 ? "+" : "-") +
               (first_ && second_ ? duration_text(std::abs(by)) : counted(static_cast<double>(std::abs(by)), "period"));
    }

private:
    [[nodiscard]] std::int64_t shift(Period in_first, Period in_second) const {
        if (!first_ || !second_) return std::int64_t{in_second} - in_first;
        return second_->start + in_second * second_->period_seconds - first_->start - in_first * first_->period_seconds;
    }

    std::optional<Clock> first_, second_;
};

/// A row for each time that differs between two journeys on the same arcs.
Rows changed_times(const Plan& first, const Journey& before, const Plan& second, const Journey& after) {
    const Timescale scale(first, second);
    Rows rows;
    for (std::size_t position = 0; position < before.moves.size(); ++position) {
        for (const auto& [event, time] :
             {std::pair("departure on ", &Move::depart), std::pair("arrival by ", &Move::arrive)}) {
            const Period from = before.moves[position].*time, to = after.moves[position].*time;
            if (scale.same(from, to)) continue;
            rows.push_back({rows.empty() ? before.component : "", event + before.moves[position].arc,
                            period_text(first.clock, from), period_text(second.clock, to), scale.shift_text(from, to)});
        }
    }
    return rows;
}

std::string route_text(const Plan& plan, const Journey& journey) {
    std::string route;
    for (const Move& move : journey.moves) {
        route += fmt::format("{}{} {}", route.empty() ? "" : ", ", move.arc, period_text(plan.clock, move.depart));
    }
    return route;
}

std::string changed_convoys(const Plan& first, const Plan& second) {
    std::map<std::string, std::pair<const Journey*, const Journey*>> journeys;
    for (const Journey& journey : first.schedule.journeys) journeys[journey.component].first = &journey;
    for (const Journey& journey : second.schedule.journeys) journeys[journey.component].second = &journey;
    const auto drops = [](const Plan& plan, const std::string& id) {
        return std::ranges::count(plan.schedule.dropped, id) > 0;
    };
    Rows rows{{"Convoy", "Change", "Plan", "Depart", "Arrive", "Arcs, each with its departure"}};
    Rows times{{"Convoy", "Time that changed", "First", "Second", "Change"}};
    int kept = 0;
    for (const auto& [id, pair] : journeys) {
        const auto [before, after] = pair;
        std::string name = id;
        std::string change = "new route";
        if (before == nullptr) {
            change = drops(first, id) ? "now carried" : "added";
        } else if (after == nullptr) {
            change = drops(second, id) ? "left behind" : "removed";
        } else if (std::ranges::equal(before->moves, after->moves, {}, &Move::arc, &Move::arc)) {
            const Rows differences = changed_times(first, *before, second, *after);
            times.insert(times.end(), differences.begin(), differences.end());
            change = "new times";
            if (differences.empty()) {
                ++kept;
                continue;
            }
        }
        const auto add = [&](const char* label, const Plan& plan, const Journey* journey) {
            if (journey == nullptr || journey->moves.empty()) return;
            rows.push_back({std::exchange(name, ""), std::exchange(change, ""), label,
                            period_text(plan.clock, journey->moves.front().depart),
                            period_text(plan.clock, journey->moves.back().arrive), route_text(plan, *journey)});
        };
        add("first", first, before);
        add("second", second, after);
    }
    return fmt::format("Convoys with the same route and times: {} of {}\n{}{}", kept, journeys.size(),
                       rows.size() == 1 ? "" : "\n" + lined_up(rows, "lllrrl"),
                       times.size() == 1 ? "" : "\n" + lined_up(times, "llrrr"));
}

/// Whether a plan that was made from some period on has the other's past.
std::string past_line(const Plan& first, const Plan& second) {
    const std::optional<Period> now = now_of(second);
    if (!now) return "";
    const bool same = same_past(Retiming(first.clock, second.clock).retimed(first.schedule), second.schedule, *now);
    return fmt::format("The second is planned from period {}. Before it, the two {}.\n\n",
                       period_text(second.clock, *now), same ? "are the same" : "differ");
}

}  // namespace

std::string compare_plans(const Plan& first, const Plan& second) {
    std::string text = result_lines(first, second);
    const auto is_empty = [](const Plan& plan) {
        return plan.schedule.journeys.empty() && plan.schedule.dropped.empty();
    };
    if (is_empty(first) || is_empty(second)) return text;
    return fmt::format("{}\n{}{}\n{}", text, past_line(first, second), changed_fleets(first, second),
                       changed_convoys(first, second));
}

}  // namespace muster
