// Rows that tighten the LP for the search. They rest on two facts about some optimal plan. No convoy has a spare
// vehicle, which could as well run beside it with no load. And no convoy visits a stop twice: it could wait there
// while its vehicles make the round with no load.
#include <algorithm>
#include <map>

#include "muster/lp/dpm/builder.hpp"

namespace muster::dpm {
namespace {

/// The row that adds terms up to a subject's column, both made on first use.
int tally_row(Builder& builder, const Label& label, const Subject& subject, double upper) {
    if (const int row = builder.draft.find_row(label); row >= 0) return row;
    const int row = builder.draft.row(label, 0, 0);
    const int column = builder.draft.column(label, upper);
    builder.draft.add(row, {column, -1});
    builder.model.tallies.push_back({subject, column});
    return row;
}

/// A bit for each dimension that can decide how many vehicles an asset needs. Own vehicles are one number for all.
unsigned deciding_dimensions(const Builder& builder, const AssetLoad& asset_load) {
    if (!builder.setting.shared(asset_load.asset) || asset_load.fixed || asset_load.binding.size() == 1) return 0;
    unsigned bits = 0;
    for (const int d : asset_load.binding) bits |= 1U << d;
    return bits;
}

template <class Visit>
void each_dimension(unsigned bits, Visit visit) {
    for (int d = 0; d < dimensions; ++d)
        if ((std::max(bits, 1U) >> d & 1U) != 0) visit(d);
}

/// The vehicles of these assets together are at most `room` times Y.
void limit_vehicles(Builder& builder, const Site& site, const std::vector<const AssetLoad*>& asset_loads, double room,
                    Label label) {
    double greatest = 0;
    unsigned bits = 0;
    for (const AssetLoad* asset_load : asset_loads) {
        greatest += asset_load->greatest;
        bits |= deciding_dimensions(builder, *asset_load);
    }
    if (greatest <= room) return;
    each_dimension(bits, [&](int d) {
        label.part = d;
        const int row = builder.draft.new_row(label, -infinity, 0);
        for (const AssetLoad* asset_load : asset_loads) builder.add_vehicles(row, site, *asset_load, 1, d);
        builder.draft.add(row, site.y(), -room);
    });
}

void add_rounded_needs(Builder& builder, const Site& site) {
    const LoadingOptions& loading = *site.link.loading;
    const bool any_shared = std::ranges::any_of(
        loading.asset_loads, [&](const AssetLoad& asset_load) { return builder.setting.shared(asset_load.asset); });
    if (!any_shared && (site.columns.borrowed || std::ranges::all_of(loading.asset_loads, &AssetLoad::fixed))) return;
    Label label = site.label("rounded");
    for (const RoundedNeed& cut : loading.rounded_needs) {
        ++label.part;
        const int row = builder.draft.new_row(label, 0, infinity);
        builder.draft.add(row, site.y(), -cut.need);
        for (std::size_t index = 0; index < loading.asset_loads.size(); ++index) {
            const AssetLoad& asset_load = loading.asset_loads[index];
            if (builder.setting.shared(asset_load.asset))
                builder.draft.add(row, {builder.shared_vehicles(site, asset_load.asset), cut.weights[index]});
            else
                builder.add_vehicles(row, site, asset_load, cut.weights[index]);
        }
    }
}

/// What a convoy takes from a stop, over all its departures. Once Y is whole, that is what it has on the whole leg.
void add_leg_tallies(Builder& builder, const Site& site) {
    const NodeId stop = site.link.from;
    const int convoy = site.convoy.index;
    for (const AssetLoad& asset_load : site.link.loading->asset_loads) {
        Label label{.family = "leg", .convoy = site.convoy, .asset = asset_load.asset, .node = stop};
        if (!builder.setting.shared(asset_load.asset)) {
            const Subject subject{Topic::convoy_vehicles, convoy, stop.index, asset_load.asset.index};
            builder.add_vehicles(tally_row(builder, label, subject, builder.setting.most(asset_load.asset)), site,
                                 asset_load, 1);
        }
        for (const int index : asset_load.item_loads) {
            label.item = site.link.loading->item_loads[index].item;
            const double quantity = builder.problem.components[site.convoy].items[label.item].quantity;
            const int detail = label.item * builder.problem.assets.count() + asset_load.asset.index;
            const int row = tally_row(builder, label, {Topic::quantity, convoy, stop.index, detail}, quantity);
            builder.draft.add(row, builder.share(site, index), quantity);
        }
    }
}

}  // namespace

/// How often a convoy stops at each transfer node and takes each arc, to branch on.
void add_route_tallies(Builder& builder) {
    builder.each_ride([&](const Site& site) {
        const Link& link = site.link;
        if (!link.moves() || !is_coupled(builder.setting, link)) return;
        const double most = link.from_stop || link.to_stop ? 1 : builder.problem.horizon;
        const Label taken{.family = "takes", .convoy = site.convoy, .arc = link.arc};
        builder.draft.add(tally_row(builder, taken, {Topic::arc, site.convoy.index, link.arc.index}, most), site.y());
        if (!link.to_stop || link.head == arrived) return;
        const Label visit{.family = "visits", .convoy = site.convoy, .node = link.to};
        builder.draft.add(tally_row(builder, visit, {Topic::visit, site.convoy.index, link.to.index}, 1), site.y());
    });
}

/// The vehicles drawn can take a whole convoy out of a stop, and into one. Without this, the LP spreads the convoy
/// over its window and lets a few vehicles shuttle it.
void add_fleet_rows(Builder& builder) {
    std::map<std::pair<ComponentId, AssetId>, unsigned> bits;
    builder.each_ride([&](const Site& site) {
        if (!site.link.from_stop && !site.link.to_stop) return;
        for (const AssetLoad& asset_load : site.link.loading->asset_loads)
            bits[{site.convoy, asset_load.asset}] |= deciding_dimensions(builder, asset_load);
    });
    const auto add = [&](const Site& site, std::string_view family, NodeId stop) {
        for (const AssetLoad& asset_load : site.link.loading->asset_loads) {
            each_dimension(bits[{site.convoy, asset_load.asset}], [&](int d) {
                const Label label{
                    .family = family, .convoy = site.convoy, .asset = asset_load.asset, .node = stop, .part = d};
                int row = builder.draft.find_row(label);
                if (row < 0) {
                    row = builder.draft.row(label, -infinity, 0);
                    builder.draft.add(row, {builder.drawn[asset_load.asset], -1});
                }
                builder.add_vehicles(row, site, asset_load, 1, d);
            });
        }
    };
    builder.each_ride([&](const Site& site) {
        if (site.link.from_stop) add(site, "fleet_out", site.link.from);
        if (site.link.to_stop) add(site, "fleet_in", site.link.to);
    });
}

/// A convoy's vehicles are at most the pool, or the capacity, times Y: a part of a convoy gets a part of the room.
void add_room_rows(Builder& builder) {
    const Setting& setting = builder.setting;
    std::vector<const AssetLoad*> asset_loads;
    builder.each_ride([&](const Site& site) {
        const Link& link = site.link;
        if (!is_coupled(setting, link)) return;
        const auto room = [&](GroupId group) {
            return link.moves() ? setting.room(link.arc, group) : setting.capacity(link.from, group);
        };
        const auto group_of = [&](const AssetLoad& asset_load) {
            return builder.problem.assets[asset_load.asset].group;
        };
        for (const AssetLoad& asset_load : link.loading->asset_loads) {
            const GroupId group = group_of(asset_load);
            if (!site.columns.borrowed && setting.most(asset_load.asset) < room(group))
                limit_vehicles(builder, site, {&asset_load}, setting.most(asset_load.asset),
                               site.label("pool", asset_load.asset));
            asset_loads.clear();
            for (const AssetLoad& other : link.loading->asset_loads)
                if (group_of(other) == group) asset_loads.push_back(&other);
            if (asset_loads.front() == &asset_load)
                limit_vehicles(builder, site, asset_loads, room(group), site.label("room", asset_load.asset));
        }
    });
}

/// In place of (18) and (19), no vehicle leaves a convoy by a link that it does not take. Corners also take the place
/// of (7)-(12), (20) and (21).
void add_loads_by_counts(Builder& builder) {
    builder.each_ride([&](const Site& site) {
        const LoadingOptions& loading = *site.link.loading;
        if (!loading.by_counts || site.columns.borrowed) return;
        const int spare = builder.draft.new_row(site.label("spare"), -infinity, 0);
        for (const AssetLoad& asset_load : loading.asset_loads) {
            builder.add_vehicles(spare, site, asset_load, 1);
            builder.draft.add(spare, site.y(), -asset_load.greatest);
        }
        if (loading.corners.empty()) return;
        const int mixture = builder.draft.new_row(site.label("unity"), 0, 0);
        builder.draft.add(mixture, site.y(), -1);
        for (int corner = 0; corner < std::ssize(loading.corners); ++corner)
            builder.draft.add(mixture, builder.share(site, corner));
        for (std::size_t k = 0; k < loading.classes.size(); ++k) {
            const std::vector<AssetId>& assets = loading.classes[k].assets;
            const int row = builder.draft.new_row(site.label("class", assets.front()), -infinity, 0);
            for (int corner = 0; corner < std::ssize(loading.corners); ++corner)
                builder.draft.add(row, builder.share(site, corner), loading.corners[corner].vehicles[k]);
            for (const AssetLoad& asset_load : loading.asset_loads) {
                if (std::ranges::count(assets, asset_load.asset) > 0) builder.add_vehicles(row, site, asset_load, -1);
            }
        }
    });
}

void add_whole_vehicle_rows(Builder& builder) {
    builder.each_ride([&](const Site& site) {
        if (!is_coupled(builder.setting, site.link)) return;
        add_rounded_needs(builder, site);
        if (!site.link.from_stop || builder.setting.options.relaxed) return;
        add_leg_tallies(builder, site);
        for (const AssetLoad& asset_load : site.link.loading->asset_loads) {
            const int vehicles = builder.own_vehicles(site, asset_load);
            if (vehicles < 0) continue;
            const int row = builder.draft.new_row(site.label("spare", asset_load.asset), -infinity, 0);
            builder.draft.add(row, {vehicles, 1});
            builder.draft.add(row, site.y(), -asset_load.greatest);
        }
    });
}

}  // namespace muster::dpm
