#include "muster/lp/legs/families.hpp"

#include <algorithm>
#include <cmath>

namespace muster::legs {
namespace {

bool interchangeable(const Transport& transport, AssetId one, AssetId other) {
    const Asset& first = transport.problem.assets[one];
    const Asset& second = transport.problem.assets[other];
    const auto run_alike = [&](const Table<AssetId, Passage>& arc) {
        return arc[one].open == arc[other].open && (!arc[one].open || (arc[one].empty_time == arc[other].empty_time &&
                                                                       arc[one].loaded_time == arc[other].loaded_time));
    };
    return first.mode == second.mode && first.group == second.group && first.shared == second.shared &&
           std::ranges::all_of(transport.passages, run_alike) && transport.load_alike(one, other);
}

/// What a loaded vehicle costs in a period, on average over the arcs.
double running_cost(const Transport& transport, AssetId asset) {
    double cost = 0;
    double time = 0;
    for (const Table<AssetId, Passage>& arc : transport.passages) {
        if (!arc[asset].open) continue;
        cost += transport.scaled(arc[asset].loaded_cost);
        time += arc[asset].loaded_time;
    }
    return time > 0 ? cost / time : 0;
}

bool near_in_price(const Transport& transport, AssetId one, AssetId other) {
    constexpr double most_difference = 0.25;
    const Problem& problem = transport.problem;
    const double difference = std::abs(running_cost(transport, one) - running_cost(transport, other)) * problem.horizon;
    return difference <= most_difference * transport.scaled(std::min(problem.assets[one].fixed_cost,
                                                                     problem.assets[other].fixed_cost));
}

}  // namespace

Families::Families(const LegNetwork& network, Merge merge)
    : transport_(*network.transport),
      members_(network.problem().assets.size()),
      rebates_(network.problem().assets.size(), 0) {
    for (const AssetId asset : network.problem().assets.ids()) {
        const auto joins = [&](AssetId first) {
            return leaders_[first] == first && interchangeable(transport_, first, asset) &&
                   (merge == Merge::all || near_in_price(transport_, first, asset));
        };
        AssetId first = merge != Merge::none ? AssetId(0) : asset;
        while (first != asset && !joins(first)) ++first.index;
        leaders_.push_back(first);
        members_[first].push_back(asset);
        merges_ |= first != asset;
    }
    for (const AssetId asset : leaders_.ids()) {
        if (leaders_[asset] == asset) set_rebates(network, asset);
    }
}

/// The tariff is near the prices of the pool that probably sends the last vehicle, as the cheaper ones run out. Their
/// vehicles are few and busy, so a rebate overstates their saving by little.
void Families::set_rebates(const LegNetwork& network, AssetId leader) {
    const Table<AssetId, Asset>& assets = transport_.problem.assets;
    std::vector<AssetId> pools = members_[leader];
    std::ranges::stable_sort(pools, {}, [&](AssetId pool) { return assets[pool].fixed_cost; });
    double missing = 0;
    for (const auto& needs : network.greatest_need) missing = std::max(missing, needs[leader]);
    auto last = pools.begin();
    for (; last + 1 != pools.end() && assets[*last].count < missing; ++last) missing -= assets[*last].count;
    const double tariff = running_cost(transport_, *last);
    for (auto pool = pools.begin(); pool != last; ++pool)
        rebates_[*pool] = std::max(0.0, tariff - running_cost(transport_, *pool));
}

double Families::empty_cost(ArcId arc, AssetId leader) const {
    double least = infinity;
    for (const AssetId member : members_[leader]) {
        const Passage& passage = transport_.passages[arc][member];
        least = std::min(least, transport_.scaled(passage.empty_cost) + rebates_[member] * passage.empty_time);
    }
    return least;
}

Leg Families::merged(Leg leg) const {
    std::vector<Carrier> carriers;
    for (const auto& [asset, cost] : leg.carriers) {
        auto family = std::ranges::find(carriers, leaders_[asset], &Carrier::asset);
        if (family == carriers.end()) family = carriers.insert(family, {leaders_[asset], infinity});
        family->cost = std::min(family->cost, cost + rebates_[asset] * leg.timing.lag);
    }
    leg.carriers = std::move(carriers);
    return leg;
}

}  // namespace muster::legs
