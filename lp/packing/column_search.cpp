#include "muster/lp/packing/column_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

/// In the LP, a unit that rides on nothing costs this many vehicles.
constexpr double cost_of_leaving = 1000;
/// A greedy packing that has taken this long, and all that its question allows, ends by first fit decreasing.
constexpr std::int64_t greedy_ticks = 100'000;
/// The exact knapsack's patience doubles with each dive, this often. One call must stay short.
constexpr int most_doublings = 3;
/// With so many items the LP needs thousands of columns, and first gets them from ever wider greedy pricing.
constexpr std::size_t many_items = 40;
constexpr std::array<std::size_t, 4> greedy_pricings{1, 16, 256, 256};

}  // namespace

void ColumnSearch::Partial::add(std::size_t k, std::vector<double> units, double most) {
    for (most = std::min(most, counts[k]); most > 0;) {
        double count = most;
        for (std::size_t item = 0; item < left.size(); ++item) {
            units[item] = std::min(units[item], left[item]);
            if (units[item] > 0) count = std::min(count, std::floor(left[item] / units[item]));
        }
        if (std::ranges::max(units) == 0) return;
        for (std::size_t item = 0; item < left.size(); ++item) left[item] -= count * units[item];
        add_bin(bins[k], {count, units});
        counts[k] -= count;
        most -= count;
    }
}

ColumnSearch::ColumnSearch(const Question& question, Answer& answer)
    : question_(question),
      cargo_(question.cargo),
      sought_(question.sought),
      answer_(answer),
      allowance_(question.ticks) {
    start_dive();
    if (!answer_.settled(question_)) finish_greedily();
}

void ColumnSearch::step() {
    const std::int64_t before = answer_.ticks;
    const bool goes_on = deepen();
    spent_ += answer_.ticks - before;
    if (goes_on && (lp_ || spent_ < allowance_)) return;
    if (cut_short_ || spent_ >= allowance_) allowance_ = std::max<std::int64_t>(2 * allowance_, 1);
    ++dives_;
    start_dive();
}

void ColumnSearch::start_dive() {
    partial_ = {std::vector<std::vector<Bin>>(cargo_.classes()), cargo_.quantities, question_.counts};
    partial_.counts[sought_] = infinity;
    columns_.resize(root_columns_);
    lp_.reset();
    at_root_ = true;
    cut_short_ = false;
    spent_ = 0;
}

bool ColumnSearch::deepen() {
    if (!lp_) {
        lp_.emplace(program());
        least_ = answer_.least;
        // The bound may take half of the ticks, but the rounding needs some.
        pricing_until_ = spent_ + (allowance_ - spent_) / (at_root_ ? 2 : 4);
    }
    const LpResult result = lp_->solve({.ticks = question_.tuning.slice_ticks}, LpAlgorithm::primal);
    answer_.ticks += result.work.ticks + 10;
    if (result.status != LpStatus::optimal) return result.status == LpStatus::unfinished && spent_ < allowance_;
    const LinearProgram more = better_columns(result.bound);
    if (at_root_) answer_.least = std::max(answer_.least, least_);
    if (least_ >= answer_.found(question_)) return false;
    if (more.columns() > 0) {
        lp_->add_columns(more);
        return true;
    }
    if (!round()) return false;
    finish_greedily();
    return true;
}

LinearProgram ColumnSearch::better_columns(double lp_value) {
    LinearProgram more;
    cut_short_ = cut_short_ || spent_ > pricing_until_;
    if (spent_ > pricing_until_) return more;
    const PackingTuning& tuning = question_.tuning;
    const double used = vehicles_of(partial_.bins[sought_]);
    const auto price_with = [&](int patience) {
        Answer node{least_};
        node.raise(used + price_all(patience, more));
        least_ = node.least;
    };
    // Slack makes the rounding easier, so columns are added for a while after the bound has been met.
    if (used + lp_value <= least_ - 0.5) return more;
    for (const std::size_t seconds : greedy_pricings) {
        if (cargo_.items() >= many_items && more.columns() == 0) price_greedily(seconds, more);
    }
    if (more.columns() == 0) price_with(tuning.quick_patience);
    if (used + lp_value > least_ && more.columns() == 0)
        price_with(tuning.full_patience << (at_root_ ? std::min(dives_, most_doublings) : 0));
    return more;
}

BestBin ColumnSearch::price(std::size_t k, std::span<const double> values, const Partial& partial, int patience) {
    BestBin best = best_bin(cargo_.stowage[k], values, partial.left, patience);
    answer_.ticks += best.ticks;
    return best;
}

/// What each unit would take of the vehicles sought, with the capacities weighed by what is left to load.
std::vector<double> ColumnSearch::greedy_values(std::size_t k, const Partial& partial) const {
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

void ColumnSearch::finish_greedily() {
    Partial partial = partial_;
    const std::int64_t until = answer_.ticks + std::max(greedy_ticks, question_.ticks);
    for (std::size_t turn = 1; turn <= cargo_.classes(); ++turn) {
        const std::size_t k = (sought_ + turn) % cargo_.classes();
        while (partial.counts[k] > 0 && !partial.done() && answer_.ticks < until) {
            const BestBin best = price(k, greedy_values(k, partial), partial, question_.tuning.quick_patience);
            if (best.value == 0) break;
            double count = infinity;
            for (std::size_t item = 0; item < cargo_.items(); ++item) {
                if (best.units[item] > 0) count = std::min(count, std::floor(partial.left[item] / best.units[item]));
            }
            partial.add(k, best.units, count);
            if (at_root_) keep_column(k, best.units);
        }
        if (answer_.ticks < until) continue;
        std::vector<double> rest = partial.left;
        for (std::size_t item = 0; item < rest.size(); ++item) rest[item] *= cargo_.stowage[k][item].allowed ? 1 : 0;
        for (Bin& bin : pack(cargo_.stowage[k], rest)) partial.add(k, std::move(bin.units), bin.count);
    }
    if (partial.done()) answer_.offer(question_, packed_fill(cargo_, std::move(partial.bins)));
}

const ColumnSearch::Column& ColumnSearch::keep_column(std::size_t k, std::span<const double> units) {
    Column& column = columns_.emplace_back(Column{k, {}});
    for (int item = 0; item < std::ssize(units); ++item) {
        if (units[item] > 0) column.units.push_back({item, units[item]});
    }
    if (at_root_) root_columns_ = columns_.size();
    return column;
}

void ColumnSearch::add_column(const Column& column, LinearProgram& program) const {
    std::vector<Entry> entries;
    for (const auto& [item, units] : column.units) {
        if (partial_.left[item] > 0) entries.push_back({item, std::min(units, partial_.left[item])});
    }
    entries.push_back({static_cast<int>(cargo_.items() + column.vehicle_class), 1});
    program.add_column(column.vehicle_class == sought_ ? 1 : 0, 0, std::ranges::max(partial_.left) + 1, entries);
}

LinearProgram ColumnSearch::program() const {
    LinearProgram program;
    for (const double units : partial_.left) program.add_row(units, infinity);
    for (const double count : partial_.counts) program.add_row(-infinity, count);
    for (int item = 0; item < std::ssize(partial_.left); ++item)
        program.add_column(cost_of_leaving, 0, partial_.left[item] + 1, std::array{Entry{item, 1}});
    for (const Column& column : columns_) add_column(column, program);
    return program;
}

bool ColumnSearch::pays(std::size_t k, double value) const {
    constexpr double least_gain = tolerance::rounded_cost;
    return value > (k == sought_ ? 1 : -lp_->duals()[cargo_.items() + k]) * (1 + least_gain) + least_gain;
}

void ColumnSearch::price_greedily(std::size_t seconds, LinearProgram& more) {
    for (std::size_t k = 0; k < cargo_.classes(); ++k) {
        if (partial_.counts[k] == 0) continue;
        for (const BestBin& bin : greedy_bins(cargo_.stowage[k], lp_->duals().first(cargo_.items()), partial_.left,
                                              seconds, random_, answer_.ticks)) {
            if (pays(k, bin.value)) add_column(keep_column(k, bin.units), more);
        }
    }
}

/// Adds the best vehicle of each class that pays. Returns Farley's bound on the vehicles sought: at any values of the
/// units, the vehicles must hold them all.
double ColumnSearch::price_all(int patience, LinearProgram& more) {
    constexpr double margin = 1 + tolerance::proof;
    const std::span<const double> duals = lp_->duals();
    Prices prices{std::vector<double>(cargo_.items()), std::vector<double>(cargo_.classes())};
    for (std::size_t item = 0; item < cargo_.items(); ++item) prices.values[item] = std::max(0.0, duals[item]);
    double to_hold = std::inner_product(prices.values.begin(), prices.values.end(), partial_.left.begin(), 0.0);
    for (std::size_t k = 0; k < cargo_.classes(); ++k) {
        if (partial_.counts[k] == 0) continue;
        const BestBin best = price(k, prices.values, partial_, patience);
        prices.most[k] = best.bound * margin;
        if (k != sought_) to_hold -= partial_.counts[k] * prices.most[k];
        if (pays(k, best.value)) add_column(keep_column(k, best.units), more);
    }
    if (to_hold <= 0) return 0;
    const double bound = prices.most[sought_] > 0 ? to_hold / prices.most[sought_] : infinity;
    if (at_root_ && bound > best_bound_) {
        best_bound_ = bound;
        prices_ = std::move(prices);
    }
    return bound;
}

/// Takes the whole part of each column, or else one vehicle of the largest; after the first dive, of a large one.
/// Returns whether that loaded anything.
bool ColumnSearch::round() {
    const std::span<const double> vehicles = lp_->values().subspan(cargo_.items());
    const auto take = [&](std::size_t index, double count) {
        if (count == 0) return;
        std::vector<double> units(cargo_.items());
        for (const Entry& entry : columns_[index].units) units[entry.index] = entry.value;
        partial_.add(columns_[index].vehicle_class, std::move(units), count);
    };
    const std::vector<double> before = partial_.left;
    std::size_t chosen = 0;
    double best = 0;
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        take(index, std::floor(vehicles[index] + tolerance::integer));
        const double score = vehicles[index] * (dives_ == 0 ? 1 : 1 + random_.fraction());
        if (score > best) chosen = index;
        best = std::max(best, score);
    }
    if (partial_.left == before && best > 0) take(chosen, 1);
    at_root_ = false;
    lp_.reset();
    return partial_.left != before;
}

}  // namespace muster::packing
