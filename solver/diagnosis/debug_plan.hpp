#pragma once

#include <memory>

#include "muster/engine/relaxation.hpp"
#include "muster/network/transport.hpp"

namespace muster {

/// Takes a checked plan through each step that builds a model, with its timetable fixed. Throws an InternalError that
/// names the first step which leaves no room for the plan at its cost.
void check_models_keep(const Solution& plan, const std::shared_ptr<const Transport>& transport,
                       const StopToken& stop_token);

}  // namespace muster
