#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <span>
#include <vector>

namespace muster::grid {

/// The loops work on so many periods at a time, whatever the processor's vectors hold. Arrays are padded to suit.
inline constexpr int chunk = 16;
constexpr int padded(int length) { return (length + chunk - 1) / chunk * chunk; }

/// A chunk then lies in one line of the cache.
using Floats = std::vector<float, boost::alignment::aligned_allocator<float, chunk * sizeof(float)>>;

/// Column t of a strip has `value` in row `row + t`, for t from `first` to before `end`. Both are multiples of `chunk`.
struct Diagonal {
    int row = 0;
    float value = 0;
    int first = 0, end = 0;
};

/// A strip as the loops read it. Its diagonals, from `entry` on, are followed by those entries that all its columns
/// have in one row.
struct PackedStrip {
    int column = 0, length = 0;
    int entry = 0, diagonals = 0, sums = 0;
    float cost = 0, lower = 0, upper = 0;
};

/// Most columns stay at 0, so only a sweep looks at all. These are the chunks of a strip that a sweep has found in use.
struct LiveColumns {
    int first = 0, end = 0;
    float total = 0;  ///< Of the reflected point.
};

/// A Diagonal as its block of rows sees it: column t of the strip has `value` in the block's row `offset + t`.
struct Inflow {
    int strip = 0, column = 0, offset = 0;
    float value = 0;
    int first = 0, end = 0;
    int key = 0;  ///< By which they are sorted.
};

/// A block of rows, with its inflows from `entry` on.
struct PackedBlock {
    int row = 0, length = 0;
    int entry = 0, diagonals = 0, sums = 0;
    bool always_moves = false;  ///< Otherwise only rows that have live columns do.
};

/// The next iterate is this mixture of the PDHG step's result, the iterate and the anchor.
struct Mixture {
    float stepped = 1, current = 0, anchor = 0;
};

struct PrimalStep {
    std::span<const PackedStrip> strips;
    LiveColumns* live;  ///< Of these strips.
    const Diagonal* entries;
    const float *prices, *anchor, *steps;
    float *values, *reflected;
    Mixture mixture;
    bool sweep;
};

struct DualStep {
    std::span<const PackedBlock> blocks;
    const Inflow* entries;
    const LiveColumns* live;
    const float *reflected, *steps, *needs, *anchor;
    float* prices;
    float* activity;  ///< Room for a block's rows. It is all zeros before and after.
    Mixture mixture;
};

/// A part of an option's cost: `amount` times a price for each period.
struct Charge {
    const double* prices;
    double amount;
};

/// An option costs a constant, and the next so many charges.
struct Offer {
    double constant;
    int charges;
};

/// The inner loops, compiled for one instruction set. All sets give the same bits.
struct Kernels {
    const char* name;
    /// These two return their work, in operations on chunks.
    std::int64_t (*primal)(const PrimalStep& step);
    std::int64_t (*dual)(const DualStep& step);
    /// Adds the cheapest offer of each period to `costs`.
    void (*add_cheapest)(std::span<const Offer> offers, const Charge* charges, int length, double* costs);
    /// Lowers each of `to` to `from` plus its cost, and says whether any fell. These arrays need no padding.
    bool (*relax)(const double* from, const double* costs, int length, double* to);
};

/// Those that this processor can run, the widest last.
std::vector<Kernels> available_kernels();

}  // namespace muster::grid
