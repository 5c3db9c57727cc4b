#pragma once

#include "muster/engine/registry.hpp"

/// The standard branching rules, one file each.
namespace muster::rules {

RuleEntry reliability();
RuleEntry strong();
RuleEntry pseudocost();
RuleEntry most_infeasible();
RuleEntry random();
RuleEntry time_window();
RuleEntry route_first();
RuleEntry component();
RuleEntry single_y();
RuleEntry learned();

/// The default rule takes a candidate of the highest tier, which is 0, 1 or 2.
double default_tier(const Candidate& candidate, const NodeView& node);

}  // namespace muster::rules
