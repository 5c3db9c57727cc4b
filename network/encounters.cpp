#include "muster/network/encounters.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "muster/network/travel_times.hpp"

namespace muster::legs {
namespace {

using Ways = std::vector<std::array<Timing, 4>>;

bool asks_no_more(const std::array<Timing, 4>& one, const std::array<Timing, 4>& other) {
    return std::ranges::equal(one, other, std::less_equal{}, &Timing::lag, &Timing::lag);
}

template <class Visit>
void for_common_rendezvous(const Leg& one, const Leg& other, const Visit& visit) {
    auto theirs = other.rendezvous->begin();
    for (const Rendezvous& mine : *one.rendezvous) {
        while (theirs != other.rendezvous->end() && theirs->place < mine.place) ++theirs;
        if (theirs != other.rendezvous->end() && theirs->place == mine.place) visit(mine, *theirs);
    }
}

Ways ways_to_meet(const Leg& one, const Leg& other) {
    Ways ways;
    for_common_rendezvous(one, other, [&](const Rendezvous& mine, const Rendezvous& theirs) {
        const std::array way{Timing{one.timing.first, other.timing.then, mine.before + theirs.after},
                             Timing{other.timing.first, one.timing.then, theirs.before + mine.after},
                             Timing{one.timing.first, one.timing.then, mine.before + mine.after},
                             Timing{other.timing.first, other.timing.then, theirs.before + theirs.after}};
        if (std::ranges::any_of(ways, [&](const auto& known) { return asks_no_more(known, way); })) return;
        std::erase_if(ways, [&](const auto& known) { return asks_no_more(way, known); });
        ways.push_back(way);
    });
    return ways;
}

}  // namespace

std::vector<Rendezvous> rendezvous_of(const Transport& transport, ComponentId convoy, const Hop& hop,
                                      const std::function<bool(int place)>& is_place) {
    const Problem& problem = transport.problem;
    const Component& component = problem.components[convoy];
    const auto pace = [&](ArcId id) {
        const Arc& arc = problem.arcs[id];
        const bool on_hop = arc.mode == hop.mode && transport.usable[convoy][id] && !transport.paces[id].empty() &&
                            (arc.from == hop.from || !transport.is_stop(convoy, arc.from)) &&
                            (arc.to == hop.to || !transport.is_stop(convoy, arc.to));
        return on_hop ? transport.paces[id].front() : never;
    };
    const Table<NodeId, Period> before = shortest_times(transport, hop.from, 0, true, pace);
    const Table<NodeId, Period> after = shortest_times(transport, hop.to, 0, false, pace);
    std::vector<Rendezvous> places;
    const auto add = [&](const Rendezvous& place) {
        if (place.before + place.after <= component.latest_arrival - component.earliest_departure &&
            is_place(place.place))
            places.push_back(place);
    };
    for (const ArcId arc : problem.arcs.ids())
        add({arc.index, before[problem.arcs[arc].from], pace(arc) + after[problem.arcs[arc].to]});
    for (const NodeId node : problem.nodes.ids()) {
        if (!transport.is_stop(convoy, node)) add({problem.arcs.count() + node.index, before[node], 1 + after[node]});
    }
    return places;
}

Table<EncounterId, Encounter> find_encounters(const LegNetwork& network) {
    std::map<std::tuple<StopId, StopId, Mode>, std::vector<LegId>> hops;
    for (const LegId id : network.legs.ids()) {
        const Leg& leg = network.legs[id];
        if (leg.pooling == Pooling::anywhere) hops[{leg.from, leg.to, leg.mode}].push_back(id);
    }
    Table<EncounterId, Encounter> encounters;
    for (auto one = hops.begin(); one != hops.end(); ++one) {
        const Leg& mine = network.legs[one->second.front()];
        for (auto other = std::next(one); other != hops.end(); ++other) {
            const Leg& theirs = network.legs[other->second.front()];
            if (mine.mode != theirs.mode || network.convoy_of(mine) == network.convoy_of(theirs)) continue;
            if (Ways ways = ways_to_meet(mine, theirs); !ways.empty())
                encounters.push_back({{one->second, other->second}, std::move(ways)});
        }
    }
    return encounters;
}

std::vector<std::pair<Passing, Passing>> passings(const LegNetwork& network, EncounterId encounter, LegId leg) {
    const Problem& problem = network.problem();
    const auto passing = [&](const Leg& on, const Rendezvous& at) {
        const NodeId node(at.place - problem.arcs.count());
        Passing found{on.timing.first, on.timing.then, node, node, at.before, 1, 0};
        if (const ArcId arc(at.place); at.place < problem.arcs.count()) {
            found.from = problem.arcs[arc].from;
            found.to = problem.arcs[arc].to;
            found.time = network.transport->paces[arc].front();
        }
        found.after = at.after - found.time;
        return found;
    };
    const auto& hops = network.encounters[encounter].legs;
    const Leg& one = network.legs[leg];
    const Leg& other = network.legs[hops[one.same_hop(network.legs[hops[0].front()]) ? 1 : 0].front()];
    std::vector<std::pair<Passing, Passing>> found;
    for_common_rendezvous(one, other, [&](const Rendezvous& mine, const Rendezvous& theirs) {
        found.emplace_back(passing(one, mine), passing(other, theirs));
    });
    return found;
}

std::vector<Timing> timings_to_meet(const Passing& one, const Passing& other) {
    std::vector<Timing> timings;
    for (const auto& [mine, theirs] : {std::pair(one, other), std::pair(other, one)}) {
        timings.push_back({mine.departure, mine.arrival, mine.before + mine.time + mine.after});
        timings.push_back({mine.departure, theirs.arrival, mine.before + mine.time + theirs.after});
        if (mine.before == 0) timings.push_back({theirs.departure, mine.departure, theirs.before});
        if (mine.after == 0) timings.push_back({mine.arrival, theirs.arrival, theirs.after});
    }
    return timings;
}

}  // namespace muster::legs
