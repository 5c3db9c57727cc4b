#include "muster/solver/what_if/holds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "muster/lp/dpm/dpm.hpp"
#include "muster/plan/checker.hpp"
#include "muster/solver/what_if/held_problem.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// The work of finding loads and vehicles for the held convoys' old times: a part for any problem, and one for each
/// convoy.
constexpr std::int64_t least_restoring_ticks = 100'000, restoring_ticks_per_convoy = 2500;

/// How near a schedule comes to the held walks, from worst to best.
enum class Likeness { breaks_a_hold, leaves_later, same };

Likeness likeness_of(const Transport& transport, ComponentId id, const std::vector<Step>& steps,
                     const std::vector<Move>& moves) {
    if (moves.size() != steps.size()) return Likeness::breaks_a_hold;
    Likeness likeness = Likeness::same;
    for (std::size_t position = 0; position < steps.size(); ++position) {
        const Step& step = steps[position];
        const Move& move = moves[position];
        const Arc& arc = transport.problem.arcs[step.arc];
        const bool arrives_alike = move.arrive == step.depart + step.pace;
        if (move.arc != arc.id || (transport.is_stop(id, arc.from) && move.depart < step.depart) ||
            (transport.is_stop(id, arc.to) && !arrives_alike))
            return Likeness::breaks_a_hold;
        if (move.depart != step.depart || !arrives_alike) likeness = Likeness::leaves_later;
    }
    return likeness;
}

Likeness likeness_of(const Transport& transport, const Timetable& held, const Schedule& schedule) {
    std::map<std::string_view, const Journey*> journeys;
    for (const Journey& journey : schedule.journeys) journeys[journey.component] = &journey;
    Likeness least = Likeness::same;
    for (const ComponentId id : held.ids()) {
        if (held[id].empty()) continue;
        const auto journey = journeys.find(transport.problem.components[id].id);
        if (journey == journeys.end()) return Likeness::breaks_a_hold;
        least = std::min(least, likeness_of(transport, id, held[id], journey->second->moves));
    }
    return least;
}

/// The ways between the plans of a problem and of its HeldProblem.
struct HeldPlans {
    [[nodiscard]] std::optional<Schedule> forth(Schedule schedule) const {
        if (likeness_of(*transport, held, schedule) == Likeness::breaks_a_hold) return std::nullopt;
        return parts.split(std::move(schedule));
    }

    /// Where joining the parts does not give the walks as they were, the free convoys keep their new times, and loads
    /// and vehicles are found anew.
    std::optional<Schedule> back(Schedule schedule, Work& work) const {
        const Problem& problem = transport->problem;
        schedule = parts.joined(std::move(schedule));
        const Verdict verdict = check(problem, schedule);
        const Likeness found = verdict.passed() ? likeness_of(*transport, held, schedule) : Likeness::breaks_a_hold;
        if (found == Likeness::same) return schedule;

        Timetable timetable = timetable_of(problem, schedule);
        for (const ComponentId id : held.ids()) {
            if (!held[id].empty()) timetable[id] = held[id];
        }
        const bool at_any_cost = found == Likeness::breaks_a_hold || old_times == Holds::OldTimes::if_possible;
        ResResult res = solve_res(*transport, timetable, infinity, stop_token,
                                  least_restoring_ticks + restoring_ticks_per_convoy * problem.components.count());
        work += res.work;
        if (res.solution && (at_any_cost || !costs_more(res.solution->objective, verdict.cost.total())))
            return std::any_cast<Schedule>(std::move(res.solution->content));
        return found == Likeness::leaves_later ? std::optional(std::move(schedule)) : std::nullopt;
    }

    std::shared_ptr<const Transport> transport;
    Timetable held;
    HeldProblem parts;
    Holds::OldTimes old_times;
    StopToken stop_token;
};

}  // namespace

Holds::Holds(std::shared_ptr<const Transport> transport, const Plan& earlier, const StopToken& stop_token)
    : transport_(std::move(transport)), stop_token_(stop_token), walks_(walks_of(*transport_, earlier)) {}

std::vector<ComponentId> Holds::named(const std::vector<std::string>& lists) const {
    const auto& components = problem().components;
    std::vector<std::string_view> ids(components.size());
    std::ranges::transform(components, ids.begin(), &Component::id);
    std::vector<ComponentId> found;
    for (std::string_view rest : lists) {
        while (!rest.empty()) {
            // An id may hold commas itself, so the longest that fits is taken.
            std::size_t end = rest.size();
            const auto position = [&] { return std::ranges::find(ids, trim(rest.substr(0, end))); };
            while (position() == ids.end() && rest.substr(0, end).rfind(',') != std::string_view::npos)
                end = rest.substr(0, end).rfind(',');
            const std::string_view name = trim(rest.substr(0, end));
            if (position() == ids.end())
                throw InputError(fmt::format("--hold: unknown component {}{}", in_quotes(name), suggestion(name, ids)));
            const ComponentId id(static_cast<int>(position() - ids.begin()));
            if (!walks_[id].misfit.empty())
                throw InputError(fmt::format("--hold: {} cannot be held: {}", in_quotes(name), walks_[id].misfit));
            if (std::ranges::count(found, id) == 0) found.push_back(id);
            rest.remove_prefix(std::min(end + 1, rest.size()));
        }
    }
    return found;
}

Timetable Holds::steps_of(const std::vector<ComponentId>& components) const {
    Timetable held(walks_.size());
    for (const ComponentId id : components) held[id] = walks_[id].steps;
    return held;
}

bool Holds::are_kept(const std::vector<ComponentId>& components, const Schedule& schedule) const {
    return likeness_of(*transport_, steps_of(components), schedule) != Likeness::breaks_a_hold;
}

int Holds::count_unmoved(const Schedule& schedule) const {
    std::map<std::string_view, ComponentId> ids;
    for (const ComponentId id : walks_.ids()) ids[problem().components[id].id] = id;
    return static_cast<int>(std::ranges::count_if(schedule.journeys, [&](const Journey& journey) {
        const ComponentId id = ids.at(journey.component);
        return walks_[id].misfit.empty() &&
               likeness_of(*transport_, id, walks_[id].steps, journey.moves) == Likeness::same;
    }));
}

Restatement Holds::holding(const std::vector<ComponentId>& components, OldTimes old_times) const {
    Restatement restatement(transport_);
    if (components.empty()) return restatement;
    const Timetable held = steps_of(components);
    const auto plans = std::make_shared<const HeldPlans>(
        HeldPlans{transport_, held, {*transport_, held, old_times == OldTimes::if_possible}, old_times, stop_token_});
    restatement.changed = std::make_shared<const Transport>(plans->parts.problem(), transport_->tuner);
    restatement.forth = [plans](Schedule schedule) { return plans->forth(std::move(schedule)); };
    restatement.back = [plans](Schedule schedule, Work& work) { return plans->back(std::move(schedule), work); };
    return restatement;
}

}  // namespace muster
