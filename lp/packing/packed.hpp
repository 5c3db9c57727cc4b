#pragma once

#include <array>
#include <optional>

#include "muster/lp/packing/bin_completion.hpp"
#include "muster/lp/packing/column_search.hpp"
#include "muster/lp/packing/repacking.hpp"

namespace muster::packing {

/// Answers for rule 10: vector bin packing with several kinds of bin. Three methods take turns until the answer is
/// settled. The LP of Gilmore and Gomory gives bounds and packings, local search takes vehicles out of the best
/// packing, and bin completion tries every packing on the fewest vehicles that are not ruled out.
class Packer {
public:
    /// Goes on from an answer, of which the bound of the summed loads is enough. The question must outlive it.
    Packer(const Question& question, Answer answer);
    Packer(const Packer&) = delete;
    Packer& operator=(const Packer&) = delete;

    /// One dive of the LP and a little of the others, in about the question's ticks.
    void try_once();
    /// About so many ticks more. Enough of them settle any answer.
    void advance(std::int64_t ticks);

    [[nodiscard]] const Answer& answer() const { return answer_; }

private:
    [[nodiscard]] bool open() const { return !answer_.settled(question_); }
    void complete_bins(std::int64_t ticks);

    const Question& question_;
    Answer answer_;
    ColumnSearch columns_;
    Repacking repacking_;
    std::optional<BinCompletion> completion_;
    double completed_vehicles_ = 0, completed_bound_ = 0;  ///< What it tries, and the bound of its prices.
    std::array<std::int64_t, 3> spent_{};                  ///< By method.
};

/// The first try of a Packer.
Answer fewest_packed(const Question& question);

}  // namespace muster::packing
