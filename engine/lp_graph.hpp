#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace muster {

/// Costs and prices are in money, and a bound that is absent reads 0. New features will come last.
inline constexpr std::array<std::string_view, 8> row_feature_names{"has_lower", "has_upper", "lower",    "upper",
                                                                   "activity",  "dual",      "is_tight", "is_basic"};
inline constexpr std::array<std::string_view, 10> column_feature_names{
    "cost",  "has_lower",    "has_upper", "lower",       "upper",
    "value", "reduced_cost", "is_basic",  "is_at_lower", "is_at_upper"};

/// A solved LP as a bipartite graph of its rows and columns, with an edge for each nonzero.
struct LpGraph {
    struct Edge {
        int row = 0, column = 0;
        double value = 0;
    };

    std::vector<std::array<double, row_feature_names.size()>> rows;
    std::vector<std::array<double, column_feature_names.size()>> columns;
    std::vector<Edge> edges;
    /// For each candidate, in rising order, the columns that its split is about.
    std::vector<std::vector<int>> candidate_columns;
};

}  // namespace muster
