#pragma once

#include <memory>
#include <optional>

#include "muster/lp/legs/leg_model.hpp"

namespace muster::legs {

/// A problem's legs, and the models that stand on them. A domain means the same to each.
class LegModels {
public:
    /// Incomplete, and not to be used, if a stop was requested.
    LegModels(std::shared_ptr<const Transport> transport, const Techniques& techniques, const StopToken& stop_token);

    /// With a flow of vehicles for each asset.
    [[nodiscard]] const LegModel& by_asset() const { return by_asset_; }
    /// With one flow for each family of assets: far smaller, and a little cheaper than the truth. It is by_asset() if
    /// nothing is merged.
    [[nodiscard]] const LegModel& by_family() const { return by_family_ ? *by_family_ : by_asset_; }
    /// For writing plans. With whole vehicles it has a column for each item, as patterns cannot tell whether whole
    /// items fit. Otherwise it is by_asset().
    [[nodiscard]] const LegModel& for_plans() const { return by_item_ ? *by_item_ : by_asset_; }

private:
    LegNetwork network_;
    LegModel by_asset_;
    std::optional<LegModel> by_family_, by_item_;
};

}  // namespace muster::legs
