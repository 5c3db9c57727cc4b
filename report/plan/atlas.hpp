#pragma once

#include <string>
#include <string_view>

#include "muster/plan/check/replay.hpp"

/// The map as a page shows it: it zooms, pans and plays the plan.
namespace muster::report {

/// The picture with its controls, its data and a list of the convoys. The page needs the style and the script below.
std::string atlas(const replay::Replay& replay, bool with_plan);

extern const std::string_view atlas_style, atlas_script;

}  // namespace muster::report
