#include "muster/lp/packing/cargo.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::packing {

std::vector<double> Cargo::taken_by(std::size_t vehicle_class) const {
    std::vector<double> units = quantities;
    for (std::size_t item = 0; item < items(); ++item) units[item] *= stowage[vehicle_class][item].allowed ? 1 : 0;
    return units;
}

Cargo cargo_of(const Transport& transport, std::span<const ComponentId> convoys, std::span<const AssetId> assets,
               std::span<const ComponentId> owners) {
    Cargo cargo{std::vector<std::vector<Stowage>>(assets.size()), {}};
    for (const ComponentId convoy : convoys) {
        const std::vector<Item>& items = transport.problem.components[convoy].items;
        for (std::size_t item = 0; item < items.size(); ++item) {
            cargo.quantities.push_back(items[item].quantity);
            for (std::size_t k = 0; k < assets.size(); ++k) {
                const bool open = owners.empty() || owners[k] == ComponentId() || owners[k] == convoy;
                cargo.stowage[k].push_back(open ? transport.stowage[convoy][item][assets[k]] : Stowage{});
            }
        }
    }
    return cargo;
}

void add_bin(std::vector<Bin>& bins, Bin bin) {
    if (bin.count == 0 || std::ranges::max(bin.units) == 0) return;
    const auto same = std::ranges::find(bins, bin.units, &Bin::units);
    if (same == bins.end()) return bins.push_back(std::move(bin));
    same->count += bin.count;
}

Fill summed_fill(const Cargo& cargo, std::vector<std::vector<double>> units) {
    Fill fill{{}, std::move(units)};
    for (std::size_t k = 0; k < cargo.classes(); ++k)
        fill.vehicles.push_back(whole_vehicles_for(std::ranges::max(load_of(cargo.stowage[k], fill.units[k]))));
    return fill;
}

Fill packed_fill(const Cargo& cargo, std::vector<std::vector<Bin>> bins) {
    Fill fill{{}, {}, std::move(bins)};
    for (const std::vector<Bin>& of_class : fill.bins) {
        fill.vehicles.push_back(vehicles_of(of_class));
        fill.units.push_back(units_in(of_class, cargo.items()));
    }
    return fill;
}

void Answer::offer(const Question& question, Fill other) {
    for (std::size_t k = 0; k < question.cargo.classes(); ++k) {
        if (k != question.sought && other.vehicles[k] > question.counts[k]) return;
    }
    if (other.vehicles[question.sought] < found(question)) fill = std::move(other);
}

void Answer::raise(double bound) {
    least = std::max(least, std::ceil(bound * (1 - tolerance::cost) - tolerance::cost));
}

}  // namespace muster::packing
