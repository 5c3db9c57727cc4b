#include "muster/lp/packing/packed.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/packing/bin_completion.hpp"
#include "muster/lp/packing/knapsack.hpp"
#include "muster/lp/packing/summed.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

/// In the LP, a unit that rides on nothing costs this many vehicles.
constexpr double cost_of_leaving = 1000;

/// Some vehicles filled, and what is left to do.
struct Partial {
    std::vector<std::vector<Bin>> bins;
    std::vector<double> left, counts;

    [[nodiscard]] bool done() const { return std::ranges::max(left) == 0; }

    /// Adds up to `most` vehicles with these contents, or with what is left of them.
    void add(std::size_t k, std::vector<double> units, double most) {
        for (most = std::min(most, counts[k]); most > 0;) {
            double count = most;
            for (std::size_t item = 0; item < left.size(); ++item) {
                units[item] = std::min(units[item], left[item]);
                if (units[item] > 0) count = std::min(count, std::floor(left[item] / units[item]));
            }
            if (std::ranges::max(units) == 0) return;
            for (std::size_t item = 0; item < left.size(); ++item) left[item] -= count * units[item];
            const auto same = std::ranges::find(bins[k], units, &Bin::units);
            (same != bins[k].end() ? *same : bins[k].emplace_back(Bin{0, units})).count += count;
            counts[k] -= count;
            most -= count;
        }
    }
};

class BinPacker {
public:
    explicit BinPacker(const Question& question)
        : question_(question), cargo_(question.cargo), sought_(question.sought) {}

    Answer run() {
        const Answer summed = fewest_summed({cargo_, sought_, question_.counts, 0});
        answer_ = {summed.least, {}, summed.ticks};
        Partial partial{std::vector<std::vector<Bin>>(cargo_.classes()), cargo_.quantities, question_.counts};
        partial.counts[sought_] = infinity;
        if (open()) finish_greedily(partial);
        for (bool first = true; open() && answer_.ticks < question_.ticks; first = false) {
            const std::vector<double> solution = solve_lp(partial, first);
            if (!open() || !round(solution, partial)) break;
            finish_greedily(partial);
        }
        complete_bins(question_, answer_);
        return std::move(answer_);
    }

private:
    struct Column {
        std::size_t vehicle_class;
        std::vector<double> units;
    };

    [[nodiscard]] bool open() const { return !answer_.settled(question_); }

    BestBin price(std::size_t k, std::span<const double> values, const Partial& partial, int patience) {
        BestBin best = best_bin(cargo_.stowage[k], values, partial.left, patience);
        answer_.ticks += best.ticks;
        return best;
    }

    /// What each unit would take of the vehicles sought, with the capacities weighed by what is left to load.
    [[nodiscard]] std::vector<double> greedy_values(std::size_t k, const Partial& partial) const {
        Usage weights = load_of(cargo_.stowage[sought_], partial.left);
        const double largest = std::ranges::max(weights);
        for (double& weight : weights) weight = largest > 0 ? std::pow(weight / largest, 4) : 1;
        std::vector<double> values;
        for (std::size_t item = 0; item < cargo_.items(); ++item) {
            const Stowage& unit = cargo_.stowage[sought_][item];
            const double size = std::inner_product(weights.begin(), weights.end(), unit.usage.begin(), 0.0);
            // A large unit is the harder to place later, and one that the vehicles sought refuse must go now.
            values.push_back(unit.allowed ? (size + tolerance::zero) * (1 + std::ranges::max(unit.usage))
                                          : 1e4 * std::ranges::max(cargo_.stowage[k][item].usage));
        }
        return values;
    }

    void finish_greedily(Partial partial) {
        for (std::size_t step = 1; step <= cargo_.classes(); ++step) {
            const std::size_t k = (sought_ + step) % cargo_.classes();
            while (partial.counts[k] > 0 && !partial.done()) {
                BestBin best = price(k, greedy_values(k, partial), partial, question_.tuning.quick_patience);
                if (best.value == 0) break;
                double count = infinity;
                for (std::size_t item = 0; item < cargo_.items(); ++item) {
                    if (best.units[item] > 0)
                        count = std::min(count, std::floor(partial.left[item] / best.units[item]));
                }
                partial.add(k, best.units, count);
                if (!rounding_) columns_.push_back({k, std::move(best.units)});
            }
        }
        if (partial.done()) answer_.offer(question_, packed_fill(cargo_, std::move(partial.bins)));
    }

    void add_column(const Column& column, const Partial& partial, LinearProgram& program) const {
        std::vector<Entry> entries;
        for (int item = 0; item < std::ssize(column.units); ++item) {
            if (const double units = std::min(column.units[item], partial.left[item]); units > 0)
                entries.push_back({item, units});
        }
        entries.push_back({static_cast<int>(cargo_.items() + column.vehicle_class), 1});
        program.add_column(column.vehicle_class == sought_ ? 1 : 0, 0, std::ranges::max(partial.left) + 1, entries);
    }

    [[nodiscard]] LinearProgram program_for(const Partial& partial) const {
        LinearProgram program;
        for (const double units : partial.left) program.add_row(units, infinity);
        for (const double count : partial.counts) program.add_row(-infinity, count);
        for (int item = 0; item < std::ssize(partial.left); ++item)
            program.add_column(cost_of_leaving, 0, partial.left[item] + 1, std::array{Entry{item, 1}});
        for (const Column& column : columns_) add_column(column, partial, program);
        return program;
    }

    /// Adds the best vehicle of each class that pays. Returns Farley's bound on the vehicles sought: at any values of
    /// the units, the vehicles must hold them all.
    double price_all(std::span<const double> duals, const Partial& partial, int patience, LinearProgram& more) {
        constexpr double margin = 1 + tolerance::proof, least_gain = tolerance::rounded_cost;
        std::vector<double> values(cargo_.items());
        for (std::size_t item = 0; item < values.size(); ++item) values[item] = std::max(0.0, duals[item]);
        double to_hold = std::inner_product(values.begin(), values.end(), partial.left.begin(), 0.0);
        double held_by_one = 0;
        for (std::size_t k = 0; k < cargo_.classes(); ++k) {
            if (partial.counts[k] == 0) continue;
            BestBin best = price(k, values, partial, patience);
            if (k == sought_) held_by_one = best.bound * margin;
            if (k != sought_) to_hold -= partial.counts[k] * best.bound * margin;
            if (best.value <= (k == sought_ ? 1 : -duals[values.size() + k]) * (1 + least_gain) + least_gain) continue;
            add_column(columns_.emplace_back(Column{k, std::move(best.units)}), partial, more);
        }
        if (to_hold <= 0) return 0;
        return held_by_one > 0 ? to_hold / held_by_one : infinity;
    }

    /// Returns each column's vehicles; or nothing, if no better fill can come of it.
    std::vector<double> solve_lp(const Partial& partial, bool proves) {
        Simplex lp(program_for(partial));
        const double used = vehicles_of(partial.bins[sought_]);
        // The bound may take most of the ticks, but the rounding needs some.
        const std::int64_t limit = answer_.ticks + (question_.ticks - answer_.ticks) / (proves ? 2 : 4);
        for (Answer node{answer_.least};;) {
            const LpResult result = lp.solve({}, LpAlgorithm::primal);
            answer_.ticks += result.work.ticks + 10;
            if (result.status != LpStatus::optimal) return {};
            LinearProgram more;
            // Slack makes the rounding easier, so columns are added for a while after the bound has been met.
            for (const int patience : {question_.tuning.quick_patience, question_.tuning.full_patience}) {
                if (more.columns() > 0 || answer_.ticks > limit ||
                    used + result.bound <= node.least - (patience == question_.tuning.quick_patience ? 0.5 : 0))
                    continue;
                node.raise(used + price_all(lp.duals(), partial, patience, more));
            }
            if (proves) answer_.least = node.least;
            if (node.least >= answer_.found(question_)) return {};
            if (more.columns() == 0) return {lp.values().begin() + std::ssize(partial.left), lp.values().end()};
            lp.add_columns(more);
        }
    }

    /// Takes the whole part of each column, or else one vehicle of the largest. Returns whether that loaded anything.
    bool round(const std::vector<double>& solution, Partial& partial) {
        if (solution.empty()) return false;
        rounding_ = true;
        const std::vector<double> before = partial.left;
        for (std::size_t index = 0; index < solution.size(); ++index)
            partial.add(columns_[index].vehicle_class, columns_[index].units,
                        std::floor(solution[index] + tolerance::integer));
        const Column& largest = columns_[std::ranges::max_element(solution) - solution.begin()];
        if (partial.left == before) partial.add(largest.vehicle_class, largest.units, 1);
        return partial.left != before;
    }

    const Question& question_;
    const Cargo& cargo_;
    std::size_t sought_;
    std::vector<Column> columns_;
    bool rounding_ = false;
    Answer answer_;
};

}  // namespace

Answer fewest_packed(const Question& question) { return BinPacker(question).run(); }

}  // namespace muster::packing
