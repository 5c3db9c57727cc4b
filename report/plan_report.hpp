#pragma once

#include <optional>
#include <string>

#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"
#include "muster/report/trace_file.hpp"

namespace muster {

/// One offline HTML page about a plan. `problem` must be the variant in the plan's options. A plan that breaks a rule
/// is shown as far as it can be, below a list of its violations.
std::string render_report(const Problem& problem, const Plan& plan, const std::optional<TraceDigest>& trace = {});

}  // namespace muster
