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

/// A bit for each dimension that can decide how many vehicles a berth needs. Own vehicles are one number for all.
unsigned deciding_dimensions(const Builder& builder, const Berth& berth) {
    if (!builder.setting.shared(berth.asset) || berth.fixed || berth.binding.size() == 1) return 0;
    unsigned bits = 0;
    for (const int d : berth.binding) bits |= 1U << d;
    return bits;
}

template <class Visit>
void each_dimension(unsigned bits, Visit visit) {
    for (int d = 0; d < dimensions; ++d)
        if ((std::max(bits, 1U) >> d & 1U) != 0) visit(d);
}

/// The vehicles of these berths together are at most `room` times Y.
void limit_vehicles(Builder& builder, const Site& site, const std::vector<const Berth*>& berths, double room,
                    Label label) {
    double greatest = 0;
    unsigned bits = 0;
    for (const Berth* berth : berths) {
        greatest += berth->greatest;
        bits |= deciding_dimensions(builder, *berth);
    }
    if (greatest <= room) return;
    each_dimension(bits, [&](int d) {
        label.part = d;
        const int row = builder.draft.new_row(label, -infinity, 0);
        for (const Berth* berth : berths) builder.add_vehicles(row, site, *berth, 1, d);
        builder.draft.add(row, site.y(), -room);
    });
}

void add_rounded_needs(Builder& builder, const Site& site) {
    const Lineup& lineup = *site.link.lineup;
    const bool any_shared =
        std::ranges::any_of(lineup.berths, [&](const Berth& berth) { return builder.setting.shared(berth.asset); });
    if (!any_shared && (site.columns.borrowed || std::ranges::all_of(lineup.berths, &Berth::fixed))) return;
    Label label = site.label("rounded");
    for (const RoundedNeed& cut : lineup.rounded_needs) {
        ++label.part;
        const int row = builder.draft.new_row(label, 0, infinity);
        builder.draft.add(row, site.y(), -cut.need);
        for (std::size_t index = 0; index < lineup.berths.size(); ++index) {
            const Berth& berth = lineup.berths[index];
            if (builder.setting.shared(berth.asset))
                builder.draft.add(row, {builder.shared_vehicles(site, berth.asset), cut.weights[index]});
            else
                builder.add_vehicles(row, site, berth, cut.weights[index]);
        }
    }
}

/// What a convoy takes from a stop, over all its departures. Once Y is whole, that is what it has on the whole leg.
void add_leg_tallies(Builder& builder, const Site& site) {
    const NodeId stop = site.link.from;
    const int convoy = site.convoy.index;
    for (const Berth& berth : site.link.lineup->berths) {
        Label label{.family = "leg", .convoy = site.convoy, .asset = berth.asset, .node = stop};
        if (!builder.setting.shared(berth.asset)) {
            const Subject subject{Topic::convoy_vehicles, convoy, stop.index, berth.asset.index};
            builder.add_vehicles(tally_row(builder, label, subject, builder.setting.most(berth.asset)), site, berth, 1);
        }
        for (const int index : berth.stowings) {
            label.item = site.link.lineup->stowings[index].item;
            const double quantity = builder.problem.components[site.convoy].items[label.item].quantity;
            const int detail = label.item * builder.problem.assets.count() + berth.asset.index;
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
        for (const Berth& berth : site.link.lineup->berths)
            bits[{site.convoy, berth.asset}] |= deciding_dimensions(builder, berth);
    });
    const auto add = [&](const Site& site, std::string_view family, NodeId stop) {
        for (const Berth& berth : site.link.lineup->berths) {
            each_dimension(bits[{site.convoy, berth.asset}], [&](int d) {
                const Label label{
                    .family = family, .convoy = site.convoy, .asset = berth.asset, .node = stop, .part = d};
                int row = builder.draft.find_row(label);
                if (row < 0) {
                    row = builder.draft.row(label, -infinity, 0);
                    builder.draft.add(row, {builder.drawn[berth.asset], -1});
                }
                builder.add_vehicles(row, site, berth, 1, d);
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
    std::vector<const Berth*> berths;
    builder.each_ride([&](const Site& site) {
        const Link& link = site.link;
        if (!is_coupled(setting, link)) return;
        const auto room = [&](GroupId group) {
            return link.moves() ? setting.room(link.arc, group) : setting.capacity(link.from, group);
        };
        const auto group_of = [&](const Berth& berth) { return builder.problem.assets[berth.asset].group; };
        for (const Berth& berth : link.lineup->berths) {
            const GroupId group = group_of(berth);
            if (!site.columns.borrowed && setting.most(berth.asset) < room(group))
                limit_vehicles(builder, site, {&berth}, setting.most(berth.asset), site.label("pool", berth.asset));
            berths.clear();
            for (const Berth& other : link.lineup->berths)
                if (group_of(other) == group) berths.push_back(&other);
            if (berths.front() == &berth)
                limit_vehicles(builder, site, berths, room(group), site.label("room", berth.asset));
        }
    });
}

void add_whole_vehicle_rows(Builder& builder) {
    builder.each_ride([&](const Site& site) {
        if (!is_coupled(builder.setting, site.link)) return;
        add_rounded_needs(builder, site);
        if (!site.link.from_stop || builder.setting.options.relaxed) return;
        add_leg_tallies(builder, site);
        for (const Berth& berth : site.link.lineup->berths) {
            const int vehicles = builder.own_vehicles(site, berth);
            if (vehicles < 0) continue;
            const int row = builder.draft.new_row(site.label("spare", berth.asset), -infinity, 0);
            builder.draft.add(row, {vehicles, 1});
            builder.draft.add(row, site.y(), -berth.greatest);
        }
    });
}

}  // namespace muster::dpm
