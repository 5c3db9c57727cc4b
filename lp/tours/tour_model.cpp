#include "muster/lp/tours/tour_model.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "muster/support/tolerances.hpp"

namespace muster::tours {
namespace {

/// The leg model has a row for each arrival and each departure, and a column to skip a stop. Here the arrival's row
/// says that the convoy leaves as often as it comes, which keeps the LP smaller.
void add_route_entries(const TourModel& model, const legs::Leg& leg, std::vector<Entry>& entries) {
    const legs::ConvoyStop& from = model.network().stops[leg.from];
    const legs::ConvoyStop& to = model.network().stops[leg.to];
    entries.push_back({model.visit_row(leg.from), 1});
    if (from.arrival != legs::no_event) entries.push_back({from.arrival - 1, -1});
    if (to.departure != legs::no_event) entries.push_back({to.arrival - 1, 1});
}

/// The vehicles of one way to load a convoy, by carriage.
using Needs = std::vector<Entry>;

/// The corners of the loadings with which each leg can start. Pooling spares no vehicle there: if another convoy brings
/// it, it is there all the same.
Table<LegId, std::vector<Needs>> starting_needs(const legs::LegModel& model, const StopToken& stop_token) {
    Table<LegId, std::vector<Needs>> needs(model.network.legs.size());
    for (const legs::LegColumn& column : model.leg_columns) {
        if (column.takes_leg && !column.counts_on_pooling) needs[column.leg].push_back(column.carriages);
    }
    // The columns of a leg with rows for its items do not show them.
    for (const LegId leg : needs.ids()) {
        const std::vector<int> carriages = carriages_of(model, leg);
        if (model.network.legs[leg].pooling != legs::Pooling::anywhere || model.problem().variant.whole_vehicles ||
            carriages.empty() || model.classes[leg]->size() != carriages.size())
            continue;
        const std::vector<legs::Pattern> corners = model.patterns.corners(*model.classes[leg], stop_token);
        if (!corners.empty()) needs[leg].clear();
        for (const legs::Pattern& corner : corners) {
            Needs& each = needs[leg].emplace_back();
            for (std::size_t k = 0; k < carriages.size(); ++k) {
                if (corner.vehicles[k] > 0) each.push_back({carriages[k], corner.vehicles[k]});
            }
        }
    }
    return needs;
}

/// Whether the vehicles that can be at a leg's tail by some period might carry a mixture of these loadings. A mixture
/// that fits needs at most all of each family, and so on average over the families too.
bool may_carry(const TourModel& model, std::span<const Needs> loadings, int place, Period time) {
    std::map<AssetId, double> present;
    for (const AssetId asset : model.pools.ids()) {
        const TourModel::Pool& pool = model.pools[asset];
        if (pool.ready + pool.empty_runs.times_to(place)[pool.home] <= time)
            present[model.leg_model.families.leader(asset)] += model.program.upper[asset.index];
    }
    std::set<AssetId> used;
    double least = infinity;
    for (const Needs& loading : loadings) {
        double parts = 0;
        for (const auto& [carriage, vehicles] : loading) {
            const AssetId family = model.leg_model.carriages[carriage].asset;
            parts += vehicles / present[family];
            if (present[family] > 0) used.insert(family);
        }
        least = std::min(least, parts);
    }
    return least <= static_cast<double>(used.size()) + tolerance::integer;
}

void find_first_starts(TourModel& model, const StopToken& stop_token) {
    const Table<LegId, std::vector<Needs>> loadings = starting_needs(model.leg_model, stop_token);
    for (const LegId leg : loadings.ids()) {
        const int place = model.place_of[model.network().legs[leg].from];
        Period& first = model.first_start.emplace_back(may_carry(model, loadings[leg], place, 0) ? 0 : never);
        for (const TourModel::Pool& pool : model.pools) {
            const Period time = pool.ready + pool.empty_runs.times_to(place)[pool.home];
            if (time < first && may_carry(model, loadings[leg], place, time)) first = time;
        }
    }
}

void find_escorted(TourModel& model) {
    if (model.network().problem().nodes.count() > model.tuning.most_escort_nodes) return;
    std::set<std::pair<int, legs::EncounterId>> credits;
    for (const legs::LegColumn& column : model.leg_model.leg_columns) {
        for (const legs::Credit& credit : column.credits) credits.emplace(credit.carriage, credit.encounter);
    }
    if (!credits.empty()) model.credited.resize(model.network().encounters.size());
    for (const auto& [carriage, encounter] : credits) {
        if (model.escorted.empty() || model.escorted.back() != carriage) model.escorted.push_back(carriage);
        model.credited[encounter].push_back(carriage);
    }
}

void add_program(TourModel& model) {
    const legs::LegModel& source = model.leg_model;
    const LinearProgram& all = source.program;
    LinearProgram& program = model.program;
    program.row_lower = all.row_lower;
    program.row_upper = all.row_upper;
    for (const legs::ConvoyStop& stop : source.network.stops) {
        if (stop.arrival != legs::no_event)
            program.row_lower[stop.arrival - 1] = program.row_upper[stop.arrival - 1] = 0;
    }
    model.first_cover_row = program.rows();
    for (std::size_t row = 0; row < source.carriages.size() + 2 * model.escorted.size(); ++row)
        program.add_row(0, infinity);
    std::map<int, int> spared;
    for (const int carriage : model.escorted) spared[source.carriages[carriage].spared_column] = carriage;
    std::vector<char> dropped(all.rows(), 0);
    std::fill_n(dropped.begin(), source.network.events() - 1, 1);
    for (const int row : source.vehicle_rows) dropped[row] = 1;

    std::vector<Entry> entries;
    for (int column = source.drawn_column(AssetId(0)); column < source.first_handover(); ++column) {
        entries.clear();
        for (int k = all.start[column]; k < all.start[column + 1]; ++k) {
            if (dropped[all.row[k]] == 0) entries.push_back({all.row[k], all.value[k]});
        }
        if (column >= source.first_leg_column()) {
            const legs::LegColumn& role = source.leg_column(column);
            if (role.takes_leg) add_route_entries(model, source.network.legs[role.leg], entries);
            for (const auto& [carriage, count] : role.carriages) entries.push_back({model.cover_row(carriage), -count});
        }
        if (const auto found = spared.find(column); found != spared.end()) {
            for (const Escort way : {Escort::out, Escort::in})
                entries.push_back({model.cover_row(model.escort_of(found->second, way, 0)), -1});
        }
        program.add_column(column < source.first_leg_column() ? all.cost[column] : 0, 0, all.upper[column], entries);
    }
}

}  // namespace

TourModel::TourModel(const legs::LegModel& source, const StopToken& stop_token)
    : leg_model(source), carriages(source.problem().assets.size()) {
    find_escorted(*this);
    std::vector<NodeId> nodes;
    for (const NodeId node : source.problem().nodes.ids()) {
        if (!escorted.empty()) nodes.push_back(node);
    }
    const auto place = [&](NodeId node) {
        if (std::ranges::count(nodes, node) == 0) nodes.push_back(node);
        return static_cast<int>(std::ranges::find(nodes, node) - nodes.begin());
    };
    for (const legs::ConvoyStop& stop : network().stops) place_of.push_back(place(stop.node));
    for (const Asset& asset : source.problem().assets) place(asset.location);
    places = static_cast<int>(nodes.size());
    add_program(*this);
    const Transport& transport = source.transport();
    for (const AssetId id : source.problem().assets.ids()) {
        const Asset& asset = source.problem().assets[id];
        const auto cost = [&](ArcId arc) { return transport.scaled(transport.passages[arc][id].empty_cost); };
        pools.push_back({place(asset.location), asset.ready, {transport, id, nodes, cost, stop_token}});
        const auto loaded = [&](ArcId arc) { return transport.scaled(transport.passages[arc][id].loaded_cost); };
        if (!escorted.empty()) pools.back().escort_runs.emplace(transport, id, nodes, loaded, stop_token);
    }
    for (int carriage = 0; carriage < std::ssize(source.carriages); ++carriage)
        carriages[source.carriages[carriage].asset].push_back(carriage);
    find_first_starts(*this, stop_token);
}

bool TourModel::suits(const legs::LegModel& source) {
    const double nodes = std::min(source.problem().nodes.count(), source.network.stops.count());
    const double words = 1 + static_cast<double>(source.carriages.size()) / 64;
    return source.feasible &&
           nodes * source.problem().horizon * words <= TourTuning{source.techniques.tuner}.most_table_words;
}

int TourModel::escort_of(int carriage, Escort way, int place) const {
    const auto index = static_cast<int>(std::ranges::lower_bound(escorted, carriage) - escorted.begin());
    return whole_legs() + (2 * index + (way == Escort::out ? 0 : 1)) * places + place;
}

double TourModel::loaded_cost(AssetId asset, int carriage) const {
    if (is_escort(carriage)) {
        const legs::Leg& leg = leg_of(carriage);
        const int place = (carriage - whole_legs()) % places;
        const auto runs = escort_index(carriage) % 2 == 0 ? pools[asset].escort_runs->between(place_of[leg.from], place)
                                                          : pools[asset].escort_runs->between(place, place_of[leg.to]);
        return runs.empty() ? infinity : runs.back().cost;
    }
    const std::vector<legs::Carrier>& carriers = leg_of(carriage).carriers;
    const auto carrier = std::ranges::find(carriers, asset, &legs::Carrier::asset);
    return carrier != carriers.end() ? carrier->cost : infinity;
}

}  // namespace muster::tours
