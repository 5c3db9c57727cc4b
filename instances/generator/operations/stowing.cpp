#include "muster/instances/generator/operations/stowing.hpp"

#include <algorithm>
#include <cmath>

namespace muster::generator {
namespace {

/// Loads as much of a lot as fits, and returns how many units that was.
double load_into(const Problem& problem, const Item& item, Lot lot, Vehicle& vehicle) {
    const Asset& asset = problem.assets[vehicle.asset];
    if (asset.carries == (item.pax ? Carries::cargo : Carries::pax)) return 0;
    const bool among_cargo = item.pax && asset.carries == Carries::mix;
    const double weight = among_cargo ? problem.pax_weight : item.weight;
    const double volume = among_cargo ? asset.pax_volume : item.volume;
    const double seats = item.pax ? 1 : 0;
    const auto limit = [&](double each, double room) {
        if (each > 0) lot.quantity = std::min(lot.quantity, std::floor(room / each));
    };
    limit(weight, asset.weight_cap - vehicle.weight);
    limit(volume, asset.volume_cap - vehicle.volume);
    limit(seats, asset.seats - vehicle.seats);
    if (lot.quantity <= 0) return 0;
    vehicle.weight += lot.quantity * weight;
    vehicle.volume += lot.quantity * volume;
    vehicle.seats += lot.quantity * seats;
    vehicle.lots.push_back(lot);
    return lot.quantity;
}

}  // namespace

bool stow(const Problem& problem, int convoy, const std::vector<Item>& items, const std::vector<AssetId>& spares,
          std::vector<Vehicle>& vehicles) {
    int position = 0;
    for (const Item& item : items) {
        Lot rest{convoy, position++, item.quantity};
        for (Vehicle& vehicle : vehicles) rest.quantity -= load_into(problem, item, rest, vehicle);
        for (auto spare = spares.begin(); rest.quantity > 0 && spare != spares.end();) {
            Vehicle vehicle{*spare};
            rest.quantity -= load_into(problem, item, rest, vehicle);
            if (vehicle.lots.empty()) {
                ++spare;
            } else {
                vehicles.push_back(std::move(vehicle));
            }
        }
        if (rest.quantity > 0) return false;
    }
    return true;
}

}  // namespace muster::generator
