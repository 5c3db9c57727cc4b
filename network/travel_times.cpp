#include "muster/network/travel_times.hpp"

#include <queue>
#include <utility>
#include <vector>

namespace muster {

Table<NodeId, Period> shortest_times(const Transport& transport, NodeId source, Period start, bool forward,
                                     const std::function<Period(ArcId)>& duration) {
    using Label = std::pair<Period, NodeId>;
    Table<NodeId, Period> times(transport.problem.nodes.size(), never);
    std::priority_queue<Label, std::vector<Label>, std::greater<>> open;
    open.emplace(start, source);
    while (!open.empty()) {
        const auto [time, node] = open.top();
        open.pop();
        if (time >= times[node]) continue;
        times[node] = time;
        for (const ArcId id : (forward ? transport.out : transport.in)[node]) {
            const Arc& arc = transport.problem.arcs[id];
            open.emplace(time + duration(id), forward ? arc.to : arc.from);
        }
    }
    return times;
}

Table<NodeId, Period> earliest_vehicle(const Transport& transport, AssetId asset) {
    const Asset& pool = transport.problem.assets[asset];
    return shortest_times(transport, pool.location, pool.count > 0 ? pool.ready : never, true, [&](ArcId arc) {
        const Passage& passage = transport.passages[arc][asset];
        return passage.open ? passage.empty_time : never;
    });
}

Table<NodeId, Period> travel_times(const Transport& transport, ComponentId convoy, bool from_origin) {
    const Component& component = transport.problem.components[convoy];
    const NodeId source = from_origin ? component.origin : component.destination;
    return shortest_times(transport, source, 0, from_origin, [&](ArcId arc) {
        return transport.usable[convoy][arc] && !transport.paces[arc].empty() ? transport.paces[arc].front() : never;
    });
}

}  // namespace muster
