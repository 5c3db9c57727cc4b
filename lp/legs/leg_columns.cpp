#include "muster/lp/legs/leg_columns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/lp/legs/pooling.hpp"
#include "muster/lp/legs/tolerances.hpp"

namespace muster::legs {
namespace {

/// A column for every pattern and choice of assets needs no rows at all, and pays up to this many columns a leg.
constexpr std::size_t most_direct_columns = 64;
/// Item rows bound whole vehicles and relaxed pooling better than patterns do, and pay up to this many shares a leg.
constexpr std::size_t most_shares_for_strength = 12;
/// An upper bound on z and on shares that the rows imply. Being slack, it keeps the LP's bases less degenerate.
constexpr double above_one = 2;

/// A convoy's ways to load one set of assets.
struct Loading {
    struct Corner {
        std::vector<double> vehicles;
        const std::vector<Share>* shares;
        bool counts_on_pooling;
    };
    const std::vector<VehicleClass>* classes = nullptr;
    std::vector<Corner> corners;
};

/// Adds the rows and columns of one leg, in one of three forms.
class LegBlock {
public:
    LegBlock(LegModel& model, ModelRows& rows, LegId id, const std::vector<VehicleClass>& classes)
        : model_(model),
          problem_(model.problem()),
          rows_(rows),
          id_(id),
          leg_(model.network.legs[id]),
          convoy_(model.network.convoy_of(leg_)),
          classes_(classes),
          first_carriage_(static_cast<int>(model.carriages.size())) {
        model.classes[id] = &classes;
        for (const Carrier& carrier : leg_.carriers) model.carriages.push_back({id, carrier.asset});
        for (const double room : leg_.room) room_rows_.push_back(room < infinity ? add_row() : ModelRows::absent);
    }

    /// A column for each pattern and each choice of one asset from every class.
    void add_direct(const Loading& loading) {
        for (const Loading::Corner& corner : loading.corners) {
            std::vector<std::size_t> choice(classes_.size(), 0);
            for (bool more = true; more;) {
                Column column = taking_leg(corner.shares, corner.counts_on_pooling);
                for (std::size_t k = 0; k < classes_.size(); ++k) {
                    if (corner.vehicles[k] > 0) add_vehicles(column, classes_[k].assets[choice[k]], corner.vehicles[k]);
                }
                add(std::move(column));
                more = false;
                for (std::size_t k = 0; k < classes_.size() && !more; ++k) {
                    more = corner.vehicles[k] > 0 && ++choice[k] < classes_[k].assets.size();
                    if (!more) choice[k] = 0;
                }
            }
        }
    }

    /// A column for each pattern and for each asset, and a row for each class.
    void add_by_class(const Loading& loading) {
        const bool whole = problem_.variant.whole_vehicles;
        std::vector<int> class_rows;
        std::vector<Entry> ties;
        for (const VehicleClass& vehicles : classes_) {
            class_rows.push_back(model_.program.add_row(whole ? -infinity : 0, 0));
            for (const AssetId asset : vehicles.assets) {
                Column column = vehicles_of(asset);
                column.entries.push_back({class_rows.back(), -1});
                if (whole) {
                    ties.push_back({add_row(), -need(asset)});
                    column.entries.push_back({ties.back().index, 1});
                }
                add(std::move(column));
            }
        }
        for (const Loading::Corner& corner : loading.corners) {
            Column column = taking_leg(corner.shares, corner.counts_on_pooling);
            for (std::size_t k = 0; k < classes_.size(); ++k) {
                const bool only_way = whole && loading.corners.size() == 1 && leg_.pooling == Pooling::none;
                column.entries.push_back(
                    {class_rows[k], only_way ? whole_vehicles_for(corner.vehicles[k]) : corner.vehicles[k]});
            }
            column.entries.insert(column.entries.end(), ties.begin(), ties.end());
            add(std::move(column));
        }
    }

    /// Equations (7)-(12) and (20), (21) as they stand: a share of each item on each asset. No two assets form a class.
    void add_by_item(const Table<AssetId, SharedAsset>& sharing) {
        std::vector<Share>& sole_shares = model_.share_store.emplace_back();
        Column leg = taking_leg(&sole_shares, false);
        std::vector<std::vector<LoadRow>> load_rows;
        for (int k = 0; k < std::ssize(classes_); ++k) {
            load_rows.push_back(add_asset(k, sharing[classes_[k].assets.front()], leg));
            for (const Entry& entry : loads_on(load_rows[k], separable_loads(classes_, k).front()))
                leg.entries.push_back(entry);
        }
        const std::vector<Item>& items = problem_.components[convoy_].items;
        for (int item = 0; item < std::ssize(items); ++item) {
            std::vector<int> options;
            for (int k = 0; k < std::ssize(classes_); ++k) {
                if (classes_[k].items[item].allowed) options.push_back(k);
            }
            if (options.size() == 1) {
                sole_shares.push_back({item, options.front(), 1});
                continue;
            }
            const int item_row = model_.program.add_row(0, 0);
            leg.entries.push_back({item_row, -1});
            for (const int k : options) {
                Column column{{id_}, 0, above_one, loads_on(load_rows[k], classes_[k].items[item].usage)};
                column.role.shares = &model_.share_store.emplace_back(1, Share{item, k, 1});
                column.role.step = problem_.variant.whole_vehicles ? 1 / items[item].quantity : 0;
                column.entries.push_back({item_row, 1});
                add(std::move(column));
            }
        }
        add(std::move(leg));
    }

private:
    struct Column {
        LegColumn role;
        double cost = 0, upper = 0;
        std::vector<Entry> entries{};
    };

    struct LoadRow {
        int row, dimension;
    };

    int add_row() { return model_.program.add_row(-infinity, 0); }
    [[nodiscard]] double need(AssetId asset) const { return model_.network.greatest_need[convoy_][asset]; }
    [[nodiscard]] bool relaxed(AssetId asset) const {
        return leg_.pooling == Pooling::anywhere && problem_.assets[asset].shared;
    }

    static std::vector<Entry> loads_on(const std::vector<LoadRow>& rows, const Usage& load) {
        std::vector<Entry> entries;
        entries.reserve(rows.size());
        for (const auto& [row, dimension] : rows) entries.push_back({row, load[dimension]});
        return entries;
    }

    [[nodiscard]] Column taking_leg(const std::vector<Share>* shares, bool counts_on_pooling) const {
        Column column{{id_, true, counts_on_pooling, 0, shares}, 0, above_one};
        for (const Event event : {leg_.timing.first, leg_.timing.then})
            column.entries.push_back({ModelRows::route_row(event), 1});
        for (const GroupId group : room_rows_.ids()) {
            if (room_rows_[group] != ModelRows::absent)
                column.entries.push_back({room_rows_[group], -leg_.room[group]});
        }
        return column;
    }

    void take_room(Column& column, AssetId asset, double count) const {
        const int room_row = room_rows_[problem_.assets[asset].group];
        if (room_row != ModelRows::absent) column.entries.push_back({room_row, count});
        const auto fleet_row = rows_.fleet_rows.find({asset, leg_.from});
        if (fleet_row != rows_.fleet_rows.end()) column.entries.push_back({fleet_row->second, -count});
    }

    void add_vehicles(Column& column, AssetId asset, double count) {
        const auto carrier = std::ranges::find(leg_.carriers, asset, &Carrier::asset);
        column.role.carriages.push_back({first_carriage_ + static_cast<int>(carrier - leg_.carriers.begin()), count});
        column.cost += count * carrier->cost;
        column.entries.push_back({rows_.vehicle_row(asset, leg_.timing.first), -count});
        column.entries.push_back({rows_.vehicle_row(asset, leg_.timing.then), count});
        take_room(column, asset, count);
    }

    Column vehicles_of(AssetId asset) {
        Column column{{id_}, 0, above_one * need(asset)};
        column.role.step = problem_.variant.whole_vehicles && !relaxed(asset) ? 1 : 0;
        add_vehicles(column, asset, 1);
        return column;
    }

    /// Adds an asset's vehicles and the rows that its loads enter, and returns those.
    std::vector<LoadRow> add_asset(int k, const SharedAsset& sharing, Column& leg) {
        const AssetId asset = classes_[k].assets.front();
        const bool lends = leg_.pooling == Pooling::whole_leg && !sharing.lending.empty();
        const std::vector<Usage> loads = separable_loads(classes_, k);
        // What both columns have in common: the convoy's own vehicles, and those that pooling may spare it.
        std::vector<Entry> cover;
        std::vector<LoadRow> load_rows;
        for (const int d : lends ? sharing.lending : binding_dimensions(loads)) {
            load_rows.push_back({add_row(), d});
            cover.push_back({load_rows.back().row, -1});
            if (lends) rows_.lending_rows[{id_, asset, d}] = load_rows.back().row;
        }
        // Without this tie, vehicles could ride a leg that the convoy does not take, outside the clock.
        cover.push_back({add_row(), 1});
        leg.entries.push_back({cover.back().index, -need(asset)});
        if (problem_.variant.whole_vehicles && !lends) {
            cover.push_back({add_row(), -1});
            leg.entries.push_back({cover.back().index, whole_vehicles_for(std::ranges::max(loads.front()))});
        }

        Column own = vehicles_of(asset);
        own.entries.insert(own.entries.end(), cover.begin(), cover.end());
        if (relaxed(asset)) {
            Column spared{{id_, false, true}, 0, above_one * need(asset), cover};
            take_room(spared, asset, 1);
            add(std::move(spared));
            load_rows.push_back({add_row(), sharing.measure});
            own.entries.push_back({load_rows.back().row, -1});
        }
        add(std::move(own));
        return load_rows;
    }

    void add(Column column) {
        std::ranges::stable_sort(column.entries, {}, &Entry::index);
        std::vector<Entry> merged;
        for (const Entry& entry : column.entries) {
            if (merged.empty() || merged.back().index != entry.index) merged.push_back({entry.index, 0});
            double& sum = merged.back().value;
            sum += entry.value;
            // A load that just fills the room on a leg leaves a rounding error, which must not close the leg.
            if (std::abs(sum) <= zero_tolerance * std::abs(entry.value)) sum = 0;
        }
        std::erase_if(merged, [](const Entry& entry) { return entry.value == 0; });
        const int index = model_.program.add_column(column.cost, 0, column.upper, merged);
        for (const auto& [carriage, count] : column.role.carriages)
            model_.carriages[carriage].columns.push_back({index, count});
        model_.leg_columns.push_back(std::move(column.role));
    }

    LegModel& model_;
    const Problem& problem_;
    ModelRows& rows_;
    LegId id_;
    const Leg& leg_;
    ComponentId convoy_;
    const std::vector<VehicleClass>& classes_;
    int first_carriage_;
    Table<GroupId, int> room_rows_;
};

bool has_few_shares(const LegModel& model, const Leg& leg) {
    const std::size_t items = model.problem().components[model.network.convoy_of(leg)].items.size();
    return leg.carriers.size() == 1 || items * leg.carriers.size() <= most_shares_for_strength;
}

/// Chooses each leg's form, and works out each convoy's patterns once.
class LegBlocks {
public:
    LegBlocks(LegModel& model, ModelRows& rows, const Stop& stop)
        : model_(model), rows_(rows), stop_(stop), sharing_(study_sharing(model.root)) {}

    void add(LegId id) {
        const Leg& leg = model_.network.legs[id];
        const Loading& loading = loading_of(leg, !needs_items(leg));
        if (loading.corners.empty()) {
            LegBlock(model_, rows_, id, *loading_of(leg, false).classes).add_by_item(sharing_);
            return;
        }
        std::size_t direct = loading.corners.size();
        for (const VehicleClass& vehicles : *loading.classes) direct *= vehicles.assets.size();
        LegBlock block(model_, rows_, id, *loading.classes);
        if (direct <= most_direct_columns && !model_.problem().variant.whole_vehicles) {
            block.add_direct(loading);
        } else {
            block.add_by_class(loading);
        }
    }

private:
    [[nodiscard]] bool needs_items(const Leg& leg) const {
        const auto lends = [&](const Carrier& carrier) { return !sharing_[carrier.asset].lending.empty(); };
        if (leg.pooling == Pooling::whole_leg && std::ranges::any_of(leg.carriers, lends)) return true;
        const bool stronger = leg.pooling == Pooling::anywhere || model_.problem().variant.whole_vehicles;
        return !model_.techniques.loading_patterns || (stronger && has_few_shares(model_, leg));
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
                            (!relaxed || add_corners(loading, measured(*loading.classes), true));
        if (!listed) loading.corners.clear();
        return loading;
    }

    bool add_corners(Loading& loading, const std::vector<VehicleClass>& classes, bool counts_on_pooling) {
        std::vector<Pattern> patterns = corner_patterns(classes, stop_);
        for (Pattern& pattern : patterns) {
            if (std::ranges::count(loading.corners, pattern.vehicles, &Loading::Corner::vehicles) > 0) continue;
            const auto* shares = &model_.share_store.emplace_back(std::move(pattern.shares));
            loading.corners.push_back({std::move(pattern.vehicles), shares, counts_on_pooling});
        }
        return !patterns.empty();
    }

    /// The classes with each load measured as on the class's most lenient asset.
    [[nodiscard]] std::vector<VehicleClass> measured(std::vector<VehicleClass> classes) const {
        for (VehicleClass& vehicles : classes) {
            for (Stowage& item : vehicles.items) {
                double least = infinity;
                for (const AssetId asset : vehicles.assets) {
                    if (model_.problem().assets[asset].shared)
                        least = std::min(least, item.usage[sharing_[asset].measure]);
                }
                if (least < infinity) item.usage = {least};
            }
        }
        return classes;
    }

    LegModel& model_;
    ModelRows& rows_;
    const Stop& stop_;
    Table<AssetId, SharedAsset> sharing_;
    std::map<std::tuple<ComponentId, std::vector<AssetId>, bool, bool>, Loading> loadings_;
};

}  // namespace

void add_fleet_rows(LegModel& model, ModelRows& rows) {
    for (const LegId id : model.network.legs.ids()) {
        const Leg& leg = model.network.legs[id];
        if (!model.root.open(id) || leg.pooling != Pooling::anywhere || !has_few_shares(model, leg)) continue;
        for (const Carrier& carrier : leg.carriers) {
            if (!model.problem().assets[carrier.asset].shared || rows.fleet_rows.contains({carrier.asset, leg.from}))
                continue;
            rows.fleet_rows[{carrier.asset, leg.from}] = model.program.add_row(0, infinity);
        }
    }
}

void add_leg_columns(LegModel& model, ModelRows& rows, const Stop& stop) {
    model.classes.resize(model.network.legs.size());
    LegBlocks blocks(model, rows, stop);
    for (const LegId leg : model.network.legs.ids()) {
        if (model.root.open(leg) && !stop.requested()) blocks.add(leg);
    }
}

}  // namespace muster::legs
