#include "muster/lp/sharing/pooling.hpp"

#include <algorithm>
#include <set>

namespace muster::legs {

std::vector<Usage> separable_loads(std::span<const VehicleClass> classes, int vehicle_class) {
    std::vector<Usage> loads(1);
    const std::vector<Stowage>& items = classes[vehicle_class].items;
    for (std::size_t item = 0; item < items.size(); ++item) {
        if (!items[item].allowed) continue;
        if (std::ranges::count_if(classes, [&](const VehicleClass& other) { return other.items[item].allowed; }) > 1) {
            loads.push_back(items[item].usage);
            continue;
        }
        for (int d = 0; d < dimensions; ++d) loads.front()[d] += items[item].usage[d];
    }
    return loads;
}

bool exceeds(std::span<const Usage> loads, int dimension, const Usage& measure) {
    return std::ranges::any_of(loads, [&](const Usage& load) { return load[dimension] > measured(load, measure); });
}

std::vector<int> excess_of(std::span<const Usage> loads, const Usage& measure) {
    std::vector<int> excess = binding_dimensions(loads);
    std::erase_if(excess, [&](int d) { return !exceeds(loads, d, measure); });
    return excess;
}

bool has_few_shares(const LegNetwork& network, const Leg& leg, const LegTuning& tuning) {
    const ComponentId convoy = network.convoy_of(leg);
    const std::size_t classes = vehicle_classes(*network.transport, convoy, leg.assets(), true).size();
    const std::size_t shares = network.problem().components[convoy].items.size() * classes;
    return classes == 1 || shares <= static_cast<std::size_t>(tuning.most_shares);
}

Table<AssetId, SharedAsset> study_sharing(const Domain& root, const LegTuning& tuning) {
    const LegNetwork& network = root.network();
    const Problem& problem = network.problem();
    Table<AssetId, std::vector<Usage>> on_whole_legs(problem.assets.size());
    Table<AssetId, std::vector<Usage>> by_item(problem.assets.size());
    Table<AssetId, std::set<ComponentId>> riders(problem.assets.size());
    std::set<std::tuple<ComponentId, Pooling, std::vector<AssetId>>> seen;
    for (const LegId id : network.legs.ids()) {
        const Leg& leg = network.legs[id];
        if (!root.open(id) || leg.pooling == Pooling::none) continue;
        const std::vector<AssetId> assets = leg.assets();
        if (!seen.emplace(network.convoy_of(leg), leg.pooling, assets).second) continue;
        const auto classes = vehicle_classes(*network.transport, network.convoy_of(leg), assets, false);
        const bool few_shares = leg.pooling == Pooling::anywhere && has_few_shares(network, leg, tuning);
        for (int k = 0; k < std::ssize(assets); ++k) {
            for (const Usage& load : separable_loads(classes, k)) {
                if (leg.pooling == Pooling::whole_leg) {
                    on_whole_legs[assets[k]].push_back(load);
                } else {
                    riders[assets[k]].insert(network.convoy_of(leg));
                    if (few_shares) by_item[assets[k]].push_back(load);
                }
            }
        }
    }
    const Table<AssetId, Usage> measures = choose_measures(*network.transport, riders);
    Table<AssetId, SharedAsset> sharing(problem.assets.size());
    for (const AssetId asset : problem.assets.ids()) {
        if (!problem.assets[asset].shared) continue;
        sharing[asset].measure = measures[asset];
        const std::vector<int> binding = binding_dimensions(on_whole_legs[asset]);
        if (binding.size() > 1 || problem.variant.whole_vehicles) sharing[asset].lending = binding;
        if (!problem.variant.whole_vehicles) sharing[asset].excess = excess_of(by_item[asset], sharing[asset].measure);
    }
    return sharing;
}

Table<EncounterId, char> open_encounters(const Domain& domain) {
    Table<EncounterId, char> open;
    for (const EncounterId id : domain.network().encounters.ids()) open.push_back(static_cast<char>(domain.open(id)));
    return open;
}

Table<LegId, char> may_pool(const LegNetwork& network, const Table<EncounterId, char>& open) {
    Table<LegId, char> meets(network.legs.size(), 0);
    for (const EncounterId id : open.ids()) {
        if (open[id] == 0) continue;
        for (const std::vector<LegId>& legs : network.encounters[id].legs) {
            for (const LegId leg : legs) meets[leg] = 1;
        }
    }
    return meets;
}

}  // namespace muster::legs
