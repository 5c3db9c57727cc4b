#include "muster/lp/clp/sparse_matrix.hpp"

#include <cmath>
#include <numeric>

namespace muster {
namespace {

/// CLP's own threshold for an entry that counts.
constexpr double smallest_entry = 1e-20;

/// Gathers one row or column at a time.
class Accumulator {
public:
    explicit Accumulator(int size) : place_(size, -1) {}

    void add(int index, double value) {
        if (place_[index] < 0) {
            place_[index] = static_cast<int>(entries_.size());
            entries_.push_back({index, value});
        } else {
            entries_[place_[index]].value += value;
        }
    }

    /// Hands over the entries that count, a NaN among them, and starts afresh.
    template <class Take>
    void drain(const Take& take) {
        for (const Entry& entry : entries_) {
            place_[entry.index] = -1;
            if (!(std::abs(entry.value) <= smallest_entry)) take(entry);
        }
        entries_.clear();
    }

private:
    std::vector<int> place_;
    std::vector<Entry> entries_;
};

}  // namespace

LinearProgram tidied(LinearProgram program) {
    Accumulator column_entries(program.rows());
    int read = 0;
    int written = 0;
    for (int column = 0; column < program.columns(); ++column) {
        for (; read < program.start[column + 1]; ++read) column_entries.add(program.row[read], program.value[read]);
        column_entries.drain([&](const Entry& entry) {
            program.row[written] = entry.index;
            program.value[written++] = entry.value;
        });
        program.start[column + 1] = written;
    }
    program.row.resize(written);
    program.value.resize(written);
    return program;
}

std::vector<SparseRow> tidied(std::span<const SparseRow> rows, int columns) {
    Accumulator row_entries(columns);
    std::vector<SparseRow> result;
    result.reserve(rows.size());
    for (const SparseRow& row : rows) {
        for (const Entry& entry : row.entries) row_entries.add(entry.index, entry.value);
        result.push_back({{}, row.lower, row.upper});
        result.back().entries.reserve(row.entries.size());
        row_entries.drain([&](const Entry& entry) { result.back().entries.push_back(entry); });
    }
    return result;
}

void append_columns(LinearProgram& program, const LinearProgram& more) {
    const auto append = [](auto& to, const auto& from) { to.insert(to.end(), from.begin(), from.end()); };
    for (int column = 0; column < more.columns(); ++column)
        program.start.push_back(static_cast<int>(program.row.size()) + more.start[column + 1]);
    append(program.cost, more.cost);
    append(program.lower, more.lower);
    append(program.upper, more.upper);
    append(program.row, more.row);
    append(program.value, more.value);
}

void append_rows(LinearProgram& program, std::span<const SparseRow> rows) {
    std::vector<int> start(program.start.size());
    for (const SparseRow& row : rows) {
        for (const Entry& entry : row.entries) ++start[entry.index + 1];
    }
    std::partial_sum(start.begin(), start.end(), start.begin());
    program.row.resize(program.row.size() + start.back());
    program.value.resize(program.row.size());
    // Each column moves right by the new entries before it, which leaves room for its own at its end.
    std::vector<int> next(program.columns());
    for (int column = program.columns() - 1; column >= 0; --column) {
        const int shift = start[column];
        const int end = program.start[column + 1];
        for (int k = end - 1; shift > 0 && k >= program.start[column]; --k) {
            program.row[k + shift] = program.row[k];
            program.value[k + shift] = program.value[k];
        }
        next[column] = end + shift;
        program.start[column + 1] = end + start[column + 1];
    }
    for (const SparseRow& row : rows) {
        const int index = program.add_row(row.lower, row.upper);
        for (const Entry& entry : row.entries) {
            program.row[next[entry.index]] = index;
            program.value[next[entry.index]++] = entry.value;
        }
    }
}

}  // namespace muster
