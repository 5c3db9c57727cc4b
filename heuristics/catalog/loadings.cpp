#include "muster/heuristics/catalog/loadings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/network/packing.hpp"
#include "muster/support/random.hpp"

namespace muster::lns {
namespace {

using Amounts = std::vector<std::vector<double>>;

constexpr double most_whole_counts = 128;
constexpr std::size_t most_loadings = 200;
/// Where there are too many corners to list, each item goes on its cheapest fleet under so many random prices.
constexpr int price_samples = 24;

std::vector<Amounts> corners_of(const legs::LegBase& base, ComponentId convoy, std::span<const AssetId> leaders,
                                const StopToken& stop_token) {
    const std::vector<Item>& items = base.network.problem().components[convoy].items;
    const auto classes = legs::vehicle_classes(*base.network.transport, convoy, leaders, false);
    const Amounts nothing(classes.size(), std::vector<double>(items.size()));
    std::vector<Amounts> corners;
    for (const legs::Pattern& pattern : base.patterns.corners(classes, stop_token)) {
        Amounts& amounts = corners.emplace_back(nothing);
        std::vector<double> total(items.size());
        for (const legs::Share& share : pattern.shares) total[share.item] += share.part;
        for (const auto& [item, fleet, part] : pattern.shares)
            amounts[fleet][item] = items[item].quantity * (part / total[item]);
    }
    Random random(0);
    for (int samples = corners.empty() ? price_samples : 0; samples > 0; --samples) {
        std::vector<double> prices(classes.size());
        for (double& price : prices) price = std::exp(6 * random.fraction());
        Amounts& amounts = corners.emplace_back(nothing);
        for (std::size_t item = 0; item < items.size(); ++item) {
            const auto cost = [&](std::size_t fleet) {
                const Stowage& stowage = classes[fleet].items[item];
                return stowage.allowed ? prices[fleet] * std::ranges::max(stowage.usage) : infinity;
            };
            std::size_t best = 0;
            for (std::size_t fleet = 1; fleet < classes.size(); ++fleet) best = cost(fleet) < cost(best) ? fleet : best;
            amounts[best][item] = items[item].quantity;
        }
    }
    return corners;
}

Loading loading_of(const LoadingSet& set, Amounts units) {
    Loading loading{{}, std::vector<Usage>(units.size()), std::move(units)};
    for (std::size_t fleet = 0; fleet < loading.units.size(); ++fleet) {
        loading.loads[fleet] = load_of(set.stowage[fleet], loading.units[fleet]);
        loading.vehicles.push_back(std::ranges::max(loading.loads[fleet]));
    }
    return loading;
}

std::vector<Loading> efficient(std::vector<Loading> loadings) {
    std::ranges::stable_sort(loadings, {}, &Loading::vehicles);
    std::vector<Loading> kept;
    for (Loading& loading : loadings) {
        const auto no_worse = [&](const Loading& other) {
            return std::ranges::equal(other.vehicles, loading.vehicles, std::less_equal{});
        };
        if (kept.size() < most_loadings && std::ranges::none_of(kept, no_worse)) kept.push_back(std::move(loading));
    }
    return kept;
}

}  // namespace

LoadingSet find_loadings(const legs::LegBase& base, ComponentId convoy, std::vector<int> fleets,
                         std::span<const AssetId> leaders, const StopToken& stop_token) {
    const packing::Cargo cargo = packing::cargo_of(*base.network.transport, {&convoy, 1}, leaders);
    LoadingSet set{std::move(fleets), cargo.stowage, {}};
    if (base.network.problem().variant.whole_vehicles) {
        packing::Frontier frontier =
            base.patterns.loader.frontier(cargo, std::vector(leaders.size(), infinity), most_whole_counts, stop_token);
        set.ticks = frontier.ticks;
        for (packing::Fill& fill : frontier.fills) {
            Loading& loading = set.loadings.emplace_back(loading_of(set, std::move(fill.units)));
            loading.vehicles = std::move(fill.vehicles);
            loading.bins = std::move(fill.bins);
        }
    } else {
        for (Amounts& corner : corners_of(base, convoy, leaders, stop_token))
            set.loadings.push_back(loading_of(set, std::move(corner)));
        set.ticks = 60 * std::ssize(set.loadings) * (std::ssize(leaders) - 1);
    }
    set.loadings = efficient(std::move(set.loadings));
    return set;
}

}  // namespace muster::lns
