#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "muster/lp/legs/leg_model.hpp"
#include "muster/lp/sharing/pooling.hpp"

namespace muster::legs {

/// The rows that tie the parts of a leg model together, while it is being built.
class ModelRows {
public:
    explicit ModelRows(LegModel& model)
        : sharing(study_sharing(model.root, model.tuning)),
          model_(model),
          vehicle_rows_(model.problem().assets.size()) {
        // Equations (13)-(17), summed over time: a stop is entered and left once, or skipped.
        for (int row = 1; row < model.network.events(); ++row) model.program.add_row(1, 1);
        for (auto& rows : vehicle_rows_) {
            rows.assign(model.network.events(), absent);
            rows[time_zero] = model.pool_rows.emplace_back(model.program.add_row(0, infinity));
        }
    }

    static constexpr int absent = -1;

    [[nodiscard]] static int route_row(Event event) { return event - 1; }

    /// Equations (2)-(4): vehicles that come to an event, less those that leave it. Only at a departure must all leave.
    int vehicle_row(AssetId asset, Event event) {
        int& row = vehicle_rows_[asset][event];
        if (row == absent) {
            const bool departure = model_.network.stops[model_.network.stop_of[event]].departure == event;
            row = model_.vehicle_rows.emplace_back(model_.program.add_row(0, departure ? 0 : infinity));
        }
        return row;
    }
    [[nodiscard]] bool has_vehicles(AssetId asset, Event event) const { return vehicle_rows_[asset][event] != absent; }

    Table<AssetId, SharedAsset> sharing;
    /// Vehicles drawn, less those that a convoy would need alone on leaving a stop. Only for relaxed pooling.
    std::map<std::pair<AssetId, StopId>, int> fleet_rows;
    /// The same where room is lent, for the items that have no other asset. Without them, a vehicle could run one
    /// convoy's leg and then another's, and lend itself the room.
    std::map<std::pair<AssetId, StopId>, int> lenders_fleet_rows;
    /// With whole vehicles, for legs on which convoys may share: the vehicles drawn of a class, less those of the
    /// pattern.
    std::map<std::pair<AssetId, StopId>, int> pattern_fleet_rows;
    /// The rows of rule 8 into which other convoys may lend room, by leg, asset and dimension.
    std::map<std::tuple<LegId, AssetId, int>, int> lending_rows;
    /// Where convoys may meet half way: the credits that a leg can take, and the columns of idle room that give them.
    std::map<std::tuple<LegId, AssetId, int>, Credit> credits;
    std::map<std::tuple<LegId, AssetId, int>, int> idle_columns;

private:
    LegModel& model_;
    Table<AssetId, std::vector<int>> vehicle_rows_;
};

}  // namespace muster::legs
