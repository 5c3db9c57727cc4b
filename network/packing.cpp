#include "muster/network/packing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster {

Usage load_of(std::span<const Stowage> stowage, std::span<const double> units) {
    Usage load{};
    for (std::size_t item = 0; item < stowage.size(); ++item) add_units(load, stowage[item].usage, units[item]);
    return load;
}

double units_that_fit(const Usage& unit, const Usage& load) {
    double units = infinity;
    for (int d = 0; d < dimensions; ++d) {
        if (unit[d] > 0) units = std::min(units, (1 + tolerance::round_off - load[d]) / unit[d]);
    }
    return std::max(std::floor(units), 0.0);
}

std::vector<std::size_t> largest_first(std::span<const Stowage> stowage) {
    std::vector<std::size_t> order(stowage.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::size_t item) { return std::ranges::max(stowage[item].usage); });
    return order;
}

UnitSplit round_units(const std::vector<std::vector<Stowage>>& stowage, std::vector<std::vector<double>> amounts,
                      std::span<const double> vehicles) {
    UnitSplit split{std::move(amounts), std::vector<Usage>(stowage.size())};
    std::vector<double> left_over(stowage.front().size());
    for (std::size_t set = 0; set < stowage.size(); ++set) {
        for (std::size_t item = 0; item < left_over.size(); ++item) {
            double& units = split.units[set][item];
            const double whole = std::floor(units + tolerance::room);
            left_over[item] += std::exchange(units, whole) - whole;
            add_units(split.loads[set], stowage[set][item].usage, whole);
        }
    }
    for (const std::size_t item : largest_first(stowage.front())) {
        for (auto units = std::llround(left_over[item]); units > 0; --units) {
            const auto excess = [&](std::size_t set) {
                Usage load = split.loads[set];
                add_units(load, stowage[set][item].usage, 1);
                return stowage[set][item].allowed ? std::ranges::max(load) - vehicles[set] : infinity;
            };
            std::size_t set = 0;
            for (std::size_t other = 1; other < stowage.size(); ++other)
                set = excess(other) < excess(set) ? other : set;
            ++split.units[set][item];
            add_units(split.loads[set], stowage[set][item].usage, 1);
        }
    }
    return split;
}

double vehicles_of(std::span<const Bin> bins) {
    double vehicles = 0;
    for (const Bin& bin : bins) vehicles += bin.count;
    return vehicles;
}

std::vector<double> units_in(std::span<const Bin> bins, std::size_t items) {
    std::vector<double> units(items);
    for (const Bin& bin : bins) {
        for (std::size_t item = 0; item < items; ++item) units[item] += bin.count * bin.units[item];
    }
    return units;
}

std::vector<Bin> take_bins(std::vector<Bin>& bins, double count) {
    std::vector<Bin> taken;
    while (count > 0 && !bins.empty()) {
        const double part = std::min(count, bins.back().count);
        taken.push_back({part, bins.back().units});
        count -= part;
        if ((bins.back().count -= part) == 0) bins.pop_back();
    }
    return taken;
}

std::vector<Bin> pack(std::span<const Stowage> stowage, std::vector<double> quantities) {
    const std::vector<std::size_t> order = largest_first(stowage);
    std::vector<Bin> bins;
    while (std::ranges::max(quantities) > 0) {
        Bin bin{infinity, std::vector<double>(quantities.size())};
        Usage load{};
        for (const std::size_t item : order) {
            const double fitting = std::max(units_that_fit(stowage[item].usage, load), load == Usage{} ? 1.0 : 0.0);
            bin.units[item] = std::min(quantities[item], fitting);
            add_units(load, stowage[item].usage, bin.units[item]);
            if (bin.units[item] > 0) bin.count = std::min(bin.count, std::floor(quantities[item] / bin.units[item]));
        }
        for (const std::size_t item : order) quantities[item] -= bin.count * bin.units[item];
        bins.push_back(std::move(bin));
    }
    return bins;
}

}  // namespace muster
