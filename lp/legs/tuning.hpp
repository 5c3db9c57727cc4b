#pragma once

#include "muster/support/tuner.hpp"

namespace muster::legs {

/// Which form the loading of a leg takes in the model.
struct LegTuning {
    Tuner tune{};

    // That form needs no rows at all.
    int most_direct_columns = tune("legs.most-direct-columns", 64, 0, 100'000,
                                   "Up to so many, a leg has a column for each pattern and choice of assets");
    // Rows for items bound pooling better than patterns do.
    int most_shares = tune("legs.most-shares", 12, 0, 100'000,
                           "Up to so many items times classes, a leg that may pool half way has a row for each item");
    double frontier_points = tune("legs.frontier-points", 2e5, 0, 1e9,
                                  "Counts of whole vehicles that the patterns of all legs together may try");
    double unknown_saving = tune("legs.unknown-saving", 0.1, 0.001, 1,
                                 "Share of a leg's cost that branching expects pooling to save, where no row tells");
};

}  // namespace muster::legs
