#include "muster/heuristics/board/occupancy.hpp"

#include <algorithm>
#include <cmath>

#include "muster/support/tolerances.hpp"

namespace muster::lns {

Occupancy::Occupancy(const Catalog& catalog) : catalog_(&catalog), horizon_(catalog.problem().horizon) {
    const Problem& problem = catalog.problem();
    Table<GroupId, double> vehicles(problem.groups.size(), 0);
    Table<GroupId, double> values = vehicles;
    for (const Fleet& fleet : catalog.fleets) {
        for (const Pool& pool : fleet.pools) vehicles[fleet.group] += pool.count;
        values[fleet.group] = std::max(values[fleet.group], fleet.value);
    }
    const auto add_rows = [&](const Table<GroupId, double>& capacity, bool server) {
        for (const GroupId group : problem.groups.ids()) {
            const bool binds = capacity[group] < vehicles[group] * (server ? 2 : 1);
            layout_->row_of.push_back(binds ? static_cast<int>(layout_->rows.size()) : -1);
            if (binds) layout_->rows.push_back({capacity[group], values[group], server});
        }
    };
    for (const NodeId node : problem.nodes.ids())
        add_rows(problem.nodes[node].capacity, catalog.transport().is_server(node));
    for (const Arc& arc : problem.arcs) add_rows(arc.capacity, false);
    cells_.resize(layout_->rows.size() * horizon_);
    if (!matters()) return;

    for (const NodeId place : catalog.places) {
        for (const Fleet& fleet : catalog.fleets) {
            Period& least = layout_->time_to_leave.emplace_back(horizon_);
            for (const ArcId arc : catalog.transport().out[place]) {
                const Passage& passage = catalog.transport().passages[arc][fleet.leader];
                if (passage.open) least = std::min(least, passage.empty_time);
            }
        }
    }
    for (const Segment& segment : catalog.segments) {
        for (int fleet = 0; fleet < std::ssize(catalog.fleets); ++fleet)
            layout_->uses.push_back(segment.costs[fleet] < infinity ? uses_of(segment, fleet) : std::vector<Use>());
    }
}

int Occupancy::row_of(NodeId node, GroupId group) const {
    return layout_->row_of[node.index * catalog_->problem().groups.size() + group.index];
}

int Occupancy::row_of(ArcId arc, GroupId group) const {
    return row_of(NodeId(catalog_->problem().nodes.count() + arc.index), group);
}

std::vector<Occupancy::Use> Occupancy::uses_of(const Segment& segment, int fleet) const {
    const Problem& problem = catalog_->problem();
    const GroupId group = catalog_->fleets[fleet].group;
    std::vector<Use> uses;
    Period offset = 0;
    for (const auto& [id, time, wait] : segment.strides) {
        const Arc& arc = problem.arcs[id];
        for (const Period end = offset + wait; offset < end; ++offset)
            uses.push_back({row_of(arc.from, group), offset, catalog_->transport().is_server(arc.from)});
        if (catalog_->transport().is_server(arc.from)) uses.push_back({row_of(arc.from, group), offset, true});
        uses.push_back({row_of(id, group), offset, false});
        offset += time;
        if (problem.nodes[arc.to].kind != NodeKind::parking) uses.push_back({row_of(arc.to, group), offset, false});
    }
    if (catalog_->transport().is_server(catalog_->places[segment.head]))
        uses.back().trapped_from = horizon_ - layout_->time_to_leave[segment.head * catalog_->fleets.size() + fleet];
    std::erase_if(uses, [](const Use& use) { return use.row < 0; });
    return uses;
}

Overflow Occupancy::overflow_in(const Row& row, const Cell& cell) {
    const auto above = [&](double used) { return used > row.limit + tolerance::zero ? used - row.limit : 0; };
    const double least = cell.trapped + (row.server ? cell.in + std::max(cell.in, cell.out) : cell.in);
    const double loaded = above(least);
    return {loaded, above(std::max(least, cell.trapped + cell.in + cell.out + cell.idle)) - loaded};
}

void Occupancy::change(int row, Period time, double Cell::*part, double vehicles, Overflow& overflow) {
    if (row < 0 || time < 0 || time >= horizon_) return;
    const Row& limit = layout_->rows[row];
    Cell& cell = cells_[static_cast<std::size_t>(row) * horizon_ + time];
    const Overflow before = overflow_in(limit, cell);
    cell.*part += vehicles;
    const Overflow after = overflow_in(limit, cell);
    overflow.loaded += limit.weight * (after.loaded - before.loaded);
    overflow.idle += limit.weight * (after.idle - before.idle);
    steps += 4;
}

void Occupancy::add_loaded(SegmentId segment, int fleet, Period start, double vehicles, Overflow& overflow) {
    if (!matters() || vehicles == 0) return;
    for (const Use& use : layout_->uses[segment.index * catalog_->fleets.size() + fleet]) {
        const Period time = start + use.offset;
        change(use.row, time, use.leaves ? &Cell::out : &Cell::in, vehicles, overflow);
        for (Period later = time + 1; time >= use.trapped_from && later < horizon_; ++later)
            change(use.row, later, &Cell::trapped, vehicles, overflow);
    }
}

double Occupancy::overflow_of(SegmentId segment, int fleet, Period start, double vehicles) const {
    if (!matters()) return 0;
    double rise = 0;
    for (const Use& use : layout_->uses[segment.index * catalog_->fleets.size() + fleet]) {
        const Row& row = layout_->rows[use.row];
        Cell cell = cells_[static_cast<std::size_t>(use.row) * horizon_ + start + use.offset];
        const double before = overflow_in(row, cell).loaded;
        (use.leaves ? cell.out : cell.in) += vehicles;
        rise += row.weight * (overflow_in(row, cell).loaded - before);
    }
    return rise;
}

void Occupancy::add_idle(const Spell& spell, double sign, Overflow& overflow) {
    const Fleet& fleet = catalog_->fleets[spell.fleet];
    const bool drawn = spell.from >= fleet.place_of_pool(0);
    const bool rests = spell.to == fleet.place_of_rest();
    if (drawn && rests) return;
    Period stay = 1;
    Period away = 0;
    if (!rests && spell.from == spell.to) {
        away = 2 * layout_->time_to_leave[spell.from * catalog_->fleets.size() + spell.fleet];
        if (spell.until - spell.since <= away) stay = spell.until - spell.since;
    }
    if (!drawn) {
        const int row = row_of(catalog_->places[spell.from], fleet.group);
        for (Period time = spell.since; row >= 0 && time < spell.since + stay; ++time)
            change(row, time, &Cell::idle, sign * spell.vehicles, overflow);
    }
    if (rests || (spell.from == spell.to && spell.until - spell.since <= away)) return;
    const legs::Path& path = fleet.path(spell.from, spell.to, spell.until - spell.since);
    const Period ready = drawn ? fleet.pools[spell.from - fleet.place_of_pool(0)].ready : spell.since;
    add_waves(spell, path, spell.until - ready - path.time - away, sign, overflow);
}

void Occupancy::add_waves(const Spell& spell, const legs::Path& path, Period spare, double sign, Overflow& overflow) {
    const Problem& problem = catalog_->problem();
    const Fleet& fleet = catalog_->fleets[spell.fleet];
    // Calls `count` with each row on the way, the periods that are left to go there, and the units that a vehicle
    // takes.
    const auto follow = [&](const auto& count) {
        const auto pass = [&](NodeId node, Period left) {
            if (const int row = row_of(node, fleet.group); row >= 0 && problem.nodes[node].kind != NodeKind::parking)
                count(row, left, layout_->rows[row].server ? 2 : 1);
        };
        Period left = path.time;
        for (const legs::Stride& stride : path.strides) {
            if (&stride != path.strides.data() || spell.from >= fleet.place_of_pool(0))
                pass(problem.arcs[stride.arc].from, left);
            if (const int row = row_of(stride.arc, fleet.group); row >= 0) count(row, left, 1);
            left -= stride.time;
        }
    };
    constexpr double least_waves = 3, most_waves = 16;
    double wanted = least_waves;
    follow([&](int row, Period, double units) {
        wanted = std::max(wanted, std::ceil(units * spell.vehicles / (layout_->rows[row].limit + tolerance::zero)));
    });
    const Period waves = std::clamp(spare + 1, 1, static_cast<Period>(std::min(wanted, most_waves)));
    const double each = sign * spell.vehicles / waves;
    follow([&](int row, Period left, double units) {
        for (Period wave = 0; wave < waves; ++wave)
            change(row, spell.until - left - wave, &Cell::idle, units * each, overflow);
    });
    const int row = row_of(catalog_->places[spell.to], fleet.group);
    for (Period wave = 0; row >= 0 && wave < waves; ++wave) {
        const int arriving = layout_->rows[row].server ? 1 : 0;
        const int staying = wave > 0 ? waves - wave : 0;
        change(row, spell.until - wave, &Cell::idle, (arriving + staying) * each, overflow);
    }
    steps += 10 + 6 * std::ssize(path.strides);
}

void Occupancy::clear() { std::ranges::fill(cells_, Cell{}); }

}  // namespace muster::lns
