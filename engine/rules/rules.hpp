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

}  // namespace muster::rules
