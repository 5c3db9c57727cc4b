#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "muster/lp/legs/leg_model.hpp"

namespace muster::legs {

/// What all the leg models of one problem start from. Its size is linear in the convoys.
struct LegBase {
    /// Incomplete, and not to be used, if a stop was requested or the network's work is exhausted.
    LegBase(std::shared_ptr<const Transport> transport, const Techniques& switches, const StopToken& stop_token,
            std::int64_t most_ticks = no_work_limit)
        : network(std::move(transport), stop_token, most_ticks),
          techniques(switches),
          patterns(network, LegTuning{switches.tuner}) {}

    LegNetwork network;
    Techniques techniques;
    mutable PatternStore patterns;
};

/// Some of a problem's legs, and the models that stand on them. A domain means the same to each.
class LegModels {
public:
    /// Narrows the root before any model is built.
    using Narrow = std::function<void(Domain& root)>;

    /// Incomplete, and not to be used, if a stop was requested.
    LegModels(std::shared_ptr<const LegBase> base, const Table<LegId, char>& kept, const Narrow& narrow,
              const StopToken& stop_token);
    /// On all legs.
    LegModels(const std::shared_ptr<const LegBase>& base, const StopToken& stop_token)
        : LegModels(base, Table<LegId, char>(base->network.legs.size(), 1), {}, stop_token) {}

    /// With a flow of vehicles for each asset.
    [[nodiscard]] const LegModel& by_asset() const { return *by_asset_; }
    /// With one flow for each family of assets, and whole patterns that bring their own vehicles: far smaller, and a
    /// little cheaper than the truth. It is by_asset() if that would change nothing.
    [[nodiscard]] const LegModel& by_family() const { return by_family_ ? *by_family_ : *by_asset_; }
    /// Of the whole problem's DPM, as estimated when it is first asked for.
    [[nodiscard]] double dpm_columns() const;
    /// The work of building them.
    [[nodiscard]] std::int64_t ticks() const;

private:
    std::shared_ptr<const LegBase> base_;
    LegNetwork network_;
    std::optional<LegModel> by_asset_, by_family_;
    mutable std::once_flag dpm_estimated_;
    mutable double dpm_columns_ = 0;
};

}  // namespace muster::legs
