#include "solver/random/random_schedule.hpp"

#include <map>
#include <tuple>

#include "solver/random/rules.hpp"

namespace muster::testing {
namespace {

struct Stowed {
    std::size_t item;
    AssetId asset;
    double quantity;
};

/// A convoy's move, or with no arc its wait aboard for one period.
struct Ride {
    ArcId arc;
    NodeId from, to;
    Period depart, arrive;
    std::vector<Stowed> loads;
    bool from_stop;
};

using Trip = std::vector<Ride>;

class Walker {
public:
    Walker(const Problem& problem, double patience, Random& random)
        : problem_(problem), patience_(patience), random_(random) {}

    std::optional<Trip> walk(const Component& convoy, const std::vector<Trip>& others) {
        Trip trip;
        std::set<NodeId> visited;
        NodeId at = convoy.origin;
        for (Period now = random_.between(0, problem_.horizon / 3); now + 1 < problem_.horizon;) {
            const bool at_stop = at == convoy.origin || problem_.nodes[at].kind == NodeKind::transfer;
            if (problem_.nodes[at].kind != NodeKind::junction && random_.chance(at_stop ? 0.1 : patience_)) {
                if (!at_stop) trip.push_back({{}, at, at, now, now + 1, trip.back().loads, false});
                ++now;
                continue;
            }
            std::optional<Ride> ride = next_ride(convoy, at, now, at_stop ? nullptr : &trip.back().loads, others);
            if (!ride) return std::nullopt;
            trip.push_back(*ride);
            at = ride->to;
            now = ride->arrive;
            if (handles(problem_, at) && visited.insert(at).second && random_.chance(0.6)) return trip;
        }
        return std::nullopt;
    }

private:
    std::optional<Ride> next_ride(const Component& convoy, NodeId at, Period now, const std::vector<Stowed>* aboard,
                                  const std::vector<Trip>& others) {
        std::vector<Ride> options;
        for (const ArcId id : problem_.arcs.ids()) {
            const Arc& arc = problem_.arcs[id];
            if (arc.from != at) continue;
            for (const Period pace : paces_of(problem_, arc))
                options.push_back({id, at, arc.to, now, now + pace, {}, true});
        }
        shuffle(options, random_);
        for (const Trip& other : others) {
            for (const Ride& ride : other) {
                const bool in_time = aboard == nullptr ? ride.depart >= now : ride.depart == now;
                if (ride.arc != ArcId() && ride.from == at && in_time && random_.chance(1 - patience_))
                    options.insert(options.begin(), ride);
            }
        }
        for (Ride& ride : options) {
            if (ride.to == convoy.origin || ride.arrive >= problem_.horizon) continue;
            ride.from_stop = aboard == nullptr;
            ride.loads = ride.from_stop ? load(convoy, ride) : *aboard;
            const auto runs = [&](const Stowed& load) {
                return keeps_up(problem_, problem_.arcs[ride.arc], load.asset, ride.arrive - ride.depart);
            };
            if (!ride.loads.empty() && std::ranges::all_of(ride.loads, runs)) return ride;
        }
        return std::nullopt;
    }

    std::vector<Stowed> load(const Component& convoy, const Ride& ride) {
        std::vector<Stowed> loads;
        for (std::size_t index = 0; index < convoy.items.size(); ++index) {
            const Item& item = convoy.items[index];
            std::vector<AssetId> assets;
            for (const AssetId asset : problem_.assets.ids()) {
                if (keeps_up(problem_, problem_.arcs[ride.arc], asset, ride.arrive - ride.depart) &&
                    shares_of(problem_, item, asset))
                    assets.push_back(asset);
            }
            if (assets.empty()) return {};
            shuffle(assets, random_);
            const double part =
                assets.size() > 1 && random_.chance(0.3) ? std::floor(item.quantity * random_.fraction()) : 0;
            loads.push_back({index, assets.front(), item.quantity - part});
            if (part > 0) loads.push_back({index, assets.back(), part});
        }
        return loads;
    }

    const Problem& problem_;
    double patience_;
    Random& random_;
};

/// Vehicles of one asset that are tied to loads from one moment to another.
struct Duty {
    NodeId from, to;
    Period depart = 0, arrive = 0;
    Shares need{};
    std::vector<Run> runs{};
};

std::vector<Duty> duties_of(const Problem& problem, AssetId id, const std::vector<Trip>& trips, bool merge_waits) {
    const Asset& asset = problem.assets[id];
    // A shared asset has a duty for each move or wait, and any other for each leg of each convoy.
    std::map<std::tuple<Period, Period, NodeId, ArcId, int>, Duty> duties;
    for (const ComponentId convoy : problem.components.ids()) {
        const Component& component = problem.components[convoy];
        Duty* duty = nullptr;
        for (const Ride& ride : trips[convoy.index]) {
            if (asset.shared || ride.from_stop) {
                const bool merges = asset.shared && (merge_waits || ride.arc != ArcId());
                duty = &duties[{ride.depart, ride.arrive, ride.from, ride.arc, merges ? -1 : convoy.index}];
                duty->from = ride.from;
                duty->depart = ride.depart;
                for (const Stowed& load : ride.loads) {
                    if (load.asset != id) continue;
                    const Shares shares = shares_of(problem, component.items[load.item], id).value();
                    for (std::size_t d = 0; d < shares.size(); ++d) duty->need[d] += shares[d] * load.quantity;
                }
            }
            duty->to = ride.to;
            duty->arrive = ride.arrive;
            if (ride.arc == ArcId() || (asset.shared && !duty->runs.empty())) continue;
            duty->runs.push_back({asset.id, problem.arcs[ride.arc].id, ride.depart, ride.arrive, true, 0,
                                  asset.shared ? "" : component.id});
        }
    }
    std::vector<Duty> in_order;
    in_order.reserve(duties.size());
    for (const auto& [key, duty] : duties) in_order.push_back(duty);
    return in_order;
}

/// Gives one asset's duties their vehicles, and draws more only when no idle one can come in time.
class Dispatcher {
public:
    Dispatcher(const Problem& problem, AssetId asset, Random& random, Schedule& schedule)
        : problem_(problem), asset_(problem.assets[asset]), schedule_(schedule) {
        const bool dawdles = random.chance(0.2);
        for (const Arc& arc : problem.arcs) {
            if (!arc.access[asset].open) continue;
            ways_.push_back({&arc, empty_periods(problem, arc, asset), false, 1 + random.fraction()});
            for (const Period pace : paces_of(problem, arc)) {
                if (keeps_up(problem, arc, asset, pace))
                    ways_.push_back({&arc, pace, true, (dawdles ? 0.5 : 3) + random.fraction()});
            }
        }
    }

    bool serve(const Duty& duty) {
        const double need = std::ranges::max(duty.need);
        const double count = problem_.variant.whole_vehicles ? std::ceil(need - 1e-13) : need;
        if (count <= 0) return true;
        find_ways([&](NodeId node, Period time) { return node == duty.from && time == duty.depart; });
        double missing = count;
        // Those that would be stranded at a junction go first, then the nearest.
        std::ranges::stable_sort(
            idle_, {}, [&](const Idle& idle) { return std::pair(can_wait(idle.node), at(idle.node, idle.time).cost); });
        for (Idle& idle : idle_) {
            const double taken = std::min(missing, idle.count);
            if (taken < dust || !send(idle.node, idle.time, taken)) continue;
            idle.count -= taken;
            missing -= taken;
        }
        for (Period time = duty.depart; missing >= dust; --time) {
            if (time < 0) return false;
            if (!send(asset_.location, time, missing)) continue;
            schedule_.draws.push_back({asset_.id, time, missing});
            missing = 0;
        }
        for (const Run& run : duty.runs) schedule_.runs.emplace_back(run).count = count;
        idle_.push_back({duty.to, duty.arrive, count});
        return true;
    }

    bool clear_junctions() {
        find_ways([&](NodeId node, Period /*time*/) { return can_wait(node); });
        return std::ranges::all_of(
            idle_, [&](const Idle& idle) { return idle.count < dust || send(idle.node, idle.time, idle.count); });
    }

private:
    static constexpr double dust = 1e-13;

    struct Way {
        const Arc* arc;
        Period periods;
        bool loaded;
        double cost;
    };
    struct Label {
        double cost = infinity;
        const Way* way = nullptr;  ///< Null for a wait.
        bool goal = false;
    };
    struct Idle {
        NodeId node;
        Period time;
        double count;
    };

    [[nodiscard]] bool can_wait(NodeId node) const { return problem_.nodes[node].kind != NodeKind::junction; }
    Label& at(NodeId node, Period time) { return labels_[time * problem_.nodes.size() + node.index]; }

    template <class Goal>
    void find_ways(const Goal& is_goal) {
        labels_.assign(problem_.horizon * problem_.nodes.size(), {});
        for (Period time = problem_.horizon - 1; time >= 0; --time) {
            for (const NodeId node : problem_.nodes.ids()) {
                if (can_wait(node) && time + 1 < problem_.horizon) at(node, time).cost = at(node, time + 1).cost;
                if (is_goal(node, time)) at(node, time) = {0, nullptr, true};
            }
            for (bool changed = true; changed;) {
                changed = false;
                for (const Way& way : ways_) {
                    if (time + way.periods >= problem_.horizon) continue;
                    const double cost = way.cost + at(way.arc->to, time + way.periods).cost;
                    if (cost >= at(way.arc->from, time).cost) continue;
                    at(way.arc->from, time) = {cost, &way};
                    changed = true;
                }
            }
        }
    }

    bool send(NodeId node, Period time, double count) {
        if (at(node, time).cost == infinity) return false;
        while (!at(node, time).goal) {
            const Way* way = at(node, time).way;
            if (way != nullptr) {
                schedule_.runs.push_back({asset_.id, way->arc->id, time, time + way->periods, way->loaded, count, ""});
                node = way->arc->to;
            }
            time += way != nullptr ? way->periods : 1;
        }
        return true;
    }

    const Problem& problem_;
    const Asset& asset_;
    Schedule& schedule_;
    std::vector<Way> ways_;
    std::vector<Label> labels_;
    std::vector<Idle> idle_;
};

bool dispatch(const Problem& problem, const std::vector<Trip>& trips, bool merge_waits, Random random,
              Schedule& schedule) {
    for (const AssetId asset : problem.assets.ids()) {
        Dispatcher dispatcher(problem, asset, random, schedule);
        for (const Duty& duty : duties_of(problem, asset, trips, merge_waits)) {
            if (!dispatcher.serve(duty)) return false;
        }
        if (!dispatcher.clear_junctions()) return false;
    }
    return true;
}

double drawn(const Schedule& schedule) {
    double count = 0;
    for (const Draw& draw : schedule.draws) count += draw.count;
    return count;
}

}  // namespace

std::optional<Schedule> random_schedule(const Problem& problem, double patience, bool waits_must_pay, Random& random) {
    constexpr int most_tries = 8;
    Schedule schedule;
    std::vector<Trip> trips;
    for (const Component& convoy : problem.components) {
        std::optional<Trip> trip;
        for (int tries = 0; !trip && tries < most_tries; ++tries)
            trip = Walker(problem, patience, random).walk(convoy, trips);
        if (!trip) return std::nullopt;
        Journey& journey = schedule.journeys.emplace_back(Journey{convoy.id, {}});
        for (const Ride& ride : trips.emplace_back(*trip)) {
            if (ride.arc == ArcId()) continue;
            Move& move = journey.moves.emplace_back(Move{problem.arcs[ride.arc].id, ride.depart, ride.arrive, {}});
            for (const auto& [item, asset, quantity] : ride.loads)
                move.loads.push_back({convoy.items[item].name, problem.assets[asset].id, quantity});
        }
    }
    Schedule apart = schedule;
    if (!dispatch(problem, trips, true, random, schedule)) return std::nullopt;
    if (waits_must_pay && dispatch(problem, trips, false, random, apart) && drawn(apart) < drawn(schedule) + 1e-6)
        return std::nullopt;
    return schedule;
}

}  // namespace muster::testing
