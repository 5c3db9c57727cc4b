#pragma once

#include <vector>

#include "muster/lp/legs/model_rows.hpp"
#include "muster/lp/sharing/pooling.hpp"

namespace muster::legs {

/// A convoy's ways to load one set of assets.
struct Loading {
    struct Corner {
        std::vector<double> vehicles;
        const std::vector<Share>* shares;
        bool counts_on_pooling;
        const std::vector<double>* whole = nullptr;  ///< The same vehicles, if they are whole. It then has no shares.
    };
    const std::vector<VehicleClass>* classes = nullptr;
    std::vector<Corner> corners;
};

/// A leg, and the model that its rows and columns go into, in one of the three forms below.
struct LegSite {
    LegModel& model;
    ModelRows& rows;
    LegId id;
    const Leg& leg;  ///< With the carriers that the model has.
};

/// A column for each pattern and each choice of one asset from every class.
void add_direct(const LegSite& site, const Loading& loading);

/// A column for each pattern and for each asset, and a row for each class.
void add_by_class(const LegSite& site, const Loading& loading);

/// Equations (7)-(12) and (20), (21) as they stand: a share of each item on each asset. No two assets form a class.
/// With `whole` patterns, the fleet must hold one of them, and so must the convoy's own vehicles unless it can share.
void add_by_item(const LegSite& site, const Loading& loading, const Loading* whole = nullptr);

}  // namespace muster::legs
