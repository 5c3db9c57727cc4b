#include "muster/lp/legs/leg_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/lp/handovers/crowding.hpp"
#include "muster/lp/legs/leg_columns.hpp"
#include "muster/lp/legs/open_columns.hpp"
#include "muster/network/empty_runs.hpp"

namespace muster::legs {
namespace {

/// Equation (3). Without a count, no plan draws more than all its legs could need.
double most_drawn(const LegModel& model, AssetId asset) {
    double most = 1;
    for (const ComponentId convoy : model.network.convoys.ids()) {
        most += model.network.greatest_need[convoy][asset] * model.network.convoys[convoy].stops();
    }
    return std::min(std::ceil(most), model.problem().assets[asset].count);
}

void add_skip_columns(LegModel& model) {
    for (const ConvoyStop& stop : model.network.stops) {
        std::vector<Entry> entries;
        for (const Event event : {stop.arrival, stop.departure}) {
            if (event != no_event) entries.push_back({ModelRows::route_row(event), 1});
        }
        model.program.add_column(0, 0, 2, entries);
    }
}

void add_drawn_columns(LegModel& model, ModelRows& rows) {
    for (const AssetId asset : model.problem().assets.ids()) {
        std::vector<Entry> entries{{rows.vehicle_row(asset, time_zero), 1}};
        for (const auto* fleet_rows : {&rows.fleet_rows, &rows.lenders_fleet_rows}) {
            for (const auto& [key, row] : *fleet_rows) {
                if (key.first == model.families.leader(asset)) entries.push_back({row, 1});
            }
        }
        for (const auto& [key, row] : rows.pattern_fleet_rows) {
            if (key.first == model.loaded_alike.leader(asset)) entries.push_back({row, 1});
        }
        const double cost = model.transport().scaled(model.problem().assets[asset].fixed_cost);
        model.program.add_column(cost, 0, most_drawn(model, asset), entries);
    }
}

/// Adds the ways of empty vehicles to the departures.
class HandoverBuilder {
public:
    HandoverBuilder(LegModel& model, ModelRows& rows, const StopToken& stop_token)
        : model_(model), network_(model.network), rows_(rows), open_(model, model.root), stop_token_(stop_token) {
        for (const Component& component : model.problem().components)
            last_arrival_ = std::max(last_arrival_, component.latest_arrival);
    }

    /// A draw still knows its pool, and so pays that pool's own prices.
    void add_draws(AssetId pool) {
        const Asset& asset = model_.problem().assets[pool];
        const AssetId leader = model_.families.leader(pool);
        const EmptyRunFinder finder(model_.transport(), pool, [&](ArcId arc) {
            return model_.transport().scaled(model_.transport().passages[arc][pool].empty_cost);
        });
        const Source source{time_zero, rows_.vehicle_row(pool, time_zero), asset.ready, model_.families.rebate(pool)};
        add_from(asset.location, {source}, leader, finder);
    }

    void add_handovers(AssetId leader) {
        std::map<NodeId, std::vector<Source>> sources;
        for (const ConvoyStop& at : network_.stops) {
            if (at.arrival != no_event && rows_.has_vehicles(leader, at.arrival))
                sources[at.node].push_back({at.arrival, rows_.vehicle_row(leader, at.arrival)});
        }
        const EmptyRunFinder finder(model_.transport(), leader,
                                    [&](ArcId arc) { return model_.families.empty_cost(arc, leader); });
        for (const auto& [node, arrivals] : sources) add_from(node, arrivals, leader, finder);
    }

private:
    struct Source {
        Event event;
        int row;
        Period wait = 0;
        double rebate = 0;
    };

    void add_from(NodeId node, const std::vector<Source>& sources, AssetId asset, const EmptyRunFinder& finder) {
        auto paths = finder.from(node, stop_token_, &model_.path_work);
        if (stop_token_.requested()) return;
        Table<NodeId, std::vector<const Path*>> stored(paths.size());
        for (const ConvoyStop& at : network_.stops) {
            if (at.departure == no_event || !rows_.has_vehicles(asset, at.departure)) continue;
            for (Path& path : std::exchange(paths[at.node], {})) {
                stored[at.node].push_back(&model_.path_store.emplace_back(std::move(path)));
            }
            for (const Source& from : sources) add(asset, from, at, stored[at.node]);
        }
    }

    void add(AssetId asset, const Source& from, const ConvoyStop& to, const std::vector<const Path*>& paths) {
        const double most = 2 * network_.greatest_need[to.convoy][asset];
        for (std::size_t k = 0; k < paths.size(); ++k) {
            const Period time = from.wait + paths[k]->time;
            const Period cheaper_from =
                k + 1 < paths.size() ? from.wait + paths[k + 1]->time : model_.problem().horizon;
            const Handover handover{asset, {from.event, to.departure, time}, cheaper_from, paths[k]};
            if (!open_.allows(handover)) continue;
            const Period in_service = last_arrival_ - std::max(time, model_.root.times().earliest(to.departure));
            const std::array entries{Entry{from.row, -1}, Entry{rows_.vehicle_row(asset, to.departure), 1}};
            model_.program.add_column(paths[k]->prices.front() - from.rebate * in_service, 0, most, entries);
            model_.handovers.push_back(handover);
            if (from.event == time_zero && k == 0) model_.first_draws.push_back(handover.timing);
        }
    }

    LegModel& model_;
    const LegNetwork& network_;
    ModelRows& rows_;
    OpenColumns open_;
    const StopToken& stop_token_;
    Period last_arrival_ = 0;
};

/// Rule 9 on a shared asset: the sums of rule 8 run over all the convoys that start an arc together.
void add_loans(LegModel& model, const ModelRows& rows) {
    for (const MeetingId meeting : model.network.meetings.ids()) {
        if (!model.root.open(meeting)) continue;
        const auto [one, other] = model.network.meetings[meeting];
        for (const Carrier& carrier : model.network.legs[one].carriers) {
            for (int d = 0; d < dimensions; ++d) {
                const auto mine = rows.lending_rows.find({one, carrier.asset, d});
                const auto theirs = rows.lending_rows.find({other, carrier.asset, d});
                if (mine == rows.lending_rows.end() || theirs == rows.lending_rows.end()) continue;
                for (const auto& [borrower, lender] : {std::pair{mine, theirs}, std::pair{theirs, mine}}) {
                    const ComponentId convoy =
                        model.network.convoy_of(model.network.legs[std::get<0>(borrower->first)]);
                    const std::array entries{Entry{borrower->second, -1}, Entry{lender->second, 1}};
                    model.program.add_column(0, 0, 2 * model.network.greatest_need[convoy][carrier.asset], entries);
                    model.loans.push_back({meeting, carrier.asset, borrower->second, lender->second});
                }
            }
        }
    }
}

/// Pooling saves a convoy no more room than those whom it meets leave idle. Each of them may give the same room to
/// several, one after the other.
void add_credits(LegModel& model, const ModelRows& rows) {
    for (const EncounterId id : model.network.encounters.ids()) {
        if (rows.credits.empty() || !model.root.open(id)) continue;
        const auto credit = [&](LegId giver, LegId taker) {
            for (auto idle = rows.idle_columns.lower_bound({giver, AssetId(0), 0});
                 idle != rows.idle_columns.end() && std::get<0>(idle->first) == giver; ++idle) {
                const auto [leg, asset, dimension] = idle->first;
                if (const auto taken = rows.credits.find({taker, asset, dimension}); taken != rows.credits.end())
                    model.leg_columns[idle->second - model.first_leg_column()]
                        .credits.emplace_back(taken->second)
                        .encounter = id;
            }
        };
        for (const LegId one : model.network.encounters[id].legs[0]) {
            for (const LegId other : model.network.encounters[id].legs[1]) {
                credit(one, other);
                credit(other, one);
            }
        }
    }
}

void describe_assets(LegModel& model) {
    const Problem& problem = model.problem();
    Table<AssetId, double> dearest_leg(problem.assets.size(), 0);

    for (const Leg& leg : model.network.legs) {
        for (const Carrier& carrier : leg.carriers) {
            dearest_leg[carrier.asset] = std::max(dearest_leg[carrier.asset], carrier.cost);
        }
    }
    for (const AssetId asset : problem.assets.ids()) {
        model.worth.push_back(1 + dearest_leg[asset] + model.transport().scaled(problem.assets[asset].fixed_cost));
    }
}

}  // namespace

LegModel::LegModel(Domain domain, bool possible, Families assets, bool exact_flows, PatternStore& store,
                   const Techniques& switches, const StopToken& stop_token)
    : techniques(switches),
      network(domain.network()),
      families(std::move(assets)),
      loaded_alike(network, Families::Merge::all),
      by_asset(exact_flows),
      patterns(store),
      root(std::move(domain)),
      feasible(possible) {
    if (!feasible || stop_token.requested()) return;
    ModelRows rows(*this);
    add_fleet_rows(*this, rows);
    add_skip_columns(*this);
    add_drawn_columns(*this, rows);
    add_leg_columns(*this, rows, stop_token);
    HandoverBuilder empty_runs(*this, rows, stop_token);
    for (const AssetId asset : problem().assets.ids()) {
        empty_runs.add_draws(asset);
        if (families.leader(asset) == asset) empty_runs.add_handovers(asset);
    }
    add_loans(*this, rows);
    add_credits(*this, rows);
    if (by_asset && techniques.capacity_rows) add_exits(*this, rows);
    describe_assets(*this);
    constexpr double large_entry = 1e4;
    well_scaled = std::ranges::all_of(program.value, [](double entry) { return std::abs(entry) < large_entry; });
}

double LegModel::vehicles_in(const LegColumn& column, AssetId asset) const {
    for (std::size_t k = 0; column.pattern != nullptr && k < column.pattern->size(); ++k) {
        if ((*classes[column.leg])[k].assets.front() == asset) return (*column.pattern)[k];
    }
    return 0;
}

std::vector<int> carriages_of(const LegModel& model, LegId leg) {
    const auto first = std::ranges::lower_bound(model.carriages, leg, {}, &Carriage::leg);
    std::vector<int> indices(std::ranges::upper_bound(model.carriages, leg, {}, &Carriage::leg) - first);
    std::iota(indices.begin(), indices.end(), static_cast<int>(first - model.carriages.begin()));
    return indices;
}

}  // namespace muster::legs
