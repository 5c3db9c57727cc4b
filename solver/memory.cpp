#include "muster/solver/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/engine/detail/workers.hpp"
#include "muster/network/transport.hpp"
#include "muster/support/error.hpp"
#include "muster/support/machine.hpp"

namespace muster {
namespace {

/// Leaves room to notice the limit and to write the plan before the system kills the process.
constexpr double usable_share = 0.9;

}  // namespace

double allowed_memory(const SolveOptions& options) {
    const double usable = usable_share * usable_memory();
    return std::min(options.memory_limit.value_or(infinity) * megabyte, usable);
}

double resident_memory() { return static_cast<double>(detail::resident_bytes()); }

void require_room_for_tables(const Instance& instance, double memory) {
    double arcs = 0;
    double items = 0;
    for (const ArcRecord& arc : instance.arcs) arcs += arc.two_way ? 2 : 1;
    for (const ComponentRecord& component : instance.components) items += static_cast<double>(component.items.size());
    const auto assets = static_cast<double>(instance.assets.size());
    const auto components = static_cast<double>(instance.components.size());
    const double bytes = arcs * assets * (sizeof(ArcAccess) + sizeof(Passage)) + items * assets * sizeof(Stowage) +
                         components * arcs / 8;
    if (bytes <= memory) return;
    throw InputError(
        fmt::format("the tables of {} arcs, {} assets and {} items would take about {:.0f} MB of memory, "
                    "and {:.0f} MB are allowed",
                    arcs, assets, items, bytes / megabyte, memory / megabyte));
}

}  // namespace muster
