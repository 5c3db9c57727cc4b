#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"
#include "muster/lp/legs/families.hpp"
#include "muster/lp/legs/loading.hpp"
#include "muster/lp/legs/techniques.hpp"
#include "muster/lp/legs/tuning.hpp"
#include "muster/network/domain.hpp"

namespace muster::legs {

/// The vehicles of one asset on one leg.
struct Carriage {
    LegId leg;
    AssetId asset;
    std::vector<Entry> columns{};  ///< The vehicles that one unit of each column stands for.
    int spared_column = -1;        ///< The vehicles that pooling spares it, if there is such a column.
};

/// While an encounter is open, a column of idle room counts in this load row of the other convoy.
struct Credit {
    EncounterId encounter;
    int row = 0;
    int carriage = 0;  ///< Whose row it is.
};

/// A column that belongs to a leg: a loading pattern, a share of an item, a number of vehicles, or their idle room.
struct LegColumn {
    LegId leg;
    bool takes_leg = false;  ///< These columns add up to the leg's z.
    /// Needs fewer vehicles than the convoy would alone, and so is open only while it may meet another.
    bool counts_on_pooling = false;
    const std::vector<Share>* shares = nullptr;
    const std::vector<double>* pattern = nullptr;  ///< With whole vehicles: how many of each class.
    std::vector<Entry> carriages{};
    std::vector<Credit> credits{};  ///< Entries of -1 that are not in the program, since they come and go.
};

/// Empty vehicles go to a departure: from an arrival, or from their pool if `timing.first` is time zero.
struct Handover {
    AssetId asset;  ///< The leader of their family.
    Timing timing;
    Period cheaper_from = 0;  ///< Given this much time, another handover does the same for less.
    const Path* path = nullptr;
};

/// Spare room in one dimension, lent between the two convoys of a meeting.
struct Loan {
    MeetingId meeting;
    AssetId asset;
    int borrower_row = 0, lender_row = 0;
};

/// Vehicles that have made their last loaded run, and leave its stop to make room. It pays the cheapest way out.
struct Exit {
    AssetId asset;
    Event arrival = no_event;
};

/// Every row and column that a tree node's LP can have. Time is not in it.
///
/// Columns, in order: one per stop, that it is skipped; one per asset, the vehicles drawn; the legs'; the handovers;
/// the loans; the exits. Those up to the vehicles drawn are the same in all models of one network.
struct LegModel {
    /// Incomplete, and not to be used, if a stop was requested.
    /// `domain` has been propagated, and `possible` is what that said.
    LegModel(Domain domain, bool possible, Families assets, bool exact_flows, PatternStore& store,
             const Techniques& switches, const StopToken& stop_token);
    LegModel(const LegModel&) = delete;
    LegModel& operator=(const LegModel&) = delete;

    [[nodiscard]] const Problem& problem() const { return network.problem(); }
    [[nodiscard]] const Transport& transport() const { return *network.transport; }
    [[nodiscard]] int drawn_column(AssetId asset) const { return network.stops.count() + asset.index; }
    [[nodiscard]] int first_leg_column() const { return drawn_column(AssetId(problem().assets.count())); }
    [[nodiscard]] int first_handover() const { return first_leg_column() + static_cast<int>(leg_columns.size()); }
    [[nodiscard]] int first_loan() const { return first_handover() + static_cast<int>(handovers.size()); }
    [[nodiscard]] int first_exit() const { return first_loan() + static_cast<int>(loans.size()); }
    [[nodiscard]] const LegColumn& leg_column(int column) const { return leg_columns[column - first_leg_column()]; }
    [[nodiscard]] const Handover& handover(int column) const { return handovers[column - first_handover()]; }
    [[nodiscard]] const Loan& loan(int column) const { return loans[column - first_loan()]; }

    /// The vehicles of the class that `asset` leads, in a column's whole pattern. 0 if there is no such class or
    /// pattern.
    [[nodiscard]] double vehicles_in(const LegColumn& column, AssetId asset) const;

    Techniques techniques;
    LegTuning tuning{techniques.tuner};
    const LegNetwork& network;
    Families families;
    Families loaded_alike;  ///< The classes of whole patterns, the same in all models of a network.
    bool by_asset;  ///< Its solutions can be written out as plans. With whole vehicles, each carriage has one column.
    PatternStore& patterns;
    Domain root;
    bool feasible;  ///< False if propagation alone rules out every plan. The model is then empty.

    LinearProgram program;
    std::vector<int> vehicle_rows;  ///< Those at events other than time zero.
    std::vector<int> pool_rows;     ///< By asset.
    bool well_scaled = true;        ///< No entry is so far from 1 that CLP has to scale.
    std::vector<LegColumn> leg_columns;
    std::vector<Handover> handovers;
    std::vector<Loan> loans;
    std::vector<Exit> exits;          ///< Only in the model by asset, and where a stop has a capacity.
    std::vector<Timing> first_draws;  ///< The soonest that each pool reaches each departure.
    std::vector<Carriage> carriages;
    Table<LegId, const std::vector<VehicleClass>*> classes;  ///< Of a leg's whole patterns, or else of its shares.
    Table<AssetId, double>
        worth;  ///< What a vehicle costs in all, roughly, in LP units. It weighs flows for branching.

    /// What the pointers above point to.
    std::deque<std::vector<VehicleClass>> class_store;
    std::deque<std::vector<Share>> share_store;
    std::deque<std::vector<double>> pattern_store;
    std::deque<Path> path_store;

    PathWork path_work;  ///< Of finding the handovers' paths.
};

/// The indices of an open leg's carriages.
std::vector<int> carriages_of(const LegModel& model, LegId leg);

}  // namespace muster::legs
