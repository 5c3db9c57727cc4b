#pragma once

#include <vector>

#include "muster/network/leg_network.hpp"

namespace muster::legs {

/// Groups the assets whose vehicles differ only in their pool and their prices, such as own and hired trucks.
///
/// A model can give a family one flow of vehicles, under the id of its *leader*. That flow pays the family's *tariff*,
/// and each vehicle drawn gets a *rebate* for every period in which it could run. No member pays more than its true
/// cost that way, so the model's bound holds.
class Families {
public:
    enum class Merge {
        none,
        near_prices,  ///< Only assets whose running costs differ little beside their fixed costs.
        all,
    };

    Families(const LegNetwork& network, Merge merge);

    [[nodiscard]] bool merges() const { return merges_; }
    [[nodiscard]] AssetId leader(AssetId asset) const { return leaders_[asset]; }
    [[nodiscard]] const std::vector<AssetId>& members(AssetId leader) const { return members_[leader]; }
    /// In LP units, as are the costs below.
    [[nodiscard]] double rebate(AssetId asset) const { return rebates_[asset]; }
    /// The tariff of an arc that is open to the family.
    [[nodiscard]] double empty_cost(ArcId arc, AssetId leader) const;
    /// The leg with only leaders as its carriers, at their tariffs.
    [[nodiscard]] Leg merged(Leg leg) const;

private:
    void set_rebates(const LegNetwork& network, AssetId leader);

    const Transport& transport_;
    Table<AssetId, AssetId> leaders_;
    Table<AssetId, std::vector<AssetId>> members_;  ///< By leader.
    Table<AssetId, double> rebates_;
    bool merges_ = false;
};

}  // namespace muster::legs
