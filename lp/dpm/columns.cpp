#include <algorithm>
#include <utility>

#include "muster/lp/dpm/builder.hpp"

namespace muster::dpm {
namespace {

/// CT, as a share of the item so that its unit does not matter; with whole vehicles, as a number of units.
Entry add_share(Builder& builder, const Site& site, const ItemLoad& item_load) {
    const bool coupled = is_coupled(builder.setting, site.link);
    if (!coupled && item_load.item > 0) return {-1, 0};
    if (item_load.only) return site.y();
    const bool whole = builder.setting.whole();
    const double units = whole ? builder.problem.components[site.convoy].items[item_load.item].quantity : 1;
    const AssetId asset = site.link.loading->asset_loads[item_load.asset_load].asset;
    const Label label = site.label(site.link.moves() ? "CT" : "IC", asset, item_load.item);
    return {builder.draft.column(label, units, whole), 1 / units};
}

/// Spare vehicles can as well run beside a convoy with no load. So where its need is linear, a search uses that.
int add_own_vehicles(Builder& builder, const Site& site, const AssetLoad& asset_load) {
    const Setting& setting = builder.setting;
    if (setting.shared(asset_load.asset)) return -1;
    const bool linear = asset_load.fixed || (!setting.whole() && asset_load.binding.size() == 1);
    if (linear && !setting.as_defined() && !site.link.loading->by_counts) return -1;
    const Label label = site.label(site.link.moves() ? "TF" : "IV", asset_load.asset);
    return builder.draft.column(label, setting.as_defined() ? infinity : asset_load.greatest, setting.whole());
}

LinkColumns add_link(Builder& builder, ComponentId convoy, const Link& link) {
    Model& model = builder.model;
    LinkColumns columns{-1, static_cast<int>(model.shares.size()), static_cast<int>(model.vehicles.size())};
    const Site site{convoy, link, columns};
    const bool binary = link.moves() && is_coupled(builder.setting, link);
    columns.y = builder.draft.column(site.label(link.moves() ? "Y" : "IC"), 1, binary);
    if (link.loading == nullptr) return columns;
    for (int corner = 0; corner < std::ssize(link.loading->corners); ++corner)
        model.shares.push_back({builder.draft.column(site.label("corner", {}, corner), 1), 1});
    for (const ItemLoad& item_load : link.loading->item_loads) {
        if (link.loading->corners.empty()) model.shares.push_back(add_share(builder, site, item_load));
    }
    for (const AssetLoad& asset_load : link.loading->asset_loads)
        model.vehicles.push_back(add_own_vehicles(builder, site, asset_load));
    return columns;
}

/// For each vertex with one way in and one way out, the link that leads in; otherwise -1.
std::vector<int> sole_ways_in(const ConvoyRoutes& routes) {
    std::vector<int> way(routes.vertices, -1);
    std::vector<int> degree(routes.vertices);
    for (int index = 0; index < std::ssize(routes.links); ++index) {
        const Link& link = routes.links[index];
        ++degree[link.tail];
        if (link.head == arrived) continue;
        ++degree[link.head];
        way[link.head] = index;
    }
    for (int vertex = 0; vertex < routes.vertices; ++vertex)
        if (degree[vertex] != 2) way[vertex] = -1;
    return way;
}

void add_own_flows(Builder& builder, const Site& site) {
    const Link& link = site.link;
    const Flow::Kind kind = link.moves() ? Flow::Kind::loaded : Flow::Kind::stay;
    for (const AssetLoad& asset_load : link.loading->asset_loads) {
        if (builder.setting.shared(asset_load.asset)) continue;
        for (const Entry& term : builder.vehicle_terms(site, asset_load))
            builder.model.flows.push_back({kind, asset_load.asset, link.arc, link.from, link.to, link.depart,
                                           link.arrive(), term, site.convoy, link.from_stop, link.to_stop});
    }
}

/// Adds the columns of one asset's free vehicles.
class AssetColumns {
public:
    AssetColumns(Builder& builder, AssetId asset)
        : builder_(builder), setting_(builder.setting), problem_(builder.problem), asset_(asset) {}

    void note_job(const Link& link) {
        const bool shared = setting_.shared(asset_);
        if (shared || link.from_stop) jobs_.starts.push_back({link.from, link.depart});
        if (shared || link.to_stop) jobs_.ends.push_back({link.to, link.arrive()});
        if (shared && link.moves()) runs_.push_back({link.arc, link.depart, link.pace, true});
    }

    void add() {
        moments_ = jobs_.starts;
        moments_.insert(moments_.end(), jobs_.ends.begin(), jobs_.ends.end());
        const FreeRuns free = find_free_runs(setting_, asset_, std::move(jobs_), builder_.stop_token);
        builder_.model.ticks += free.ticks;
        if (moments_.empty() && free.draws.empty()) return;
        builder_.drawn[asset_] = count({.family = "drawn", .asset = asset_}, {Topic::drawn, asset_.index}, most());
        for (const Period time : free.draws) add_draw(time);
        runs_.insert(runs_.end(), free.runs.begin(), free.runs.end());
        std::ranges::sort(runs_);
        runs_.erase(std::unique(runs_.begin(), runs_.end()), runs_.end());
        for (const FreeRun& run : runs_) add_run(run);
        add_stays();
    }

private:
    [[nodiscard]] double most() const { return setting_.most(asset_); }
    /// Finite bounds let any basis prove a bound, but they are no part of the definition.
    [[nodiscard]] double upper() const { return setting_.as_defined() ? infinity : most(); }

    int count(const Label& label, const Subject& subject, double limit) {
        const int column = builder_.draft.column(label, limit, setting_.whole());
        if (setting_.whole()) builder_.model.tallies.push_back({subject, column});
        return column;
    }

    void add_draw(Period time) {
        const NodeId pool = problem_.assets[asset_].location;
        const int column =
            count({.family = "draw", .asset = asset_, .time = time}, {Topic::draw, asset_.index, 0, time}, upper());
        builder_.model.flows.push_back({Flow::Kind::draw, asset_, {}, pool, pool, time, time, {column, 1}, {}, false});
        moments_.push_back({pool, time});
    }

    void add_run(const FreeRun& run) {
        Label label{.family = "TE", .asset = asset_, .arc = run.arc, .time = run.depart};
        Subject subject{Topic::empty_run, asset_.index, run.arc.index, run.depart};
        if (run.loaded) {
            const std::vector<Period>& paces = setting_.transport.paces[run.arc];
            const auto pace = static_cast<int>(std::ranges::find(paces, run.duration) - paces.begin());
            label.family = "TF";
            label.pace = run.duration;
            subject.topic = Topic::loaded_run;
            subject.detail = run.depart * problem_.assets.count() + pace;
        }
        // At a bound, runs that take no time could go round a parking lot for nothing.
        const int column = count(label, subject, run.duration == 0 ? infinity : upper());
        if (run.loaded && setting_.shared(asset_)) builder_.shared_columns.emplace(label, column);
        const Arc& arc = problem_.arcs[run.arc];
        const Period arrive = run.depart + run.duration;
        builder_.model.flows.push_back({run.loaded ? Flow::Kind::loaded : Flow::Kind::empty,
                                        asset_,
                                        run.arc,
                                        arc.from,
                                        arc.to,
                                        run.depart,
                                        arrive,
                                        {column, 1}});
        moments_.push_back({arc.from, run.depart});
        moments_.push_back({arc.to, arrive});
    }

    /// One IV lasts until the next period in which something can happen at its node.
    void add_stays() {
        std::ranges::sort(moments_);
        moments_.erase(std::unique(moments_.begin(), moments_.end()), moments_.end());
        for (std::size_t index = 0; index < moments_.size(); ++index) {
            const auto [node, time] = moments_[index];
            if (problem_.nodes[node].kind == NodeKind::junction) continue;
            const bool last = index + 1 == moments_.size() || moments_[index + 1].node != node;
            const Period until = last ? problem_.horizon : moments_[index + 1].time;
            const Label label{.family = "IV", .asset = asset_, .node = node, .time = time};
            const int column = builder_.draft.column(label, upper());
            if (setting_.shared(asset_)) builder_.shared_columns.emplace(label, column);
            builder_.model.flows.push_back(
                {Flow::Kind::stay, asset_, {}, node, node, time, until, {column, 1}, {}, true, !last});
        }
    }

    Builder& builder_;
    const Setting& setting_;
    const Problem& problem_;
    AssetId asset_;
    Jobs jobs_;
    std::vector<FreeRun> runs_;
    std::vector<Moment> moments_;
};

}  // namespace

void add_convoy_columns(Builder& builder) {
    const bool may_borrow = !builder.setting.as_defined() && !builder.setting.options.relaxed;
    for (const ComponentId convoy : builder.problem.components.ids()) {
        const ConvoyRoutes& routes = builder.model.routes.convoys[convoy];
        if (builder.setting.may_drop(convoy))
            builder.dropped[convoy] = builder.draft.column({.family = drop_family, .convoy = convoy}, 1, true);
        const std::vector<int> way_in = sole_ways_in(routes);
        std::vector<LinkColumns>& columns = builder.model.links.emplace_back();
        columns.reserve(routes.links.size());
        for (const Link& link : routes.links) {
            const int before = may_borrow ? way_in[link.tail] : -1;
            const bool reloads = link.from_stop && link.loading != nullptr;
            if (before >= 0 && !reloads && routes.links[before].loading == link.loading)
                columns.emplace_back(columns[before]).borrowed = true;
            else
                columns.push_back(add_link(builder, convoy, link));
        }
    }
    builder.each_ride([&](const Site& site) { add_own_flows(builder, site); });
}

void add_vehicle_columns(Builder& builder) {
    std::vector<AssetColumns> assets;
    assets.reserve(builder.problem.assets.size());
    for (const AssetId asset : builder.problem.assets.ids()) assets.emplace_back(builder, asset);
    builder.each_ride([&](const Site& site) {
        if (!is_coupled(builder.setting, site.link)) return;
        for (const AssetLoad& asset_load : site.link.loading->asset_loads)
            assets[asset_load.asset.index].note_job(site.link);
    });
    for (AssetColumns& asset : assets) asset.add();
}

}  // namespace muster::dpm
