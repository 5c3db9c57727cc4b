#pragma once

#include <span>
#include <string>

#include "muster/lp/legs/flows.hpp"

namespace muster::legs {

/// A decision in words, for the trace.
std::string describe(const LegModel& model, const Decision& decision);

/// What a candidate is about. `reduced_costs` are in money, by the model's columns.
Meaning explain(const LegModel& model, const Domain& domain, const Flows& flows, std::span<const Entry> reduced_costs,
                const Candidate& candidate);

}  // namespace muster::legs
