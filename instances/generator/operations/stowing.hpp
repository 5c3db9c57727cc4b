#pragma once

#include <vector>

#include "muster/instances/problem.hpp"

namespace muster::generator {

/// Units of one of a convoy's items.
struct Lot {
    int convoy = 0, item = 0;
    double quantity = 0;
};

/// One loaded vehicle.
struct Vehicle {
    AssetId asset;
    double weight = 0, volume = 0, seats = 0;  ///< In use.
    std::vector<Lot> lots{};
};

/// Puts a convoy's units into vehicles by first fit. What finds no room there goes into more vehicles, of the first of
/// `spares` that can hold it. Returns false if units are left over; the vehicles are then of no use.
bool stow(const Problem& problem, int convoy, const std::vector<Item>& items, const std::vector<AssetId>& spares,
          std::vector<Vehicle>& vehicles);

}  // namespace muster::generator
