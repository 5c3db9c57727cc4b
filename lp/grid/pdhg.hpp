#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "muster/lp/grid/kernels.hpp"
#include "muster/lp/grid/strips.hpp"
#include "muster/lp/grid/tuning.hpp"

namespace muster::grid {

/// Runs task(0) to task(count - 1), and waits for them.
using InParallel = std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

/// If `in_parallel` is empty the tasks run in turn, and give the same bits.
void run_parts(std::size_t count, const InParallel& in_parallel, const std::function<void(std::size_t)>& task);

/// The steps of restarted Halpern PDHG (Lu and Yang 2024) from one restart to the next. It works in floats, and nothing
/// that it says is a proof.
class Pdhg {
public:
    /// Anchors so many steps at the LP's present point.
    Pdhg(StripLp& lp, int steps, const PdhgTuning& tuning);

    /// The work of the constructor, in ticks.
    [[nodiscard]] std::int64_t first_ticks() const { return first_ticks_; }
    /// On the same LP. Returns its ticks. The LP's point is to be read only after the last step.
    std::int64_t step(StripLp& lp, const Kernels& kernels, const InParallel& in_parallel);
    [[nodiscard]] bool finished() const { return taken_ == steps_; }

private:
    void pack_strips(const StripLp& lp);
    void pack_blocks(const StripLp& lp);
    void set_steps(const StripLp& lp);
    void cut_into_parts();
    void learn(StripLp& lp) const;

    PdhgTuning tuning_;
    std::vector<PackedStrip> strips_;
    std::vector<int> strip_indices_;  ///< In the LP.
    std::vector<Diagonal> diagonals_;
    std::vector<LiveColumns> live_;
    std::vector<PackedBlock> blocks_;
    std::vector<Inflow> inflows_;
    /// Where the parts of the two lists begin, and where the last ends. Parts can run at the same time.
    std::vector<int> strip_parts_, block_parts_;

    Floats value_anchor_, column_steps_, reflected_;
    Floats price_anchor_, row_steps_;
    Floats scratch_;  ///< Zeros, for each part of the blocks.
    int steps_, taken_ = 0;
    std::int64_t first_ticks_ = 0, uncounted_ = 0;
};

}  // namespace muster::grid
