#pragma once

#include <map>
#include <vector>

#include "muster/lp/grid/region.hpp"

namespace muster::grid {

/// Multipliers for the rows that tie convoys to vehicles. An empty list stands for zeros.
struct Prices {
    /// All zero.
    explicit Prices(const Model& model);

    using Series = std::vector<double>;  ///< By period.

    std::vector<Series> vehicles;                  ///< By fleet; then by place and period.
    std::vector<std::vector<Series>> loads;        ///< By hop and load row.
    std::vector<std::map<int, Series>> run_links;  ///< By convoy and hop.
    std::vector<std::vector<double>> draw_links;   ///< By convoy; then by station and kind.
    /// By fleet and pool: whether its vehicles may be worth more than they cost, since it is used up.
    std::vector<std::vector<bool>> scarce;
    /// By service: what its limits add to the cost of a run. It is below 0 where the lower limit binds.
    std::map<int, double> tolls;
};

/// Changes any prices, even negative or infinite ones, so that no vehicle gains by running, and none but those of
/// scarce pools by being drawn. Returns what pools and tolls gain. The convoys' cheapest trips at the new prices, less
/// that gain, are a lower bound in the region. A hop then has an infinite price until vehicles can be there, and each
/// series is padded.
double make_valid(const Model& model, const Region& region, Prices& prices);

/// That bound, less what rounding may have added.
double proved_bound(double trips, double gain);

/// A bound that needs no periods: each convoy takes its cheapest route, and pays only for its loaded runs.
double price_free_bound(const Model& model);

}  // namespace muster::grid
