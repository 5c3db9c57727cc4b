#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "muster/instances/problem.hpp"

namespace muster {

// An instance file as plain data: names are unresolved and nothing is expanded. Each member is the field of that name
// in docs/formats.md, and an empty string or list is a field left out.

/// Values by the name of a group or an asset.
template <class Entry>
struct ByName {
    std::map<std::string, Entry> entries{};
    std::string notes{};

    bool operator==(const ByName&) const = default;
};

/// Vehicles by group. A group that is not listed has no limit.
using GroupLimits = ByName<double>;

struct NodeRecord {
    std::string id{};
    NodeKind kind = NodeKind::junction;
    std::optional<double> x{}, y{};
    GroupLimits capacity{};
    std::optional<GroupLimits> parking{};
    std::string notes{};
    std::optional<double> lat{}, lon{};

    bool operator==(const NodeRecord&) const = default;
};

/// Values for one asset on one whole arc, in place of the computed ones.
struct PerAssetRecord {
    std::optional<Period> time{};
    std::optional<double> loaded_cost{}, empty_cost{};
    std::string notes{};

    bool operator==(const PerAssetRecord&) const = default;
};

struct ArcRecord {
    std::string id{}, from{}, to{};
    Mode mode = Mode::road;
    double length = 0;
    bool two_way = false;
    GroupLimits capacity{};
    std::vector<std::string> closed_to_assets{}, closed_to_items{};
    ByName<PerAssetRecord> per_asset{};
    std::string notes{};
    std::vector<PeriodRange> closed_during{};

    bool operator==(const ArcRecord&) const = default;
};

struct AssetRecord {
    std::string id{}, group{};
    Mode mode = Mode::road;
    std::string location{}, source{};
    std::optional<double> count{};
    Period ready = 0;
    Carries carries = Carries::cargo;
    std::optional<double> weight_cap{}, volume_cap{}, lane_cap{}, seats{};
    double pax_volume = 0;
    double speed = 1;
    Period load_time = 0, unload_time = 0;
    double fixed_cost = 0, loaded_cost = 0, empty_cost = 0;
    std::optional<bool> shared{};
    std::string notes{};

    bool operator==(const AssetRecord&) const = default;
};

struct ItemRecord {
    std::string name{};
    double quantity = 0;
    bool pax = false;
    double weight = 0, volume = 0, length = 0;
    std::vector<std::string> carried_by{};
    std::string notes{};

    bool operator==(const ItemRecord&) const = default;
};

struct ComponentRecord {
    std::string id{}, unit{}, origin{}, destination{};
    Period earliest_departure = 0, earliest_arrival = 0, latest_arrival = 0;
    std::vector<ItemRecord> items{};
    std::string notes{};
    std::optional<double> drop_cost{};

    bool operator==(const ComponentRecord&) const = default;
};

struct PrecedenceRecord {
    std::string first{}, then{};
    Period min_lag = 1;
    std::optional<Period> max_lag{};
    std::string notes{};

    bool operator==(const PrecedenceRecord&) const = default;
};

struct Instance {
    std::string name{};
    Period horizon = 0;
    double pax_weight = 0.1;
    std::vector<NodeRecord> nodes{};
    std::vector<ArcRecord> arcs{};
    std::vector<AssetRecord> assets{};
    std::vector<ComponentRecord> components{};
    std::vector<PrecedenceRecord> precedence{};
    std::string notes{};
    std::string start{}, period_length{};

    bool operator==(const Instance&) const = default;
};

/// The instance as the solver and the checker see it. Throws InputError with every fault if it is not valid; an
/// instance that merely has no plan is valid.
///
/// Nodes keep their order, and the parking lots follow them. The reverse of a two-way arc follows that arc, and the
/// lots' arcs come last. Items of quantity 0 are left out; every component keeps at least one item.
Problem expand(const Instance& instance, Variant variant = {});

}  // namespace muster
