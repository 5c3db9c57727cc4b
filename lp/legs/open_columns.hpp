#pragma once

#include <vector>

#include "muster/lp/legs/leg_model.hpp"

namespace muster::legs {

/// Tells which of the model's columns can be above zero in a domain.
class OpenColumns {
public:
    /// With `pooling` off, convoys keep their own vehicles wherever sharing is only relaxed.
    OpenColumns(const LegModel& model, const Domain& domain, bool pooling = true);

    [[nodiscard]] bool allows(int column) const;
    [[nodiscard]] bool allows(const Handover& handover) const;
    [[nodiscard]] bool allows(const Credit& credit) const { return encounters_[credit.encounter] != 0; }
    /// Adds the open credits of a column to the last column of an LP, in which the model's rows have these positions.
    void add_credits(int column, std::span<const int> position, LinearProgram& program) const;

    /// The earliest that the asset's vehicles can be at an arrival, or the latest that they can be at a departure.
    [[nodiscard]] Period limit(AssetId asset, Event event) const { return limits_[cell(asset, event)]; }

private:
    [[nodiscard]] std::size_t cell(AssetId asset, Event event) const {
        return static_cast<std::size_t>(asset.index) * model_.network.events() + event;
    }

    const LegModel& model_;
    const Domain& domain_;
    std::vector<Period> limits_;
    Table<EncounterId, char> encounters_;  ///< Whether each is open.
    Table<LegId, char> may_pool_;
};

}  // namespace muster::legs
