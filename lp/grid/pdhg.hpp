#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"
#include "muster/lp/grid/kernels.hpp"
#include "muster/lp/grid/tuning.hpp"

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
    double upper = infinity;
};

/// Minimises c x subject to A x >= b and 0 <= x <= u, by restarted Halpern PDHG (Lu and Yang 2024) with the diagonal
/// steps of Pock and Chambolle. It works in floats and stores no matrix. Nothing that it says is a proof.
///
/// The program may change only before restart(), and its solution is read after the last step that restart() asked for.
class Pdhg {
public:
    Pdhg(const GridTuning& tuning, const Kernels& kernels);

    /// A block of rows with b = 0, whose prices are typically `scale`. A lazy one is ignored until it is violated.
    /// A term may leave a block only a multiple of `chunk` columns into its strip, or where the strip ends.
    int add_rows(int length, double scale, bool lazy = false);
    void set_need(int block, int row, double need);
    /// Where the next steps start from.
    void set_price(int block, int row, double price);
    int add_strip(Strip strip);
    void add_term(int strip, const Term& term) { strips_[strip].terms.push_back(term); }
    /// Its index may be given to a later strip.
    void remove_strip(int strip);

    /// Anchors the next so many steps at the present point. Returns its work in ticks, as does step().
    std::int64_t restart(int steps);
    std::int64_t step();
    [[nodiscard]] int steps_left() const { return steps_ - taken_; }
    /// Takes in the lazy rows that are violated, and says how many blocks that were.
    int wake_rows();

    [[nodiscard]] std::span<const float> values(int strip) const;
    /// Empty while the block is ignored.
    [[nodiscard]] std::span<const float> prices(int block) const;
    [[nodiscard]] double objective() const;
    /// Rows and columns.
    [[nodiscard]] std::size_t cells() const { return prices_.size() + values_.size(); }
    /// With a matrix, for another solver. Lazy rows are in it.
    [[nodiscard]] LinearProgram written_out() const;

private:
    struct Block {
        int first = 0, length = 0;
        double scale = 1;
        bool asleep = false;
    };

    [[nodiscard]] std::pair<int, int> reach(const Strip& strip, const Term& term) const;
    void balance();
    void compact();
    void pack();

    double least_weight_, most_weight_;
    Kernels kernels_;
    std::vector<Block> blocks_;
    std::vector<Strip> strips_;
    std::vector<int> first_columns_, free_strips_;
    std::vector<float> values_, value_anchor_;
    std::vector<float> prices_, price_anchor_, needs_, slack_, row_steps_;

    std::vector<PackedStrip> packed_;
    std::vector<Diagonal> entries_;
    std::vector<std::pair<int, int>> awake_;  ///< Ranges of rows.
    double weight_ = 1;
    int steps_ = 0, taken_ = 0;
    std::int64_t step_ticks_ = 0;
};

}  // namespace muster::grid
