#include "muster/lp/packing/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/network/packing.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

/// With each `patience` more tree nodes, a subtree must promise this part more than the best so far.
constexpr double tolerance_step = 0.001;
constexpr int most_tolerance_steps = 30;

double weighed(const Usage& weights, const Usage& usage) {
    return std::inner_product(weights.begin(), weights.end(), usage.begin(), 0.0);
}

class Knapsack {
public:
    Knapsack(std::span<const Stowage> stowage, std::span<const double> values, std::span<const double> quantities,
             int patience)
        : patience_(patience), best_{std::vector<double>(values.size())} {
        for (const std::size_t item : largest_first(stowage)) {
            if (stowage[item].allowed && values[item] > 0 && quantities[item] > 0)
                kinds_.push_back({item, stowage[item].usage, values[item], quantities[item]});
        }
        taken_.resize(kinds_.size());
        fitting_.resize(kinds_.size());
    }

    BestBin run() {
        if (kinds_.empty()) return std::move(best_);
        choose_surrogates();
        for (const Surrogate& surrogate : surrogates_) fill_greedily(surrogate);
        descend(0, {}, 0);
        best_.bound = std::max(best_.bound, best_.value);
        best_.ticks = 1 + steps_ / 150;
        return std::move(best_);
    }

private:
    struct Kind {
        std::size_t item;
        Usage usage;
        double value, quantity;
    };

    /// A weighted sum of the capacities, and the kinds by falling value for their size in it.
    struct Surrogate {
        Usage weights;
        std::vector<std::pair<std::size_t, double>> sizes{};
    };

    Surrogate surrogate_of(const Usage& weights) {
        Surrogate surrogate{weights};
        for (std::size_t kind = 0; kind < kinds_.size(); ++kind)
            surrogate.sizes.emplace_back(kind, weighed(weights, kinds_[kind].usage));
        std::ranges::sort(surrogate.sizes, {}, [&](const auto& size) {
            return std::pair(size.second / kinds_[size.first].value, size.first);
        });
        steps_ += 10 * std::ssize(kinds_);
        return surrogate;
    }

    void count_fitting(std::size_t depth, const Usage& load) {
        std::fill_n(fitting_.begin(), depth, 0);
        for (std::size_t kind = depth; kind < kinds_.size(); ++kind)
            fitting_[kind] = std::min(kinds_[kind].quantity, units_that_fit(kinds_[kind].usage, load));
        steps_ += 2 * std::ssize(kinds_);
    }

    /// Dantzig's bound on what the units that fit can add.
    [[nodiscard]] double gain(const Surrogate& surrogate, const Usage& load) const {
        double room = weighed(surrogate.weights, {1, 1, 1, 1}) * (1 + 2 * tolerance::round_off) -
                      weighed(surrogate.weights, load);
        double gain = 0;
        for (const auto& [kind, size] : surrogate.sizes) {
            if (size > 0 && fitting_[kind] * size > room) return gain + kinds_[kind].value * std::max(0.0, room) / size;
            room -= fitting_[kind] * size;
            gain += fitting_[kind] * kinds_[kind].value;
        }
        return gain;
    }

    /// Each capacity in use alone, and the mixture that a pattern search finds best for an empty vehicle.
    void choose_surrogates() {
        for (int d = 0; d < dimensions; ++d) {
            Usage weights{};
            weights[d] = 1;
            if (std::ranges::any_of(kinds_, [&](const Kind& kind) { return kind.usage[d] > 0; }))
                surrogates_.push_back(surrogate_of(weights));
        }
        if (surrogates_.size() < 2) return;
        count_fitting(0, {});
        Surrogate best =
            *std::ranges::min_element(surrogates_, {}, [&](const Surrogate& one) { return gain(one, {}); });
        for (int halvings = 1; halvings <= 8; ++halvings) {
            for (const Surrogate& towards : surrogates_) {
                Usage weights = best.weights;
                for (int d = 0; d < dimensions; ++d)
                    weights[d] += std::ldexp(towards.weights[d] - weights[d], -halvings);
                if (Surrogate tried = surrogate_of(weights); gain(tried, {}) < gain(best, {})) best = std::move(tried);
            }
        }
        surrogates_.push_back(std::move(best));
    }

    void fill_greedily(const Surrogate& surrogate) {
        Usage load{};
        double value = 0;
        for (const auto& [kind, size] : surrogate.sizes) {
            taken_[kind] = std::min(kinds_[kind].quantity, units_that_fit(kinds_[kind].usage, load));
            add_units(load, kinds_[kind].usage, taken_[kind]);
            value += taken_[kind] * kinds_[kind].value;
        }
        keep_if_best(value);
        std::ranges::fill(taken_, 0);
    }

    void keep_if_best(double value) {
        if (value <= best_.value) return;
        best_.value = value;
        for (std::size_t kind = 0; kind < kinds_.size(); ++kind) best_.units[kinds_[kind].item] = taken_[kind];
    }

    void descend(std::size_t depth, const Usage& load, double value) {
        keep_if_best(value);
        count_fitting(depth, load);
        while (depth < kinds_.size() && fitting_[depth] == 0) ++depth;
        if (depth == kinds_.size()) return;
        double bound = infinity;
        for (const Surrogate& surrogate : surrogates_) bound = std::min(bound, value + gain(surrogate, load));
        steps_ += std::ssize(surrogates_) * std::ssize(kinds_) / 2;
        const Kind& kind = kinds_[depth];
        const auto most = static_cast<std::int64_t>(fitting_[depth]);
        for (std::int64_t units = most; units >= (depth + 1 < kinds_.size() ? 0 : most); --units) {
            const int overdue = ++nodes_ / patience_;
            if (overdue > most_tolerance_steps ||
                bound <= best_.value * (1 + tolerance::proof + tolerance_step * overdue)) {
                best_.bound = std::max(best_.bound, bound);
                break;
            }
            taken_[depth] = static_cast<double>(units);
            Usage fuller = load;
            add_units(fuller, kind.usage, taken_[depth]);
            descend(depth + 1, fuller, value + taken_[depth] * kind.value);
        }
        taken_[depth] = 0;
    }

    int patience_, nodes_ = 0;
    std::int64_t steps_ = 0;
    std::vector<Kind> kinds_;  ///< The largest first.
    std::vector<Surrogate> surrogates_;
    std::vector<double> taken_, fitting_;
    BestBin best_;
};

struct Filled {
    double value = 0;
    Usage load{};
    std::vector<std::pair<std::size_t, double>> contents{};  ///< An item may be listed more than once.
};

struct GreedyFiller {
    std::span<const Stowage> stowage;
    std::span<const double> values, quantities;
    std::int64_t steps = 0;

    bool fits(const Filled& bin, std::size_t item) {
        ++steps;
        Usage load = bin.load;
        add_units(load, stowage[item].usage, 1);
        return std::ranges::max(load) <= 1 + tolerance::round_off;
    }

    /// Adds up to `units` of an item that fits.
    void put(Filled& bin, std::size_t item, double units) {
        double left = quantities[item];
        for (const auto& [other, held] : bin.contents) left -= other == item ? held : 0;
        units = std::min({units, left, units_that_fit(stowage[item].usage, bin.load)});
        steps += 4;
        if (units == 0) return;
        add_units(bin.load, stowage[item].usage, units);
        bin.value += units * values[item];
        bin.contents.emplace_back(item, units);
    }

    /// Takes a unit of `first`, and fills up with `items` in order, from each of the first `seconds` that fit.
    Filled best_with(std::size_t first, std::vector<std::size_t> items, std::size_t seconds) {
        Filled start;
        put(start, first, 1);
        std::erase_if(items, [&](std::size_t item) { return !fits(start, item); });
        Filled best = start;
        Filled bin;
        for (std::size_t second = 0; second < std::min(seconds, items.size()); ++second) {
            bin = start;
            for (const std::size_t item : std::span(items).subspan(second)) {
                if (fits(bin, item)) put(bin, item, infinity);
            }
            if (bin.value > best.value) best = bin;
        }
        return best;
    }
};

}  // namespace

BestBin best_bin(std::span<const Stowage> stowage, std::span<const double> values, std::span<const double> quantities,
                 int patience) {
    return Knapsack(stowage, values, quantities, patience).run();
}

std::vector<BestBin> greedy_bins(std::span<const Stowage> stowage, std::span<const double> values,
                                 std::span<const double> quantities, std::size_t seconds, Random& random,
                                 std::int64_t& ticks) {
    constexpr std::size_t most_starts = 256;
    // By value for a size that is drawn between all equal and the true one.
    const double part = random.chance(0.5) ? 0 : random.fraction();
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t item = 0; item < values.size(); ++item) {
        const double size = 1 - part + 4 * part * weighed({1, 1, 1, 1}, stowage[item].usage) + tolerance::zero;
        if (stowage[item].allowed && values[item] > 0 && quantities[item] > 0)
            order.emplace_back(-values[item] / size, item);
    }
    std::ranges::sort(order);
    GreedyFiller filler{stowage, values, quantities};
    std::vector<std::size_t> items;
    items.reserve(order.size());
    for (const auto& [rank, item] : order) items.push_back(item);
    std::vector<Filled> filled;
    const std::size_t stride = 1 + items.size() / most_starts;
    for (std::size_t start = random.next() % stride; start < items.size(); start += stride)
        filled.push_back(filler.best_with(items[start], items, seconds));
    ticks += 1 + (filler.steps + 20 * std::ssize(items)) / 200;
    std::ranges::stable_sort(filled, std::greater{}, &Filled::value);
    std::vector<BestBin> bins;
    std::vector<char> taken(values.size());
    for (const auto& [value, load, contents] : filled) {
        if (std::ranges::any_of(contents, [&](const auto& units) { return taken[units.first] != 0; })) continue;
        BestBin& bin = bins.emplace_back(BestBin{std::vector<double>(values.size()), value, infinity});
        for (const auto& [item, units] : contents) {
            bin.units[item] += units;
            taken[item] = 1;
        }
    }
    return bins;
}

}  // namespace muster::packing
