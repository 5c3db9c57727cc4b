#pragma once

#include <cstddef>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "muster/lp/dpm/free_runs.hpp"
#include "muster/lp/dpm/model.hpp"

namespace muster::dpm {

/// One link of one convoy, with its columns.
struct Site {
    ComponentId convoy;
    const Link& link;
    const LinkColumns& columns;

    [[nodiscard]] Entry y() const { return {columns.y, 1}; }
    [[nodiscard]] Label label(std::string_view family, AssetId asset = {}, int item = -1) const;
    /// The labels of rows at its two ends.
    [[nodiscard]] Label tail(std::string_view family, AssetId asset = {}, int item = -1) const;
    [[nodiscard]] Label head(std::string_view family, AssetId asset = {}, int item = -1) const;
};

/// A model while it is built. Its columns come first, then each family of equations adds its rows.
struct Builder {
    Builder(Model& target, const StopToken& token);

    /// Calls `visit` with every Site, and with those on which a convoy is aboard vehicles.
    template <class Visit>
    void each_link(Visit visit) const {
        for (const ComponentId convoy : problem.components.ids()) {
            const std::vector<Link>& links = model.routes.convoys[convoy].links;
            for (std::size_t index = 0; index < links.size(); ++index)
                visit(Site{convoy, links[index], model.links[convoy][index]});
        }
    }
    template <class Visit>
    void each_ride(Visit visit) const {
        each_link([&](const Site& site) {
            if (site.link.loading != nullptr) visit(site);
        });
    }

    /// Index -1 where DPM-REL does not follow the item.
    [[nodiscard]] Entry share(const Site& site, int item_load) const {
        return model.shares[site.columns.shares + item_load];
    }
    /// The column of the convoy's own vehicles; -1 if they are shared, or are just what the load needs.
    [[nodiscard]] int own_vehicles(const Site& site, const AssetLoad& asset_load) const;
    /// The column of the shared vehicles that run or wait beside the convoy.
    [[nodiscard]] int shared_vehicles(const Site& site, AssetId asset) const;
    /// Adds to a row the vehicles that the load fills in one dimension.
    void add_load(int row, const Site& site, const AssetLoad& asset_load, int dimension, double factor);
    /// The convoy's own vehicles as a sum of columns. On a shared asset, those that it fills in `dimension`.
    /// The answer lasts until the next call.
    const std::vector<Entry>& vehicle_terms(const Site& site, const AssetLoad& asset_load, int dimension = 0);
    void add_vehicles(int row, const Site& site, const AssetLoad& asset_load, double factor, int dimension = 0);

    Model& model;
    const Setting& setting;
    const Problem& problem;
    const StopToken& stop_token;
    Draft draft;
    Table<AssetId, int> drawn;                                 ///< The column of all draws, or -1.
    Table<ComponentId, int> dropped;                           ///< The column that leaves a convoy behind, or -1.
    std::unordered_map<Label, int, LabelHash> shared_columns;  ///< TF and IV of the shared assets.

private:
    std::vector<Entry> terms_;
};

// columns.cpp: the variables, with their bounds (23) and with no stay at a junction (24).
void add_convoy_columns(Builder& builder);
void add_vehicle_columns(Builder& builder);

// equations.cpp, named for the paper's numbers.
void add_objective_1(Builder& builder);
void add_pools_2_3(Builder& builder);
void add_vehicle_balance_4(Builder& builder);
void add_node_capacities_5_6(Builder& builder);
void add_arc_capacities(Builder& builder);
void add_coupling_7_12(Builder& builder);
void add_convoy_balance_13_17(Builder& builder);
void add_item_balance_18_19(Builder& builder);
void add_unity_20_21(Builder& builder);
void add_precedence_22(Builder& builder);
void add_own_vehicles_25(Builder& builder);

// valid_rows.cpp: not part of the definition, but kept by some optimal plan.
void add_route_tallies(Builder& builder);
void add_fleet_rows(Builder& builder);
void add_room_rows(Builder& builder);
void add_loads_by_counts(Builder& builder);
void add_whole_vehicle_rows(Builder& builder);

}  // namespace muster::dpm
