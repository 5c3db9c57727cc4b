#include "muster/lp/legs/leg_models.hpp"

#include "muster/lp/dpm/model_size.hpp"

namespace muster::legs {

LegModels::LegModels(std::shared_ptr<const LegBase> base, const Table<LegId, char>& kept, const Narrow& narrow,
                     const StopToken& stop_token)
    : base_(std::move(base)), network_(base_->network, kept) {
    Domain root(network_);
    if (narrow) narrow(root);
    const bool feasible = root.propagate();
    const Techniques& techniques = base_->techniques;
    const Families apart(network_, Families::Merge::none);
    by_asset_.emplace(root, feasible, apart, true, base_->patterns, techniques, stop_token);
    Families families = techniques.families ? Families(network_, Families::Merge::all) : apart;
    if (families.merges() || network_.problem().variant.whole_vehicles)
        by_family_.emplace(root, feasible, std::move(families), false, base_->patterns, techniques, stop_token);
}

double LegModels::dpm_columns() const {
    std::call_once(dpm_estimated_, [&] { dpm_columns_ = estimate_model_size(*network_.transport).columns; });
    return dpm_columns_;
}

std::int64_t LegModels::ticks() const {
    const std::int64_t pairs_of_stops = std::int64_t{network_.stops.count()} * network_.stops.count();
    const std::int64_t paths = by_asset().path_work.ticks() + (by_family_ ? by_family_->path_work.ticks() : 0);
    return 200 + 4 * by_asset().root.ticks() + pairs_of_stops / 4 +
           std::max(paths, std::int64_t{60} * network_.problem().nodes.count()) + by_asset().program.columns();
}

}  // namespace muster::legs
