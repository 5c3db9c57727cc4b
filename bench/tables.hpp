#pragma once

#include <vector>

#include "muster/bench/results.hpp"
#include "muster/report/exhibit.hpp"

namespace muster::bench {

/// The mean time of some runs, after `>=` unless all of them solved.
Cell time_cell(const Results& results, const Runs& runs);

Cell p_value(double value);

/// How the runs that did not solve count in the times: sentences that each begin with a blank, or none.
std::string unsolved_note(const Results& results);

/// Each configuration and peer on each case.
Exhibit case_table(const Results& results);

/// Solved counts and means of our configurations, with ratios to the baseline.
Exhibit summary_table(const Results& results);

/// How good the plans of our configurations are, and how soon they come.
Exhibit plan_table(const Results& results);

/// Wilcoxon's test for each pair of our configurations.
Exhibit pair_table(const Results& results);

/// The baseline against the fastest MIP solver.
Exhibit peer_table(const Results& results);

/// The paper's Tables 4, 5 and 6: a row for each problem that was run, beside the published times.
std::vector<Exhibit> paper_tables(const Results& results);

/// Who ran what, and where.
Exhibit setup_table(const Results& results);

/// The tables above that have rows, from the most detailed to the summary.
std::vector<Exhibit> all_tables(const Results& results, bool with_paper_tables);

/// A row for each record. Every counter has a column.
Sheet run_sheet(const std::vector<Record>& records, const Results& results);

/// A sentence, with a blank after it, if some runs got too little of a core for their times to count.
std::string busy_warning(const Results& results);

}  // namespace muster::bench
