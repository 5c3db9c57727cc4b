#include "muster/lp/dpm/builder.hpp"

#include <algorithm>
#include <utility>

namespace muster::dpm {
namespace {

constexpr std::int64_t entries_per_tick = 5;

std::vector<std::uint64_t> keys_of(const std::vector<Label>& labels) {
    std::vector<std::uint64_t> keys(labels.size());
    std::ranges::transform(labels, keys.begin(), &Label::key);
    return keys;
}

template <class Value>
std::size_t bytes_of(const std::vector<Value>& values) {
    return values.capacity() * sizeof(Value);
}

}  // namespace

Model build_model(std::shared_ptr<const Setting> setting, Routes routes, const StopToken& stop_token) {
    Model model;
    model.setting = std::move(setting);
    model.routes = std::move(routes);
    const Purpose purpose = model.setting->options.purpose;

    Builder builder(model, stop_token);
    add_convoy_columns(builder);
    add_vehicle_columns(builder);
    add_objective_1(builder);
    add_pools_2_3(builder);
    add_vehicle_balance_4(builder);
    add_node_capacities_5_6(builder);
    add_arc_capacities(builder);
    add_coupling_7_12(builder);
    add_convoy_balance_13_17(builder);
    add_item_balance_18_19(builder);
    add_unity_20_21(builder);
    add_precedence_22(builder);
    add_own_vehicles_25(builder);
    if (purpose == Purpose::search) {
        add_route_tallies(builder);
        add_fleet_rows(builder);
        add_room_rows(builder);
        add_loads_by_counts(builder);
    }
    if (purpose != Purpose::exchange && model.setting->whole()) add_whole_vehicle_rows(builder);

    model.ticks += builder.draft.entries() / entries_per_tick;
    LabelledProgram made = std::move(builder.draft).finish();
    model.program = std::move(made.program);
    model.column_keys = keys_of(made.columns);
    model.row_keys = keys_of(made.rows);
    if (purpose == Purpose::exchange) model.labels = std::move(made);
    std::ranges::sort(model.tallies, {}, &Tally::subject);
    return model;
}

bool is_coupled(const Setting& setting, const Link& link) {
    if (!setting.options.relaxed) return true;
    return link.moves() && (setting.transport.is_server(link.from) || setting.transport.is_server(link.to));
}

int Model::column_of(const Subject& subject) const {
    const auto tally = std::ranges::lower_bound(tallies, subject, {}, &Tally::subject);
    return tally != tallies.end() && tally->subject == subject ? tally->column : -1;
}

std::size_t Model::bytes() const {
    return routes.links() * (sizeof(Link) + sizeof(LinkColumns)) + bytes_of(program.row) + bytes_of(program.value) +
           5 * bytes_of(column_keys) + 3 * bytes_of(row_keys) + bytes_of(shares) + bytes_of(vehicles) +
           bytes_of(flows) + bytes_of(tallies);
}

Label Site::label(std::string_view family, AssetId asset, int item) const {
    if (!link.moves()) return tail(family, asset, item);
    return {family, convoy, item, asset, {}, {}, link.arc, link.depart, link.pace, link.layer};
}

Label Site::tail(std::string_view family, AssetId asset, int item) const {
    return {family, convoy, item, asset, {}, link.from, {}, link.depart, -1, link.from_stop ? -1 : link.layer};
}

Label Site::head(std::string_view family, AssetId asset, int item) const {
    return {family, convoy, item, asset, {}, link.to, {}, link.arrive(), -1, link.to_stop ? -1 : link.layer};
}

Builder::Builder(Model& target, const StopToken& token)
    : model(target),
      setting(*target.setting),
      problem(setting.problem),
      stop_token(token),
      draft(stop_token),
      drawn(problem.assets.size(), -1),
      dropped(problem.components.size(), -1) {}

int Builder::own_vehicles(const Site& site, const AssetLoad& asset_load) const {
    return model.vehicles[site.columns.vehicles + (&asset_load - site.link.loading->asset_loads.data())];
}

int Builder::shared_vehicles(const Site& site, AssetId asset) const {
    const Link& link = site.link;
    if (!link.moves())
        return shared_columns.at({.family = "IV", .asset = asset, .node = link.from, .time = link.depart});
    return shared_columns.at({.family = "TF", .asset = asset, .arc = link.arc, .time = link.depart, .pace = link.pace});
}

void Builder::add_load(int row, const Site& site, const AssetLoad& asset_load, int dimension, double factor) {
    for (const int item_load : asset_load.item_loads) {
        const double need = site.link.loading->item_loads[item_load].need[dimension];
        if (need > 0) draft.add(row, share(site, item_load), need * factor);
    }
}

const std::vector<Entry>& Builder::vehicle_terms(const Site& site, const AssetLoad& asset_load, int dimension) {
    terms_.clear();
    if (const int column = own_vehicles(site, asset_load); column >= 0) {
        terms_.push_back({column, 1});
    } else if (asset_load.fixed) {
        terms_.push_back({site.columns.y, asset_load.greatest});
    } else {
        if (!setting.shared(asset_load.asset) || asset_load.binding.size() == 1) dimension = asset_load.binding.front();
        for (const int item_load : asset_load.item_loads) {
            const double need = site.link.loading->item_loads[item_load].need[dimension];
            if (need > 0) terms_.push_back({share(site, item_load).index, share(site, item_load).value * need});
        }
    }
    return terms_;
}

void Builder::add_vehicles(int row, const Site& site, const AssetLoad& asset_load, double factor, int dimension) {
    for (const Entry& term : vehicle_terms(site, asset_load, dimension)) draft.add(row, term, factor);
}

}  // namespace muster::dpm
