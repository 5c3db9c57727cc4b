#pragma once

#include <vector>

#include "muster/network/timetable.hpp"

namespace muster::grid {

/// Routes, times and loadings for all convoys. Nothing says that there are vehicles for them.
struct Sketch {
    /// What a convoy needs of the family of an asset, on the move that ends in this period.
    struct Vehicles {
        Period arrival = 0;
        AssetId asset;
        double count = 0;
    };

    Timetable timetable;
    Table<ComponentId, std::vector<Vehicles>> vehicles;
};

}  // namespace muster::grid
