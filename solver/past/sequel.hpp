#pragma once

#include "muster/solver/past/situation.hpp"

namespace muster {

/// Joins a schedule from `now` on to the past. Where the two do not fit, each convoy that is aboard gets back the loads
/// and vehicles that it had, and then the idle vehicles get new ways. The result is not checked.
Schedule with_past(const Situation& situation, Schedule future, Work& work);

}  // namespace muster
