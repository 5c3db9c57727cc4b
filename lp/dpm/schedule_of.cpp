#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "muster/lp/dpm/model.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

double cleaned(const Model& model, double amount) {
    const double nearest = std::round(amount);
    const double slack = model.setting->whole() ? tolerance::foreign : tolerance::dust;
    return std::abs(amount - nearest) <= slack ? nearest : amount;
}

using Counts = std::map<std::tuple<Period, AssetId, ArcId, Period, Flow::Kind, ComponentId>, double>;

/// Moves from `counts` to `own` the vehicles that stay with the convoy for a whole leg.
void take_own_vehicles(const Model& model, ComponentId convoy, std::span<const double> values, Counts& counts,
                       Counts& own) {
    const std::vector<Link>& links = model.routes.convoys[convoy].links;
    std::vector<const Link*> leg;
    for (std::size_t index = 0; index < links.size(); ++index) {
        if (!links[index].moves() || values[model.links[convoy][index].y] <= tolerance::foreign) continue;
        leg.push_back(&links[index]);
        if (!links[index].to_stop) continue;
        for (const AssetLoad& asset_load : links[index].loading->asset_loads) {
            const auto key = [&](const Link* link) {
                return std::tuple(link->depart, asset_load.asset, link->arc, link->arrive(), Flow::Kind::loaded,
                                  convoy);
            };
            double least = infinity;
            for (const Link* link : leg) least = std::min(least, counts[key(link)]);
            for (const Link* link : leg) {
                counts[key(link)] -= least;
                own[key(link)] = least;
            }
        }
        leg.clear();
    }
}

/// The rows let a convoy's spare vehicles go their own way. In a plan those are loaded runs of no convoy.
Counts with_spares_released(const Model& model, std::span<const double> values, Counts counts) {
    Counts released;
    for (const ComponentId id : model.routes.convoys.ids()) take_own_vehicles(model, id, values, counts, released);
    for (const auto& [what, amount] : counts) {
        const auto& [depart, asset, arc, arrive, kind, convoy] = what;
        released[{depart, asset, arc, arrive, kind, ComponentId()}] += amount;
    }
    return released;
}

void add_vehicles(const Model& model, std::span<const double> values, Schedule& schedule) {
    const Problem& problem = model.setting->problem;
    Counts counts;
    for (const Flow& flow : model.flows)
        if (flow.kind != Flow::Kind::stay && values[flow.amount.index] != 0)
            counts[{flow.depart, flow.asset, flow.arc, flow.arrive, flow.kind, flow.convoy}] +=
                values[flow.amount.index] * flow.amount.value;
    for (const auto& [what, amount] : with_spares_released(model, values, std::move(counts))) {
        const auto& [depart, asset, arc, arrive, kind, convoy] = what;
        const double count = cleaned(model, amount);
        if (count <= 0) continue;
        if (kind == Flow::Kind::draw)
            schedule.draws.push_back({problem.assets[asset].id, depart, count});
        else
            schedule.runs.push_back({problem.assets[asset].id, problem.arcs[arc].id, depart, arrive,
                                     kind == Flow::Kind::loaded, count,
                                     convoy.index < 0 ? "" : problem.components[convoy].id});
    }
}

/// The part of each item on each asset, in the order of the item loads. A class spreads its load over its vehicles.
std::vector<double> parts_on(const Model& model, const LoadingOptions& loading, const LinkColumns& columns,
                             std::span<const double> values) {
    const auto share = [&](std::size_t index) {
        return values[model.shares[columns.shares + index].index] * model.shares[columns.shares + index].value;
    };
    std::vector<double> parts(loading.item_loads.size());
    for (std::size_t index = 0; index < parts.size() && loading.corners.empty(); ++index) parts[index] = share(index);
    if (loading.corners.empty()) return parts;
    std::map<std::pair<int, int>, double> on_classes;
    for (std::size_t corner = 0; corner < loading.corners.size(); ++corner) {
        for (const auto& [item, k, part] : loading.corners[corner].shares)
            on_classes[{item, k}] += part * share(corner);
    }
    std::map<AssetId, double> vehicles;
    for (std::size_t index = 0; index < loading.asset_loads.size(); ++index)
        vehicles[loading.asset_loads[index].asset] = values[model.vehicles[columns.vehicles + index]];
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const AssetId asset = loading.asset_loads[loading.item_loads[index].asset_load].asset;
        const auto its_class = std::ranges::find_if(loading.classes, [&](const legs::VehicleClass& each) {
            return std::ranges::count(each.assets, asset) > 0;
        });
        double all = 0;
        for (const AssetId member : its_class->assets) all += vehicles[member];
        const auto k = static_cast<int>(its_class - loading.classes.begin());
        if (all > 0) parts[index] = on_classes[{loading.item_loads[index].item, k}] * vehicles[asset] / all;
    }
    return parts;
}

Journey journey_of(const Model& model, ComponentId id, std::span<const double> values) {
    const Problem& problem = model.setting->problem;
    const Component& convoy = problem.components[id];
    const std::vector<Link>& links = model.routes.convoys[id].links;
    Journey journey{convoy.id, {}};
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Link& link = links[index];
        const LinkColumns& columns = model.links[id][index];
        // A smaller Y is within a solver's tolerance of 0. A fractional one is kept, for the checker to find.
        if (!link.moves() || values[columns.y] <= tolerance::foreign) continue;
        Move& move = journey.moves.emplace_back(Move{problem.arcs[link.arc].id, link.depart, link.arrive(), {}});
        if (link.loading->by_counts && !link.from_stop && journey.moves.size() > 1) {
            move.loads = journey.moves.end()[-2].loads;
            continue;
        }
        const std::vector<double> parts = parts_on(model, *link.loading, columns, values);
        auto share = parts.begin();
        for (const ItemLoad& item_load : link.loading->item_loads) {
            const Item& item = convoy.items[item_load.item];
            const double part = *share++;
            const double quantity =
                model.setting->whole() ? cleaned(model, part * item.quantity) : cleaned(model, part) * item.quantity;
            const AssetId asset = link.loading->asset_loads[item_load.asset_load].asset;
            if (quantity > 0) move.loads.push_back({item.name, problem.assets[asset].id, quantity});
        }
    }
    return journey;
}

}  // namespace

Schedule schedule_of(const Model& model, std::span<const double> values) {
    Schedule schedule;
    add_vehicles(model, values, schedule);
    for (const ComponentId id : model.routes.convoys.ids()) schedule.journeys.push_back(journey_of(model, id, values));
    return schedule;
}

std::optional<Solution> checked_solution(const Model& model, std::span<const double> values, const char* source,
                                         Work& work) {
    return packing::checked(model.setting->transport, schedule_of(model, values), source, work);
}

}  // namespace muster::dpm
