#include <algorithm>
#include <span>
#include <utility>

#include "muster/lp/legs/vehicle_graph.hpp"
#include "muster/support/numbers.hpp"

namespace muster::legs {
namespace {

using Link = VehicleGraph::Link;

/// Of one asset in one round. More slow the LP down by more than they raise its bound.
constexpr std::size_t most_cuts = 3;
/// Legs whose last departures are this near count as one target, so that the LP cannot dodge a cut by a like path.
constexpr Period like_deadline = 2;
/// Less capacity than this on an arc is a rounding error of the LP.
constexpr double flow_epsilon = 1e-7;

/// Legs that leave one stop, so that a vehicle runs at most one of them, and the links that a vehicle can take before.
struct Target {
    Event departure = no_event;
    std::vector<int> legs;
    double vehicles = 0;
    std::vector<char> before{};
};

void mark_links_before(Target& target, const VehicleGraph& graph, const TemporalNetwork& times) {
    // How long before the departure an event can be at most (negated), and how late the departure.
    std::vector<Period> ahead(times.events(), never);
    Period deadline = -1;
    for (const int index : target.legs) {
        const Link& leg = graph.links[index];
        deadline = std::max(deadline, leg.latest);
        for (Event event = 0; event < times.events(); ++event) {
            const Period lag =
                std::max(times.lag(target.departure, event), leg.timing.lag + times.lag(leg.timing.then, event));
            ahead[event] = std::min(ahead[event], lag);
        }
    }
    // No chain of legs is faster than going empty, so the direct handover decides whether an arrival leads there.
    std::vector<Period> distance(times.events(), never);
    distance[target.departure] = 0;
    target.before.assign(graph.links.size(), 0);
    const auto mark = [&](int index) {
        const Link& link = graph.links[index];
        const Period time = link.timing.lag + distance[link.timing.then];
        const bool in_time = time + ahead[link.timing.first] <= 0 && link.earliest + time <= deadline;
        target.before[index] = static_cast<char>(in_time);
        return in_time ? time : never;
    };
    const int links = static_cast<int>(graph.links.size());
    for (int index = graph.legs; index < links; ++index) {
        const Timing& timing = graph.links[index].timing;
        if (timing.then == target.departure) distance[timing.first] = std::min(distance[timing.first], mark(index));
    }
    for (int index = 0; index < graph.legs; ++index) {
        const Event from = graph.links[index].timing.first;
        if (from != target.departure) distance[from] = std::min(distance[from], mark(index));
    }
    for (int index = graph.legs; index < links; ++index) mark(index);
}

/// For each leg in use: all the legs from its stop, and those of them that must leave about as soon.
std::vector<Target> targets_in_use(const VehicleGraph& graph, const TemporalNetwork& times) {
    std::vector<Target> targets;
    for (const int used : graph.in_use) {
        const Link& link = graph.links[used];
        if (!link.is_leg()) break;
        for (const Period deadline : {never, link.latest + like_deadline}) {
            Target target{link.timing.first, {}};
            for (int index = 0; index < graph.legs; ++index) {
                const Link& leg = graph.links[index];
                if (leg.timing.first != target.departure || leg.latest > deadline) continue;
                target.legs.push_back(index);
                target.vehicles += leg.vehicles;
            }
            if (std::ranges::count(targets, target.legs, &Target::legs) == 0) targets.push_back(std::move(target));
        }
    }
    std::ranges::stable_sort(targets, std::greater{}, &Target::vehicles);
    for (Target& target : targets) mark_links_before(target, graph, times);
    return targets;
}

/// Whether no vehicle can run a leg of both.
bool exclusive(const Target& one, const Target& other) {
    return one.departure != other.departure &&
           std::ranges::none_of(one.legs, [&](int leg) { return other.before[leg] != 0; }) &&
           std::ranges::none_of(other.legs, [&](int leg) { return one.before[leg] != 0; });
}

/// A maximum flow from time zero by augmenting paths, over a few dozen arcs. Boost.Graph's set-up alone would take
/// longer.
class FlowNetwork {
public:
    explicit FlowNetwork(int events) : sink_(events) {}

    void add_arc(Event from, Event to, double capacity) { arcs_.push_back({from, to, capacity, 0}); }
    void add_demand(Event at, double vehicles) { add_arc(at, sink_, vehicles); }

    double max_flow() {
        double total = 0;
        while (find_path()) {
            double more = infinity;
            walk_back([&](FlowArc& arc, bool forward) { more = std::min(more, arc.residual(forward)); });
            walk_back([&](FlowArc& arc, bool forward) { arc.flow += forward ? more : -more; });
            total += more;
        }
        return total;
    }

    /// After max_flow(): whether the event is on the pool's side of the minimum cut.
    [[nodiscard]] bool reaches(Event event) const { return reached_by_[event] >= 0; }

private:
    struct FlowArc {
        Event from, to;
        double capacity, flow;

        [[nodiscard]] double residual(bool forward) const { return forward ? capacity - flow : flow; }
    };

    bool find_path() {
        reached_by_.assign(sink_ + 1, -1);
        reached_by_[time_zero] = 0;
        for (bool grown = true; grown && !reaches(sink_);) {
            grown = false;
            for (int index = 0; index < std::ssize(arcs_); ++index) {
                const FlowArc& arc = arcs_[index];
                const bool forward = reaches(arc.from);
                if (forward == reaches(arc.to) || arc.residual(forward) <= flow_epsilon) continue;
                reached_by_[forward ? arc.to : arc.from] = index;
                grown = true;
            }
        }
        return reaches(sink_);
    }

    template <class Visit>
    void walk_back(Visit visit) {
        for (Event at = sink_; at != time_zero;) {
            FlowArc& arc = arcs_[reached_by_[at]];
            visit(arc, arc.to == at);
            at = arc.to == at ? arc.from : arc.to;
        }
    }

    Event sink_;
    std::vector<FlowArc> arcs_;
    std::vector<int> reached_by_;
};

struct Found {
    Cut cut;
    double violation = 0;
};

void separate(const VehicleGraph& graph, std::span<const Target* const> targets, int events,
              std::vector<Found>& found) {
    const auto leads_there = [&](int index) {
        return std::ranges::any_of(targets, [&](const Target* target) { return target->before[index] != 0; });
    };
    FlowNetwork network(events);
    for (const int index : graph.in_use) {
        const Link& link = graph.links[index];
        if (leads_there(index)) network.add_arc(link.timing.first, link.timing.then, link.vehicles);
    }
    double missing = 0;
    for (const Target* target : targets) {
        network.add_demand(target->departure, target->vehicles);
        missing += target->vehicles;
    }
    missing -= network.max_flow();
    if (missing < graph.least_violation) return;

    Cut cut;
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        const Link& link = graph.links[index];
        const bool crosses = network.reaches(link.timing.first) && !network.reaches(link.timing.then);
        if (crosses && leads_there(index)) cut.terms.push_back({link.flow, 1});
    }
    for (const Target* target : targets) {
        if (network.reaches(target->departure)) continue;
        for (const int leg : target->legs) cut.terms.push_back({graph.links[leg].flow, -1});
    }
    found.push_back({std::move(cut), missing});
}

}  // namespace

void add_supply_cuts(const VehicleGraph& graph, const TemporalNetwork& times, std::vector<Cut>& cuts) {
    const std::vector<Target> targets = targets_in_use(graph, times);
    std::vector<std::vector<const Target*>> tried;
    std::vector<Found> found;
    for (const Target& seed : targets) {
        std::vector<const Target*> chosen{&seed};
        for (const Target& other : targets) {
            if (std::ranges::all_of(chosen, [&](const Target* member) { return exclusive(*member, other); }))
                chosen.push_back(&other);
        }
        std::ranges::sort(chosen);
        if (std::ranges::count(tried, chosen) > 0) continue;
        separate(graph, chosen, times.events(), found);
        tried.push_back(std::move(chosen));
    }
    std::ranges::stable_sort(found, std::greater{}, &Found::violation);
    for (std::size_t k = 0; k < std::min(found.size(), most_cuts); ++k) cuts.push_back(std::move(found[k].cut));
}

}  // namespace muster::legs
