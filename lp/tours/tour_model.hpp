#pragma once

#include <optional>
#include <span>
#include <vector>

#include "muster/lp/legs/leg_model.hpp"
#include "muster/lp/tours/tuning.hpp"
#include "muster/network/empty_runs.hpp"

namespace muster::tours {

using legs::Domain;
using legs::Event;
using legs::LegId;
using legs::StopId;

/// A vehicle's run over one leg.
struct Stint {
    int carriage = 0;     ///< Of the leg model. Past those come the escorts.
    Period approach = 0;  ///< The periods of the empty run before it.

    bool operator==(const Stint&) const = default;
};

/// A vehicle's whole day: out of its pool and over some legs. Its cost leaves out the fixed cost.
struct Tour {
    AssetId asset;
    double cost = 0;
    std::span<const Stint> stints;
};

/// Tours, in two flat arrays.
class TourList {
public:
    [[nodiscard]] int size() const { return static_cast<int>(heads_.size()); }
    /// Good until the next add().
    [[nodiscard]] Tour operator[](int index) const {
        const int first = index > 0 ? heads_[index - 1].end : 0;
        return {heads_[index].asset, heads_[index].cost, std::span(stints_).subspan(first, heads_[index].end - first)};
    }
    void add(const Tour& tour) {
        stints_.insert(stints_.end(), tour.stints.begin(), tour.stints.end());
        heads_.push_back({tour.asset, static_cast<int>(stints_.size()), tour.cost});
    }
    [[nodiscard]] std::size_t bytes() const {
        return sizeof(Head) * heads_.capacity() + sizeof(Stint) * stints_.capacity();
    }

private:
    struct Head {
        AssetId asset;
        int end;
        double cost;
    };
    std::vector<Head> heads_;
    std::vector<Stint> stints_;
};

/// An *escort* is a vehicle that a convoy needs only from its departure until it joins another, or from their parting
/// until its arrival.
enum class Escort { out, in };

/// Every row that a tree node's LP of tours can have, and every column but the tours. Costs are in LP units.
///
/// It is a leg model without its handovers and running costs. In their place, a row for each carriage says that the
/// tours of a family's assets bring the vehicles which its loads need. Each tour pays its own asset's prices.
struct TourModel {
    /// Incomplete, and not to be used, if a stop was requested. `source` must be feasible, and outlive it.
    TourModel(const legs::LegModel& source, const StopToken& stop_token);

    /// Whether the tables of a tree node, by place and period, are of a reasonable size.
    static bool suits(const legs::LegModel& source);

    struct Pool {
        int home = 0;  ///< A place.
        Period ready = 0;
        legs::EmptyRuns empty_runs;
        std::optional<legs::EmptyRuns> escort_runs{};  ///< The same at loaded costs.
    };

    [[nodiscard]] const legs::LegNetwork& network() const { return leg_model.network; }
    [[nodiscard]] const legs::Leg& leg_of(int carriage) const {
        return network()
            .legs[leg_model.carriages[is_escort(carriage) ? escorted[escort_index(carriage) / 2] : carriage].leg];
    }
    [[nodiscard]] double loaded_cost(AssetId asset, int carriage) const;
    [[nodiscard]] int leg_model_column(int column) const { return leg_model.drawn_column(AssetId(0)) + column; }
    [[nodiscard]] int cover_row(int carriage) const {
        return first_cover_row + (is_escort(carriage) ? whole_legs() + escort_index(carriage) : carriage);
    }
    [[nodiscard]] int whole_legs() const { return static_cast<int>(leg_model.carriages.size()); }
    [[nodiscard]] int all_carriages() const { return whole_legs() + 2 * places * static_cast<int>(escorted.size()); }
    [[nodiscard]] bool is_escort(int carriage) const { return carriage >= whole_legs(); }
    [[nodiscard]] int escort_index(int carriage) const { return (carriage - whole_legs()) / places; }
    /// The escort of a carriage among `escorted` to a place, or from it. Those of all places have one row.
    [[nodiscard]] int escort_of(int carriage, Escort way, int place) const;
    /// That a convoy leaves this stop. It holds only where the stop is certain.
    [[nodiscard]] int visit_row(StopId stop) const { return network().stops[stop].departure - 1; }

    const legs::LegModel& leg_model;
    TourTuning tuning{leg_model.techniques.tuner};
    LinearProgram program;

    int first_cover_row = 0;
    int places = 0;  ///< The nodes with a stop or a pool. With escorts, all nodes in their order.
    Table<StopId, int> place_of;
    Table<AssetId, Pool> pools;
    Table<LegId, Period> first_start;            ///< Before this, too few vehicles can have come from their pools.
    Table<AssetId, std::vector<int>> carriages;  ///< By leader.
    std::vector<int> escorted;                   ///< The carriages that have escorts, in order.
    Table<legs::EncounterId, std::vector<int>> credited;  ///< Those of them that each encounter gives credits.
};

}  // namespace muster::tours
