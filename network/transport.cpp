#include "muster/network/transport.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// The dearest draw or run costs this much in an LP, which keeps CLP's absolute tolerances far below the gap.
constexpr double largest_lp_cost = 1e3;

/// Rounds to 40 bits, so that a change of units gives the same LP and so the same plan.
double tidy(double value) {
    int exponent = 0;
    const double mantissa = std::frexp(value, &exponent);
    return std::ldexp(std::round(std::ldexp(mantissa, 40)), exponent - 40);
}

Passage passage_of(const Transport& transport, const Arc& arc, AssetId id) {
    const Asset& asset = transport.problem.assets[id];
    const ArcAccess& access = arc.access[id];
    const double horizon = transport.problem.horizon;
    const double empty = access.time ? *access.time : std::ceil(arc.length / asset.speed * (1 - tolerance::quotient));
    const double loaded = empty + (transport.is_server(arc.from) ? asset.load_time : 0) +
                          (transport.is_server(arc.to) ? asset.unload_time : 0);
    return {access.open, static_cast<Period>(std::min(empty, horizon)),
            static_cast<Period>(std::max(1.0, std::min(loaded, horizon))),
            access.empty_cost.value_or(asset.empty_cost * arc.length),
            access.loaded_cost.value_or(asset.loaded_cost * arc.length)};
}

Stowage stowage_of(const Problem& problem, const Item& item, AssetId id) {
    const Asset& asset = problem.assets[id];
    if (!item.carried_by[id] || asset.carries == (item.pax ? Carries::cargo : Carries::pax)) return {};
    Usage size{item.weight, item.volume, item.length, 0};
    if (item.pax)
        size = asset.carries == Carries::mix ? Usage{problem.pax_weight, asset.pax_volume, 0, 1} : Usage{0, 0, 0, 1};
    const Usage room{asset.weight_cap, asset.volume_cap, asset.lane_cap, asset.seats};
    Stowage stowage{true, {}};
    for (int d = 0; d < dimensions; ++d) {
        if (size[d] > room[d] * (1 + tolerance::round_off)) return {};
        if (size[d] > 0) stowage.usage[d] = tidy(size[d] / room[d]);
    }
    // By rule 10 even people who take no room are in some vehicle. Its seats have no limit, so a sliver of them is
    // free.
    constexpr double sliver = 1e-4;
    if (problem.variant.packed_vehicles && stowage.usage == Usage{})
        stowage.usage.back() = sliver / std::max(1.0, item.quantity);
    return stowage;
}

bool may_use(const Component& component, const Arc& arc) {
    if (arc.to == component.origin || arc.from == component.destination) return false;
    return std::ranges::none_of(component.items, [&](const Item& item) {
        return std::ranges::find(arc.closed_to_items, item.name) != arc.closed_to_items.end();
    });
}

}  // namespace

double whole_vehicles_for(double need) {
    // Once for the sum, and once for tidy().
    return std::ceil(need * (1 - tolerance::round_off - tolerance::round_off));
}

Transport::Transport(Problem source, Tuner changes)
    : problem(std::move(source)), tuner(std::move(changes)), out(problem.nodes.size()), in(problem.nodes.size()) {
    double dearest = 0;
    for (const Asset& asset : problem.assets) dearest = std::max(dearest, asset.fixed_cost);
    for (const ArcId id : problem.arcs.ids()) {
        const Arc& arc = problem.arcs[id];
        out[arc.from].push_back(id);
        in[arc.to].push_back(id);
        closures.emplace_back().add(arc.closed_during);
        const bool ever_open = closures[id].next_open(0) < problem.horizon;
        has_closures = has_closures || (ever_open && closures[id].any());
        auto& by_asset = passages.emplace_back();
        auto& times = paces.emplace_back();
        for (const AssetId asset : problem.assets.ids()) {
            Passage& passage = by_asset.emplace_back(passage_of(*this, arc, asset));
            passage.open = passage.open && ever_open;
            if (!passage.open) continue;
            times.push_back(passage.loaded_time);
            dearest = std::max(dearest, passage.loaded_cost);
        }
        std::ranges::sort(times);
        times.erase(std::unique(times.begin(), times.end()), times.end());
    }
    if (dearest > 0) cost_unit = dearest / largest_lp_cost;

    for (const Component& component : problem.components) {
        auto& arcs = usable.emplace_back();
        for (const Arc& arc : problem.arcs) arcs.push_back(may_use(component, arc));
        auto& items = stowage.emplace_back();
        for (const Item& item : component.items) {
            auto& by_asset = items.emplace_back();
            for (const AssetId asset : problem.assets.ids()) by_asset.push_back(stowage_of(problem, item, asset));
        }
    }
}

double Transport::cost_step() const {
    constexpr double hundredths = 100, most_hundredths = 1e13;
    std::int64_t step = 0;
    bool exact = problem.variant.whole_vehicles;
    const auto add = [&](double cost) {
        cost *= hundredths;
        exact =
            exact && cost < most_hundredths && std::abs(cost - std::round(cost)) <= 10 * tolerance::last_digits * cost;
        if (exact) step = std::gcd(step, std::llround(cost));
    };
    for (const Asset& asset : problem.assets) add(asset.fixed_cost);
    for (const Table<AssetId, Passage>& arc : passages) {
        for (const Passage& passage : arc) {
            if (!passage.open) continue;
            add(passage.empty_cost);
            add(passage.loaded_cost);
        }
    }
    return exact ? static_cast<double>(step) / hundredths : 0;
}

bool Transport::is_server(NodeId node) const {
    const NodeKind kind = problem.nodes[node].kind;
    return kind == NodeKind::terminal || kind == NodeKind::transfer;
}

bool Transport::is_stop(ComponentId component, NodeId node) const {
    const Component& convoy = problem.components[component];
    return node == convoy.origin || node == convoy.destination || problem.nodes[node].kind == NodeKind::transfer;
}

double Transport::scaled(double cost) const { return tidy(cost / cost_unit); }

bool Transport::load_alike(AssetId one, AssetId other) const {
    return std::ranges::all_of(stowage, [&](const auto& items) {
        return std::ranges::all_of(items, [&](const auto& item) { return item[one] == item[other]; });
    });
}

}  // namespace muster
