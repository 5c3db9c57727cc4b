#include "muster/lp/grid/strips.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace muster::grid {
namespace {

/// A lazy row is violated if it lacks this much, weighed by its typical price.
constexpr double violation = 1e-3;

}  // namespace

/// A spare chunk follows the last block, since the padding of a strip reaches beyond its rows.
StripLp::StripLp() : prices_(chunk), needs_(chunk), price_sizes_(chunk) {}

int StripLp::add_rows(int length, double scale, bool lazy) {
    blocks_.push_back({static_cast<int>(prices_.size()) - chunk, length, scale, lazy ? Block::asleep : Block::awake});
    const std::size_t rows = prices_.size() + padded(length);
    for (Floats* numbers : {&prices_, &needs_, &price_sizes_}) numbers->resize(rows);
    return static_cast<int>(blocks_.size()) - 1;
}

void StripLp::set_need(int block, int row, double need) {
    needs_[blocks_[block].first + row] = static_cast<float>(need);
}

void StripLp::set_price(int block, int row, double price) {
    prices_[blocks_[block].first + row] =
        static_cast<float>(std::min<double>(price, std::numeric_limits<float>::max()));
}

int StripLp::add_strip(Strip strip) {
    if (free_strips_.empty()) {
        free_strips_.push_back(static_cast<int>(strips_.size()));
        strips_.emplace_back();
        first_columns_.emplace_back();
    }
    const int index = free_strips_.back();
    free_strips_.pop_back();
    first_columns_[index] = static_cast<int>(values_.size());
    values_.resize(values_.size() + padded(strip.length));
    value_sizes_.resize(values_.size());
    strips_[index] = std::move(strip);
    return index;
}

void StripLp::set_bounds(int strip, double lower, double upper) {
    strips_[strip].lower = lower;
    strips_[strip].upper = upper;
}

void StripLp::shorten(int strip, int first, int end) {
    Strip& columns = strips_[strip];
    first_columns_[strip] += first;
    columns.length = end - first;
    for (Term& term : columns.terms) term.offset += term.summed ? 0 : first;
    std::erase_if(columns.holes, [&](int hole) { return hole < first || hole >= end; });
    for (int& hole : columns.holes) hole -= first;
}

void StripLp::remove_strip(int strip) {
    strips_[strip] = {};
    first_columns_[strip] = 0;
    free_strips_.push_back(strip);
}

std::span<const float> StripLp::values(int strip) const {
    return std::span(values_).subspan(first_columns_[strip], strips_[strip].length);
}

double StripLp::total(int strip) const { return std::accumulate(values(strip).begin(), values(strip).end(), 0.0); }

std::span<const float> StripLp::prices(int block) const {
    if (blocks_[block].state != Block::awake) return {};
    return std::span(prices_).subspan(blocks_[block].first, blocks_[block].length);
}

double StripLp::objective() const {
    double sum = 0;
    for (int strip = 0; strip < std::ssize(strips_); ++strip) {
        if (strips_[strip].cost != 0) sum += strips_[strip].cost * total(strip);
    }
    return sum;
}

std::size_t StripLp::bytes() const {
    constexpr std::size_t typical_terms = 5;
    return sizeof(float) * (2 * values_.size() + 3 * prices_.size()) + sizeof(Block) * blocks_.size() +
           (sizeof(Strip) + typical_terms * sizeof(Term)) * strips_.size();
}

std::pair<int, int> StripLp::reach(const Strip& strip, const Term& term) const {
    if (blocks_[term.block].state == Block::removed) return {0, 0};
    if (term.summed) return {0, strip.length};
    return {std::max(0, -term.offset), std::min(strip.length, blocks_[term.block].length - term.offset)};
}

StripLp::Review StripLp::review() {
    Floats lack = needs_;
    for (int index = 0; index < std::ssize(strips_); ++index) {
        const std::span<const float> flow = values(index);
        if (std::ranges::all_of(flow, [](float value) { return value == 0; })) continue;
        for (const Term& term : strips_[index].terms) {
            const int row = blocks_[term.block].first + term.offset;
            const auto [first, end] = reach(strips_[index], term);
            for (int t = first; t < end; ++t)
                lack[term.summed ? row : row + t] -= static_cast<float>(term.value) * flow[t];
        }
    }
    Review review;
    for (Block& block : blocks_) {
        for (int row = block.first; row < block.first + block.length && block.state != Block::removed; ++row) {
            if (lack[row] <= 0) continue;
            review.shortfall += lack[row] * prices_[row];
            if (block.state == Block::awake || lack[row] * block.scale <= violation) continue;
            block.state = Block::awake;
            ++review.woken;
        }
    }
    return review;
}

void StripLp::compact() {
    for (Floats* numbers : {&values_, &value_sizes_}) {
        Floats packed;
        packed.reserve(numbers->size());
        for (std::size_t strip = 0; strip < strips_.size(); ++strip) {
            const auto first = numbers->begin() + first_columns_[strip];
            packed.insert(packed.end(), first, first + strips_[strip].length);
            packed.resize(padded(static_cast<int>(packed.size())));
        }
        *numbers = std::move(packed);
    }
    int column = 0;
    for (std::size_t strip = 0; strip < strips_.size(); ++strip)
        first_columns_[strip] = std::exchange(column, column + padded(strips_[strip].length));
}

LinearProgram StripLp::written_out() const {
    LinearProgram program;
    for (const float need : needs_) program.add_row(need, infinity);
    for (const Strip& strip : strips_) {
        for (int t = 0; t < strip.length; ++t) {
            std::vector<Entry> entries;
            for (const Term& term : strip.terms) {
                if (const auto [first, end] = reach(strip, term); t >= first && t < end)
                    entries.push_back({blocks_[term.block].first + term.offset + (term.summed ? 0 : t), term.value});
            }
            program.add_column(strip.cost, strip.lower, std::ranges::count(strip.holes, t) > 0 ? 0 : strip.upper,
                               entries);
        }
    }
    return program;
}

std::vector<double> StripLp::all_values() const {
    std::vector<double> all;
    for (int strip = 0; strip < std::ssize(strips_); ++strip)
        all.insert(all.end(), values(strip).begin(), values(strip).end());
    return all;
}

std::vector<int> StripLp::written_columns() const {
    std::vector<int> columns{0};
    for (const Strip& strip : strips_) columns.push_back(columns.back() + strip.length);
    return columns;
}

}  // namespace muster::grid
