#include "muster/lp/legs/leg_block.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// An upper bound on z and on shares that the rows imply. Being slack, it keeps the LP's bases less degenerate.
constexpr double above_one = 2;

class LegBlock {
public:
    LegBlock(const LegSite& site, const std::vector<VehicleClass>& classes)
        : model_(site.model),
          problem_(model_.problem()),
          rows_(site.rows),
          id_(site.id),
          leg_(site.leg),
          sharing_(site.rows.sharing),
          convoy_(model_.network.convoy_of(leg_)),
          classes_(classes),
          first_carriage_(static_cast<int>(model_.carriages.size())) {
        model_.classes[id_] = &classes;
        for (const Carrier& carrier : leg_.carriers) model_.carriages.push_back({id_, carrier.asset});
        for (const double room : leg_.room) room_rows_.push_back(room < infinity ? add_row() : ModelRows::absent);
        for (int k = 0; k < std::ssize(classes); ++k) {
            for (const AssetId asset : classes[k].assets) {
                if (relaxed(asset)) add_idle_room(k, asset);
            }
        }
    }

    void add_direct(const Loading& loading) {
        for (const Loading::Corner& corner : loading.corners) {
            std::vector<std::size_t> choice(classes_.size(), 0);
            for (bool more = true; more;) {
                Column column = taking_leg_by(corner);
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
            Column column = taking_leg_by(corner);
            for (std::size_t k = 0; k < classes_.size(); ++k)
                column.entries.push_back({class_rows[k], corner.vehicles[k]});
            column.entries.insert(column.entries.end(), ties.begin(), ties.end());
            add(std::move(column));
        }
    }

    void add_by_item(const Loading* whole) {
        if (whole != nullptr) add_class_rows(*whole->classes);
        std::vector<Share>& sole_shares = model_.share_store.emplace_back();
        Column leg = taking_leg(&sole_shares, false);
        std::vector<std::vector<LoadRow>> load_rows;
        for (int k = 0; k < std::ssize(classes_); ++k) {
            load_rows.push_back(add_asset(k, leg));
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
                leave_idle(leg, options.front(), item);
                continue;
            }
            const int item_row = model_.program.add_row(0, 0);
            leg.entries.push_back({item_row, -1});
            for (const int k : options) {
                Column column{{id_}, 0, above_one, loads_on(load_rows[k], classes_[k].items[item].usage)};
                column.role.shares = &model_.share_store.emplace_back(1, Share{item, k, 1});

                column.entries.push_back({item_row, 1});
                leave_idle(column, k, item);
                add(std::move(column));
            }
        }
        if (whole == nullptr) return add(std::move(leg));
        for (const Loading::Corner& corner : whole->corners) add(with_pattern(leg, *whole->classes, *corner.whole));
    }

private:
    struct Column {
        LegColumn role;
        double cost = 0, upper = 0;
        std::vector<Entry> entries{};
    };

    struct LoadRow {
        int row;
        Usage weights;

        static LoadRow of(int row, int dimension) {
            LoadRow made{row, {}};
            made.weights[dimension] = 1;
            return made;
        }
    };

    struct IdleRow {
        int row, vehicle_class, dimension;
    };

    int add_row() { return model_.program.add_row(-infinity, 0); }
    [[nodiscard]] double need(AssetId asset) const { return model_.network.greatest_need[convoy_][asset]; }
    [[nodiscard]] bool relaxed(AssetId asset) const {
        return leg_.pooling == Pooling::anywhere && problem_.assets[asset].shared;
    }

    [[nodiscard]] int carriage_of(AssetId asset) const {
        return first_carriage_ +
               static_cast<int>(std::ranges::find(leg_.carriers, asset, &Carrier::asset) - leg_.carriers.begin());
    }

    static std::vector<Entry> loads_on(const std::vector<LoadRow>& rows, const Usage& load) {
        std::vector<Entry> entries;
        entries.reserve(rows.size());
        for (const auto& [row, weights] : rows) entries.push_back({row, measured(load, weights)});
        return entries;
    }

    [[nodiscard]] Column taking_leg(const std::vector<Share>* shares, bool counts_on_pooling,
                                    const std::vector<double>* pattern = nullptr) const {
        Column column{{id_, true, counts_on_pooling, shares, pattern}, 0, above_one};
        for (const Event event : {leg_.timing.first, leg_.timing.then})
            column.entries.push_back({ModelRows::route_row(event), 1});
        for (const GroupId group : room_rows_.ids()) {
            if (room_rows_[group] != ModelRows::absent)
                column.entries.push_back({room_rows_[group], -leg_.room[group]});
        }
        return column;
    }

    /// A pattern stands for other loadings too, and so for the most room that any of them leaves idle.
    [[nodiscard]] Column taking_leg_by(const Loading::Corner& corner) const {
        Column column = taking_leg(corner.shares, corner.counts_on_pooling, corner.whole);
        for (const auto& [row, k, dimension] : idle_rows_) column.entries.push_back({row, -most_idle(k, dimension)});
        return column;
    }

    /// The room that an item would leave on vehicles of its own. Several items together leave no more than the sum.
    static double idle_room(const Stowage& item, int dimension) {
        return item.allowed ? std::ranges::max(item.usage) - item.usage[dimension] : 0;
    }

    [[nodiscard]] double most_idle(int k, int dimension) const {
        double room = 0;
        for (const Stowage& item : classes_[k].items) room += idle_room(item, dimension);
        return room;
    }

    void add_idle_room(int k, AssetId asset) {
        for (const int d : sharing_[asset].excess) {
            if (most_idle(k, d) == 0) continue;
            idle_rows_.push_back({add_row(), k, d});
            rows_.idle_columns[{id_, asset, d}] = model_.program.columns();
            add({{id_}, 0, above_one * most_idle(k, d), {{idle_rows_.back().row, 1}}});
        }
    }

    void leave_idle(Column& column, int k, int item) const {
        for (const auto& [row, vehicle_class, dimension] : idle_rows_) {
            if (vehicle_class == k) column.entries.push_back({row, -idle_room(classes_[k].items[item], dimension)});
        }
    }

    void take_room(Column& column, AssetId asset, double count) const {
        const int room_row = room_rows_[problem_.assets[asset].group];
        if (room_row != ModelRows::absent) column.entries.push_back({room_row, count});
        const auto fleet_row = rows_.fleet_rows.find({asset, leg_.from});
        if (fleet_row != rows_.fleet_rows.end()) column.entries.push_back({fleet_row->second, -count});
    }

    void add_vehicles(Column& column, AssetId asset, double count) {
        column.role.carriages.push_back({carriage_of(asset), count});
        column.cost += count * leg_.carriers[carriage_of(asset) - first_carriage_].cost;
        column.entries.push_back({rows_.vehicle_row(asset, leg_.timing.first), -count});
        column.entries.push_back({rows_.vehicle_row(asset, leg_.timing.then), count});
        take_room(column, asset, count);
    }

    Column vehicles_of(AssetId asset) {
        Column column{{id_}, 0, above_one * need(asset)};

        add_vehicles(column, asset, 1);
        return column;
    }

    void add_class_rows(const std::vector<VehicleClass>& classes) {
        model_.classes[id_] = &classes;
        for (const VehicleClass& vehicles : classes) {
            const int row = add_row();
            for (const AssetId asset : vehicles.assets) class_rows_[asset] = row;
            const AssetId first = vehicles.assets.front();
            if (problem_.assets[first].shared) add({{id_, false, true}, 0, above_one * need(first), {{row, -1}}});
        }
    }

    [[nodiscard]] Column with_pattern(Column leg, const std::vector<VehicleClass>& classes,
                                      const std::vector<double>& pattern) const {
        leg.role.pattern = &pattern;
        for (std::size_t k = 0; k < classes.size(); ++k) {
            const AssetId first = classes[k].assets.front();
            leg.entries.push_back({class_rows_.at(first), pattern[k]});
            leg.entries.push_back({rows_.pattern_fleet_rows.at({first, leg_.from}), -pattern[k]});
        }
        return leg;
    }

    /// Adds an asset's vehicles and the rows that its loads enter, and returns those.
    std::vector<LoadRow> add_asset(int k, Column& leg) {
        const AssetId asset = classes_[k].assets.front();
        const SharedAsset& sharing = sharing_[asset];
        const bool lends = leg_.pooling == Pooling::whole_leg && !sharing.lending.empty();
        const std::vector<Usage> loads = separable_loads(classes_, k);
        // What both columns have in common: the convoy's own vehicles, and those that pooling may spare it.
        std::vector<Entry> cover;
        std::vector<LoadRow> load_rows;
        for (const int d : lends ? sharing.lending : binding_dimensions(loads)) {
            load_rows.push_back(LoadRow::of(add_row(), d));
            cover.push_back({load_rows.back().row, -1});
            if (lends) rows_.lending_rows[{id_, asset, d}] = load_rows.back().row;
        }
        // Without this tie, vehicles could ride a leg that the convoy does not take, at no time.
        cover.push_back({add_row(), 1});
        leg.entries.push_back({cover.back().index, -need(asset)});
        if (problem_.variant.whole_vehicles && !lends) {
            cover.push_back({add_row(), -1});
            leg.entries.push_back({cover.back().index, whole_vehicles_for(std::ranges::max(loads.front()))});
        }

        if (lends) {
            const double alone = std::ranges::max(loads.front());
            leg.entries.push_back({rows_.lenders_fleet_rows.at({asset, leg_.from}),
                                   problem_.variant.whole_vehicles ? -whole_vehicles_for(alone) : -alone});
        }

        Column own = vehicles_of(asset);
        own.entries.insert(own.entries.end(), cover.begin(), cover.end());
        if (class_rows_.contains(asset)) own.entries.push_back({class_rows_[asset], -1});
        if (relaxed(asset) && (problem_.variant.whole_vehicles || !excess_of(loads, sharing.measure).empty())) {
            Column spared{{id_, false, true}, 0, above_one * need(asset), cover};
            take_room(spared, asset, 1);
            model_.carriages[carriage_of(asset)].spared_column = model_.program.columns();
            add(std::move(spared));
            for (const LoadRow& row : add_pooling_rows(asset, loads)) {
                load_rows.push_back(row);
                own.entries.push_back({row.row, -1});
            }
        }
        add(std::move(own));
        return load_rows;
    }

    /// What a convoy's own vehicles must hold if it pools: its measure, and what the credits do not cover. It gets
    /// those for every dimension in which it can exceed its measure, or for none.
    std::vector<LoadRow> add_pooling_rows(AssetId asset, std::span<const Usage> loads) {
        const SharedAsset& sharing = sharing_[asset];
        std::vector<LoadRow> rows{{add_row(), sharing.measure}};
        if (!has_few_shares(model_.network, leg_, model_.tuning)) return rows;
        for (const int d : sharing.excess) {
            if (!exceeds(loads, d, sharing.measure)) continue;
            rows.push_back(LoadRow::of(add_row(), d));
            rows_.credits[{id_, asset, d}] = {{}, rows.back().row, carriage_of(asset)};
        }
        return rows;
    }

    void add(Column column) {
        std::ranges::stable_sort(column.entries, {}, &Entry::index);
        std::vector<Entry> merged;
        for (const Entry& entry : column.entries) {
            if (merged.empty() || merged.back().index != entry.index) merged.push_back({entry.index, 0});
            double& sum = merged.back().value;
            sum += entry.value;
            // A load that just fills the room on a leg leaves a rounding error, which must not close the leg.
            if (std::abs(sum) <= tolerance::zero * std::abs(entry.value)) sum = 0;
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
    const Table<AssetId, SharedAsset>& sharing_;
    ComponentId convoy_;
    const std::vector<VehicleClass>& classes_;
    int first_carriage_;
    Table<GroupId, int> room_rows_;
    std::vector<IdleRow> idle_rows_;
    std::map<AssetId, int> class_rows_;  ///< Of whole patterns beside item rows.
};

}  // namespace

void add_direct(const LegSite& site, const Loading& loading) { LegBlock(site, *loading.classes).add_direct(loading); }

void add_by_class(const LegSite& site, const Loading& loading) {
    LegBlock(site, *loading.classes).add_by_class(loading);
}

void add_by_item(const LegSite& site, const Loading& loading, const Loading* whole) {
    LegBlock(site, *loading.classes).add_by_item(whole);
}

}  // namespace muster::legs
