#include "muster/lp/dpm/whole_cuts.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace muster::dpm {
namespace {

/// Each cut is many rows, so there are few of each kind.
constexpr std::size_t most_packing_cuts = 40, most_hull_cuts = 80;

}  // namespace

void WholeCuts::equip(Model& model) {
    const bool packed = model.setting->problem.variant.packed_vehicles;
    holds_ = std::make_shared<const std::vector<Hold>>(packed ? add_leaders(model) : std::vector<Hold>());
    packing_cuts_added_ = hull_cuts_added_ = 0;
    add_rows(model);
}

bool WholeCuts::separate(const Model& model, std::span<const double> values, packing::Loader& loader,
                         const StopToken& stop_token, Work& work) {
    if (hull_cuts_.size() < most_hull_cuts)
        std::ranges::move(find_hull_cuts(model, *holds_, values, loader, stop_token, work),
                          std::back_inserter(hull_cuts_));
    if (!holds_->empty() && packing_cuts_.size() < most_packing_cuts)
        std::ranges::move(find_packing_cuts(model.setting->transport, *holds_, values, work),
                          std::back_inserter(packing_cuts_));
    return packing_cuts_.size() > packing_cuts_added_ || hull_cuts_.size() > hull_cuts_added_;
}

std::vector<SparseRow> WholeCuts::add_rows(Model& model) {
    Extension extension(model);
    add_hull_rows(model, *holds_, hull_cuts_, std::exchange(hull_cuts_added_, hull_cuts_.size()), extension);
    add_packing_rows(*holds_, packing_cuts_, std::exchange(packing_cuts_added_, packing_cuts_.size()), extension);
    return std::move(extension).finish();
}

}  // namespace muster::dpm
