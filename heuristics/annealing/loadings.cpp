#include "muster/heuristics/annealing/loadings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/network/packing.hpp"
#include "muster/support/random.hpp"

namespace muster::annealing {
namespace {

using Amounts = std::vector<std::vector<double>>;

/// Between two corners, whole loadings are looked for at this many points at most.
constexpr int most_whole_steps = 16;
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

Loading loading_of(const LoadingSet& set, Amounts units, bool whole) {
    Loading loading{{}, std::vector<Usage>(units.size()), std::move(units)};
    for (std::size_t fleet = 0; fleet < loading.units.size(); ++fleet) {
        for (std::size_t item = 0; item < loading.units[fleet].size(); ++item) {
            for (int d = 0; d < dimensions; ++d)
                loading.loads[fleet][d] += loading.units[fleet][item] * set.stowage[fleet][item].usage[d];
        }
        const double need = std::ranges::max(loading.loads[fleet]);
        loading.vehicles.push_back(whole ? whole_vehicles_for(need) : need);
    }
    return loading;
}

/// Rounds a mixture of two loadings, once with each fleet's last vehicle filled up.
void add_whole_loadings(const LoadingSet& set, const Loading& one, const Loading& other, double mix,
                        std::vector<Loading>& found) {
    Amounts amounts = one.units;
    for (std::size_t fleet = 0; fleet < amounts.size(); ++fleet) {
        for (std::size_t item = 0; item < amounts[fleet].size(); ++item)
            amounts[fleet][item] += mix * (other.units[fleet][item] - amounts[fleet][item]);
    }
    const UnitSplit rounded = round_units(set.stowage, amounts, loading_of(set, amounts, true).vehicles);
    for (std::size_t fleet = 0; fleet < amounts.size(); ++fleet) {
        UnitSplit split = rounded;
        top_up(set.stowage, fleet, whole_vehicles_for(std::ranges::max(split.loads[fleet])), split);
        found.push_back(loading_of(set, std::move(split.units), true));
    }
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
    LoadingSet set{std::move(fleets), {}, {}};
    for (const AssetId leader : leaders) {
        std::vector<Stowage>& items = set.stowage.emplace_back();
        for (const auto& by_asset : base.network.transport->stowage[convoy]) items.push_back(by_asset[leader]);
    }
    for (Amounts& corner : corners_of(base, convoy, leaders, stop_token))
        set.loadings.push_back(loading_of(set, std::move(corner), false));
    set.loadings = efficient(std::move(set.loadings));
    if (!base.network.problem().variant.whole_vehicles) return set;

    std::vector<Loading> whole;
    for (std::size_t corner = 0; corner < set.loadings.size(); ++corner) {
        const Loading& one = set.loadings[corner];
        const Loading& next = set.loadings[std::min(corner + 1, set.loadings.size() - 1)];
        const double steps = std::clamp(std::ceil(2 * std::abs(next.vehicles.front() - one.vehicles.front())), 1.0,
                                        1.0 * most_whole_steps);
        for (int step = 0; step < steps; ++step) add_whole_loadings(set, one, next, step / steps, whole);
    }
    set.loadings = efficient(std::move(whole));
    return set;
}

}  // namespace muster::annealing
