// The rows of the DPM, under the equation numbers of Akgün and Tansel (2007). docs/paper-method.md has the map.
#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "muster/lp/dpm/builder.hpp"

namespace muster::dpm {
namespace {

constexpr std::array<std::string_view, dimensions> coupling_families{"weight", "volume", "lane", "seats"};

Label slot_label(const Link& link, AssetId asset, std::string_view family) {
    if (!link.moves()) return {.family = family, .asset = asset, .node = link.from, .time = link.depart};
    return {.family = family, .asset = asset, .arc = link.arc, .time = link.depart, .pace = link.pace};
}

void couple_own_vehicles(Builder& builder, const Site& site, const AssetLoad& asset_load) {
    const int vehicles = builder.own_vehicles(site, asset_load);
    if (vehicles < 0 || site.columns.borrowed || !site.link.loading->corners.empty()) return;
    for (const int d : asset_load.binding) {
        const int row = builder.draft.new_row(site.label(coupling_families[d], asset_load.asset), -infinity, 0);
        builder.add_load(row, site, asset_load, d, 1);
        builder.draft.add(row, {vehicles, -1});
    }
}

/// Rule 4: whether a flow counts at its first node as it leaves or stays, and at its last as it arrives.
bool counts_at_start(const Transport& transport, const Flow& flow) {
    return flow.kind == Flow::Kind::stay || (flow.arc.index >= 0 && transport.is_server(flow.from));
}

bool counts_at_end(const Transport& transport, const Flow& flow) {
    return flow.kind != Flow::Kind::stay && transport.problem.nodes[flow.to].kind != NodeKind::parking;
}

/// The loads that may ride on one column of shared vehicles.
using Riders = std::vector<std::pair<Site, const AssetLoad*>>;

void couple_shared_vehicles(Builder& builder, int vehicles, const Riders& riders) {
    Dominance dominance = riders.front().second->dominance;
    for (const auto& [site, asset_load] : riders)
        for (int d = 0; d < dimensions; ++d) dominance[d] &= asset_load->dominance[d];
    for (const int d : undominated(dominance)) {
        const Label label = slot_label(riders.front().first.link, riders.front().second->asset, coupling_families[d]);
        const int row = builder.draft.new_row(label, -infinity, 0);
        for (const auto& [site, asset_load] : riders) builder.add_load(row, site, *asset_load, d, 1);
        builder.draft.add(row, {vehicles, -1});
    }
}

/// Columns that say whether an event has happened by each period of its window, as the paper's IC do at a destination.
struct Timeline {
    Period first = 0;
    std::vector<int> columns;

    [[nodiscard]] Period last() const { return first + static_cast<Period>(columns.size()) - 1; }
};

Timeline add_timeline(Builder& builder, const StopEvent& event) {
    const std::vector<Link>& links = builder.model.routes.convoys[event.component].links;
    std::map<Period, std::vector<int>> by_time;
    for (std::size_t index = 0; index < links.size(); ++index)
        if (const Period time = links[index].time_of(event); time >= 0)
            by_time[time].push_back(builder.model.links[event.component][index].y);
    if (by_time.empty()) return {};
    Timeline timeline{by_time.begin()->first, {}};
    for (Period time = timeline.first; time <= by_time.rbegin()->first; ++time) {
        Label label{.family = event.departure ? "left" : "arrived", .convoy = event.component, .node = event.node};
        label.time = time;
        const int column = builder.draft.column(label, 1);
        label.family = event.departure ? "departures" : "arrivals";
        const int row = builder.draft.new_row(label, 0, 0);
        builder.draft.add(row, {column, -1});
        if (!timeline.columns.empty()) builder.draft.add(row, {timeline.columns.back(), 1});
        for (const int y : by_time[time]) builder.draft.add(row, {y, 1});
        timeline.columns.push_back(column);
    }
    return timeline;
}

}  // namespace

void add_objective_1(Builder& builder) {
    const Setting& setting = builder.setting;
    for (const AssetId asset : builder.problem.assets.ids())
        if (builder.drawn[asset] >= 0)
            builder.draft.add_cost({builder.drawn[asset], 1}, setting.cost(builder.problem.assets[asset].fixed_cost));
    for (const ComponentId convoy : builder.problem.components.ids())
        if (builder.dropped[convoy] >= 0)
            builder.draft.add_cost({builder.dropped[convoy], 1},
                                   setting.cost(builder.problem.components[convoy].drop_cost.value_or(0)));
    for (const Flow& flow : builder.model.flows) {
        if (flow.arc.index < 0) continue;
        const Passage& passage = setting.transport.passages[flow.arc][flow.asset];
        const double cost = flow.kind == Flow::Kind::loaded ? passage.loaded_cost : passage.empty_cost;
        builder.draft.add_cost(flow.amount, setting.cost(cost));
    }
}

/// The draws of all periods add up to a column whose bound is the size of the pool.
void add_pools_2_3(Builder& builder) {
    const auto pool = [&](AssetId asset) { return builder.draft.row({.family = "pool", .asset = asset}, 0, 0); };
    for (const AssetId asset : builder.problem.assets.ids())
        if (builder.drawn[asset] >= 0) builder.draft.add(pool(asset), {builder.drawn[asset], -1});
    for (const Flow& flow : builder.model.flows)
        if (flow.kind == Flow::Kind::draw) builder.draft.add(pool(flow.asset), flow.amount);
}

/// A convoy's own vehicles count here at its stops only. Between them, equation (25) conserves them.
void add_vehicle_balance_4(Builder& builder) {
    const auto balance = [&](AssetId asset, NodeId node, Period time) {
        return builder.draft.row({.family = "vehicles", .asset = asset, .node = node, .time = time}, 0, 0);
    };
    for (const Flow& flow : builder.model.flows) {
        if (flow.takes) builder.draft.add(balance(flow.asset, flow.from, flow.depart), flow.amount, -1);
        if (flow.gives) builder.draft.add(balance(flow.asset, flow.to, flow.arrive), flow.amount, 1);
    }
}

/// Also the limit on arrivals at a junction. A period in which nothing starts needs no row: the one before implies it.
void add_node_capacities_5_6(Builder& builder) {
    const auto label = [&](const Flow& flow, NodeId node, Period time) {
        return Label{.family = "node", .group = builder.problem.assets[flow.asset].group, .node = node, .time = time};
    };
    const auto count = [&](const Flow& flow, NodeId node, Period time) {
        const double capacity = builder.setting.capacity(node, builder.problem.assets[flow.asset].group);
        if (capacity < infinity)
            builder.draft.add(builder.draft.row(label(flow, node, time), -infinity, capacity), flow.amount);
    };
    for (const Flow& flow : builder.model.flows) {
        if (counts_at_start(builder.setting.transport, flow)) count(flow, flow.from, flow.depart);
        if (counts_at_end(builder.setting.transport, flow)) count(flow, flow.to, flow.arrive);
    }
    for (const Flow& flow : builder.model.flows) {
        const GroupId group = builder.problem.assets[flow.asset].group;
        if (flow.kind != Flow::Kind::stay || builder.setting.capacity(flow.from, group) == infinity) continue;
        for (Period time = flow.depart + 1; time < flow.arrive; ++time)
            if (const int row = builder.draft.find_row(label(flow, flow.from, time)); row >= 0)
                builder.draft.add(row, flow.amount);
    }
}

void add_arc_capacities(Builder& builder) {
    for (const Flow& flow : builder.model.flows) {
        if (flow.arc.index < 0) continue;
        const GroupId group = builder.problem.assets[flow.asset].group;
        const double capacity = builder.setting.capacity(flow.arc, group);
        if (capacity == infinity) continue;
        const Label label{.family = "arc", .group = group, .arc = flow.arc, .time = flow.depart};
        builder.draft.add(builder.draft.row(label, -infinity, capacity), flow.amount);
    }
}

bool breaks_capacity(const Model& model, std::span<const double> values) {
    const Problem& problem = model.setting->problem;
    std::map<std::tuple<GroupId, NodeId, ArcId, Period>, double> used;
    bool broken = false;
    for (const Flow& flow : model.flows) {
        const double vehicles = flow.amount.value * values[flow.amount.index];
        if (vehicles <= 0) continue;
        const GroupId group = problem.assets[flow.asset].group;
        const auto count = [&](NodeId node, ArcId arc, Period time) {
            const double capacity = (arc.index >= 0 ? problem.arcs[arc].capacity : problem.nodes[node].capacity)[group];
            if (capacity < infinity) broken |= (used[{group, node, arc, time}] += vehicles) > capacity;
        };
        const Period until = flow.kind == Flow::Kind::stay ? flow.arrive : flow.depart + 1;
        for (Period time = flow.depart; time < until && counts_at_start(model.setting->transport, flow); ++time)
            count(flow.from, {}, time);
        if (counts_at_end(model.setting->transport, flow)) count(flow.to, {}, flow.arrive);
        if (flow.arc.index >= 0) count({}, flow.arc, flow.depart);
    }
    return broken;
}

/// Transport::stowage says what a person takes up on each kind of asset, so six equations become four dimensions.
void add_coupling_7_12(Builder& builder) {
    std::map<int, Riders> shared;
    builder.each_ride([&](const Site& site) {
        if (!is_coupled(builder.setting, site.link)) return;
        for (const AssetLoad& asset_load : site.link.loading->asset_loads) {
            if (builder.setting.shared(asset_load.asset))
                shared[builder.shared_vehicles(site, asset_load.asset)].emplace_back(site, &asset_load);
            else
                couple_own_vehicles(builder, site, asset_load);
        }
    });
    for (const auto& [vehicles, riders] : shared) couple_shared_vehicles(builder, vehicles, riders);
}

/// One unit of Y leaves the origin, unless the convoy is dropped. The routes hold no link that ends outside the arrival
/// window.
void add_convoy_balance_13_17(Builder& builder) {
    for (const ComponentId id : builder.problem.components.ids()) {
        const Component& convoy = builder.problem.components[id];
        const int row = builder.draft.row(
            {.family = "convoy", .convoy = id, .node = convoy.origin, .time = convoy.earliest_departure}, 1, 1);
        if (builder.dropped[id] >= 0) builder.draft.add(row, {builder.dropped[id], 1});
    }
    builder.each_link([&](const Site& site) {
        builder.draft.add(builder.draft.row(site.tail("convoy"), 0, 0), site.y());
        if (site.link.head != arrived) builder.draft.add(builder.draft.row(site.head("convoy"), 0, 0), site.y(), -1);
    });
}

/// Y is conserved and each item's shares add up to Y, so at each vertex one asset's row follows from the others.
void add_item_balance_18_19(Builder& builder) {
    Table<ComponentId, std::vector<AssetId>> implied;
    for (const ComponentId id : builder.problem.components.ids())
        implied.emplace_back(builder.model.routes.convoys[id].vertices * builder.problem.components[id].items.size());
    builder.each_ride([&](const Site& site) {
        const Link& link = site.link;
        if (link.loading->by_counts) return;
        const std::size_t items = builder.problem.components[site.convoy].items.size();
        for (int index = 0; index < std::ssize(link.loading->item_loads); ++index) {
            const int item = link.loading->item_loads[index].item;
            if (builder.setting.options.relaxed && item > 0) break;
            const AssetId asset = link.loading->asset_loads[link.loading->item_loads[index].asset_load].asset;
            const auto add = [&](int vertex, const Label& label, double sign) {
                AssetId& skipped = implied[site.convoy][vertex * items + item];
                if (skipped.index < 0) skipped = asset;
                if (skipped != asset)
                    builder.draft.add(builder.draft.row(label, 0, 0), builder.share(site, index), sign);
            };
            if (!link.from_stop) add(link.tail, site.tail("item", asset, item), 1);
            if (!link.to_stop) add(link.head, site.head("item", asset, item), -1);
        }
    });
}

/// An item that only one asset can take needs no row: its share is Y itself.
void add_unity_20_21(Builder& builder) {
    builder.each_ride([&](const Site& site) {
        if (site.columns.borrowed || !site.link.loading->corners.empty()) return;
        const std::vector<ItemLoad>& item_loads = site.link.loading->item_loads;
        int row = -1;
        for (int index = 0; index < std::ssize(item_loads); ++index) {
            if (item_loads[index].only || builder.share(site, index).index < 0) continue;
            if (index == 0 || item_loads[index - 1].item != item_loads[index].item) {
                row = builder.draft.new_row(site.label("unity", {}, item_loads[index].item), 0, 0);
                builder.draft.add(row, site.y(), -1);
            }
            builder.draft.add(row, builder.share(site, index));
        }
    });
}

/// If the later event has happened by some period, the earlier one had happened `lag` periods before, or its convoy is
/// dropped.
void add_precedence_22(Builder& builder) {
    std::map<std::tuple<ComponentId, NodeId, bool>, Timeline> timelines;
    const auto timeline_of = [&](const StopEvent& event) -> const Timeline& {
        const auto [known, is_new] = timelines.try_emplace({event.component, event.node, event.departure});
        if (is_new) known->second = add_timeline(builder, event);
        return known->second;
    };
    const std::vector<Lag>& lags = builder.model.routes.lags;
    for (int index = 0; index < std::ssize(lags); ++index) {
        const Timeline& first = timeline_of(lags[index].first);
        const Timeline& then = timeline_of(lags[index].then);
        for (Period time = then.first; time <= then.last() && time - lags[index].lag < first.last(); ++time) {
            const int row = builder.draft.new_row({.family = "precedence", .time = time, .part = index}, -infinity, 0);
            builder.draft.add(row, {then.columns[time - then.first], 1});
            const Period before = time - lags[index].lag;
            if (before >= first.first) builder.draft.add(row, {first.columns[before - first.first], -1});
            if (const int dropped = builder.dropped[lags[index].first.component]; dropped >= 0)
                builder.draft.add(row, {dropped, -1});
        }
    }
}

/// Where the vehicles on every side are just what the load needs, (18) and (19) already conserve them.
void add_own_vehicles_25(Builder& builder) {
    const auto each_end = [&](auto visit) {
        builder.each_ride([&](const Site& site) {
            for (const AssetLoad& asset_load : site.link.loading->asset_loads) {
                if (builder.setting.shared(asset_load.asset)) continue;
                if (!site.link.from_stop) visit(site, asset_load, site.tail("own", asset_load.asset), 1.0);
                if (!site.link.to_stop) visit(site, asset_load, site.head("own", asset_load.asset), -1.0);
            }
        });
    };
    each_end([&](const Site& site, const AssetLoad& asset_load, const Label& label, double /*sign*/) {
        if (builder.own_vehicles(site, asset_load) >= 0) builder.draft.row(label, 0, 0);
    });
    each_end([&](const Site& site, const AssetLoad& asset_load, const Label& label, double sign) {
        if (const int row = builder.draft.find_row(label); row >= 0) builder.add_vehicles(row, site, asset_load, sign);
    });
}

}  // namespace muster::dpm
