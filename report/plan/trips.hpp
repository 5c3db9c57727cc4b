#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "muster/plan/check/replay.hpp"

namespace muster::report {

/// Tells who is aboard each run of a plan.
class Riders {
public:
    explicit Riders(const replay::Replay& replay);

    [[nodiscard]] std::set<ComponentId> of(const replay::Run& run) const;

private:
    const Problem& problem_;
    std::map<std::tuple<AssetId, ArcId, Period, Period>, std::set<ComponentId>> aboard_;
};

/// The vehicles that run one arc at one time with the same convoys aboard, or with none.
struct Trip {
    Period depart = 0, arrive = 0;
    ArcId arc;
    std::set<ComponentId> convoys;
    std::string vehicles;  ///< Such as "2 truck, 1 bus".
};

/// By departure.
std::vector<Trip> trips_of(const replay::Replay& replay);

/// "first + second".
template <class Ids>
std::string convoy_names(const Problem& problem, const Ids& convoys) {
    std::string names;
    for (const ComponentId id : convoys) names += (names.empty() ? "" : " + ") + problem.components[id].id;
    return names;
}

}  // namespace muster::report
