#include "muster/lp/grid/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "muster/support/numbers.hpp"

// Each innermost loop has `chunk` independent turns, so the compiler makes vector code of it and reorders no sum.
namespace muster::grid {
namespace {

using Chunk = std::array<float, chunk>;

[[gnu::always_inline]] inline void add_scaled(float* __restrict sum, const float* __restrict terms, float factor) {
    for (int i = 0; i < chunk; ++i) sum[i] += factor * terms[i];
}

/// Turns reduced costs into the reflected point. Only `left` columns are real.
[[gnu::always_inline]] inline void move_columns(const float* __restrict costs, const float* __restrict steps,
                                                const float* __restrict anchor, float* __restrict values,
                                                float* __restrict reflected, PackedStrip strip, int left,
                                                Mixture mixture) {
    for (int i = 0; i < chunk; ++i) {
        const float upper = i < left ? strip.upper : 0;
        float next = values[i] - steps[i] * costs[i];
        next = next > strip.lower ? next : strip.lower;
        next = next < upper ? next : upper;
        reflected[i] = next + next - values[i];
        values[i] = mixture.stepped * next + mixture.current * values[i] + mixture.anchor * anchor[i];
    }
}

[[gnu::always_inline]] inline bool any_of_chunk(const float* numbers) {
    std::uint32_t bits = 0;
    for (int i = 0; i < chunk; ++i) bits |= std::bit_cast<std::uint32_t>(numbers[i]);
    return bits != 0;
}

/// The sum of a chunk, by halves.
[[gnu::always_inline]] inline float sum_of(Chunk terms) {
    for (int i = 0; i < chunk / 2; ++i) terms[i] += terms[i + chunk / 2];
    for (int i = 0; i < chunk / 4; ++i) terms[i] += terms[i + chunk / 4];
    return std::accumulate(terms.begin(), terms.begin() + chunk / 4, 0.0F);
}

[[gnu::always_inline]] inline std::int64_t primal_loop(const PrimalStep step) {
    std::int64_t work = std::ssize(step.strips) / 4;
    for (std::size_t index = 0; index < step.strips.size(); ++index) {
        LiveColumns live = step.live[index];
        if (!step.sweep && live.end == 0) continue;
        const PackedStrip strip = step.strips[index];
        const int first = step.sweep ? 0 : live.first;
        const int end = step.sweep ? strip.length : live.end;
        const std::span diagonals(step.entries + strip.entry, strip.diagonals);
        float cost = strip.cost;
        for (const Diagonal& sum : std::span(diagonals.end(), strip.sums)) cost -= sum.value * step.prices[sum.row];
        alignas(64) Chunk totals{};
        for (int t = first; t < end; t += chunk) {
            alignas(64) Chunk costs;
            for (int i = 0; i < chunk; ++i) costs[i] = cost;
            for (const Diagonal& entry : diagonals) {
                if (t >= entry.first && t < entry.end)
                    add_scaled(costs.data(), step.prices + (entry.row + t), -entry.value);
            }
            const int column = strip.column + t;
            move_columns(costs.data(), step.steps + column, step.anchor + column, step.values + column,
                         step.reflected + column, strip, strip.length - t, step.mixture);
            add_scaled(totals.data(), step.reflected + column, 1);
            if (step.sweep && any_of_chunk(step.reflected + column))
                live = {live.end == 0 ? t : std::min(live.first, t), std::max(live.end, t + chunk)};
        }
        if (strip.sums > 0) live.total = sum_of(totals);
        step.live[index] = live;
        work += 3 + (2 + strip.diagonals) * (padded(end - first) / chunk);
    }
    return work;
}

[[gnu::always_inline]] inline void move_rows(float* __restrict prices, float* __restrict activity,
                                             const float* __restrict steps, const float* __restrict needs,
                                             const float* __restrict anchor, Mixture mixture) {
    for (int i = 0; i < chunk; ++i) {
        float next = prices[i] + steps[i] * (needs[i] - activity[i]);
        next = next > 0 ? next : 0;
        activity[i] = 0;
        prices[i] = mixture.stepped * next + mixture.current * prices[i] + mixture.anchor * anchor[i];
    }
}

/// Each block gathers its own activity, so no two write to the same place.
[[gnu::always_inline]] inline std::int64_t dual_loop(const DualStep step) {
    std::int64_t work = 0;
    for (const PackedBlock& block : step.blocks) {
        int first_row = block.always_moves ? 0 : block.length;
        int end_row = block.always_moves ? block.length : 0;
        const std::span diagonals(step.entries + block.entry, block.diagonals);
        for (const Inflow& entry : diagonals) {
            const int first = std::max(entry.first, step.live[entry.strip].first);
            const int end = std::min(entry.end, step.live[entry.strip].end);
            if (first >= end) continue;
            first_row = std::min(first_row, entry.offset + first);
            end_row = std::max(end_row, entry.offset + end);
            const Inflow own = entry;
            for (int t = first; t < end; t += chunk)
                add_scaled(step.activity + (own.offset + t), step.reflected + (own.column + t), own.value);
            work += 1 + (end - first) / chunk;
        }
        for (const Inflow& sum : std::span(diagonals.end(), block.sums))
            step.activity[sum.offset] += sum.value * step.live[sum.strip].total;
        work += 1 + (block.diagonals + block.sums) / 2;
        for (int t = first_row / chunk * chunk; t < std::min(end_row, block.length); t += chunk, work += 2) {
            const int row = block.row + t;
            move_rows(step.prices + row, step.activity + t, step.steps + row, step.needs + row, step.anchor + row,
                      step.mixture);
        }
    }
    return work;
}

[[gnu::always_inline]] inline void cheapest_loop(std::span<const Offer> offers, const Charge* charges, int length,
                                                 double* costs) {
    for (int t = 0; t < length; t += chunk) {
        alignas(64) std::array<double, chunk> least;
        for (int i = 0; i < chunk; ++i) least[i] = infinity;
        const Charge* charge = charges;
        for (const Offer& offer : offers) {
            alignas(64) std::array<double, chunk> cost;
            for (int i = 0; i < chunk; ++i) cost[i] = offer.constant;
            for (const Charge* end = charge + offer.charges; charge != end; ++charge) {
                const Charge own = *charge;
                for (int i = 0; i < chunk; ++i) cost[i] += own.amount * own.prices[t + i];
            }
            for (int i = 0; i < chunk; ++i) least[i] = cost[i] < least[i] ? cost[i] : least[i];
        }
        for (int i = 0; i < chunk; ++i) costs[t + i] += least[i];
    }
}

[[gnu::always_inline]] inline bool relax_loop(const double* __restrict from, const double* __restrict costs, int length,
                                              double* __restrict to) {
    constexpr int width = chunk / 2;
    std::uint64_t changes = 0;
    int t = 0;
    for (; t + width <= length; t += width) {
        for (int i = 0; i < width; ++i) {
            const double sum = from[t + i] + costs[t + i];
            const double least = sum < to[t + i] ? sum : to[t + i];
            changes |= std::bit_cast<std::uint64_t>(least) ^ std::bit_cast<std::uint64_t>(to[t + i]);
            to[t + i] = least;
        }
    }
    for (; t < length; ++t) {
        if (from[t] + costs[t] < to[t]) to[t] = from[t] + costs[t], changes = 1;
    }
    return changes != 0;
}

std::int64_t primal_plain(const PrimalStep& step) { return primal_loop(step); }
std::int64_t dual_plain(const DualStep& step) { return dual_loop(step); }

#if defined(__x86_64__)
[[gnu::target("avx2")]] std::int64_t primal_avx2(const PrimalStep& step) { return primal_loop(step); }
[[gnu::target("avx2")]] std::int64_t dual_avx2(const DualStep& step) { return dual_loop(step); }
[[gnu::target("avx2")]] bool relax_avx2(const double* from, const double* costs, int length, double* to) {
    return relax_loop(from, costs, length, to);
}
[[gnu::target("avx2")]] void cheapest_avx2(std::span<const Offer> offers, const Charge* charges, int length,
                                           double* costs) {
    cheapest_loop(offers, charges, length, costs);
}

[[gnu::target("avx512f")]] std::int64_t primal_avx512(const PrimalStep& step) { return primal_loop(step); }
[[gnu::target("avx512f")]] std::int64_t dual_avx512(const DualStep& step) { return dual_loop(step); }
[[gnu::target("avx512f")]] bool relax_avx512(const double* from, const double* costs, int length, double* to) {
    return relax_loop(from, costs, length, to);
}
[[gnu::target("avx512f")]] void cheapest_avx512(std::span<const Offer> offers, const Charge* charges, int length,
                                                double* costs) {
    cheapest_loop(offers, charges, length, costs);
}
#endif

}  // namespace

std::vector<Kernels> available_kernels() {
    std::vector<Kernels> kernels{{"plain", primal_plain, dual_plain, cheapest_loop, relax_loop}};
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) kernels.push_back({"avx2", primal_avx2, dual_avx2, cheapest_avx2, relax_avx2});
    if (__builtin_cpu_supports("avx512f"))
        kernels.push_back({"avx512", primal_avx512, dual_avx512, cheapest_avx512, relax_avx512});
#endif
    return kernels;
}

}  // namespace muster::grid
