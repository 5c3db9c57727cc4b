#include "muster/lp/tours/block.hpp"

#include <algorithm>

#include "muster/lp/legs/open_columns.hpp"

namespace muster::tours {
namespace {

void select_columns(const TourModel& model, const Domain& domain, const legs::OpenColumns& open,
                    const TourMemory* memory, Block& block) {
    const LinearProgram& all = model.program;

    for (int column = 0; column < all.columns(); ++column) {
        const bool allowed = open.allows(model.leg_model_column(column));
        if (!allowed && (memory == nullptr || !std::ranges::binary_search(memory->basic_columns, column))) continue;
        block.columns.push_back(column);
        block.program.lower.push_back(0);
        block.program.upper.push_back(allowed ? all.upper[column] : 0);
        block.program.cost.push_back(all.cost[column]);
    }
    for (const legs::ColumnBound& bound : domain.column_bounds()) {
        const int column = bound.column - model.leg_model_column(0);
        const auto found = std::ranges::lower_bound(block.columns, column);
        if (found == block.columns.end() || *found != column) {
            block.crossed |= column >= 0 && column < all.columns() && bound.lower > 0;
            continue;
        }
        const auto at = found - block.columns.begin();
        block.program.lower[at] = std::max(block.program.lower[at], bound.lower);
        block.program.upper[at] = std::min(block.program.upper[at], bound.upper);
        block.crossed |= block.program.lower[at] > block.program.upper[at];
    }
}

void select_rows(const TourModel& model, const Domain& domain, const Escorts& escorts, const TourMemory* memory,
                 Block& block) {
    const LinearProgram& all = model.program;
    std::vector<char> wanted(all.rows(), 0);
    for (const int column : block.columns) {
        for (int k = all.start[column]; k < all.start[column + 1]; ++k) {
            if (all.strains(k)) wanted[block.pooled.leader(all.row[k])] = 1;
        }
    }
    for (const int row : model.leg_model.pool_rows) wanted[row] = 1;
    for (int index = 0; memory != nullptr && index < memory->basic_tours; ++index) {
        for (const Stint& stint : memory->tours[index].stints) {
            const int row = model.cover_row(stint.carriage);
            if (std::ranges::binary_search(memory->tight_rows, row)) wanted[row] = 1;
        }
    }
    for (const StopId stop : model.network().stops.ids()) {
        if (model.network().stops[stop].departure != legs::no_event)
            wanted[model.visit_row(stop)] = static_cast<char>(domain.certain(stop));
    }
    for (int row = 0; row < all.rows(); ++row) {
        const int leader = block.pooled.leader(row);
        if (wanted[leader] == 0 || !escorts.holds(row)) continue;
        block.position[row] =
            leader != row ? block.position[leader] : block.program.add_row(all.row_lower[row], all.row_upper[row]);
        if (leader == row) block.rows.push_back(row);
    }
}

}  // namespace

std::size_t TourMemory::bytes() const {
    return sizeof(int) * (basic_columns.capacity() + columns_at_upper.capacity() + tight_rows.capacity()) +
           sizeof(duals.front()) * duals.capacity() + tours.bytes();
}

Block::Block(const TourModel& model, const Domain& domain, const Escorts& escorts, const TourMemory* memory)
    : pooled(model.leg_model, domain), position(model.program.rows(), -1) {
    const legs::OpenColumns open(model.leg_model, domain);
    select_columns(model, domain, open, memory, *this);
    select_rows(model, domain, escorts, memory, *this);
    const LinearProgram& all = model.program;
    for (const int column : columns) {
        for (int k = all.start[column]; k < all.start[column + 1]; ++k) {
            if (position[all.row[k]] < 0) continue;
            program.row.push_back(position[all.row[k]]);
            program.value.push_back(all.value[k]);
        }
        open.add_credits(model.leg_model_column(column), position, program);
        if (column >= model.pools.count())
            escorts.add_credits(model.leg_model.leg_column(model.leg_model_column(column)), open, position, program);
        program.start.push_back(static_cast<int>(program.row.size()));
    }
}

}  // namespace muster::tours
