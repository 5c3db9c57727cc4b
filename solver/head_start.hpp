#pragma once

#include "muster/instances/instance.hpp"
#include "muster/network/transport.hpp"
#include "muster/solver/best_so_far.hpp"

namespace muster {

/// Makes a schedule with dedicated vehicles one of the model in which all are shared.
void drop_convoy_marks(Schedule& schedule);

/// Gives a solve with shared or whole vehicles a first plan, and with whole vehicles a bound, by searching easier
/// models of the instance for a bounded amount of counted work. Does nothing for other variants or large models.
void take_head_start(const Instance& instance, const Transport& target, const SolveContext& context,
                     BestSoFar& best_so_far);

}  // namespace muster
