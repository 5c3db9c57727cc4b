#pragma once

#include <span>
#include <vector>

#include "muster/support/numbers.hpp"

namespace muster {

/// One nonzero of a row or of a column.
struct Entry {
    int index = 0;
    double value = 0;
};

/// Minimise cost * x within the row and column bounds. Stored by columns; an absent bound is +-infinity.
struct LinearProgram {
    std::vector<double> cost, lower, upper;
    std::vector<double> row_lower, row_upper;
    std::vector<int> start{0};  ///< Column j has the entries from start[j] to start[j + 1].
    std::vector<int> row;
    std::vector<double> value;

    [[nodiscard]] int columns() const { return static_cast<int>(cost.size()); }
    [[nodiscard]] int rows() const { return static_cast<int>(row_lower.size()); }

    int add_row(double low, double high) {
        row_lower.push_back(low);
        row_upper.push_back(high);
        return rows() - 1;
    }

    /// Whether an entry can help to break its row, when all columns are at least 0.
    [[nodiscard]] bool strains(int entry) const {
        const double low = row_lower[row[entry]];
        const double high = row_upper[row[entry]];
        return low > 0 || high < 0 || (value[entry] > 0 ? high < infinity : low > -infinity);
    }

    /// No row may appear twice in `entries`.
    int add_column(double price, double low, double high, std::span<const Entry> entries) {
        for (const Entry& entry : entries) {
            row.push_back(entry.index);
            value.push_back(entry.value);
        }
        start.push_back(static_cast<int>(row.size()));
        cost.push_back(price);
        lower.push_back(low);
        upper.push_back(high);
        return columns() - 1;
    }
};

/// A row to add to a loaded program. Its entries index columns.
struct SparseRow {
    std::vector<Entry> entries;
    double lower = -infinity, upper = infinity;
};

}  // namespace muster
