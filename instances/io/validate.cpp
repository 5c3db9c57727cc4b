#include "muster/instances/io/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/fields.hpp"
#include "muster/instances/keywords.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// The position of the first record with each name.
using Names = std::map<std::string_view, std::size_t>;

bool is_stop(const NodeRecord& node) { return node.kind == NodeKind::terminal || node.kind == NodeKind::transfer; }

void check_counts(const Instance& instance, Faults& faults) {
    bool too_large = false;
    const auto check = [&](std::string_view list, std::string_view what, std::size_t count, std::size_t limit) {
        if (count <= limit) return;
        too_large = true;
        faults.add(list.empty() ? Path() : Path() / list,
                   fmt::format("{} {} are past the limit of {}", count, what, limit));
    };
    std::size_t items = 0;
    for (const ComponentRecord& component : instance.components) items += component.items.size();
    std::size_t closures = 0;
    for (const ArcRecord& arc : instance.arcs) closures += arc.closed_during.size();
    check("nodes", "nodes", instance.nodes.size(), limits::nodes);
    check("arcs", "arcs", instance.arcs.size(), limits::arcs);
    check("arcs", "closures", closures, limits::closures);
    check("assets", "assets", instance.assets.size(), limits::assets);
    check("components", "components", instance.components.size(), limits::components);
    check("items", "items", items, limits::items);
    check("precedence", "precedences", instance.precedence.size(), limits::precedence);
    check("", "pairs of an arc and an asset", instance.arcs.size() * instance.assets.size(), limits::arc_asset_pairs);
    if (too_large) faults.throw_if_any();
}

/// Judges what the fields of an instance say about each other.
class Validator {
public:
    Validator(const Instance& instance, Variant variant, Faults& faults)
        : instance_(instance),
          variant_(variant),
          faults_(faults),
          nodes_(index(instance.nodes, &NodeRecord::id, Path() / "nodes", "id")),
          arcs_(index(instance.arcs, &ArcRecord::id, Path() / "arcs", "id")),
          assets_(index(instance.assets, &AssetRecord::id, Path() / "assets", "id")),
          components_(index(instance.components, &ComponentRecord::id, Path() / "components", "id")),
          assets_and_groups_(assets_),
          geographic_(
              std::ranges::any_of(instance.nodes, [](const NodeRecord& node) { return node.lat.has_value(); })) {
        for (const AssetRecord& asset : instance.assets) groups_.emplace(group_of(asset), 0);
        assets_and_groups_.insert(groups_.begin(), groups_.end());
        for (const ComponentRecord& component : instance.components) {
            for (const ItemRecord& item : component.items) items_.emplace(item.name, 0);
        }
    }

    void run() {
        check_clock();
        check_all(instance_.nodes, Path() / "nodes");
        check_all(instance_.assets, Path() / "assets");
        check_all(instance_.arcs, Path() / "arcs");
        check_all(instance_.components, Path() / "components");
        check_all(instance_.precedence, Path() / "precedence");
        if (instance_.components.empty()) faults_.add(Path() / "components", "there is no component to move");
    }

private:
    template <class Type>
    Names index(const std::vector<Type>& records, std::string Type::*name, const Path& list, std::string_view field) {
        Names names;
        for (std::size_t at = 0; at < records.size(); ++at) {
            const std::string& id = records[at].*name;
            if (!names.emplace(id, at).second) {
                faults_.add(list[at] / field, fmt::format("duplicate {} {}", field, in_quotes(id)));
            }
        }
        return names;
    }

    template <class Type>
    void check_all(const std::vector<Type>& records, const Path& list) {
        for (std::size_t at = 0; at < records.size(); ++at) check(records[at], list[at]);
    }

    std::optional<std::size_t> look_up(const Names& names, std::string_view what, const std::string& name,
                                       const Path& path) {
        if (const auto found = names.find(name); found != names.end()) return found->second;
        std::vector<std::string_view> known;
        for (const auto& entry : names) known.push_back(entry.first);
        faults_.add_unknown(path, what, name, known);
        return std::nullopt;
    }

    void look_up_all(const Names& names, std::string_view what, const std::vector<std::string>& list,
                     const Path& path) {
        for (std::size_t at = 0; at < list.size(); ++at) look_up(names, what, list[at], path[at]);
    }

    void check_groups(const GroupLimits& vehicles, const Path& path) {
        for (const auto& entry : vehicles.entries) look_up(groups_, "group", entry.first, path / entry.first);
    }

    void require_unused(const Names& names, const std::string& made_id, const Path& path) {
        if (names.contains(made_id)) faults_.add(path, "makes the id " + in_quotes(made_id) + ", which is taken");
    }

    /// False for a value that stands in for one that could not be read, and so says nothing about others.
    [[nodiscard]] bool sound(const Path& path) const { return !faults_.at_fault(path); }

    void check_clock() {
        if (instance_.start.empty() && instance_.period_length.empty()) return;
        const auto refuse = [&](const char* field, const std::string& text, const char* example) {
            faults_.add(Path() / field, text.empty() ? "is missing; start and period_length go together"
                                                     : fmt::format("expected {}, found {}", example, in_quotes(text)));
        };
        if (!make_clock(instance_.start, "1 h")) refuse("start", instance_.start, "a date such as 2026-03-02 06:00");
        if (!parse_duration(instance_.period_length))
            refuse("period_length", instance_.period_length, "a length such as 30 min, 2 h or 1 day");
    }

    void check(const NodeRecord& node, const Path& path) {
        if (node.lat.has_value() != node.lon.has_value())
            faults_.add(path / (node.lat ? "lon" : "lat"), "is missing; lat and lon go together");
        if (geographic_ && node.x && !node.lat)
            faults_.add(path / "lat", "is missing; x and y cannot be drawn among other nodes' lat and lon");
        check_groups(node.capacity, path / "capacity");
        if (!node.parking) return;
        const Path parking = path / "parking";
        check_groups(*node.parking, parking);
        if (!is_stop(node) && sound(path / "kind")) faults_.add(parking, "only a terminal or transfer node has a lot");
        require_unused(nodes_, lot_id(node), parking);
        for (std::size_t mode = 0; mode < keywords(Mode()).size(); ++mode) {
            require_unused(arcs_, lot_arc_id(node, "in", static_cast<Mode>(mode)), parking);
            require_unused(arcs_, lot_arc_id(node, "out", static_cast<Mode>(mode)), parking);
        }
    }

    void check(const AssetRecord& asset, const Path& path) {
        look_up(nodes_, "node", asset.location, path / "location");
        if (spells(asset.id, notes_key)) faults_.add(path / "id", "\"notes\" is kept for free text");
        if (spells(asset.group, notes_key)) faults_.add(path / "group", "\"notes\" is kept for free text");
        const bool seated = asset.carries == Carries::pax || asset.carries == Carries::both;
        const auto needed = fmt::format("is missing; an asset that carries \"{}\" needs it", keyword(asset.carries));
        if (seated && !asset.seats) faults_.add(path / "seats", needed);
        if (asset.carries != Carries::pax && !asset.weight_cap && sound(path / "carries")) {
            faults_.add(path / "weight_cap", needed);
        }
        if (sound(path / "empty_cost")) check_costs(asset.loaded_cost, asset.empty_cost, path / "loaded_cost");
    }

    void check_costs(double loaded, double empty, const Path& path) {
        constexpr double rounding = 1e-12;  // Of length * cost, against the same product typed as a decimal.
        if (loaded >= empty * (1 - rounding)) return;
        faults_.add(path, fmt::format("the loaded cost, {}, is below the empty cost, {}", loaded, empty));
    }

    void check(const ArcRecord& arc, const Path& path) {
        const auto from = look_up(nodes_, "node", arc.from, path / "from");
        const auto to = look_up(nodes_, "node", arc.to, path / "to");
        if (from && from == to) faults_.add(path / "to", "the arc starts and ends at " + in_quotes(arc.to));
        if (arc.two_way) require_unused(arcs_, reverse_id(arc), path / "two_way");
        check_groups(arc.capacity, path / "capacity");
        look_up_all(assets_and_groups_, "asset or group", arc.closed_to_assets, path / "closed_to_assets");
        look_up_all(items_, "item", arc.closed_to_items, path / "closed_to_items");
        check_run_limits(arc, path / "length");
        for (const auto& entry : arc.per_asset.entries) check_per_asset(arc, entry.first, path);
    }

    void check_per_asset(const ArcRecord& arc, const std::string& name, const Path& arc_path) {
        const Path path = arc_path / "per_asset" / name;
        const auto position = look_up(assets_, "asset", name, path);
        if (!position) return;
        const AssetRecord& asset = instance_.assets[*position];
        if (asset.mode != arc.mode && sound(arc_path / "mode") && sound((Path() / "assets")[*position] / "mode")) {
            faults_.add(path, fmt::format("a {} asset cannot run on a {} arc", keyword(asset.mode), keyword(arc.mode)));
        }
        const PerAssetRecord& given = arc.per_asset.entries.at(name);
        if ((given.loaded_cost || given.empty_cost) && sound(path / "loaded_cost") && sound(arc_path / "length")) {
            check_costs(given.loaded_cost.value_or(arc.length * asset.loaded_cost),
                        given.empty_cost.value_or(arc.length * asset.empty_cost), path);
        }
    }

    void check_run_limits(const ArcRecord& arc, const Path& path) {
        if (!sound(path)) return;
        for (const AssetRecord& asset : instance_.assets) {
            if (asset.mode != arc.mode) continue;
            const auto refuse = [&](std::string_view what, double value, double limit) {
                faults_.add(path, fmt::format("for {}, {} is {:g}, past the limit of {:g}", in_quotes(asset.id), what,
                                              value, limit));
            };
            if (asset.speed >= limits::least_magnitude && arc.length / asset.speed > limits::run_periods) {
                refuse("length / speed", arc.length / asset.speed, limits::run_periods);
            } else if (asset.loaded_cost <= limits::magnitude && arc.length * asset.loaded_cost > limits::run_cost) {
                refuse("length * loaded_cost", arc.length * asset.loaded_cost, limits::run_cost);
            }
        }
    }

    void check(const ComponentRecord& component, const Path& path) {
        check_stop(component.origin, path / "origin");
        check_stop(component.destination, path / "destination");
        if (component.origin == component.destination) faults_.add(path / "destination", "is the same as the origin");
        check_window(component, path);
        const Path items = path / "items";
        index(component.items, &ItemRecord::name, items, "name");
        check_all(component.items, items);
        bool moves_something = false;
        for (std::size_t at = 0; at < component.items.size() && !moves_something; ++at) {
            moves_something = component.items[at].quantity > 0 || !sound(items[at] / "quantity");
        }
        if (!moves_something) faults_.add(items, "the component has no item with a quantity above 0");
    }

    void check_stop(const std::string& name, const Path& path) {
        const auto node = look_up(nodes_, "node", name, path);
        if (!node || is_stop(instance_.nodes[*node]) || !sound((Path() / "nodes")[*node] / "kind")) return;
        faults_.add(path, fmt::format("{} is a {} node, not a terminal or transfer node", in_quotes(name),
                                      keyword(instance_.nodes[*node].kind)));
    }

    void check_window(const ComponentRecord& component, const Path& path) {
        const std::optional<Clock> clock = make_clock(instance_.start, instance_.period_length);
        const auto check_time = [&](std::string_view field, Period time) {
            if (time < instance_.horizon || !sound(Path() / "horizon")) return;
            faults_.add(path / field, fmt::format("{} is outside the horizon, whose last period is {}",
                                                  period_text(clock, time), period_text(clock, instance_.horizon - 1)));
        };
        check_time("earliest_departure", component.earliest_departure);
        check_time("earliest_arrival", component.earliest_arrival);
        check_time("latest_arrival", component.latest_arrival);
        if (component.earliest_arrival > component.latest_arrival && sound(path / "latest_arrival")) {
            faults_.add(path / "earliest_arrival",
                        fmt::format("{} is after latest_arrival, {}", period_text(clock, component.earliest_arrival),
                                    period_text(clock, component.latest_arrival)));
        }
    }

    void check(const ItemRecord& item, const Path& path) {
        look_up_all(assets_and_groups_, "asset or group", item.carried_by, path / "carried_by");
        if (variant_.whole_vehicles && item.quantity != std::floor(item.quantity)) {
            faults_.add(path / "quantity", fmt::format("must be whole with whole vehicles, found {}", item.quantity));
        }
        if (!item.pax) {
            if (item.weight == 0 && sound(path / "pax")) faults_.add(path / "weight", "cargo needs a weight above 0");
            return;
        }
        const std::string cargo_only = "is for cargo; people take pax_weight and the asset's pax_volume";
        if (item.weight > 0) faults_.add(path / "weight", cargo_only);
        if (item.volume > 0) faults_.add(path / "volume", cargo_only);
        if (item.length > 0) faults_.add(path / "length", cargo_only);
    }

    void check(const PrecedenceRecord& precedence, const Path& path) {
        const auto first = look_up(components_, "component", precedence.first, path / "first");
        const auto then = look_up(components_, "component", precedence.then, path / "then");
        if (first && first == then) faults_.add(path / "then", "a component cannot precede itself");
        if (precedence.max_lag && *precedence.max_lag < precedence.min_lag && sound(path / "min_lag")) {
            faults_.add(path / "max_lag", fmt::format("{} is below min_lag, {} (which is 1 if left out)",
                                                      *precedence.max_lag, precedence.min_lag));
        }
    }

    const Instance& instance_;
    Variant variant_;
    Faults& faults_;
    Names nodes_, arcs_, assets_, components_, assets_and_groups_, groups_, items_;
    bool geographic_;
};

}  // namespace

void validate(const Instance& instance, Variant variant, Faults& faults) {
    check_counts(instance, faults);
    // Without one of these lists, every mention of its ids would be a fault too.
    for (const std::string_view list : {"nodes", "assets", "components"}) {
        if (faults.at_fault(Path() / list)) faults.throw_if_any();
    }
    check_values(instance, faults);
    Validator(instance, variant, faults).run();
    faults.throw_if_any();
}

std::string reverse_id(const ArcRecord& arc) { return arc.id + ".back"; }

std::string lot_id(const NodeRecord& node) { return node.id + ".parking"; }

std::string lot_arc_id(const NodeRecord& node, std::string_view direction, Mode mode) {
    return fmt::format("{}.{}.{}", node.id, direction, keyword(mode));
}

}  // namespace muster::io
