#include "muster/lp/dpm/loading_options.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "muster/lp/packing/cargo.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

/// Dividing by a smaller fraction than this is unsafe, so such a need gets a Chvátal-Gomory rounding instead.
constexpr double least_fraction = 1e-4;

/// Whether dimension `low` is never fuller than `high`, tried on the loading that is worst for that.
bool never_fuller(const LoadingOptions& loading, const AssetLoad& asset_load, int low, int high) {
    double excess = 0;
    for (const int index : asset_load.item_loads) {
        const ItemLoad& item_load = loading.item_loads[index];
        const double difference = item_load.need[low] - item_load.need[high];
        excess += item_load.only ? difference : std::max(0.0, difference);
    }
    return excess <= 0;
}

void measure(const LoadingOptions& loading, AssetLoad& asset_load, bool whole) {
    Usage least{};
    Usage greatest{};
    for (const int index : asset_load.item_loads) {
        const ItemLoad& item_load = loading.item_loads[index];
        asset_load.fixed = asset_load.fixed && item_load.only;
        for (int d = 0; d < dimensions; ++d) {
            greatest[d] += item_load.need[d];
            if (item_load.only) least[d] += item_load.need[d];
        }
    }
    asset_load.least = whole ? whole_vehicles_for(std::ranges::max(least)) : std::ranges::max(least);
    asset_load.greatest = whole ? whole_vehicles_for(std::ranges::max(greatest)) : std::ranges::max(greatest);
    for (int low = 0; low < dimensions; ++low)
        for (int high = 0; high < dimensions; ++high)
            if (low != high && never_fuller(loading, asset_load, low, high)) asset_load.dominance[low] |= 1U << high;
    asset_load.binding = undominated(asset_load.dominance);
}

/// Packed units may need more vehicles than their sum, though no more than first fit decreasing gives them.
void allow_for_packing(const Transport& transport, ComponentId convoy, AssetLoad& asset_load) {
    const packing::Cargo cargo = packing::cargo_of(transport, {&convoy, 1}, {&asset_load.asset, 1});
    asset_load.greatest = vehicles_of(pack(cargo.stowage.front(), cargo.taken_by(0)));
    asset_load.fixed = asset_load.fixed && asset_load.least == asset_load.greatest;
}

/// A bound on the worth that one vehicle carries: the least of the dimensions' fractional knapsacks.
double worth_per_vehicle(const LoadingOptions& loading, const AssetLoad& asset_load, const std::vector<double>& worth) {
    double bound = infinity;
    for (int d = 0; d < dimensions; ++d) {
        std::vector<std::pair<double, double>> goods;  // Room per worth, and worth.
        for (const int index : asset_load.item_loads) {
            const ItemLoad& item_load = loading.item_loads[index];
            if (worth[item_load.item] > 0)
                goods.emplace_back(item_load.need[d] / worth[item_load.item], worth[item_load.item]);
        }
        std::ranges::sort(goods);
        double room = 1;
        double carried = 0;
        for (const auto& [density, amount] : goods) {
            const double taken = density * amount <= room ? amount : room / density;
            carried += taken;
            room = std::max(0.0, room - density * taken);
        }
        bound = std::min(bound, carried);
    }
    return bound;
}

bool implies(const RoundedNeed& strong, const RoundedNeed& weak) {
    for (std::size_t asset_load = 0; asset_load < strong.weights.size(); ++asset_load)
        if (strong.weights[asset_load] / strong.need > weak.weights[asset_load] / weak.need + tolerance::data)
            return false;
    return true;
}

/// The mixed-integer roundings of: the vehicles together carry all the worth.
void add_roundings(LoadingOptions& loading, const std::vector<double>& worth) {
    double total = 0;
    for (const double amount : worth) total += amount;
    std::vector<double> carried;
    carried.reserve(loading.asset_loads.size());
    for (const AssetLoad& asset_load : loading.asset_loads)
        carried.push_back(worth_per_vehicle(loading, asset_load, worth));
    for (const double unit : carried) {
        if (unit <= 0) continue;
        RoundedNeed cut{{}, whole_vehicles_for(total / unit * (1 - tolerance::data))};
        const double fraction = std::min(1.0, total / unit - (cut.need - 1));

        for (const double amount : carried) {
            const double units = std::floor(amount / unit);
            const double rest = amount / unit - units;
            const double part = fraction < least_fraction ? std::ceil(rest) : std::min(1.0, rest / fraction);
            cut.weights.push_back(std::min(cut.need, units + part));
        }
        auto& cuts = loading.rounded_needs;
        if (std::ranges::any_of(cuts, [&](const RoundedNeed& old) { return implies(old, cut); })) continue;
        std::erase_if(cuts, [&](const RoundedNeed& old) { return implies(cut, old); });
        cuts.push_back(std::move(cut));
    }
}

/// Measures the items that are confined to some set of assets by each dimension of each of those assets.
void add_rounded_needs(LoadingOptions& loading, std::size_t items) {
    std::vector<std::set<int>> carriers(items);
    std::set<int> all;
    std::vector<bool> rides_free(items);  // On some asset, where it takes no room and so needs no vehicle.
    for (const ItemLoad& item_load : loading.item_loads) {
        carriers[item_load.item].insert(item_load.asset_load);
        all.insert(item_load.asset_load);
        if (item_load.need == Usage{}) rides_free[item_load.item] = true;
    }
    std::set<std::set<int>> confinements(carriers.begin(), carriers.end());
    confinements.insert(all);
    for (const std::set<int>& asset_loads : confinements) {
        for (const int asset_load : asset_loads) {
            for (int d = 0; d < dimensions; ++d) {
                std::vector<double> worth(items);
                for (const int index : loading.asset_loads[asset_load].item_loads) {
                    const ItemLoad& item_load = loading.item_loads[index];
                    if (!rides_free[item_load.item] && std::ranges::includes(asset_loads, carriers[item_load.item]))
                        worth[item_load.item] = item_load.need[d];
                }
                add_roundings(loading, worth);
            }
        }
    }
}

/// The same for all the links of a convoy in one mode.
bool goes_by_counts(const Setting& setting, ComponentId convoy, Mode mode) {
    const auto& items = setting.transport.stowage[convoy];
    if (setting.options.purpose != Purpose::search || setting.whole() ||
        std::ssize(items) <= setting.tuning.followed_items)
        return false;
    for (const AssetId asset : setting.problem.assets.ids()) {
        // An item that takes no room can ride an asset of which the convoy has no vehicle.
        const auto is_counted = [&](const Table<AssetId, Stowage>& item) {
            return !item[asset].allowed || (!setting.shared(asset) && item[asset].usage != Usage{});
        };
        if (setting.problem.assets[asset].mode == mode && !std::ranges::all_of(items, is_counted)) return false;
    }
    return true;
}

}  // namespace

std::optional<LoadingOptions> find_loading_options(const Setting& setting, ComponentId convoy,
                                                   std::span<const AssetId> assets, const StopToken& stop_token) {
    const std::vector<Item>& items = setting.problem.components[convoy].items;
    LoadingOptions loading;
    for (const AssetId asset : assets) loading.asset_loads.push_back({asset});
    for (int item = 0; item < std::ssize(items); ++item) {
        const std::size_t before = loading.item_loads.size();
        for (int asset_load = 0; asset_load < std::ssize(assets); ++asset_load) {
            const Stowage& stowage = setting.transport.stowage[convoy][item][assets[asset_load]];
            if (!stowage.allowed) continue;
            ItemLoad item_load{item, asset_load, stowage.usage};
            for (double& need : item_load.need) need *= items[item].quantity;
            loading.asset_loads[asset_load].item_loads.push_back(static_cast<int>(loading.item_loads.size()));
            loading.item_loads.push_back(item_load);
        }
        if (loading.item_loads.size() == before) return std::nullopt;
        loading.item_loads.back().only = loading.item_loads.size() == before + 1;
    }
    for (AssetLoad& asset_load : loading.asset_loads) {
        measure(loading, asset_load, setting.whole());
        if (setting.problem.variant.packed_vehicles) allow_for_packing(setting.transport, convoy, asset_load);
    }
    if (setting.whole() && !setting.as_defined()) add_rounded_needs(loading, items.size());
    loading.by_counts = !assets.empty() && goes_by_counts(setting, convoy, setting.problem.assets[assets.front()].mode);
    if (!loading.by_counts) return loading;
    loading.classes = legs::vehicle_classes(setting.transport, convoy, assets, true);
    loading.corners = legs::corner_patterns(loading.classes, stop_token);
    return loading;
}

std::vector<int> undominated(const Dominance& dominance) {
    std::vector<int> kept;
    unsigned left = (1U << dimensions) - 1;
    for (int d = dimensions - 1; d >= 0; --d) {
        if ((dominance[d] & left) != 0)
            left &= ~(1U << d);
        else
            kept.insert(kept.begin(), d);
    }
    return kept;
}

}  // namespace muster::dpm
