#pragma once

#include <string>
#include <vector>

#include "muster/bench/results.hpp"
#include "muster/report/html/chart.hpp"

namespace muster::bench {

/// A chart and the name of its file. A configuration has the same colour in all of them.
struct Plot {
    std::string name;
    html::Chart chart;
};

/// Performance profiles of time, of nodes and of the primal integral.
std::vector<Plot> profile_plots(const Results& results);

/// The mean gap over time, and then the objective and bound over time for each case that has any.
std::vector<Plot> convergence_plots(const Results& results);

}  // namespace muster::bench
