#pragma once

#include <utility>
#include <vector>

#include "muster/lp/clp/sparse_matrix.hpp"
#include "muster/lp/dpm/model.hpp"

namespace muster::dpm {

/// Adds columns and rows to a model that has been built. It has the rows after finish().
class Extension {
public:
    explicit Extension(Model& model) : model_(model) {}

    /// From 0 to `upper`, at no cost.
    int add_column(const Label& label, double upper) {
        model_.column_keys.push_back(label.key());
        return model_.program.add_column(0, 0, upper, {});
    }

    void add_row(std::uint64_t key, SparseRow row) {
        model_.row_keys.push_back(key);
        model_.ticks += std::ssize(row.entries) / 5;
        rows_.push_back(std::move(row));
    }

    /// Returns the new rows.
    std::vector<SparseRow> finish() && {
        std::vector<SparseRow> rows = tidied(rows_, model_.program.columns());
        append_rows(model_.program, rows);
        return rows;
    }

private:
    Model& model_;
    std::vector<SparseRow> rows_;
};

}  // namespace muster::dpm
