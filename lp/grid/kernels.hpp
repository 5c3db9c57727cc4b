#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace muster::grid {

/// The loops work on so many periods at a time, whatever the processor's vectors hold. Arrays are padded to suit.
inline constexpr int chunk = 16;
constexpr int padded(int length) { return (length + chunk - 1) / chunk * chunk; }

/// Column t of a strip has `value` in row `row + t`, for t from `first` to before `end`. Both are multiples of `chunk`.
struct Diagonal {
    int row = 0;
    float value = 0;
    int first = 0, end = 0;
};

/// A strip as the loops read it. Its diagonals are followed by those entries that all its columns have in one row.
struct PackedStrip {
    int column = 0, length = 0;
    int diagonals = 0, sums = 0;
    float cost = 0, step = 0, upper = 0;
};

/// The next iterate is this mixture of the PDHG step's result, the iterate and the anchor.
struct Mixture {
    float stepped = 1, current = 0, anchor = 0;
};

struct PrimalStep {
    std::span<const PackedStrip> strips;
    const Diagonal* entries;
    const float *prices, *anchor;
    float* values;
    float* slack;  ///< Gains the rows' activity at the reflected point.
    Mixture mixture;
};

struct DualStep {
    int length;
    const float *steps, *needs, *anchor;
    float* prices;
    float* slack;  ///< Is set back to minus the right-hand sides.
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
    void (*primal)(const PrimalStep& step);
    void (*dual)(const DualStep& step);
    /// Adds the cheapest offer of each period to `costs`.
    void (*add_cheapest)(std::span<const Offer> offers, const Charge* charges, int length, double* costs);
    /// Lowers each of `to` to `from` plus its cost, and says whether any fell. These arrays need no padding.
    bool (*relax)(const double* from, const double* costs, int length, double* to);
};

/// Those that this processor can run, the widest last.
std::vector<Kernels> available_kernels();

}  // namespace muster::grid
