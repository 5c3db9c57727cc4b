#include "muster/lp/grid/pdhg.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace muster::grid {
namespace {

/// Smaller values become 0 at a restart, long before they would be subnormal and slow.
constexpr float negligible = 1e-12F;
/// A lazy row is violated if it lacks this much, weighed by its typical price.
constexpr double violation = 1e-3;
constexpr std::int64_t chunks_per_tick = 330, cells_per_tick = 200;

void flush(std::vector<float>& numbers) {
    for (float& number : numbers) number = number > negligible && std::isfinite(number) ? number : 0;
}

}  // namespace

Pdhg::Pdhg(const GridTuning& tuning, const Kernels& kernels)
    : least_weight_(tuning.least_weight), most_weight_(tuning.most_weight), kernels_(kernels), prices_(chunk) {}

/// A spare chunk follows the last block, since the padding of a strip reaches beyond its rows.
int Pdhg::add_rows(int length, double scale, bool lazy) {
    blocks_.push_back({static_cast<int>(prices_.size()) - chunk, length, scale, lazy});
    prices_.resize(prices_.size() + padded(length));
    needs_.resize(prices_.size());
    return static_cast<int>(blocks_.size()) - 1;
}

void Pdhg::set_need(int block, int row, double need) { needs_[blocks_[block].first + row] = static_cast<float>(need); }

void Pdhg::set_price(int block, int row, double price) {
    prices_[blocks_[block].first + row] =
        static_cast<float>(std::min<double>(price, std::numeric_limits<float>::max()));
}

int Pdhg::add_strip(Strip strip) {
    if (free_strips_.empty()) {
        free_strips_.push_back(static_cast<int>(strips_.size()));
        strips_.emplace_back();
        first_columns_.emplace_back();
    }
    const int index = free_strips_.back();
    free_strips_.pop_back();
    first_columns_[index] = static_cast<int>(values_.size());
    values_.resize(values_.size() + padded(strip.length));
    strips_[index] = std::move(strip);
    return index;
}

void Pdhg::remove_strip(int strip) {
    strips_[strip] = {};
    free_strips_.push_back(strip);
}

std::span<const float> Pdhg::values(int strip) const {
    return std::span(values_).subspan(first_columns_[strip], strips_[strip].length);
}

std::span<const float> Pdhg::prices(int block) const {
    if (blocks_[block].asleep) return {};
    return std::span(prices_).subspan(blocks_[block].first, blocks_[block].length);
}

double Pdhg::objective() const {
    double sum = 0;
    for (int strip = 0; strip < std::ssize(strips_); ++strip) {
        if (strips_[strip].cost != 0)
            sum += strips_[strip].cost * std::accumulate(values(strip).begin(), values(strip).end(), 0.0);
    }
    return sum;
}

/// The columns that have the term.
std::pair<int, int> Pdhg::reach(const Strip& strip, const Term& term) const {
    if (term.summed) return {0, strip.length};
    return {std::max(0, -term.offset), std::min(strip.length, blocks_[term.block].length - term.offset)};
}

int Pdhg::wake_rows() {
    std::vector<float> activity(prices_.size());
    for (int index = 0; index < std::ssize(strips_); ++index) {
        const std::span<const float> flow = values(index);
        if (std::ranges::all_of(flow, [](float value) { return value == 0; })) continue;
        for (const Term& term : strips_[index].terms) {
            if (!blocks_[term.block].asleep) continue;
            const int row = blocks_[term.block].first + term.offset;
            const auto [first, end] = reach(strips_[index], term);
            for (int t = first; t < end; ++t)
                activity[term.summed ? row : row + t] += static_cast<float>(term.value) * flow[t];
        }
    }
    int woken = 0;
    for (Block& block : blocks_) {
        if (!block.asleep) continue;
        block.asleep = std::ranges::none_of(std::span(activity).subspan(block.first, block.length),
                                            [&](float sum) { return sum * block.scale < -violation; });
        woken += block.asleep ? 0 : 1;
    }
    return woken;
}

/// Moves the primal weight towards the ratio of the distances that prices and values have gone since the restart.
void Pdhg::balance() {
    double primal = 0;
    double dual = 0;
    for (const PackedStrip& strip : packed_) {
        double sum = 0;
        for (int j = strip.column; j < strip.column + strip.length; ++j) {
            const double distance = values_[j] - value_anchor_[j];
            sum += distance * distance;
        }
        primal += sum / (strip.step * weight_);
    }
    for (std::size_t i = 0; i < row_steps_.size(); ++i) {
        const double distance = prices_[i] - price_anchor_[i];
        if (distance != 0 && row_steps_[i] > 0) dual += distance * distance * weight_ / row_steps_[i];
    }
    if (primal > 0 && dual > 0 && std::isfinite(primal + dual))
        weight_ = std::clamp(std::sqrt(weight_ * std::sqrt(dual / primal)), least_weight_, most_weight_);
}

void Pdhg::compact() {
    value_anchor_.clear();
    for (std::size_t strip = 0; strip < strips_.size(); ++strip) {
        const auto first = values_.begin() + std::exchange(first_columns_[strip], value_anchor_.size());
        value_anchor_.insert(value_anchor_.end(), first, first + padded(strips_[strip].length));
    }
    flush(value_anchor_);
    values_ = value_anchor_;
}

/// Lists what the loops read, and sets the steps: a typical size over the sum of |a| times the other side's sizes.
void Pdhg::pack() {
    packed_.clear();
    entries_.clear();
    std::vector<double> changes(prices_.size());  // Of that sum, from each row to the next.
    std::int64_t chunks = 0;
    for (std::size_t index = 0; index < strips_.size(); ++index) {
        const Strip& strip = strips_[index];
        PackedStrip packed{first_columns_[index], strip.length};
        double sum = 0;
        for (const bool summed : {false, true}) {
            for (const Term& term : strip.terms) {
                const Block& block = blocks_[term.block];
                const auto [first, end] = reach(strip, term);
                if (term.summed != summed || block.asleep || first >= end) continue;
                const int row = block.first + term.offset;
                entries_.push_back({row, static_cast<float>(term.value), first, padded(end)});
                ++(summed ? packed.sums : packed.diagonals);
                sum += std::abs(term.value) * block.scale;
                const double load = std::abs(term.value) * strip.scale * (summed ? strip.length : 1);
                changes[summed ? row : row + first] += load;
                changes[summed ? row + 1 : row + end] -= load;
                chunks += summed ? 1 : padded(end - first) / chunk;
            }
        }
        if (packed.diagonals + packed.sums == 0) continue;
        packed.cost = static_cast<float>(strip.cost);
        packed.step = static_cast<float>(strip.scale / (sum * weight_));
        packed.upper = static_cast<float>(std::min<double>(strip.upper, std::numeric_limits<float>::max()));
        packed_.push_back(packed);
        chunks += 3 + 2 * padded(strip.length) / chunk;
    }
    std::partial_sum(changes.begin(), changes.end(), changes.begin());
    row_steps_.assign(prices_.size(), 0);
    awake_.clear();
    for (const Block& block : blocks_) {
        if (block.asleep) continue;
        // A row with a smaller sum has no entries, but for round-off.
        constexpr double least_sum = 1e-7;
        for (int i = block.first; i < block.first + block.length; ++i)
            row_steps_[i] = changes[i] > least_sum ? static_cast<float>(weight_ * block.scale / changes[i]) : 0;
        if (awake_.empty() || awake_.back().second != block.first) awake_.emplace_back(block.first, block.first);
        awake_.back().second += padded(block.length);
        chunks += 2 * padded(block.length) / chunk;
    }
    step_ticks_ = 1 + chunks / chunks_per_tick;
}

std::int64_t Pdhg::restart(int steps) {
    compact();
    flush(prices_);
    price_anchor_ = prices_;
    slack_.resize(needs_.size());
    std::ranges::transform(needs_, slack_.begin(), std::negate{});
    pack();
    steps_ = steps;
    taken_ = 0;
    return 1 + static_cast<std::int64_t>(cells()) / cells_per_tick;
}

std::int64_t Pdhg::step() {
    // Halpern's iteration goes to the reflected point, less a falling share of the way back to the anchor.
    const float back = 1 / static_cast<float>(++taken_ + 1);
    const Mixture mixture = taken_ == steps_ ? Mixture{} : Mixture{2 * (1 - back), back - 1, back};
    kernels_.primal(
        {packed_, entries_.data(), prices_.data(), value_anchor_.data(), values_.data(), slack_.data(), mixture});
    for (const auto& [first, end] : awake_) {
        kernels_.dual({end - first, &row_steps_[first], &needs_[first], &price_anchor_[first], &prices_[first],
                       &slack_[first], mixture});
    }
    if (taken_ == steps_) balance();
    return step_ticks_;
}

LinearProgram Pdhg::written_out() const {
    LinearProgram program;
    for (const float need : needs_) program.add_row(need, infinity);
    for (const Strip& strip : strips_) {
        for (int t = 0; t < strip.length; ++t) {
            std::vector<Entry> entries;
            for (const Term& term : strip.terms) {
                if (const auto [first, end] = reach(strip, term); t >= first && t < end)
                    entries.push_back({blocks_[term.block].first + term.offset + (term.summed ? 0 : t), term.value});
            }
            program.add_column(strip.cost, 0, strip.upper, entries);
        }
    }
    return program;
}

}  // namespace muster::grid
