#include "muster/lp/packing/packing_cut.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/packing/knapsack.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

/// In vehicles. A cut that is broken by less is not worth its rows.
constexpr double least_violation = 0.02;
/// The LP also holds this part of all the units that there can be, so that the absent ones get a size too.
constexpr double lifting = 1e-3;
/// A smaller size is dropped, which only weakens the cut.
constexpr double least_size = 1e-7;

/// With a column for each item alone.
LinearProgram cover_of(const Cargo& cargo, std::span<const double> units, double most_vehicles) {
    LinearProgram program;
    for (int item = 0; item < std::ssize(units); ++item) {
        const double fitting =
            std::min(cargo.quantities[item], units_that_fit(cargo.stowage.front()[item].usage, Usage{}));
        program.add_row(std::min(units[item] + lifting * fitting, cargo.quantities[item]), infinity);
        if (fitting > 0) program.add_column(1, 0, most_vehicles, std::array{Entry{item, fitting}});
    }
    return program;
}

}  // namespace

std::optional<std::vector<double>> violated_sizes(const Cargo& cargo, std::span<const double> units, double vehicles,
                                                  const PackingTuning& tuning, std::int64_t& ticks) {
    const double most_vehicles = std::ranges::max(cargo.quantities) + 1;
    Simplex lp(cover_of(cargo, units, most_vehicles));
    std::optional<std::vector<double>> best;
    double need = vehicles + least_violation;
    for (const std::int64_t until = ticks + tuning.cut_ticks; ticks < until;) {
        const LpResult result = lp.solve({.ticks = until - ticks}, LpAlgorithm::primal);
        ticks += result.work.ticks + 10;
        if (result.status != LpStatus::optimal || result.bound <= need) break;
        std::vector<double> sizes(lp.duals().begin(), lp.duals().end());
        for (double& size : sizes) size = size < least_size ? 0 : size;
        const BestBin bin = best_bin(cargo.stowage.front(), sizes, cargo.quantities, tuning.full_patience);
        ticks += bin.ticks;
        if (bin.bound <= 0) break;
        for (double& size : sizes) size /= bin.bound * (1 + tolerance::proof);
        if (const double held = std::inner_product(sizes.begin(), sizes.end(), units.begin(), 0.0); held >= need) {
            need = held;
            best = std::move(sizes);
        }
        if (bin.value <= 1 + tolerance::rounded_cost) break;
        std::vector<Entry> entries;
        for (int item = 0; item < std::ssize(bin.units); ++item) {
            if (bin.units[item] > 0) entries.push_back({item, bin.units[item]});
        }
        LinearProgram more;
        more.add_column(1, 0, most_vehicles, entries);
        lp.add_columns(more);
    }
    return best;
}

}  // namespace muster::packing
