#include "muster/lp/legs/leg_columns.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/legs/leg_block.hpp"

namespace muster::legs {
namespace {

/// Chooses each leg's form, and works out each convoy's patterns once.
class LegBlocks {
public:
    LegBlocks(LegModel& model, ModelRows& rows, const StopToken& stop_token)
        : model_(model), rows_(rows), stop_token_(stop_token), sharing_(rows.sharing) {}

    void add(LegId id) {
        const Leg leg = model_.families.merged(model_.network.legs[id]);
        if (model_.problem().variant.whole_vehicles) return add_whole(id, leg);
        const Loading& loading = loading_of(leg, !needs_items(leg));
        if (loading.corners.empty()) {
            add_by_item({model_, rows_, id, leg}, loading_of(leg, false));
            return;
        }
        std::size_t direct = loading.corners.size();
        for (const VehicleClass& vehicles : *loading.classes) direct *= vehicles.assets.size();
        if (std::cmp_less_equal(direct, model_.tuning.most_direct_columns)) {
            add_direct({model_, rows_, id, leg}, loading);
        } else {
            add_by_class({model_, rows_, id, leg}, loading);
        }
    }

private:
    void add_whole(LegId id, const Leg& leg) {
        const LegSite site{model_, rows_, id, leg};
        const Loading* loading = model_.techniques.loading_patterns ? &whole_loading_of(leg) : nullptr;
        if (loading == nullptr || loading->classes == nullptr) {
            add_by_item(site, loading_of(leg, false));
        } else if (leg.pooling != Pooling::none) {
            add_by_item(site, loading_of(leg, false), loading);
        } else if (model_.by_asset) {
            add_by_class(site, *loading);
        } else {
            add_direct(site, *loading);
        }
    }

    /// It has no classes if rows for the items bound better.
    const Loading& whole_loading_of(const Leg& leg) {
        const ComponentId convoy = model_.network.convoy_of(leg);
        const auto [known, fresh] = loadings_.try_emplace({convoy, leg.assets(), false, true});
        Loading& loading = known->second;
        if (!fresh) return loading;
        std::vector<VehicleClass> classes;
        std::vector<AssetId> leaders;
        std::vector<double> most;
        for (const AssetId asset : leg.assets()) {
            if (model_.loaded_alike.leader(asset) != asset) continue;
            leaders.push_back(asset);
            classes.emplace_back();
            most.push_back(0);
            for (const AssetId member : model_.loaded_alike.members(asset)) {
                if (model_.families.leader(member) == member) classes.back().assets.push_back(member);
                most.back() += model_.problem().assets[member].count;
            }
        }
        PatternStore& store = model_.patterns;
        packing::Frontier frontier = store.loader.frontier(packing::cargo_of(model_.transport(), {&convoy, 1}, leaders),
                                                           most, store.frontier_points, stop_token_);
        if (frontier.sampled && !model_.problem().variant.packed_vehicles) return loading;
        loading.classes = &model_.class_store.emplace_back(std::move(classes));
        for (const std::vector<double>& pattern : frontier.patterns)
            loading.corners.push_back({pattern, nullptr, false, &model_.pattern_store.emplace_back(pattern)});
        return loading;
    }

    [[nodiscard]] bool needs_items(const Leg& leg) const {
        const auto lends = [&](const Carrier& carrier) { return !sharing_[carrier.asset].lending.empty(); };
        if (leg.pooling == Pooling::whole_leg && std::ranges::any_of(leg.carriers, lends)) return true;
        return !model_.techniques.loading_patterns ||
               (leg.pooling == Pooling::anywhere && has_few_shares(model_.network, leg, model_.tuning));
    }

    const Loading& loading_of(const Leg& leg, bool patterns) {
        const ComponentId convoy = model_.network.convoy_of(leg);
        const bool relaxed = leg.pooling == Pooling::anywhere;
        const std::vector<AssetId> assets = leg.assets();
        Loading& loading = loadings_[{convoy, assets, relaxed, patterns}];
        if (loading.classes != nullptr) return loading;
        loading.classes =
            &model_.class_store.emplace_back(vehicle_classes(model_.transport(), convoy, assets, patterns));
        if (!patterns) return loading;
        const bool listed = add_corners(loading, *loading.classes, false) &&
                            (!relaxed || add_corners(loading, as_measured(*loading.classes), true));
        if (!listed) loading.corners.clear();
        return loading;
    }

    bool add_corners(Loading& loading, const std::vector<VehicleClass>& classes, bool counts_on_pooling) {
        std::vector<Pattern> patterns = model_.patterns.corners(classes, stop_token_);
        for (Pattern& pattern : patterns) {
            if (std::ranges::count(loading.corners, pattern.vehicles, &Loading::Corner::vehicles) > 0) continue;
            const auto* shares = &model_.share_store.emplace_back(std::move(pattern.shares));
            loading.corners.push_back({std::move(pattern.vehicles), shares, counts_on_pooling});
        }
        return !patterns.empty();
    }

    /// The classes with each load measured as on the class's most lenient asset.
    [[nodiscard]] std::vector<VehicleClass> as_measured(std::vector<VehicleClass> classes) const {
        for (VehicleClass& vehicles : classes) {
            for (Stowage& item : vehicles.items) {
                double least = infinity;
                for (const AssetId asset : vehicles.assets) {
                    if (model_.problem().assets[asset].shared)
                        least = std::min(least, measured(item.usage, sharing_[asset].measure));
                }
                if (least < infinity) item.usage = {least};
            }
        }
        return classes;
    }

    LegModel& model_;
    ModelRows& rows_;
    const StopToken& stop_token_;
    const Table<AssetId, SharedAsset>& sharing_;

    std::map<std::tuple<ComponentId, std::vector<AssetId>, bool, bool>, Loading> loadings_;
};

}  // namespace

void add_fleet_rows(LegModel& model, ModelRows& rows) {
    const Table<AssetId, SharedAsset>& sharing = rows.sharing;
    for (const LegId id : model.network.legs.ids()) {
        const Leg leg = model.families.merged(model.network.legs[id]);
        if (!model.root.open(id)) continue;
        for (const Carrier& carrier : leg.carriers) {
            const bool relaxed =
                leg.pooling == Pooling::anywhere &&
                (model.problem().variant.whole_vehicles || has_few_shares(model.network, leg, model.tuning)) &&
                model.problem().assets[carrier.asset].shared;
            const bool lends = leg.pooling == Pooling::whole_leg && !sharing[carrier.asset].lending.empty();
            auto& fleet_rows = lends ? rows.lenders_fleet_rows : rows.fleet_rows;
            if ((relaxed || lends) && !fleet_rows.contains({carrier.asset, leg.from}))
                fleet_rows[{carrier.asset, leg.from}] = model.program.add_row(0, infinity);
            const std::pair key(model.loaded_alike.leader(carrier.asset), leg.from);
            if (model.problem().variant.whole_vehicles && leg.pooling != Pooling::none &&
                !rows.pattern_fleet_rows.contains(key))
                rows.pattern_fleet_rows[key] = model.program.add_row(0, infinity);
        }
    }
}

void add_leg_columns(LegModel& model, ModelRows& rows, const StopToken& stop_token) {
    model.classes.resize(model.network.legs.size());
    LegBlocks blocks(model, rows, stop_token);
    for (const LegId leg : model.network.legs.ids()) {
        if (model.root.open(leg) && !stop_token.requested()) blocks.add(leg);
    }
}

}  // namespace muster::legs
