#include "muster/plan/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/instances/clock.hpp"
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
    add("Cost", first.objective, second.objective);
    add("Bound", first.bound, second.bound);
    std::string text = lined_up(rows, "lrrr");
    if (first.options.variant == second.options.variant) return text;
    return text + "\n" +
           lined_up({{"First model", describe_model(first.options.variant)},
                     {"Second model", describe_model(second.options.variant)}},
                    "ll");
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

/// Empty if nothing differs but loads.
std::string journey_change(const Journey* first, const Journey* second) {
    if (first == nullptr || second == nullptr) return first == nullptr ? "added" : "removed";
    if (!std::ranges::equal(first->moves, second->moves, {}, &Move::arc, &Move::arc)) return "new route";
    const auto times = [](const Move& move) { return std::pair(move.depart, move.arrive); };
    return std::ranges::equal(first->moves, second->moves, {}, times, times) ? "" : "new times";
}

std::string changed_convoys(const Plan& first, const Plan& second) {
    std::map<std::string, std::pair<const Journey*, const Journey*>> journeys;
    for (const Journey& journey : first.schedule.journeys) journeys[journey.component].first = &journey;
    for (const Journey& journey : second.schedule.journeys) journeys[journey.component].second = &journey;
    Rows rows{{"Convoy", "Change", "Plan", "Depart", "Arrive", "Arcs, each with its departure"}};
    int kept = 0;
    for (const auto& [id, pair] : journeys) {
        std::string name = id;
        std::string change = journey_change(pair.first, pair.second);
        if (change.empty()) {
            ++kept;
            continue;
        }
        const auto add = [&](const char* label, const Plan& plan, const Journey* journey) {
            if (journey == nullptr || journey->moves.empty()) return;
            std::string route;
            for (const Move& move : journey->moves)
                route += fmt::format("{}{} {}", route.empty() ? "" : ", ", move.arc, move.depart);
            rows.push_back({std::exchange(name, ""), std::exchange(change, ""), label,
                            period_text(plan.clock, journey->moves.front().depart),
                            period_text(plan.clock, journey->moves.back().arrive), route});
        };
        add("first", first, pair.first);
        add("second", second, pair.second);
    }
    return fmt::format("Convoys with the same route and times: {} of {}\n{}", kept, journeys.size(),
                       rows.size() == 1 ? "" : "\n" + lined_up(rows, "lllrrl"));
}

}  // namespace

std::string compare_plans(const Plan& first, const Plan& second) {
    std::string text = result_lines(first, second);
    if (first.schedule.journeys.empty() || second.schedule.journeys.empty()) return text;
    return fmt::format("{}\n{}\n{}", text, changed_fleets(first, second), changed_convoys(first, second));
}

}  // namespace muster
