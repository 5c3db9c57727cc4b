#pragma once

#include <optional>

#include "muster/engine/relaxation.hpp"
#include "muster/heuristics/annealing/job.hpp"
#include "muster/support/random.hpp"

namespace muster::annealing {

/// More than this seldom pays for one of these searches.
inline constexpr std::int64_t ticks_per_search = 250'000;

/// DPM-RES in the legs' terms: the best loads and vehicle flows for the jobs' routes and starts. With a `shift`, it is
/// a short search in which each job may move by so many periods. The cutoff is in money.
std::optional<Solution> polish(const Catalog& catalog, const Sequence& jobs, Period shift, double cutoff,
                               std::int64_t ticks, const StopToken& stop_token, Work& work);

/// Frees one or two convoys, lets a few that are near them in place and time shift, and searches a few tree nodes. In
/// its model, every other convoy has only its own legs, at its own times.
std::optional<Solution> search_neighbourhood(const Catalog& catalog, const Sequence& jobs, double cutoff,
                                             std::int64_t ticks, Random& random, const StopToken& stop_token,
                                             Work& work);

/// Whether those models are small enough to be worth their time, which grows with the cube of the jobs.
bool has_small_neighbourhoods(const Sequence& jobs);

}  // namespace muster::annealing
