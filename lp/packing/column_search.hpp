#pragma once

#include <algorithm>
#include <optional>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/packing/cargo.hpp"
#include "muster/lp/packing/knapsack.hpp"
#include "muster/support/random.hpp"

namespace muster::packing {

/// Narrows an answer from both sides with the LP of Gilmore and Gomory, which has a column for each way to fill one
/// vehicle. Each dive solves that LP for a bound, and then rounds it, a few vehicles at a time. A dive that runs out of
/// ticks doubles those of the next. Equal vehicles are counted, never listed.
class ColumnSearch {
public:
    /// Starts with a greedy packing. The question and the answer must outlive it.
    ColumnSearch(const Question& question, Answer& answer);

    /// Solves one LP, and adds columns or rounds.
    void step();

    [[nodiscard]] int dives() const { return dives_; }
    /// Those of the best bound so far. Empty at first.
    [[nodiscard]] const Prices& prices() const { return prices_; }
    [[nodiscard]] double best_bound() const { return best_bound_; }

private:
    /// Some vehicles filled, and what is left to do.
    struct Partial {
        std::vector<std::vector<Bin>> bins;
        std::vector<double> left, counts;

        [[nodiscard]] bool done() const { return std::ranges::max(left) == 0; }
        /// Adds up to `most` vehicles with these contents, or with what is left of them.
        void add(std::size_t k, std::vector<double> units, double most);
    };

    struct Column {
        std::size_t vehicle_class = 0;
        std::vector<Entry> units;
    };

    void start_dive();
    /// Returns false if no better fill can come of this dive.
    bool deepen();
    LinearProgram better_columns(double lp_value);
    BestBin price(std::size_t k, std::span<const double> values, const Partial& partial, int patience);
    [[nodiscard]] bool pays(std::size_t k, double value) const;
    void price_greedily(std::size_t seconds, LinearProgram& more);
    double price_all(int patience, LinearProgram& more);
    [[nodiscard]] std::vector<double> greedy_values(std::size_t k, const Partial& partial) const;
    void finish_greedily();
    const Column& keep_column(std::size_t k, std::span<const double> units);
    void add_column(const Column& column, LinearProgram& program) const;
    [[nodiscard]] LinearProgram program() const;
    bool round();

    const Question& question_;
    const Cargo& cargo_;
    std::size_t sought_;
    Answer& answer_;
    std::vector<Column> columns_;
    std::size_t root_columns_ = 0;  ///< The first so many were found with nothing loaded, and outlast their dive.
    Prices prices_;
    double best_bound_ = 0;
    Random random_{0};
    int dives_ = 0;

    // The present dive.
    Partial partial_;
    std::optional<Simplex> lp_;
    double least_ = 0;  ///< Proved for all fills that complete it.
    bool at_root_ = true, cut_short_ = false;
    std::int64_t allowance_, spent_ = 0, pricing_until_ = 0;
};

}  // namespace muster::packing
