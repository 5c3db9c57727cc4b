#include "muster/heuristics/catalog/catalog.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "muster/heuristics/catalog/forks.hpp"
#include "muster/heuristics/catalog/windows.hpp"
#include "muster/network/timed_paths.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

class CatalogBuilder {
public:
    CatalogBuilder(Catalog& catalog, const StopToken& stop_token)
        : catalog_(catalog),
          network_(catalog.network()),
          problem_(catalog.problem()),
          stop_token_(stop_token),
          families_(network_, legs::Families::Merge::near_prices),
          forks_(problem_),
          fleet_of_(problem_.assets.size(), -1) {}

    void build() {
        find_places();
        for (const AssetId leader : problem_.assets.ids()) {
            if (families_.leader(leader) != leader) continue;
            fleet_of_[leader] = static_cast<int>(catalog_.fleets.size());
            legs::PathWork work{network_.work.most_ticks - network_.work.ticks() - catalog_.ticks};
            catalog_.fleets.emplace_back(network_, families_, leader, catalog_.places, work, stop_token_);
            catalog_.ticks += std::max(work.ticks(), std::ssize(catalog_.places) * (5 + problem_.arcs.count() / 8));
            catalog_.routable = !work.exhausted();
            if (!catalog_.routable) return;
        }
        for (const legs::Leg& leg : network_.legs) {
            if (stop_token_.requested()) return;
            add_leg(families_.merged(leg), can_be_cut(leg));
        }
        catalog_.ticks += network_.legs.count();
    }

private:
    /// A load must stay on its assets, and a packed unit in its vehicle, which a change of vehicles would not see to.
    [[nodiscard]] bool can_be_cut(const legs::Leg& leg) const {
        return leg.strides.size() > 1 && !problem_.variant.packed_vehicles && has_only_shared_pools(leg);
    }
    /// A leg that waits aboard keeps its vehicles to itself.
    [[nodiscard]] bool has_only_shared_pools(const legs::Leg& leg) const {
        if (std::ranges::any_of(leg.strides, [](const legs::Stride& stride) { return stride.wait > 0; })) return false;
        return std::ranges::all_of(leg.carriers, [&](const legs::Carrier& carrier) {
            return problem_.assets[carrier.asset].shared &&
                   families_.members(families_.leader(carrier.asset)).size() == 1;
        });
    }

    void find_places() {
        std::set<NodeId> nodes;
        for (const legs::ConvoyStop& stop : network_.stops) nodes.insert(stop.node);
        std::map<std::vector<int>, const legs::Leg*> paths;
        if (std::ranges::any_of(network_.legs, [&](const legs::Leg& leg) { return can_be_cut(leg); })) {
            for (const legs::Leg& leg : network_.legs) {
                if (has_only_shared_pools(leg)) paths.emplace(key_of(leg.strides), &leg);
            }
        }
        for (const auto& [key, leg] : paths) forks_.add(leg->strides);
        for (const auto& [key, leg] : paths) {
            for (std::size_t strides = 1; strides < leg->strides.size(); ++strides) {
                if (forks_.cuts(leg->strides, strides)) nodes.insert(problem_.arcs[leg->strides[strides].arc].from);
            }
        }
        catalog_.places.assign(nodes.begin(), nodes.end());
    }

    SegmentId segment_of(std::span<const legs::Stride> strides) {
        const auto [known, is_new] = segments_.emplace(key_of(strides), SegmentId(catalog_.segments.count()));
        if (!is_new) return known->second;
        Segment& segment =
            catalog_.segments.emplace_back(Segment{catalog_.place_of(problem_.arcs[strides.front().arc].from),
                                                   catalog_.place_of(problem_.arcs[strides.back().arc].to),
                                                   0,
                                                   {strides.begin(), strides.end()},
                                                   std::vector(catalog_.fleets.size(), infinity)});
        for (const legs::Stride& stride : strides) segment.time += stride.wait + stride.time;
        segment.closures = legs::closures_of(problem_, strides);
        return known->second;
    }

    const Course& course_of(const legs::Leg& leg, bool cut) {
        Course*& course = courses_[{cut, key_of(leg.strides)}];
        if (course == nullptr) {
            const std::vector<double> unknown(catalog_.fleets.size(), infinity);
            course = &catalog_.courses.emplace_back(Course{{}, unknown, unknown, false, leg.closures});
            Period offset = 0;
            for (std::size_t first = 0, end = 1; first < leg.strides.size(); ++end) {
                if (end < leg.strides.size() && !(cut && forks_.cuts(leg.strides, end))) continue;
                course->stages.push_back({segment_of(std::span(leg.strides).subspan(first, end - first)), offset});
                offset += catalog_.segments[course->stages.back().segment].time;
                first = end;
            }
        }
        for (const legs::Carrier& carrier : leg.carriers) note_carrier(leg, carrier, *course);
        return *course;
    }

    void note_carrier(const legs::Leg& leg, const legs::Carrier& carrier, Course& course) {
        const int index = fleet_of_[carrier.asset];
        Fleet& fleet = catalog_.fleets[index];
        course.room[index] = std::min(course.room[index], leg.room[fleet.group]);
        if (std::exchange(course.costs[index], carrier.cost) < infinity) return;
        course.shared |= fleet.shared;
        fleet.shortest_run = std::min(fleet.shortest_run, leg.timing.lag);
        fleet.value = std::max(fleet.value, fleet.worth + carrier.cost);
        for (const Stage& stage : course.stages) {
            Segment& segment = catalog_.segments[stage.segment];
            segment.shared |= fleet.shared;
            double own = 0;
            for (const legs::Stride& stride : segment.strides)
                own += catalog_.transport().scaled(catalog_.transport().passages[stride.arc][fleet.leader].loaded_cost);
            segment.costs[index] = course.stages.size() == 1 ? carrier.cost : own;
        }
    }

    /// The leg's carriers that can get to its start at all; or all of them, if those cannot take the whole convoy.
    [[nodiscard]] std::vector<AssetId> assets_at_hand(const legs::Leg& leg, int tail) const {
        std::vector<AssetId> assets = leg.assets();
        std::erase_if(assets, [&](AssetId asset) { return !catalog_.fleets[fleet_of_[asset]].can_reach(tail); });
        const auto carried = [&](const Table<AssetId, Stowage>& item) {
            return std::ranges::any_of(assets, [&](AssetId asset) { return item[asset].allowed; });
        };
        const auto& items = catalog_.transport().stowage[network_.convoy_of(leg)];
        const auto weighs_nothing = [&](const Table<AssetId, Stowage>& item) {
            return std::ranges::any_of(item, [](const Stowage& way) { return way.allowed && way.usage == Usage{}; });
        };
        return std::ranges::all_of(items, carried) && std::ranges::none_of(items, weighs_nothing) ? assets
                                                                                                  : leg.assets();
    }

    void add_leg(const legs::Leg& leg, bool cut) {
        const ComponentId convoy = network_.convoy_of(leg);
        LegOption& option = catalog_.legs.emplace_back(
            LegOption{convoy, leg.from, leg.to, catalog_.place_of(network_.stops[leg.from].node),
                      catalog_.place_of(network_.stops[leg.to].node), leg.timing.lag});
        option.last = leg.to == network_.convoys[convoy].destination;
        option.course = &course_of(leg, cut);
        const std::vector<AssetId> assets = assets_at_hand(leg, option.tail);
        const LoadingSet*& set = sets_[{convoy, assets}];
        if (set == nullptr) {
            std::vector<int> fleets(assets.size());
            std::ranges::transform(assets, fleets.begin(), [&](AssetId asset) { return fleet_of_[asset]; });
            set = &catalog_.sets.emplace_back(
                find_loadings(*catalog_.base, convoy, std::move(fleets), assets, stop_token_));
            catalog_.ticks += 5 + set->ticks;
        }
        option.set = set;
    }

    Catalog& catalog_;
    const legs::LegNetwork& network_;
    const Problem& problem_;
    const StopToken& stop_token_;
    legs::Families families_;
    Forks forks_;
    Table<AssetId, int> fleet_of_;  ///< By leader.
    std::map<std::vector<int>, SegmentId> segments_;
    std::map<std::pair<bool, std::vector<int>>, Course*> courses_;
    std::map<std::pair<ComponentId, std::vector<AssetId>>, const LoadingSet*> sets_;
};

/// Leaves out the loadings that could run the same arcs faster at any time, which would only scatter the convoys over
/// more services. Then notes what the rest cost.
void choose_loadings(const Catalog& catalog, LegId id, LegOption& leg) {
    std::vector<const Course*> faster;
    for (const LegId other : catalog.out[leg.from]) {
        if (catalog.legs[other].to == leg.to && catalog.legs[other].time < leg.time &&
            !catalog.legs[other].course->closures.any() &&
            std::ranges::equal(catalog.network().legs[other].strides, catalog.network().legs[id].strides, {},
                               &legs::Stride::arc, &legs::Stride::arc))
            faster.push_back(catalog.legs[other].course);
    }
    const std::vector<int>& fleets = leg.set->fleets;
    leg.cost_alone = leg.least_running = infinity;
    for (std::size_t index = 0; index < leg.set->loadings.size(); ++index) {
        const std::vector<double>& vehicles = leg.set->loadings[index].vehicles;
        const auto takes_it = [&](const Course* course) {
            for (std::size_t k = 0; k < fleets.size(); ++k) {
                if (vehicles[k] > 0 && course->costs[fleets[k]] == infinity) return false;
            }
            return true;
        };
        if (std::ranges::any_of(faster, takes_it)) continue;
        leg.loadings.push_back(static_cast<std::uint8_t>(index));
        double running = 0;
        double drawing = 0;
        for (std::size_t k = 0; k < fleets.size(); ++k) {
            running += vehicles[k] * leg.course->costs[fleets[k]];
            drawing += vehicles[k] * catalog.fleets[fleets[k]].worth;
        }
        leg.least_running = std::min(leg.least_running, running);
        leg.cost_alone = std::min(leg.cost_alone, running + drawing);
    }
    // Parts of vehicles can mix a slow loading with a fast one.
    if (!leg.loadings.empty() && !catalog.problem().variant.whole_vehicles) {
        leg.loadings.resize(leg.set->loadings.size());
        std::iota(leg.loadings.begin(), leg.loadings.end(), 0);
    }
}

/// Finds each convoy's cheapest route alone, and the shared legs that would shorten it if they were free.
void measure_routes(Catalog& catalog) {
    Table<StopId, double> so_far(catalog.network().stops.size(), infinity);
    Table<StopId, double> to_go = so_far;
    for (const legs::Convoy& convoy : catalog.network().convoys) {
        so_far[convoy.origin] = to_go[convoy.destination] = 0;
        for (bool changed = true; std::exchange(changed, false);) {
            for (const LegId id : convoy.legs) {
                const LegOption& leg = catalog.legs[id];
                if (leg.loadings.empty()) continue;
                changed |= so_far[leg.from] + leg.cost_alone < so_far[leg.to] ||
                           to_go[leg.to] + leg.cost_alone < to_go[leg.from];
                so_far[leg.to] = std::min(so_far[leg.to], so_far[leg.from] + leg.cost_alone);
                to_go[leg.from] = std::min(to_go[leg.from], to_go[leg.to] + leg.cost_alone);
            }
        }
        catalog.routable = catalog.routable && to_go[convoy.origin] < infinity;
        catalog.convoy_cost += to_go[convoy.origin] / catalog.convoys();
        for (const LegId id : convoy.legs) {
            const LegOption& leg = catalog.legs[id];
            if (leg.loadings.empty() || !leg.course->shared || so_far[leg.from] + to_go[leg.to] > to_go[convoy.origin])
                continue;
            catalog.useful_legs.push_back(id);
            for (const Stage& stage : leg.course->stages) catalog.segments[stage.segment].useful_legs.push_back(id);
        }
    }
}

/// A ship may cost less than the trucks that would have to stand in for it. So a vehicle's value is at least that of
/// the convoys that it can hold.
void set_values(Catalog& catalog) {
    std::vector<double> loads(catalog.fleets.size());
    std::vector<double> loadings = loads;
    for (const LoadingSet& set : catalog.sets) {
        for (const Loading& loading : set.loadings) {
            for (std::size_t k = 0; k < set.fleets.size(); ++k) {
                const bool shared = catalog.fleets[set.fleets[k]].shared;
                loads[set.fleets[k]] += shared ? std::ranges::max(loading.loads[k]) : loading.vehicles[k];
                loadings[set.fleets[k]] += loading.vehicles[k] > 0 ? 1 : 0;
            }
        }
    }
    // Where loaded runs are free, or nearly, the cost is in the empty ones.
    for (const Fleet& fleet : catalog.fleets) {
        for (int from = 0; from < std::ssize(catalog.places); ++from) {
            for (int to = 0; to < std::ssize(catalog.places); ++to)
                catalog.convoy_cost = std::max(catalog.convoy_cost, fleet.reach(from, to).cost / 4);
        }
    }
    if (catalog.convoy_cost <= 0) catalog.convoy_cost = 1;
    constexpr double most_convoys_aboard = 10, part_that_counts = 0.5;
    for (std::size_t index = 0; index < loads.size(); ++index) {
        const double aboard = loads[index] > 0 ? std::min(loadings[index] / loads[index], most_convoys_aboard) : 1;
        catalog.fleets[index].value =
            std::max(catalog.fleets[index].value, part_that_counts * aboard * catalog.convoy_cost);
    }
}

}  // namespace

int LegOption::any_fleet(Random& random) const {
    const std::vector<double>& vehicles = set->loadings[loadings[random.next() % loadings.size()]].vehicles;
    std::size_t chosen = 0;
    for (std::size_t k = 0, choices = 0; k < vehicles.size(); ++k) {
        if (vehicles[k] > 0 && random.next() % ++choices == 0) chosen = k;
    }
    return set->fleets[chosen];
}

Catalog::Catalog(std::shared_ptr<const legs::LegBase> source, const StopToken& stop_token)
    : base(std::move(source)), out(network().stops.size()), lags(problem().components.size()) {
    for (const Component& component : problem().components)
        last_arrival = std::max(last_arrival, component.latest_arrival);
    const auto add_lag = [&](ComponentId first, ComponentId then, Period lag) {
        lags[first].push_back({then, lag, false});
        lags[then].push_back({first, lag, true});
    };
    for (const Precedence& order : problem().precedence) {
        add_lag(order.first, order.then, order.min_lag);
        if (order.max_lag) add_lag(order.then, order.first, -*order.max_lag);
    }
    CatalogBuilder(*this, stop_token).build();
    if (stop_token.requested() || !routable) return;
    set_windows(*this);
    for (const LegId id : legs.ids()) {
        if (legs[id].open()) out[legs[id].from].push_back(id);
    }
    for (const LegId id : legs.ids()) {
        if (legs[id].open()) choose_loadings(*this, id, legs[id]);
    }
    measure_routes(*this);
    if (routable) set_values(*this);
}

int Catalog::place_of(NodeId node) const {
    return static_cast<int>(std::ranges::lower_bound(places, node) - places.begin());
}

Period Catalog::notice(int place, int fleet, double vehicles) const {
    constexpr Period longest = 6;
    const double room = problem().nodes[places[place]].capacity[fleets[fleet].group];
    if (2 * vehicles <= room || !transport().is_server(places[place])) return 0;
    Period periods = 0;
    while (periods < longest && vehicles > room * (1 - 0.5 / (1 << periods)) + tolerance::zero) ++periods;
    return periods;
}

}  // namespace muster::lns
