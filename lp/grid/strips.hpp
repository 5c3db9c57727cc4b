#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"
#include "muster/lp/grid/kernels.hpp"

namespace muster::grid {

/// A strip's entries in one block of rows: column t has `value` in the block's row `offset + t`, if there is such a
/// row. With `summed`, every column has it in row `offset`.
struct Term {
    int block = 0, offset = 0;
    double value = 0;
    bool summed = false;
};

/// Columns that differ only in their period.
struct Strip {
    int length = 0;
    double cost = 0;
    double scale = 1;  ///< A typical value.
    std::vector<Term> terms{};
    double lower = 0, upper = infinity;
    std::vector<int> holes{};  ///< Columns that are left out.
};

/// An LP that stores no matrix, and the point that a solver has reached in it: minimise c x subject to A x >= b and
/// l <= x <= u. It may not change while a Pdhg works on it.
class StripLp {
public:
    StripLp();

    /// A block of rows with b = 0, whose prices are typically `scale`. A lazy one is ignored until it is violated.
    /// A term may leave a block only a multiple of `chunk` columns into its strip, or where the strip ends.
    int add_rows(int length, double scale, bool lazy = false);
    void remove_rows(int block) { blocks_[block].state = Block::removed; }
    void set_need(int block, int row, double need);
    /// Where the next steps start from.
    void set_price(int block, int row, double price);

    int add_strip(Strip strip);
    void add_term(int strip, const Term& term) { strips_[strip].terms.push_back(term); }
    void set_bounds(int strip, double lower, double upper);
    /// Keeps the columns from `first` to before `end`.
    void shorten(int strip, int first, int end);
    /// Its index may be given to a later strip.
    void remove_strip(int strip);

    struct Review {
        int woken = 0;         ///< Lazy blocks that were violated, and now count.
        double shortfall = 0;  ///< What the rows lack, at their prices.
    };
    Review review();

    [[nodiscard]] std::span<const float> values(int strip) const;
    [[nodiscard]] double total(int strip) const;
    /// Empty while the block is ignored.
    [[nodiscard]] std::span<const float> prices(int block) const;
    [[nodiscard]] double objective() const;
    /// Rows and columns.
    [[nodiscard]] std::size_t cells() const { return prices_.size() + values_.size(); }
    [[nodiscard]] std::size_t bytes() const;
    /// With a matrix, for another solver. Lazy rows are in it, and rows are numbered with gaps.
    [[nodiscard]] LinearProgram written_out() const;
    /// The point, in the order of written_out().
    [[nodiscard]] std::vector<double> all_values() const;
    [[nodiscard]] std::span<const float> all_prices() const { return prices_; }
    /// Where a strip's columns begin there.
    [[nodiscard]] std::vector<int> written_columns() const;

private:
    friend class Pdhg;

    struct Block {
        enum State { awake, asleep, removed };

        int first = 0, length = 0;
        double scale = 1;
        State state = awake;
    };

    /// The columns that have the term.
    [[nodiscard]] std::pair<int, int> reach(const Strip& strip, const Term& term) const;
    /// Closes the gaps between the strips, and pads each with zeros.
    void compact();

    std::vector<Block> blocks_;
    std::vector<Strip> strips_;
    std::vector<int> first_columns_, free_strips_;
    Floats values_, prices_, needs_;
    /// What the solver has learned: how large each value and price has lately been, and its primal weight.
    Floats value_sizes_, price_sizes_;
    double weight_ = 0;
};

}  // namespace muster::grid
