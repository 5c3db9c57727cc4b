#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "muster/lp/dpm/packed_rows.hpp"
#include "muster/lp/packing/loader.hpp"

namespace muster::dpm {

/// The most units that the convoys of one cut may have together.
inline constexpr double most_units_in_cut = 60;

/// An asset, and the convoy that has these vehicles to itself; none if they are shared.
using Carrier = std::pair<AssetId, ComponentId>;

/// For each period and pace of one arc: `sum of weight * vehicles >= sum of need * Y`. It is valid because any of these
/// convoys that start together have one of their whole loadings, and each of those weighs at least their needs. So it
/// does for a few convoys that may pool what a pattern does for one that is alone.
struct HullCut {
    ArcId arc;
    std::map<ComponentId, double> needs{};
    std::map<Carrier, double> weights{};
};

/// For each arc, at most one cut that these values of the columns break. Only convoys of few units are looked at, since
/// with many the LP is near the truth anyway. Of shared vehicles that are packed, only those of the holds count.
/// Throws Interrupted.
std::vector<HullCut> find_hull_cuts(const Model& model, std::span<const Hold> holds, std::span<const double> values,
                                    packing::Loader& loader, const StopToken& stop_token, Work& work);

/// Adds the rows of the cuts from `first` on.
void add_hull_rows(const Model& model, std::span<const Hold> holds, std::span<const HullCut> cuts, std::size_t first,
                   Extension& extension);

}  // namespace muster::dpm
