#include "muster/lp/grid/kernels.hpp"

#include <array>
#include <bit>
#include <numeric>

#include "muster/support/numbers.hpp"

// Each innermost loop has `chunk` independent turns, so the compiler makes vector code of it and reorders no sum.
namespace muster::grid {
namespace {

using Floats = std::array<float, chunk>;

[[gnu::always_inline]] inline void add_scaled(float* __restrict sum, const float* __restrict terms, float factor) {
    for (int i = 0; i < chunk; ++i) sum[i] += factor * terms[i];
}

/// Turns reduced costs into the reflected point, and says whether any of it is not 0.
[[gnu::always_inline]] inline bool move_columns(float* __restrict work, float* __restrict values,
                                                const float* __restrict anchor, PackedStrip strip, int left,
                                                Mixture mixture) {
    std::uint32_t bits = 0;
    for (int i = 0; i < chunk; ++i) {
        const float upper = i < left ? strip.upper : 0;
        float next = values[i] - strip.step * work[i];
        next = next > 0 ? next : 0;
        next = next < upper ? next : upper;
        work[i] = next + next - values[i];
        values[i] = mixture.stepped * next + mixture.current * values[i] + mixture.anchor * anchor[i];
        bits |= std::bit_cast<std::uint32_t>(work[i]);
    }
    return bits != 0;
}

[[gnu::always_inline]] inline void primal_loop(const PrimalStep& step) {
    const Diagonal* next = step.entries;
    for (const PackedStrip& strip : step.strips) {
        const std::span diagonals(next, strip.diagonals);
        const std::span sums(next + strip.diagonals, strip.sums);
        next += strip.diagonals + strip.sums;
        float cost = strip.cost;
        for (const Diagonal& sum : sums) cost -= sum.value * step.prices[sum.row];
        alignas(64) Floats totals{};
        bool used = false;
        for (int t = 0; t < strip.length; t += chunk) {
            alignas(64) Floats work;
            for (int i = 0; i < chunk; ++i) work[i] = cost;
            for (const Diagonal& entry : diagonals) {
                if (t >= entry.first && t < entry.end)
                    add_scaled(work.data(), step.prices + (entry.row + t), -entry.value);
            }
            if (!move_columns(work.data(), step.values + strip.column + t, step.anchor + strip.column + t, strip,
                              strip.length - t, step.mixture))
                continue;
            used = true;
            add_scaled(totals.data(), work.data(), 1);
            for (const Diagonal& entry : diagonals) {
                if (t >= entry.first && t < entry.end)
                    add_scaled(step.slack + (entry.row + t), work.data(), entry.value);
            }
        }
        if (!used || sums.empty()) continue;
        const float total = std::accumulate(totals.begin(), totals.end(), 0.0F);
        for (const Diagonal& sum : sums) step.slack[sum.row] += sum.value * total;
    }
}

[[gnu::always_inline]] inline void move_rows(float* __restrict prices, float* __restrict slack,
                                             const float* __restrict steps, const float* __restrict needs,
                                             const float* __restrict anchor, Mixture mixture) {
    for (int i = 0; i < chunk; ++i) {
        float next = prices[i] - steps[i] * slack[i];
        next = next > 0 ? next : 0;
        slack[i] = -needs[i];
        prices[i] = mixture.stepped * next + mixture.current * prices[i] + mixture.anchor * anchor[i];
    }
}

[[gnu::always_inline]] inline void dual_loop(const DualStep& step) {
    for (int t = 0; t < step.length; t += chunk)
        move_rows(step.prices + t, step.slack + t, step.steps + t, step.needs + t, step.anchor + t, step.mixture);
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

#if defined(__x86_64__)
[[gnu::target("avx2")]] void primal_avx2(const PrimalStep& step) { primal_loop(step); }
[[gnu::target("avx2")]] void dual_avx2(const DualStep& step) { dual_loop(step); }
[[gnu::target("avx2")]] bool relax_avx2(const double* from, const double* costs, int length, double* to) {
    return relax_loop(from, costs, length, to);
}
[[gnu::target("avx2")]] void cheapest_avx2(std::span<const Offer> offers, const Charge* charges, int length,
                                           double* costs) {
    cheapest_loop(offers, charges, length, costs);
}

[[gnu::target("avx512f")]] void primal_avx512(const PrimalStep& step) { primal_loop(step); }
[[gnu::target("avx512f")]] void dual_avx512(const DualStep& step) { dual_loop(step); }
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
    std::vector<Kernels> kernels{{"plain", primal_loop, dual_loop, cheapest_loop, relax_loop}};
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) kernels.push_back({"avx2", primal_avx2, dual_avx2, cheapest_avx2, relax_avx2});
    if (__builtin_cpu_supports("avx512f"))
        kernels.push_back({"avx512", primal_avx512, dual_avx512, cheapest_avx512, relax_avx512});
#endif
    return kernels;
}

}  // namespace muster::grid
