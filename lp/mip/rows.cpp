#include "muster/lp/mip/rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/lp/mip/mixed_program.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::mip {
namespace {

/// Larger bounds are of no use, and unbounded columns could push each other up for ever.
constexpr double largest_derived_bound = 1e9;
constexpr std::size_t visits_per_row = 8;
/// A cut that is broken by less moves the bound too little to pay for its row.
constexpr double least_violation = 0.01;

/// What is left of the upper (`sign` 1) or lower (`sign` -1) side of a row, with the tolerance, when each column is at
/// its best bound. May be infinity.
double room_of(const SparseRow& row, double sign, const Domain& domain) {
    double room = sign > 0 ? row.upper : -row.lower;
    double size = std::abs(room);
    for (const auto& [column, entry] : row.entries) {
        if (room == infinity) break;
        const double least = sign * entry * (sign * entry > 0 ? domain.lower[column] : domain.upper[column]);
        room -= least;
        size += std::abs(least);
    }
    return room + mip_tolerance + tolerance::round_off * size;
}

/// Calls `changed` for each column that it tightens. Returns false if the side cannot be met.
template <class Changed>
bool propagate_side(const SparseRow& row, double sign, const std::vector<bool>& integer, Domain& domain,
                    const Changed& changed) {
    const double room = room_of(row, sign, domain);
    if (room < 0 || room == infinity) return room >= 0;
    for (const auto& [column, entry] : row.entries) {
        double& lower = domain.lower[column];
        double& upper = domain.upper[column];
        if (std::abs(entry) * (upper - lower) <= room || !integer[column]) continue;
        const double steps = std::floor(room / std::abs(entry));
        const double bound = sign * entry > 0 ? lower + steps : upper - steps;
        if (std::abs(bound) > largest_derived_bound) continue;
        (sign * entry > 0 ? upper : lower) = bound;
        changed(column);
    }
    return true;
}

/// A binary column of a knapsack row, turned over if its entry is negative.
struct Member {
    int column;
    double weight, value;
    bool flipped;
    bool in_cover = false;
};

/// Marks a minimal set of members that weigh more than `room`, and returns their weights, the largest first.
std::vector<double> choose_cover(std::vector<Member>& members, double room) {
    std::ranges::sort(
        members, {}, [](const Member& member) { return std::pair((1 - member.value) / member.weight, member.column); });
    double excess = -room;
    for (auto member = members.begin(); member != members.end() && excess <= 0; ++member) {
        member->in_cover = true;
        excess += member->weight;
    }
    if (excess <= 0) return {};
    std::vector<double> weights;
    std::ranges::sort(members, {}, [](const Member& member) { return std::pair(member.value, member.column); });
    for (Member& member : members) {
        if (!member.in_cover) continue;
        member.in_cover = member.weight >= excess;
        if (member.in_cover) {
            weights.push_back(member.weight);
        } else {
            excess -= member.weight;
        }
    }
    std::ranges::sort(weights, std::greater{});
    return weights;
}

}  // namespace

std::vector<SparseRow> rows_of(const LinearProgram& program) {
    std::vector<SparseRow> rows;
    rows.reserve(program.rows());
    for (int row = 0; row < program.rows(); ++row) rows.push_back({{}, program.row_lower[row], program.row_upper[row]});
    for (int column = 0; column < program.columns(); ++column) {
        for (int k = program.start[column]; k < program.start[column + 1]; ++k) {
            if (program.value[k] != 0) rows[program.row[k]].entries.push_back({column, program.value[k]});
        }
    }
    return rows;
}

LinearProgram with_rows(const LinearProgram& program, const std::vector<SparseRow>& rows) {
    LinearProgram result;
    std::vector<std::vector<Entry>> columns(program.columns());
    for (const SparseRow& row : rows) {
        const int index = result.add_row(row.lower, row.upper);
        for (const auto& [column, entry] : row.entries) columns[column].push_back({index, entry});
    }
    for (int column = 0; column < program.columns(); ++column) {
        result.add_column(program.cost[column], program.lower[column], program.upper[column], columns[column]);
    }
    return result;
}

bool propagate(const LinearProgram& program, const std::vector<SparseRow>& rows, const std::vector<bool>& integer,
               std::span<const int> first_rows, Domain& domain, std::int64_t& ticks) {
    constexpr std::size_t entries_per_tick = 100;
    std::vector<bool> queued(rows.size());
    std::vector<int> queue;
    const auto enqueue = [&](int row) {
        if (!queued[row]) queue.push_back(row);
        queued[row] = true;
    };
    const auto changed = [&](int column) {
        for (int k = program.start[column]; k < program.start[column + 1]; ++k) enqueue(program.row[k]);
    };
    std::ranges::for_each(first_rows, enqueue);
    std::size_t entries = 0;
    bool feasible = true;
    for (std::size_t next = 0; feasible && next < std::min(queue.size(), visits_per_row * rows.size()); ++next) {
        const SparseRow& row = rows[queue[next]];
        queued[queue[next]] = false;
        entries += row.entries.size();
        feasible =
            propagate_side(row, 1, integer, domain, changed) && propagate_side(row, -1, integer, domain, changed);
    }
    ticks += static_cast<std::int64_t>(entries / entries_per_tick);
    return feasible;
}

void tighten_entries(SparseRow& row, const std::vector<bool>& integer, const Domain& domain) {
    if (std::isfinite(row.lower) == std::isfinite(row.upper)) return;
    const double sign = std::isfinite(row.upper) ? 1 : -1;
    double& bound = sign > 0 ? row.upper : row.lower;
    const auto worst = [&](const Entry& entry) {
        return sign * entry.value > 0 ? domain.upper[entry.index] : domain.lower[entry.index];
    };
    double excess = -sign * bound;  // By how much the row is broken when each column is at its worst bound.
    double size = std::abs(bound);
    for (const Entry& entry : row.entries) {
        excess += sign * entry.value * worst(entry);
        size += std::abs(entry.value * worst(entry));
    }
    // An excess that is mostly round-off must not become an entry.
    if (!std::isfinite(excess) || excess <= mip_tolerance * std::max(size, 1.0)) return;
    for (Entry& entry : row.entries) {
        if (!integer[entry.index] || std::abs(entry.value) <= excess) continue;
        const double smaller = std::copysign(excess, entry.value);
        bound -= (entry.value - smaller) * worst(entry);
        entry.value = smaller;
    }
}

std::optional<SparseRow> cover_cut(const SparseRow& row, double sign, const std::vector<bool>& integer,
                                   const Domain& domain, std::span<const double> values) {
    const double room = room_of(row, sign, domain);
    if (!std::isfinite(room)) return {};
    std::vector<Member> members;
    for (const auto& [column, entry] : row.entries) {
        if (!integer[column] || domain.lower[column] != 0 || domain.upper[column] != 1) continue;
        const bool flipped = sign * entry < 0;
        members.push_back({column, std::abs(entry), flipped ? 1 - values[column] : values[column], flipped});
    }
    const std::vector<double> cover = choose_cover(members, room);
    if (cover.empty()) return {};
    SparseRow cut{{}, -infinity, static_cast<double>(cover.size()) - 1};
    double violation = -cut.upper;
    for (const Member& member : members) {
        // Balas's lifting: a member outside counts for as many of the cover's heaviest as it outweighs.
        std::size_t count = member.in_cover ? 1 : 0;
        for (double left = member.weight; !member.in_cover && count < cover.size() && left >= cover[count];) {
            left -= cover[count++];
        }
        if (count == 0) continue;
        const auto entry = static_cast<double>(count);
        violation += entry * member.value;
        cut.entries.push_back({member.column, member.flipped ? -entry : entry});
        if (member.flipped) cut.upper -= entry;
    }
    if (violation < least_violation) return {};
    return cut;
}

}  // namespace muster::mip
