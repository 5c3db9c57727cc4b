#include "muster/lp/handovers/node_lp.hpp"

#include <algorithm>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::legs {

std::size_t LpMemory::bytes() const {
    return sizeof(Basic) * (basic_columns.capacity() + basic_rows.capacity()) +
           sizeof(int) * columns_at_upper.capacity() + sizeof(cuts.front()) * cuts.capacity() +
           sizeof(Cut::Term) * new_terms;
}

NodeLp::NodeLp(const LegModel& model, const Domain& domain, const OpenColumns& open, const LpMemory* memory)
    : model_(model), position_(model.program.columns(), -1) {
    const auto include = [&](int column) {
        position_[column] = static_cast<int>(columns_.size());
        columns_.push_back(column);
    };
    for (int column = 0; column < model.program.columns(); ++column) {
        if (open.allows(column)) include(column);
    }
    open_count_ = columns_.size();
    if (memory != nullptr) {
        for (const auto& [column, weight] : memory->basic_columns) {
            if (position_[column] < 0) include(column);
        }
    }
    simplex_.emplace(select_program(open), !model.well_scaled);
    if (!domain.column_bounds().empty()) impose_column_bounds(domain);
    if (memory != nullptr) start_from(*memory);
    unpaid_ticks_ = 5 + model.program.columns() / 200 + std::ssize(simplex_->program().value) / 100;
}

LinearProgram NodeLp::select_program(const OpenColumns& open) {
    const LinearProgram& all = model_.program;
    LinearProgram program;
    std::vector<int> row_position(all.rows(), -1);
    std::size_t entries = 0;
    for (const int column : columns_) {
        for (int k = all.start[column]; k < all.start[column + 1]; ++k) {
            if (all.strains(k)) row_position[all.row[k]] = 0;
        }
        entries += all.start[column + 1] - all.start[column];
    }
    for (int row = 0; row < all.rows(); ++row) {
        if (row_position[row] < 0) {
            infeasible_ |= all.row_lower[row] > 0;
            continue;
        }
        row_position[row] = program.add_row(all.row_lower[row], all.row_upper[row]);
        rows_.push_back(row);
    }
    program.row.reserve(entries);
    program.value.reserve(entries);
    program.lower.assign(columns_.size(), 0);
    for (const int column : columns_) {
        for (int k = all.start[column]; k < all.start[column + 1]; ++k) {
            if (row_position[all.row[k]] < 0) continue;
            program.row.push_back(row_position[all.row[k]]);
            program.value.push_back(all.value[k]);
        }
        open.add_credits(column, row_position, program);
        program.start.push_back(static_cast<int>(program.row.size()));
        program.upper.push_back(program.cost.size() < open_count_ ? all.upper[column] : 0);
        program.cost.push_back(all.cost[column]);
    }
    return program;
}

void NodeLp::start_from(const LpMemory& memory) {
    cuts_ = memory.cuts;
    inherited_cuts_ = cuts_.size();
    std::vector<SparseRow> rows;
    rows.reserve(cuts_.size());
    for (const auto& cut : cuts_) rows.push_back(row_of(*cut));
    simplex_->add_rows(rows);

    Basis basis{std::vector(columns_.size(), BasisStatus::at_lower), {}};
    std::vector<float> weights(columns_.size() + rows_.size() + cuts_.size());
    for (const auto& [column, weight] : memory.basic_columns) {
        basis.columns[position_[column]] = BasisStatus::basic;
        weights[position_[column]] = weight;
    }
    for (const int column : memory.columns_at_upper) {
        if (position_[column] >= 0) basis.columns[position_[column]] = BasisStatus::at_upper;
    }
    auto basic = memory.basic_rows.begin();
    for (const int row : rows_) {
        while (basic != memory.basic_rows.end() && basic->index < row) ++basic;
        if (basic != memory.basic_rows.end() && basic->index == row) {
            weights[columns_.size() + basis.rows.size()] = basic->weight;
            basis.rows.push_back(BasisStatus::basic);
        } else {
            const bool has_lower = model_.program.row_lower[row] > -infinity;
            basis.rows.push_back(has_lower ? BasisStatus::at_lower : BasisStatus::at_upper);
        }
    }
    basis.rows.resize(rows_.size() + cuts_.size(), BasisStatus::at_lower);
    simplex_->set_basis(basis);
    if (model_.techniques.inherited_weights) simplex_->set_weights(std::move(weights));
}

SparseRow NodeLp::row_of(const Cut& cut) const {
    SparseRow row{{}, cut.least, infinity};
    for (const auto& [flow, factor] : cut.terms) {
        if (flow >= 0) {
            if (position_[flow] >= 0) row.entries.push_back({position_[flow], factor});
            continue;
        }
        for (const auto& [column, vehicles] : model_.carriages[~flow].columns) {
            if (position_[column] >= 0) row.entries.push_back({position_[column], factor * vehicles});
        }
    }
    return row;
}

void NodeLp::add_cuts(std::vector<Cut> cuts) {
    std::vector<SparseRow> rows;
    for (Cut& cut : cuts) {
        rows.push_back(row_of(cut));
        unpaid_ticks_ += std::ssize(rows.back().entries) / 100;
        cut.terms.shrink_to_fit();
        cuts_.push_back(std::make_shared<const Cut>(std::move(cut)));
    }
    simplex_->add_rows(rows);
}

LpResult NodeLp::solve(const LpLimits& limits) {
    LpResult result = infeasible_ ? LpResult{LpStatus::infeasible, infinity, {}} : simplex_->solve(limits);
    result.work.ticks += std::exchange(unpaid_ticks_, 0);
    return result;
}

std::optional<std::vector<Simplex::BoundChange>> NodeLp::bounds_in(const Domain& part) const {
    const OpenColumns open(model_, part);
    const LinearProgram& program = simplex_->program();
    std::vector<Simplex::BoundChange> changes;
    for (int at = 0; at < static_cast<int>(open_count_); ++at) {
        if (program.upper[at] > 0 && !open.allows(columns_[at])) changes.push_back({at, program.lower[at], 0});
    }
    for (const ColumnBound& bound : part.column_bounds()) {
        const int at = position_[bound.column];
        if (at < 0 && bound.lower > 0) return std::nullopt;
        if (at < 0) continue;
        auto change = std::ranges::find(changes, at, &Simplex::BoundChange::column);
        if (change == changes.end()) change = changes.insert(change, {at, program.lower[at], program.upper[at]});
        change->lower = std::max(change->lower, bound.lower);
        change->upper = std::min(change->upper, bound.upper);
    }
    if (std::ranges::any_of(changes, [](const auto& change) { return change.lower > change.upper; }))
        return std::nullopt;
    return changes;
}

void NodeLp::impose_column_bounds(const Domain& domain) {
    const auto changes = bounds_in(domain);
    infeasible_ |= !changes;
    if (!changes) return;
    for (const auto& [column, lower, upper] : *changes) simplex_->set_bounds(column, lower, upper);
}

LpResult NodeLp::probe(const Domain& part, const LpLimits& limits) {
    const auto changes = bounds_in(part);
    LpResult result = changes ? simplex_->probe(*changes, limits) : LpResult{LpStatus::infeasible, infinity, {}};
    result.work.ticks += 1 + std::ssize(columns_) / 200;
    return result;
}

Flows NodeLp::flows() const {
    std::vector<Entry> support;
    const std::span<const double> values = simplex_->values();
    for (std::size_t at = 0; at < open_count_; ++at) {
        // A value just outside its bounds would be split at the same place again and again.
        const double value = std::clamp(values[at], simplex_->program().lower[at], simplex_->program().upper[at]);
        if (value > tolerance::zero) support.push_back({columns_[at], value});
    }
    return {model_, std::move(support)};
}

std::vector<Entry> NodeLp::reduced_costs() const {
    std::vector<Entry> costs(open_count_);
    for (std::size_t at = 0; at < open_count_; ++at) costs[at] = {columns_[at], simplex_->reduced_costs()[at]};
    return costs;
}

LpMemory NodeLp::memory() const {
    const Basis basis = simplex_->basis();
    std::vector<float> weights = simplex_->weights();
    weights.resize(basis.columns.size() + basis.rows.size());
    LpMemory memory;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
        if (basis.columns[at] == BasisStatus::basic) memory.basic_columns.push_back({columns_[at], weights[at]});
        if (basis.columns[at] == BasisStatus::at_upper && simplex_->program().upper[at] > 0)
            memory.columns_at_upper.push_back(columns_[at]);
    }
    for (std::size_t at = 0; at < rows_.size(); ++at) {
        if (basis.rows[at] == BasisStatus::basic)
            memory.basic_rows.push_back({rows_[at], weights[columns_.size() + at]});
    }
    for (std::size_t at = 0; at < cuts_.size(); ++at) {
        if (basis.rows[rows_.size() + at] == BasisStatus::basic) continue;
        memory.cuts.push_back(cuts_[at]);
        if (at >= inherited_cuts_) memory.new_terms += cuts_[at]->terms.size();
    }
    memory.basic_columns.shrink_to_fit();
    memory.basic_rows.shrink_to_fit();
    return memory;
}

}  // namespace muster::legs
