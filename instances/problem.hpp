#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "muster/instances/ids.hpp"
#include "muster/support/numbers.hpp"

namespace muster {

enum class NodeKind { terminal, transfer, parking, junction };
enum class Mode { road, rail, air, sea, river };
enum class Carries { cargo, pax, both, mix };

/// Which model of an instance is meant. All false is the default model.
struct Variant {
    bool unlimited_fleet = false;  ///< Every asset's count is ignored.
    bool share_all = false;        ///< Every asset is shared: the coupling as the paper prints it.
    bool whole_vehicles = false;   ///< Vehicle counts and item quantities are integers.
    bool packed_vehicles = false;  ///< Each unit rides in one vehicle (rule 10). It implies `whole_vehicles`.

    bool operator==(const Variant&) const = default;
};

/// `fractional`, `whole` or `packed`.
inline const char* vehicles_keyword(const Variant& variant) {
    if (variant.packed_vehicles) return "packed";
    return variant.whole_vehicles ? "whole" : "fractional";
}

struct Node {
    std::string id;
    NodeKind kind = NodeKind::junction;
    std::optional<double> x, y;
    Table<GroupId, double> capacity;  ///< One entry per group; infinity for no limit.
};

/// What an arc says about one asset of its mode. The optional values replace the computed ones.
struct ArcAccess {
    bool open = false;  ///< The asset has the arc's mode, and the arc is not closed to it.
    std::optional<Period> time;
    std::optional<double> loaded_cost, empty_cost;
};

/// The periods from `first` to `last`, both included.
struct PeriodRange {
    Period first = 0, last = 0;

    bool operator==(const PeriodRange&) const = default;
};

struct Arc {
    std::string id;
    NodeId from, to;
    Mode mode = Mode::road;
    double length = 0;
    Table<GroupId, double> capacity;   ///< One entry per group; infinity for no limit.
    Table<AssetId, ArcAccess> access;  ///< One entry per asset.
    std::vector<std::string> closed_to_items;
    std::vector<PeriodRange> closed_during{};  ///< When no run may start on it.

    [[nodiscard]] bool is_closed_in(Period period) const {
        return std::ranges::any_of(
            closed_during, [period](PeriodRange range) { return range.first <= period && period <= range.last; });
    }
};

/// A pool of equal vehicles. A count or capacity without a limit is infinity.
struct Asset {
    std::string id;
    GroupId group;
    Mode mode = Mode::road;
    NodeId location;  ///< The parking lot, where the named node has one.
    std::string source;
    double count = infinity;
    Period ready = 0;
    Carries carries = Carries::cargo;
    double weight_cap = infinity, volume_cap = infinity, lane_cap = infinity, seats = infinity;
    double pax_volume = 0;
    double speed = 1;
    Period load_time = 0, unload_time = 0;
    double fixed_cost = 0, loaded_cost = 0, empty_cost = 0;
    bool shared = false;
};

struct Item {
    std::string name;
    double quantity = 0;
    bool pax = false;
    double weight = 0, volume = 0, length = 0;  ///< Of one unit of cargo.
    Table<AssetId, bool> carried_by;            ///< One entry per asset; says nothing of `carries` or of fit.
};

struct Component {
    std::string id;
    std::string unit;
    NodeId origin, destination;
    Period earliest_departure = 0, earliest_arrival = 0, latest_arrival = 0;
    std::vector<Item> items;
    std::optional<double> drop_cost{};  ///< What it costs to leave it where it is, if that is allowed.
};

/// min_lag <= arrival(then) - arrival(first) <= max_lag.
struct Precedence {
    ComponentId first, then;
    Period min_lag = 1;
    std::optional<Period> max_lag;
};

/// When the periods are. There are no time zones.
struct Clock {
    std::int64_t start = 0;  ///< Of period 0, in seconds since 1970.
    std::int64_t period_seconds = 3600;
};

/// A valid instance as the solver and the checker see it: two-way arcs and parking lots are expanded, names are
/// resolved to ids, and the variant is applied to the assets' `count` and `shared`.
struct Problem {
    std::string name;
    Period horizon = 0;
    double pax_weight = 0.1;
    Variant variant;
    Table<GroupId, std::string> groups;
    Table<NodeId, Node> nodes;
    Table<ArcId, Arc> arcs;
    Table<AssetId, Asset> assets;
    Table<ComponentId, Component> components;
    std::vector<Precedence> precedence;
    std::optional<Clock> clock{};
};

}  // namespace muster
