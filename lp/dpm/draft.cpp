#include "muster/lp/dpm/draft.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

/// Reading the clock costs as much as several entries, so it is read once in this many calls.
constexpr unsigned calls_per_poll = 4096;

/// A stable counting sort by a key from 0 to `keys` - 1.
template <class Value, class Key>
void sort_by(std::vector<Value>& values, int keys, Key Value::*key) {
    std::vector<std::size_t> next(keys + 1);
    for (const Value& value : values) ++next[value.*key + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<Value> sorted(values.size());
    for (const Value& value : values) sorted[next[value.*key]++] = value;
    values = std::move(sorted);
}

}  // namespace

std::uint64_t Label::key() const {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15ULL;
    std::uint64_t bits = 0;
    for (const char letter : family) bits = bits * 131 + static_cast<unsigned char>(letter);
    for (const int index :
         {convoy.index, item, asset.index, group.index, node.index, arc.index, time, pace, layer, part})
        bits = bits * odd + static_cast<std::uint64_t>(index + 1);
    return mix(bits, 0);
}

int Draft::column(const Label& label, double upper, bool integer) {
    poll();
    made_.columns.push_back(label);
    made_.integer.push_back(integer);
    return made_.program.add_column(0, 0, upper, {});
}

int Draft::new_row(const Label& label, double lower, double upper) {
    made_.rows.push_back(label);
    return made_.program.add_row(lower, upper);
}

int Draft::row(const Label& label, double lower, double upper) {
    const auto [place, is_new] = rows_.try_emplace(label, made_.program.rows());
    if (is_new) new_row(label, lower, upper);
    return place->second;
}

int Draft::find_row(const Label& label) const {
    const auto place = rows_.find(label);
    return place == rows_.end() ? -1 : place->second;
}

void Draft::add(int row, Entry term, double factor) {
    poll();
    entries_.push_back({row, term.index, term.value * factor});
}

void Draft::poll() {
    if (++calls_ % calls_per_poll == 0 && stop_token_.requested()) throw Interrupted();
}

LabelledProgram Draft::finish() && {
    LinearProgram& program = made_.program;
    sort_by(entries_, program.rows(), &Triplet::row);
    if (stop_token_.requested()) throw Interrupted();
    sort_by(entries_, program.columns(), &Triplet::column);
    program.row.reserve(entries_.size());
    program.value.reserve(entries_.size());
    auto entry = entries_.begin();
    for (int column = 0; column < program.columns(); ++column) {
        poll();
        while (entry != entries_.end() && entry->column == column) {
            const int row = entry->row;
            double sum = 0;
            double size = 0;
            for (; entry != entries_.end() && entry->column == column && entry->row == row; ++entry) {
                sum += entry->value;
                size += std::abs(entry->value);
            }
            if (std::abs(sum) <= tolerance::data * size) continue;
            program.row.push_back(row);
            program.value.push_back(sum);
        }
        program.start[column + 1] = static_cast<int>(program.row.size());
    }
    drop_empty_rows();
    return std::move(made_);
}

void Draft::drop_empty_rows() {
    LinearProgram& program = made_.program;
    std::vector<int> place(program.rows(), -1);
    for (const int row : program.row) place[row] = 0;
    int kept = 0;
    for (int row = 0; row < program.rows(); ++row) {
        if (place[row] < 0 && program.row_lower[row] <= 0 && program.row_upper[row] >= 0) continue;
        program.row_lower[kept] = program.row_lower[row];
        program.row_upper[kept] = program.row_upper[row];
        made_.rows[kept] = made_.rows[row];
        place[row] = kept++;
    }
    program.row_lower.resize(kept);
    program.row_upper.resize(kept);
    made_.rows.resize(kept);
    for (int& row : program.row) row = place[row];
}

}  // namespace muster::dpm
