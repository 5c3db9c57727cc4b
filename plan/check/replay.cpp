#include "muster/plan/check/replay.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "muster/plan/check/size.hpp"

namespace muster::replay {
namespace {

/// Beyond this, a sum could swallow a whole vehicle or overflow.
constexpr double largest_amount = 1e12;

/// Where an entry stands in the plan file. It is put into words only when there is a fault.
struct Place {
    std::string_view list;
    std::size_t position;
};

using Names = std::unordered_map<std::string_view, int>;

template <class Entries, class Name>
Names names_of(const Entries& entries, Name name) {
    Names names(entries.size());
    int position = 0;
    for (const auto& entry : entries) names.emplace(entry.*name, position++);
    return names;
}

class Resolver {
public:
    Resolver(const Problem& problem, Violations& violations)
        : problem_(problem),
          violations_(violations),
          assets_(names_of(problem.assets, &Asset::id)),
          arcs_(names_of(problem.arcs, &Arc::id)),
          components_(names_of(problem.components, &Component::id)) {}

    void add(const muster::Draw& draw, const Place& place, Replay& replay) {
        const auto asset = find(assets_, draw.asset, "asset", place);
        const auto count = amount(draw.count, "count", place);
        if (asset && count) replay.draws.push_back({AssetId(*asset), draw.time, *count});
    }

    void add(const muster::Run& run, const Place& place, Replay& replay) {
        const auto asset = find(assets_, run.asset, "asset", place);
        const auto arc = find(arcs_, run.arc, "arc", place);
        const auto count = amount(run.count, "count", place);
        std::optional<ComponentId> convoy;
        if (!run.convoy.empty())
            if (const auto found = find(components_, run.convoy, "component", place)) convoy = ComponentId(*found);
        if (asset && arc && count)
            replay.runs.push_back({AssetId(*asset), ArcId(*arc), run.depart, run.arrive, run.loaded, *count, convoy});
    }

    void add(const Journey& journey, const Place& place, Replay& replay) {
        const auto found = find(components_, journey.component, "component", place);
        if (!found) return;
        const ComponentId id(*found);
        if (!replay.moves[id].empty()) {
            violations_.push_back(
                {5, fmt::format("component '{}' is listed twice, but is one convoy", journey.component)});
            return;
        }
        const Names items = names_of(problem_.components[id].items, &Item::name);
        for (const muster::Move& move : journey.moves)
            if (const auto arc = find(arcs_, move.arc, "arc", place))
                replay.moves[id].push_back({ArcId(*arc), move.depart, move.arrive, loads_of(move, items, place)});
    }

    /// A component that is left behind.
    void add(const std::string& component, const Place& place, Replay& replay) {
        const auto found = find(components_, component, "component", place);
        if (found && std::exchange(replay.dropped[ComponentId(*found)], 1) == 1)
            report(place, fmt::format("component '{}' is listed twice", component));
    }

    void add(const muster::Manifest& manifest, const Place& place, Replay& replay) {
        const auto asset = find(assets_, manifest.asset, "asset", place);
        const auto arc = find(arcs_, manifest.arc, "arc", place);
        const auto count = amount(manifest.count, "count", place);
        std::map<std::pair<ComponentId, std::size_t>, double> units;
        for (const muster::Parcel& parcel : manifest.contents) {
            const auto component = find(components_, parcel.component, "component", place);
            if (!component) continue;
            const auto item = find(names_of(problem_.components[ComponentId(*component)].items, &Item::name),
                                   parcel.item, "item", place);
            const auto quantity = amount(parcel.quantity, "quantity", place);
            if (item && quantity > 0.0) units[{ComponentId(*component), *item}] += *quantity;
        }
        if (!asset || !arc || count.value_or(0) == 0) return;
        Manifest& resolved = replay.manifests.emplace_back(
            Manifest{AssetId(*asset), ArcId(*arc), manifest.depart, manifest.arrive, *count, {}});
        for (const auto& [item, quantity] : units) resolved.contents.push_back({item.first, item.second, quantity});
    }

private:
    std::vector<Load> loads_of(const muster::Move& move, const Names& items, const Place& place) {
        std::vector<Load> loads;
        for (const muster::Load& load : move.loads) {
            const auto item = find(items, load.item, "item", place);
            const auto asset = find(assets_, load.asset, "asset", place);
            const auto quantity = amount(load.quantity, "quantity", place);
            if (item && asset && quantity)
                loads.push_back({static_cast<std::size_t>(*item), AssetId(*asset), *quantity});
        }
        return loads;
    }

    std::optional<int> find(const Names& names, const std::string& name, std::string_view kind, const Place& place) {
        const auto found = names.find(name);
        if (found != names.end()) return found->second;
        report(place, fmt::format("there is no {} '{}'", kind, name));
        return std::nullopt;
    }

    std::optional<double> amount(double value, std::string_view field, const Place& place) {
        if (std::isnan(value) || value < -tolerance || value > largest_amount) {
            report(place, fmt::format("the {} {} is not a number from 0 to {:g}", field, value, largest_amount));
            return std::nullopt;
        }
        if (problem_.variant.whole_vehicles && value != std::round(value))
            report(place, fmt::format("the {} {} is not whole, as it must be with whole vehicles", field, value));
        // Noise below zero counts as zero, so that it cannot add up to a discount.
        return std::max(value, 0.0);
    }

    void report(const Place& place, const std::string& fault) {
        violations_.push_back({0, fmt::format("{}[{}]: {}", place.list, place.position, fault)});
    }

    const Problem& problem_;
    Violations& violations_;
    Names assets_, arcs_, components_;
};

}  // namespace

double Replay::slack(AssetId asset, double size) const {
    constexpr double finest_of_an_lp = 2e-10;
    size = std::max(1.0, size);
    if (problem.variant.whole_vehicles) return rounding * size;
    return std::clamp(smallest_shares[asset] / 2, finest_of_an_lp * size, tolerance * size);
}

double Replay::slack(GroupId group, double size) const {
    double least = infinity;
    for (const AssetId asset : problem.assets.ids()) {
        if (problem.assets[asset].group == group) least = std::min(least, slack(asset, size));
    }
    return least;
}

Replay resolve(const Problem& problem, const Schedule& schedule, Violations& violations) {
    Replay replay{problem};
    for (const AssetId asset : problem.assets.ids()) replay.smallest_shares.push_back(smallest_share(problem, asset));
    replay.moves.resize(problem.components.size());
    replay.dropped.resize(problem.components.size());
    Resolver resolver(problem, violations);
    const auto add_all = [&](const auto& entries, std::string_view list) {
        for (std::size_t i = 0; i < entries.size(); ++i) resolver.add(entries[i], {list, i}, replay);
    };
    add_all(schedule.draws, "draws");
    add_all(schedule.runs, "runs");
    add_all(schedule.journeys, "components");
    add_all(schedule.dropped, "dropped");
    if (problem.variant.packed_vehicles) add_all(schedule.manifests, "manifests");
    return replay;
}

double cost_of(const Problem& problem, const Run& run) {
    const Asset& asset = problem.assets[run.asset];
    const Arc& arc = problem.arcs[run.arc];
    const ArcAccess& access = arc.access[run.asset];
    return run.count * (run.loaded ? access.loaded_cost.value_or(asset.loaded_cost * arc.length)
                                   : access.empty_cost.value_or(asset.empty_cost * arc.length));
}

Table<AssetId, CostSplit> costs_by_asset(const Replay& replay) {
    const Problem& problem = replay.problem;
    Table<AssetId, CostSplit> costs(problem.assets.size());
    for (const Draw& draw : replay.draws) costs[draw.asset].fixed += draw.count * problem.assets[draw.asset].fixed_cost;
    for (const Run& run : replay.runs)
        (run.loaded ? costs[run.asset].loaded : costs[run.asset].empty) += cost_of(problem, run);
    return costs;
}

CostSplit total_cost(const Replay& replay) {
    CostSplit total;
    for (const CostSplit& cost : costs_by_asset(replay)) {
        total.fixed += cost.fixed;
        total.loaded += cost.loaded;
        total.empty += cost.empty;
    }
    for (const ComponentId id : replay.dropped.ids()) {
        if (replay.dropped[id] != 0) total.dropped += replay.problem.components[id].drop_cost.value_or(0);
    }
    return total;
}

Table<AssetId, double> vehicles_drawn(const Replay& replay) {
    Table<AssetId, double> drawn(replay.problem.assets.size());
    for (const Draw& draw : replay.draws) drawn[draw.asset] += draw.count;
    return drawn;
}

}  // namespace muster::replay
