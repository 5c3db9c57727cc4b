#include "muster/solver/what_if/holds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

std::vector<HeldHop> hops_made(const Transport& transport, ComponentId id, const std::vector<Step>& steps) {
    std::vector<HeldHop> hops;
    for (const Step& step : steps) {
        const Arc& arc = transport.problem.arcs[step.arc];
        if (hops.empty() || transport.is_stop(id, arc.from)) hops.push_back({arc.from, arc.to, step.depart});
        hops.back().to = arc.to;
        hops.back().arrive = step.depart + step.pace;
    }
    return hops;
}

bool can_cross(const Transport& transport, ComponentId id, const Step& step) {
    return std::ranges::all_of(transport.stowage[id], [&](const Table<AssetId, Stowage>& item) {
        bool carried = false;
        for (const AssetId asset : item.ids()) {
            const Passage& passage = transport.passages[step.arc][asset];
            carried = carried || (item[asset].allowed && passage.open && passage.loaded_time <= step.pace);
        }
        return carried;
    });
}

std::string misfit_of(const Transport& transport, ComponentId id, const std::vector<Step>& steps) {
    const Component& component = transport.problem.components[id];
    NodeId at = component.origin;
    Period now = component.earliest_departure;
    Mode mode = Mode::road;
    for (const Step& step : steps) {
        const Arc& arc = transport.problem.arcs[step.arc];
        if (arc.from != at) return "its route does not lead from its origin to its destination";
        if (!transport.usable[id][step.arc] || (arc.mode != mode && !transport.is_stop(id, at)))
            return fmt::format("it may not take the arc {}", in_quotes(arc.id));
        if (step.depart < now) return fmt::format("it leaves at {}, but cannot before {}", step.depart, now);
        if (!can_cross(transport, id, step))
            return fmt::format("its items cannot cross the arc {} in time", in_quotes(arc.id));
        at = arc.to;
        now = step.depart + step.pace;
        mode = arc.mode;
    }
    if (at != component.destination) return "its route does not end at its destination";
    if (now < component.earliest_arrival || now > component.latest_arrival)
        return fmt::format("it arrives at {}, outside its window", now);
    return "";
}

/// Throws InputError with the cause alone.
std::vector<Step> steps_in(const Problem& problem, const Journey& journey,
                           const std::map<std::string_view, ArcId>& arcs) {
    std::vector<Step> steps;
    for (const Move& move : journey.moves) {
        const auto arc = arcs.find(move.arc);
        if (arc == arcs.end()) throw InputError(fmt::format("there is no arc {}", in_quotes(move.arc)));
        if (move.depart < 0 || move.arrive < move.depart) throw InputError("its times are not in order");
        append_step(problem, {arc->second, move.depart, move.arrive - move.depart}, steps);
    }
    return steps;
}

}  // namespace

Holds::Holds(const Transport& transport, const Schedule& earlier) : transport_(transport) {
    const Problem& problem = transport.problem;
    std::map<std::string_view, ArcId> arcs;
    for (const ArcId id : problem.arcs.ids()) arcs[problem.arcs[id].id] = id;
    std::map<std::string_view, const Journey*> journeys;
    for (const Journey& journey : earlier.journeys) journeys[journey.component] = &journey;
    steps_.resize(problem.components.size());
    misfits_.assign(problem.components.size(), "it is not in the plan");
    for (const ComponentId id : problem.components.ids()) {
        const auto journey = journeys.find(problem.components[id].id);
        if (journey == journeys.end()) continue;
        try {
            steps_[id] = steps_in(problem, *journey->second, arcs);
            misfits_[id] = misfit_of(transport, id, steps_[id]);
        } catch (const InputError& error) {
            misfits_[id] = error.what();
        }
    }
}

std::vector<ComponentId> Holds::named(const std::vector<std::string>& lists) const {
    const auto& components = transport_.problem.components;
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
            if (!misfit(id).empty())
                throw InputError(fmt::format("--hold: {} cannot be held: {}", in_quotes(name), misfit(id)));
            if (std::ranges::count(found, id) == 0) found.push_back(id);
            rest.remove_prefix(std::min(end + 1, rest.size()));
        }
    }
    return found;
}

std::shared_ptr<const Transport> Holds::holding(const std::vector<ComponentId>& components) const {
    auto held = std::make_shared<Transport>(transport_);
    if (!components.empty()) held->held.resize(steps_.size());
    for (const ComponentId id : components) {
        held->held[id] = hops_made(transport_, id, steps_[id]);
        held->usable[id].assign(held->usable[id].size(), false);
        for (const Step& step : steps_[id]) held->usable[id][step.arc] = true;
        Component& component = held->problem.components[id];
        component.earliest_departure = held->held[id].front().depart;
        component.earliest_arrival = component.latest_arrival = held->held[id].back().arrive;
    }
    return held;
}

bool keeps_holds(const Transport& transport, const Schedule& schedule) {
    if (transport.held.empty()) return true;
    const Timetable timetable = timetable_of(transport.problem, schedule);
    const auto within = [](const HeldHop& made, const HeldHop& held) {
        return made.to == held.to && made.depart >= held.depart && made.arrive <= held.arrive;
    };
    for (const ComponentId id : timetable.ids()) {
        const auto allowed = [&](const Step& step) -> bool { return transport.usable[id][step.arc]; };
        if (!transport.is_held(id)) continue;
        if (!std::ranges::all_of(timetable[id], allowed) ||
            !std::ranges::equal(hops_made(transport, id, timetable[id]), transport.held[id], within))
            return false;
    }
    return true;
}

}  // namespace muster
