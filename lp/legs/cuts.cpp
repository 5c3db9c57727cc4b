#include "muster/lp/legs/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <utility>

#include "muster/lp/legs/knob.hpp"

namespace muster::legs {
namespace {

using Link = VehicleGraph::Link;

constexpr Period never = std::numeric_limits<Period>::max() / 4;

struct Found {
    Cut cut;
    double violation = 0;  ///< In vehicles.
};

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

std::vector<Target> targets_in_use(const LegNetwork& network, const VehicleGraph& graph, const TemporalNetwork& times) {
    std::vector<Target> targets;
    const auto add = [&](const Link& link, auto&& belongs) {
        Target target{link.timing.first, {}};
        for (int index = 0; index < graph.legs; ++index) {
            if (!belongs(graph.links[index])) continue;
            target.legs.push_back(index);
            target.vehicles += graph.links[index].vehicles;
        }
        if (std::ranges::count(targets, target.legs, &Target::legs) == 0) targets.push_back(std::move(target));
    };
    for (int index = 0; index < graph.legs; ++index) {
        const Link& link = graph.links[index];
        if (link.vehicles == 0) continue;
        add(link, [&](const Link& other) { return other.timing.first == link.timing.first; });
        if (knob("HOPT", 1))
            add(link, [&](const Link& other) {
                return other.timing.first == link.timing.first && other.latest <= link.latest + knob("HOPS", 2);
            });
    }
    (void)network;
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

/// The vehicles on exclusive targets are all different, and each has come from the pool in time. So as many must cross
/// every boundary between the pool and the targets. A maximum flow finds the boundary that the fewest cross.
Found supply_cut(const VehicleGraph& graph, std::span<const int> in_use, std::span<const Target* const> targets,
                 int events) {
    const auto leads_there = [&](int index) {
        return std::ranges::any_of(targets, [&](const Target* target) { return target->before[index] != 0; });
    };
    struct Pipe {
        Event from, to;
        double room, flow;
    };
    std::vector<Pipe> pipes;
    for (const int index : in_use) {
        const Link& link = graph.links[index];
        if (leads_there(index)) pipes.push_back({link.timing.first, link.timing.then, link.vehicles, 0});
    }
    const Event sink = events;
    Found found;
    for (const Target* target : targets) {
        pipes.push_back({target->departure, sink, target->vehicles, 0});
        found.violation += target->vehicles;
    }
    constexpr double dry = 1e-7;
    constexpr int unreached = -1;
    std::vector<int> reached_by;
    for (;;) {
        reached_by.assign(events + 1, unreached);
        reached_by[time_zero] = 0;
        for (bool grown = true; grown && reached_by[sink] == unreached;) {
            grown = false;
            for (int k = 0; k < std::ssize(pipes); ++k) {
                const Pipe& pipe = pipes[k];
                const bool forward = reached_by[pipe.from] != unreached;
                if (forward == (reached_by[pipe.to] != unreached) ||
                    (forward ? pipe.room - pipe.flow : pipe.flow) <= dry)
                    continue;
                reached_by[forward ? pipe.to : pipe.from] = k;
                grown = true;
            }
        }
        if (reached_by[sink] == unreached) break;
        const auto walk = [&](auto&& visit) {
            for (Event at = sink; at != time_zero;) {
                Pipe& pipe = pipes[reached_by[at]];
                visit(pipe, pipe.to == at);
                at = pipe.to == at ? pipe.from : pipe.to;
            }
        };
        double more = infinity;
        walk([&](const Pipe& pipe, bool forward) {
            more = std::min(more, forward ? pipe.room - pipe.flow : pipe.flow);
        });
        walk([&](Pipe& pipe, bool forward) { pipe.flow += forward ? more : -more; });
        found.violation -= more;
    }
    if (found.violation * graph.worth < knob("MINV", 20)) return {};
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        const Link& link = graph.links[index];
        const bool crosses = reached_by[link.timing.first] != unreached && reached_by[link.timing.then] == unreached;
        if (crosses && leads_there(index)) found.cut.terms.push_back({link.flow, 1});
    }
    for (const Target* target : targets) {
        if (reached_by[target->departure] != unreached) continue;
        for (const int leg : target->legs) found.cut.terms.push_back({graph.links[leg].flow, -1});
    }
    return found;
}

void add_supply_cuts(const LegNetwork& network, const VehicleGraph& graph, const TemporalNetwork& times,
                     std::span<const int> in_use, std::vector<Found>& cuts) {
    const std::vector<Target> targets = targets_in_use(network, graph, times);
    std::vector<std::vector<const Target*>> tried;
    for (const Target& seed : targets) {
        std::vector<const Target*> chosen{&seed};
        for (const Target& other : targets) {
            if (std::ranges::all_of(chosen, [&](const Target* member) { return exclusive(*member, other); }))
                chosen.push_back(&other);
        }
        std::ranges::sort(chosen);
        if (std::ranges::count(tried, chosen) > 0) continue;
        Found found = supply_cut(graph, in_use, chosen, times.events());
        if (found.violation > 0) cuts.push_back(std::move(found));
        tried.push_back(std::move(chosen));
    }
}

/// What a link adds to (time available - time in use), counting only the periods from `first` to `last`.
Period spare_time(const Link& link, const TemporalNetwork& times, Period first, Period last) {
    const auto clip = [&](Period time) { return std::clamp(time, first, last) - first; };
    const auto [from, to, lag] = link.timing;
    const Period soonest_end = std::max(link.earliest + lag, times.earliest(to));
    if (from == time_zero) return -clip(soonest_end);
    const Period inside = std::max({0, std::min({lag, last - first, soonest_end - first, last - link.latest}),
                                    clip(soonest_end) - clip(link.latest)});
    return link.is_leg() ? clip(times.latest(to)) - inside : -clip(times.latest(from)) - inside;
}

/// No vehicle is in use for longer than from its first departure to its last arrival.
void add_time_cut(const VehicleGraph& graph, const TemporalNetwork& times, std::span<const int> in_use,
                  std::vector<Found>& cuts) {
    std::vector<Period> firsts;
    std::vector<Period> lasts;
    for (const int index : in_use) {
        const Link& link = graph.links[index];
        if (!link.is_leg()) break;
        firsts.push_back(link.earliest);
        lasts.push_back(link.latest + link.timing.lag);
    }
    for (auto* periods : {&firsts, &lasts}) {
        std::ranges::sort(*periods);
        periods->erase(std::unique(periods->begin(), periods->end()), periods->end());
    }
    if (firsts.empty()) return;
    firsts.front() = 0;
    lasts.back() = never;
    double most = knob("MINT", 20) / graph.worth;
    std::pair<Period, Period> best{0, 0};
    for (const Period first : firsts) {
        for (const Period last : lasts) {
            if (last <= first) continue;
            double spare = 0;
            for (const int index : in_use)
                spare += graph.links[index].vehicles * spare_time(graph.links[index], times, first, last);
            const double violation = -spare / (std::min(last, -times.lag(times.events() - 1, 0) + 10) - first + 1);
            if (violation > most) most = violation, best = {first, last};
        }
    }
    if (best.second == 0) return;
    Found found{{}, most};
    for (const Link& link : graph.links) {
        const Period spare = spare_time(link, times, best.first, best.second);
        if (spare != 0) found.cut.terms.push_back({link.flow, static_cast<float>(spare) / 64});
    }
    cuts.push_back(std::move(found));
}

}  // namespace

Separator::Separator(const LegModel& model, const Domain& domain, const OpenColumns& open, std::span<const int> columns)
    : model_(model), domain_(domain), graphs_(model.problem().assets.size()) {
    const TemporalNetwork& times = domain.times();
    for (int index = 0; index < std::ssize(model.carriages); ++index) {
        const Carriage& carriage = model.carriages[index];
        if (!domain.open(carriage.leg)) continue;
        Timing timing = model.network.legs[carriage.leg].timing;
        timing.lag = std::max(timing.lag, times.lag(timing.first, timing.then));
        const Period latest = std::min(times.latest(timing.first), times.latest(timing.then) - timing.lag);
        graphs_[carriage.asset].links.push_back({timing, ~index, times.earliest(timing.first), latest, carriage.leg});
        ++graphs_[carriage.asset].legs;
    }
    for (const int column : columns) {
        if (column < model.first_handover() || column >= model.first_loan()) continue;
        const Handover& handover = model.handover(column);
        Timing timing = handover.timing;
        timing.lag = std::max(timing.lag, times.lag(timing.first, timing.then));
        const Period latest =
            std::min(times.latest(timing.first), open.limit(handover.asset, timing.then) - timing.lag);
        graphs_[handover.asset].links.push_back({timing, column, open.limit(handover.asset, timing.first), latest});
    }
    for (const AssetId asset : graphs_.ids()) graphs_[asset].worth = model.worth[asset];
}

std::vector<Cut> Separator::separate(const Flows& flows, Work& work) {
    std::vector<Cut> cuts;
    for (VehicleGraph& graph : graphs_) {
        std::vector<int> in_use;
        auto value = flows.support.begin();
        for (int index = 0; index < std::ssize(graph.links); ++index) {
            Link& link = graph.links[index];
            while (value != flows.support.end() && value->index < link.flow) ++value;
            const bool listed = value != flows.support.end() && value->index == link.flow;
            link.vehicles = link.is_leg() ? flows.vehicles[~link.flow] : listed ? value->value : 0;
            if (link.vehicles > 0) in_use.push_back(index);
        }
        std::vector<Found> found;
        if (knob("SUPPLY", 1)) add_supply_cuts(model_.network, graph, domain_.times(), in_use, found);
        std::ranges::stable_sort(found, std::greater{}, &Found::violation);
        if (found.size() > knob("PERASSET", 3)) found.resize(static_cast<std::size_t>(knob("PERASSET", 3)));
        if (knob("TIME", 1)) add_time_cut(graph, domain_.times(), in_use, found);
        for (Found& each : found) cuts.push_back(std::move(each.cut));
        work.ticks += static_cast<std::int64_t>(graph.links.size() * in_use.size()) / 300;
    }
    return cuts;
}

}  // namespace muster::legs
