#pragma once

#include <memory>
#include <optional>

#include "muster/network/transport.hpp"
#include "muster/solver/best_so_far.hpp"

namespace muster {

/// The search of the leg relaxation with its heuristics. Empty if the solve was stopped while it was being built.
std::optional<Search> make_leg_search(const std::shared_ptr<const Transport>& transport, const SolveContext& context,
                                      SearchOptions options);

/// Throws an InputError that gives the estimated size, if memory cannot hold the model of the chosen method.
void require_method_fits(const Transport& transport, const SolveContext& context);

/// The main search of a solve, by the chosen method. It begins from `best_so_far` and reports there.
void run_method(const std::shared_ptr<const Transport>& transport, const SolveContext& context, BestSoFar& best_so_far);

}  // namespace muster
