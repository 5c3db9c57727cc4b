#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "muster/support/random.hpp"

namespace muster::annealing {

/// A plan that is cheaper by more than this part is a real step, and no mere polish.
inline constexpr double marked_gain = 1e-3;

/// A way to look for a better plan, with its record.
struct Strategy {
    enum class Kind { timed, eager, reinsertion, neighbourhood };

    Kind kind = Kind::timed;
    int caution = 0;  ///< The level of its catalog.
    int started = 0;
    double excess = 0;           ///< By what part its runs have lately ended above the best plan.
    double gain = 0, ticks = 0;  ///< What its runs have lately taken off the cost, as a part of it, and their work.
};

/// Shares the work among strategies by what each has lately gained. One that has gained nothing still gets some, and
/// the more the nearer its runs come to the best plan.
class Strategies {
public:
    /// Does nothing if it is known.
    void add(Strategy::Kind kind, int caution);
    [[nodiscard]] bool empty() const { return all_.empty(); }
    [[nodiscard]] const Strategy& operator[](std::size_t index) const { return all_[index]; }

    /// The strategy for a new run. Each gets one before any gets two.
    std::size_t pick(Random& random);
    void record(std::size_t index, double excess, double gain, std::int64_t ticks);

private:
    std::vector<Strategy> all_;
};

}  // namespace muster::annealing
