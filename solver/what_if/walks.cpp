#include "muster/solver/what_if/walks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "muster/instances/clock.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using ArcsByName = std::map<std::string_view, ArcId>;

/// Fits one journey to the problem. Its steps throw InputError with the cause alone.
class WalkFitter {
public:
    WalkFitter(const Transport& transport, const Retiming& retiming, ComponentId id, const std::vector<Move>& moves)
        : transport_(transport), problem_(transport.problem), retiming_(retiming), id_(id), moves_(moves) {}

    Walk fit(const ArcsByName& arcs) && {
        try {
            find_route(arcs);
            Period ready = problem_.components[id_].earliest_departure;
            std::size_t first = 0;
            for (const auto hop : split_at_stops(transport_, id_, walk_.steps)) {
                ready = time_hop(first, first + hop.size(), ready);
                first += hop.size();
            }
            for (const Step& step : walk_.steps) {
                if (const Arc& arc = problem_.arcs[step.arc]; arc.is_closed_in(step.depart))
                    throw InputError(fmt::format("the arc {} is closed at {}", in_quotes(arc.id), when(step.depart)));
            }
            const Component& component = problem_.components[id_];
            if (ready < component.earliest_arrival || ready > component.latest_arrival)
                throw InputError(fmt::format("it arrives at {}, outside its window", when(ready)));
        } catch (const InputError& error) {
            return {{}, walk_.misfit.empty() ? error.what() : walk_.misfit};
        }
        return std::move(walk_);
    }

private:
    void find_route(const ArcsByName& arcs) {
        NodeId at = problem_.components[id_].origin;
        Mode mode = Mode::road;
        Period now = 0;
        for (const Move& move : moves_) {
            const auto found = arcs.find(move.arc);
            if (found == arcs.end()) throw InputError(fmt::format("there is no arc {}", in_quotes(move.arc)));
            if (move.depart < now || move.arrive <= move.depart) throw InputError("its times are not in order");
            const Arc& arc = problem_.arcs[found->second];
            if (arc.from != at) throw InputError("its route does not lead from its origin to its destination");
            if (!transport_.usable[id_][found->second] || (arc.mode != mode && !transport_.is_stop(id_, at)))
                throw InputError(fmt::format("it may not take the arc {}", in_quotes(arc.id)));
            walk_.steps.push_back({found->second});
            at = arc.to;
            mode = arc.mode;
            now = move.arrive;
        }
        if (at != problem_.components[id_].destination) throw InputError("its route does not end at its destination");
    }

    /// Times the steps from one stop to the next, backwards from the arrival. Returns that arrival.
    Period time_hop(std::size_t first, std::size_t end, Period ready) {
        const Period left = moves_[first].depart, arrived = moves_[end - 1].arrive;
        if (walk_.misfit.empty() && !retiming_.is_exact(left))
            walk_.misfit = "it leaves at " + retiming_.between_periods(left);
        if (walk_.misfit.empty() && !retiming_.is_exact(arrived))
            walk_.misfit = "it arrives at " + retiming_.between_periods(arrived);
        Period now = retiming_.ceil(arrived);
        for (std::size_t position = end; position-- > first;) {
            Step& step = walk_.steps[position];
            if (problem_.nodes[problem_.arcs[step.arc].to].kind != NodeKind::junction)
                now = std::min(now, retiming_.ceil(moves_[position].arrive));
            step.pace = pace_for(step.arc, moves_[position]);
            now = step.depart = now - step.pace;
        }
        const Period departure = retiming_.ceil(left);
        if (first == 0 && departure < ready)
            throw InputError(fmt::format("it leaves at {}, but cannot before {}", when(departure), when(ready)));
        if (now < departure && walk_.misfit.empty()) {
            walk_.misfit = fmt::format("its items cannot get from {} to {} in time",
                                       in_quotes(problem_.nodes[problem_.arcs[walk_.steps[first].arc].from].id),
                                       in_quotes(problem_.nodes[problem_.arcs[walk_.steps[end - 1].arc].to].id));
            if (retiming_.is_always_exact()) throw InputError(walk_.misfit);
        }
        // Coarser periods round each run up, and so push the rest of the walk back.
        const Period delay = std::max(0, std::max(ready, retiming_.floor(left)) - now);
        for (std::size_t position = first; position < end; ++position) walk_.steps[position].depart += delay;
        return retiming_.ceil(arrived) + delay;
    }

    /// Of the paces that the convoy can keep, the slowest that is no slower than the move was; or else the fastest.
    [[nodiscard]] Period pace_for(ArcId arc, const Move& move) const {
        const Period before = retiming_.ceil(move.arrive) - retiming_.ceil(move.depart);
        Period chosen = 0;
        for (const Period pace : transport_.paces[arc]) {
            if ((chosen == 0 || pace <= before) && can_keep(transport_, id_, arc, pace)) chosen = pace;
        }
        if (chosen > 0) return chosen;
        throw InputError(fmt::format("no vehicles can take its items over the arc {}", in_quotes(move.arc)));
    }

    [[nodiscard]] std::string when(Period period) const { return period_text(problem_.clock, period); }

    const Transport& transport_;
    const Problem& problem_;
    const Retiming& retiming_;
    ComponentId id_;
    const std::vector<Move>& moves_;
    Walk walk_;
};

}  // namespace

Table<ComponentId, Walk> walks_of(const Transport& transport, const Plan& earlier) {
    const Problem& problem = transport.problem;
    const Retiming retiming(earlier.clock, problem.clock);
    ArcsByName arcs;
    for (const ArcId id : problem.arcs.ids()) arcs[problem.arcs[id].id] = id;
    std::map<std::string_view, const Journey*> journeys;
    for (const Journey& journey : earlier.schedule.journeys) journeys[journey.component] = &journey;
    Table<ComponentId, Walk> walks(problem.components.size(), {{}, "it is not in the plan"});
    for (const ComponentId id : problem.components.ids()) {
        if (const auto journey = journeys.find(problem.components[id].id); journey != journeys.end())
            walks[id] = WalkFitter(transport, retiming, id, journey->second->moves).fit(arcs);
    }
    return walks;
}

bool can_keep(const Transport& transport, ComponentId id, ArcId arc, Period pace) {
    return std::ranges::all_of(transport.stowage[id], [&](const Table<AssetId, Stowage>& item) {
        bool carried = false;
        for (const AssetId asset : item.ids()) {
            const Passage& passage = transport.passages[arc][asset];
            carried = carried || (item[asset].allowed && passage.open && passage.loaded_time <= pace);
        }
        return carried;
    });
}

std::vector<std::span<const Step>> split_at_stops(const Transport& transport, ComponentId id,
                                                  std::span<const Step> steps) {
    std::vector<std::span<const Step>> hops;
    for (std::size_t first = 0, end = 1; end <= steps.size(); ++end) {
        if (!transport.is_stop(id, transport.problem.arcs[steps[end - 1].arc].to)) continue;
        hops.push_back(steps.subspan(first, end - first));
        first = end;
    }
    return hops;
}

}  // namespace muster
