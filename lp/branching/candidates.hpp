#pragma once

#include <vector>

#include "muster/lp/legs/flows.hpp"

namespace muster::legs {

/// Strictly between 0 and 1.
bool fractional(double value);
std::uint64_t key_of(SplitKind kind, int first, int second = 0);
/// `value` is how far the solution is from `no` towards `yes`.
Candidate yes_or_no(SplitKind kind, std::uint64_t key, double value, double size, const Decision& no,
                    const Decision& yes);
Candidate leg_split(const LegNetwork& network, LegId leg, bool whole_hop, double value);

/// Splits of convoys that the solution spreads over several routes.
void add_route_splits(const Domain& domain, const Flows& flows, std::vector<Candidate>& candidates);

enum class TimeSplits {
    clashes,              ///< Of two timings that the solution relies on, and that cannot both hold.
    clashes_and_windows,  ///< Also of windows that one timing needs early and another late.
    all,                  ///< Also of every timing that it relies on and the domain does not yet imply.
};
void add_time_splits(const Domain& domain, const Flows& flows, TimeSplits which, std::vector<Candidate>& candidates);

/// A certain event comes before the period `from`, or not. The losses are stakes, as parts of the largest on any leg.
void add_window_split(const Domain& domain, Event event, Period from, double lost_if_early, double lost_if_late,
                      std::vector<Candidate>& candidates);

/// A timing holds or does not, where either side gives the LP a row.
void add_order_split(const Domain& domain, const Timing& timing, std::vector<Candidate>& candidates);

/// Splits that force a hop which the solution takes whole but the domain leaves open.
void add_settling_splits(const Domain& domain, const Flows& flows, std::vector<Candidate>& candidates);

/// Splits of the encounters that the solution may count on, and that the domain has not decided. Those that force their
/// hops come first, since each settles many encounters; with `hops_only`, there are no others.
void add_encounter_splits(const LegModel& model, const Domain& domain, const Flows& flows, bool hops_only,
                          std::vector<Candidate>& candidates);

/// Halves the widest window at a certain stop, if it holds more than `width` periods.
void add_halving_split(const Domain& domain, Period width, std::vector<Candidate>& candidates);

}  // namespace muster::legs
