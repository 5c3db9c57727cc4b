#include "muster/lp/grid/pdhg.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace muster::grid {
namespace {

/// Smaller values become 0 at a restart, long before they would be subnormal and slow.
constexpr float negligible = 1e-12F;
constexpr std::int64_t chunks_per_tick = 330, cells_per_tick = 200;

void flush(Floats& numbers) {
    for (float& number : numbers)
        number = number > negligible && number < std::numeric_limits<float>::max() ? number : 0;
}

/// What a step's length goes by: the typical size, plus what each number and the largest of them has lately been.
void write_sizes(std::span<const float> seen, double typical, double own_share, double top_share, float* sizes) {
    const auto least = static_cast<float>(typical + top_share * std::ranges::max(seen));
    for (std::size_t k = 0; k < seen.size(); ++k) sizes[k] = least + static_cast<float>(own_share) * seen[k];
}

void add_multiple(float* __restrict sum, const float* __restrict terms, float factor, int length) {
    for (int t = 0; t < length; t += chunk) {
        for (int i = 0; i < chunk; ++i) sum[t + i] += factor * terms[t + i];
    }
}

/// Moves the sizes towards a mixture of the numbers and their distances from the anchor. Returns the square of that
/// distance in the norm of the steps.
double note_sizes(const Floats& now, const Floats& anchor, const Floats& steps, float moved_share, float memory,
                  Floats& sizes) {
    double sum = 0;
    for (std::size_t k = 0; k < now.size(); ++k) {
        const float distance = std::abs(now[k] - anchor[k]);
        sizes[k] = memory * sizes[k] + (1 - memory) * (moved_share * distance + (1 - moved_share) * now[k]);
        if (distance > 0 && steps[k] > 0) sum += static_cast<double>(distance) * distance / steps[k];
    }
    return sum;
}

template <class Packed>
std::vector<int> parts_of(const std::vector<Packed>& list, std::int64_t chunks_per_part) {
    std::vector<int> parts{0};
    std::int64_t chunks = 0;
    for (int index = 0; index < std::ssize(list); ++index) {
        chunks += (2 + list[index].diagonals) * padded(list[index].length) / chunk;
        if (chunks < chunks_per_part && index + 1 < std::ssize(list)) continue;
        parts.push_back(index + 1);
        chunks = 0;
    }
    return parts;
}

std::int64_t work_of_parts(const std::vector<int>& parts, const InParallel& in_parallel,
                           const std::function<std::int64_t(std::size_t)>& part) {
    std::vector<std::int64_t> chunks(parts.size() - 1);
    run_parts(chunks.size(), in_parallel, [&](std::size_t index) { chunks[index] = part(index); });
    return std::accumulate(chunks.begin(), chunks.end(), std::int64_t{0});
}

}  // namespace

void run_parts(std::size_t count, const InParallel& in_parallel, const std::function<void(std::size_t)>& task) {
    if (in_parallel && count > 1) return in_parallel(count, task);
    for (std::size_t index = 0; index < count; ++index) task(index);
}

Pdhg::Pdhg(StripLp& lp, int steps, const PdhgTuning& tuning) : tuning_(tuning), steps_(steps) {
    if (lp.weight_ == 0) lp.weight_ = tuning.first_weight;
    lp.compact();
    for (Floats* numbers : {&lp.values_, &lp.prices_, &lp.value_sizes_, &lp.price_sizes_}) flush(*numbers);
    value_anchor_ = lp.values_;
    price_anchor_ = lp.prices_;
    reflected_.resize(lp.values_.size());
    pack_strips(lp);
    pack_blocks(lp);
    set_steps(lp);
    cut_into_parts();
    first_ticks_ = 1 + static_cast<std::int64_t>(lp.cells()) / cells_per_tick + std::ssize(diagonals_) / 20;
}

void Pdhg::pack_strips(const StripLp& lp) {
    for (int index = 0; index < std::ssize(lp.strips_); ++index) {
        const Strip& strip = lp.strips_[index];
        PackedStrip packed{lp.first_columns_[index], strip.length, static_cast<int>(diagonals_.size())};
        for (const bool summed : {false, true}) {
            for (const Term& term : strip.terms) {
                const StripLp::Block& block = lp.blocks_[term.block];
                const auto [first, end] = lp.reach(strip, term);
                if (term.summed != summed || block.state != StripLp::Block::awake || first >= end) continue;
                diagonals_.push_back({block.first + term.offset, static_cast<float>(term.value), first, padded(end)});
                inflows_.push_back({static_cast<int>(strips_.size()), packed.column, term.offset,
                                    static_cast<float>(term.value), first, padded(end),
                                    2 * term.block + (summed ? 1 : 0)});
                ++(summed ? packed.sums : packed.diagonals);
            }
        }
        if (packed.diagonals + packed.sums == 0) continue;
        packed.cost = static_cast<float>(strip.cost);
        packed.lower = static_cast<float>(strip.lower);
        packed.upper = static_cast<float>(std::min<double>(strip.upper, std::numeric_limits<float>::max()));
        strips_.push_back(packed);
        strip_indices_.push_back(index);
    }
    live_.resize(strips_.size());
}

/// Sorts the inflows by their blocks, and keeps their order otherwise.
void Pdhg::pack_blocks(const StripLp& lp) {
    std::vector<int> next(2 * lp.blocks_.size() + 1);
    for (const Inflow& inflow : inflows_) ++next[inflow.key + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (std::size_t index = 0; index < lp.blocks_.size(); ++index) {
        const StripLp::Block& block = lp.blocks_[index];
        const int* bounds = &next[2 * index];
        if (bounds[0] == bounds[2]) continue;
        const auto needs = std::span(lp.needs_).subspan(block.first, block.length);
        const bool always = bounds[1] < bounds[2] || std::ranges::any_of(needs, [](float need) { return need != 0; });
        blocks_.push_back({block.first, block.length, bounds[0], bounds[1] - bounds[0], bounds[2] - bounds[1], always});
    }
    std::vector<Inflow> sorted(inflows_.size());
    for (const Inflow& inflow : inflows_) sorted[next[inflow.key]++] = inflow;
    inflows_ = std::move(sorted);
}

/// After Pock and Chambolle: a step is its number's size over the sum of |a| times the sizes on the other side. Any
/// sizes converge. Those that follow the solution give the few columns in use, and their rows, far longer steps.
void Pdhg::set_steps(const StripLp& lp) {
    Floats row_sizes(lp.prices_.size());
    for (const StripLp::Block& block : lp.blocks_) {
        if (block.state != StripLp::Block::awake) continue;
        write_sizes(std::span(lp.price_sizes_).subspan(block.first, block.length), block.scale, tuning_.own_price,
                    tuning_.top_price, &row_sizes[block.first]);
    }
    const auto weight = static_cast<float>(lp.weight_);
    column_steps_.resize(lp.values_.size());
    row_steps_.resize(lp.prices_.size());
    Floats sizes;
    for (std::size_t index = 0; index < strips_.size(); ++index) {
        const PackedStrip& packed = strips_[index];
        const Strip& strip = lp.strips_[strip_indices_[index]];
        sizes.assign(padded(strip.length), 0);
        write_sizes(std::span(lp.value_sizes_).subspan(packed.column, strip.length), strip.scale, tuning_.own_value,
                    tuning_.top_value, sizes.data());
        for (const int hole : strip.holes) sizes[hole] = 0;
        float* steps = &column_steps_[packed.column];
        float in_sums = 0;
        for (int k = 0; k < packed.diagonals + packed.sums; ++k) {
            const auto [row, value, first, end] = diagonals_[packed.entry + k];
            if (k < packed.diagonals) {
                add_multiple(steps + first, &row_sizes[row + first], std::abs(value), end - first);
                add_multiple(&row_steps_[row + first], &sizes[first], std::abs(value), end - first);
            } else {
                in_sums += std::abs(value) * row_sizes[row];
                row_steps_[row] += std::abs(value) * std::accumulate(sizes.begin(), sizes.end(), 0.0F);
            }
        }
        for (std::size_t t = 0; t < sizes.size(); ++t)
            steps[t] = sizes[t] / (weight * (steps[t] + in_sums) + negligible);
    }
    for (std::size_t row = 0; row < row_steps_.size(); ++row)
        row_steps_[row] = row_steps_[row] > 0 ? weight * row_sizes[row] / row_steps_[row] : 0;
}

void Pdhg::cut_into_parts() {
    strip_parts_ = parts_of(strips_, tuning_.part_chunks);
    block_parts_ = parts_of(blocks_, tuning_.part_chunks);
    int longest = 0;
    for (const PackedBlock& block : blocks_) longest = std::max(longest, block.length);
    scratch_.resize(block_parts_.size() * (padded(longest) + 2 * chunk));
}

std::int64_t Pdhg::step(StripLp& lp, const Kernels& kernels, const InParallel& in_parallel) {
    const bool sweep = taken_ % tuning_.sweep_period == 0;
    // Halpern's iteration goes to the reflected point, less a falling share of the way back to the anchor.
    const float back = 1 / static_cast<float>(++taken_ + 1);
    const Mixture mixture = finished() ? Mixture{} : Mixture{2 * (1 - back), back - 1, back};
    uncounted_ += work_of_parts(strip_parts_, in_parallel, [&](std::size_t part) {
        const int first = strip_parts_[part];
        return kernels.primal({std::span(strips_).subspan(first, strip_parts_[part + 1] - first), &live_[first],
                               diagonals_.data(), lp.prices_.data(), value_anchor_.data(), column_steps_.data(),
                               lp.values_.data(), reflected_.data(), mixture, sweep});
    });
    uncounted_ += work_of_parts(block_parts_, in_parallel, [&](std::size_t part) {
        const int first = block_parts_[part];
        return kernels.dual({std::span(blocks_).subspan(first, block_parts_[part + 1] - first), inflows_.data(),
                             live_.data(), reflected_.data(), row_steps_.data(), lp.needs_.data(), price_anchor_.data(),
                             lp.prices_.data(), &scratch_[part * (scratch_.size() / block_parts_.size())], mixture});
    });
    if (finished()) learn(lp);
    const std::int64_t ticks = 1 + uncounted_ / chunks_per_tick;
    uncounted_ %= chunks_per_tick;
    return ticks;
}

/// Also moves the primal weight towards the ratio of the distances that prices and values have gone.
void Pdhg::learn(StripLp& lp) const {
    const auto memory = static_cast<float>(tuning_.memory);
    const double primal = note_sizes(lp.values_, value_anchor_, column_steps_, static_cast<float>(tuning_.moved_value),
                                     memory, lp.value_sizes_);
    const double dual = note_sizes(lp.prices_, price_anchor_, row_steps_, static_cast<float>(tuning_.moved_price),
                                   memory, lp.price_sizes_);
    if (primal > 0 && dual > 0 && std::isfinite(primal + dual))
        lp.weight_ =
            std::clamp(lp.weight_ * std::sqrt(std::sqrt(dual / primal)), tuning_.least_weight, tuning_.most_weight);
}

}  // namespace muster::grid
