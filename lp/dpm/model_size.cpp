#include "muster/lp/dpm/model_size.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/network/travel_times.hpp"
#include "muster/support/error.hpp"
#include "muster/support/machine.hpp"

namespace muster {
namespace {

/// A column with its rows and entries: in the draft, the model, and CLP's copies and factorisation.
constexpr double bytes_per_column = 1000;
/// The searches for the vehicles' runs keep a few numbers for each node and period.
constexpr double bytes_per_moment = 16;
constexpr double megabyte = 1024.0 * 1024;

double convoy_columns(const Transport& transport, ComponentId id) {
    const Problem& problem = transport.problem;
    const Component& convoy = problem.components[id];
    const Table<NodeId, Period> since = travel_times(transport, id, true);
    const Table<NodeId, Period> to_go = travel_times(transport, id, false);
    const auto periods = [&](NodeId from, NodeId to, Period pace) {
        return std::max(0.0, 1.0 + convoy.latest_arrival - convoy.earliest_departure - since[from] - pace - to_go[to]);
    };
    Table<AssetId, double> per_asset(problem.assets.size(), 1);
    for (const auto& item : transport.stowage[id])
        for (const AssetId asset : problem.assets.ids()) per_asset[asset] += item[asset].allowed ? 1 : 0;

    double columns = 0;
    Table<NodeId, double> widest(problem.nodes.size(), 1);
    for (const ArcId arc : problem.arcs.ids()) {
        const NodeId from = problem.arcs[arc].from;
        if (!transport.usable[id][arc] || periods(from, problem.arcs[arc].to, 1) == 0) continue;
        double width = 1;
        for (const AssetId asset : problem.assets.ids())
            if (transport.passages[arc][asset].open) width += per_asset[asset];
        widest[from] = std::max(widest[from], width);
        for (const Period pace : transport.paces[arc]) columns += width * periods(from, problem.arcs[arc].to, pace);
    }
    for (const NodeId node : problem.nodes.ids())
        if (problem.nodes[node].kind != NodeKind::junction)
            columns += periods(node, node, 1) * (transport.is_stop(id, node) ? 1 : widest[node]);
    return columns;
}

}  // namespace

ModelSize estimate_model_size(const Transport& transport) {
    const Problem& problem = transport.problem;
    double columns = 0;
    for (const ComponentId id : problem.components.ids()) columns += convoy_columns(transport, id);
    for (const AssetId asset : problem.assets.ids()) {
        double per_period = 1.0 + problem.nodes.count();
        for (const ArcId arc : problem.arcs.ids())
            if (transport.passages[arc][asset].open)
                per_period += 1.0 + static_cast<double>(transport.paces[arc].size());
        columns += per_period * std::max(0, problem.horizon - problem.assets[asset].ready);
    }
    return {columns, bytes_per_column * columns + bytes_per_moment * problem.nodes.count() * problem.horizon};
}

double available_memory(std::size_t memory_limit) {
    const double machine = usable_memory();
    return memory_limit == 0 ? machine : std::min(machine, static_cast<double>(memory_limit));
}

void require_model_fits(const Transport& transport, std::size_t memory_limit) {
    const ModelSize size = estimate_model_size(transport);
    const double available = available_memory(memory_limit);
    if (size.bytes <= available) return;
    throw InputError(
        fmt::format("the time-expanded model is too large for memory: about {:.0f} columns and {:.0f} MB, with {:.0f} "
                    "MB to be had. "
                    "Use the default method, longer periods or narrower windows",
                    size.columns, size.bytes / megabyte, available / megabyte));
}

}  // namespace muster
