#include "muster/plan/check/size.hpp"

#include "muster/plan/check/replay.hpp"

namespace muster::replay {

Size share_of_vehicle(const Problem& problem, const Item& item, const Asset& asset) {
    Size size{{item.weight, item.volume, item.length, 0}};
    if (item.pax)
        size = asset.carries == Carries::mix ? Size{{problem.pax_weight, asset.pax_volume, 0, 1}} : Size{{0, 0, 0, 1}};
    const Size room{{asset.weight_cap, asset.volume_cap, asset.lane_cap, asset.seats}};
    for (std::size_t i = 0; i < measures.size(); ++i)
        if (size.amounts[i] > 0) size.amounts[i] /= room.amounts[i];
    return size;
}

const char* objection(const Item& item, AssetId id, const Asset& asset, const Size& share) {
    if (item.pax && asset.carries == Carries::cargo) return "it carries no people";
    if (!item.pax && asset.carries == Carries::pax) return "it carries no cargo";
    if (!item.carried_by[id]) return "the item's carried_by leaves it out";
    if (share.largest() > 1 + rounding) return "one unit does not fit in one vehicle";
    return nullptr;
}

double smallest_share(const Problem& problem, AssetId asset) {
    double least = 1;
    for (const Component& component : problem.components) {
        for (const Item& item : component.items) {
            const Size share = share_of_vehicle(problem, item, problem.assets[asset]);
            if (objection(item, asset, problem.assets[asset], share) != nullptr) continue;
            for (const double amount : share.amounts) least = amount > 0 ? std::min(least, amount) : least;
        }
    }
    return least;
}

}  // namespace muster::replay
