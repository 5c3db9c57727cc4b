#include "muster/plan/delay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {

Objective objective_named(std::string_view keyword) {
    const auto* const found = std::ranges::find(objective_keywords, keyword);
    if (found == objective_keywords.end())
        throw InputError(fmt::format("the objective {} is not cost, tardiness or lateness", in_quotes(keyword)));
    return static_cast<Objective>(found - objective_keywords.begin());
}

Objective objective_of(const Plan::Options& options) {
    const auto setting = options.settings.find("objective");
    const std::string* keyword =
        setting == options.settings.end() ? nullptr : std::get_if<std::string>(&setting->second);
    return keyword == nullptr ? Objective::cost : objective_named(*keyword);
}

Period delay_of(const Component& component, Objective objective, Period arrival) {
    if (objective == Objective::cost) return 0;
    const Period due = objective == Objective::tardiness ? component.latest_arrival : component.earliest_arrival;
    return std::max(arrival, due) - due;
}

Period worst_delay(const Problem& problem, Objective objective, const Schedule& schedule) {
    std::map<std::string_view, const Component*> components;
    for (const Component& component : problem.components) components[component.id] = &component;
    Period worst = 0;
    for (const Journey& journey : schedule.journeys) {
        const auto component = components.find(journey.component);
        if (component != components.end() && !journey.moves.empty())
            worst = std::max(worst, delay_of(*component->second, objective, journey.moves.back().arrive));
    }
    return worst;
}

Problem within_delay(Problem problem, Objective objective, Period delay) {
    if (objective == Objective::cost) return problem;
    for (Component& component : problem.components) {
        component.drop_cost.reset();
        component.latest_arrival = objective == Objective::tardiness
                                       ? std::min(component.latest_arrival + delay, problem.horizon - 1)
                                       : std::min(component.earliest_arrival + delay, component.latest_arrival);
    }
    return problem;
}

Problem under_objective(const Problem& problem, Objective objective) {
    return within_delay(problem, objective, problem.horizon);
}

}  // namespace muster
