#include "muster/heuristics/default_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/heuristics/portfolio.hpp"
#include "muster/lp/legs/useful_legs.hpp"
#include "muster/lp/tree_node/root_relaxation.hpp"

namespace muster {
namespace {

/// The search for legs gets this much under any work limit, so that a tiny limit still gives a first plan.
constexpr std::int64_t least_path_ticks = 200'000;

/// A small leg model is solved before the grid would have begun to rise, and one with many stops is first pruned.
bool begins_on_grid(const legs::LegBase& base, double columns) {
    const Techniques& techniques = base.techniques;
    if (techniques.vehicles != VehicleModel::by_trial) return techniques.vehicles == VehicleModel::grid;
    if (!techniques.lagrangian) return false;
    const grid::GridTreeTuning tuning{techniques.tuner};
    if (grid::needs_links(base.network)) return columns > tuning.least_linked_columns;
    return columns > tuning.least_columns && !legs::has_many_stops(base.network);
}

}  // namespace

std::optional<Search> make_default_search(const std::shared_ptr<const Transport>& transport,
                                          const Techniques& techniques, SearchOptions options) {
    const auto base = std::make_shared<const legs::LegBase>(transport, techniques, options.stop_token,
                                                            std::max(options.work_limit, least_path_ticks));
    if (options.stop_token.requested()) return std::nullopt;
    // The estimate takes every convoy to have legs between all transfer nodes.
    const double columns = std::min(leg_model_columns(transport->problem), std::pow(base->network.legs.count(), 2) / 2);
    const bool on_grid = !options.companions_only && begins_on_grid(*base, columns);
    WorkShare share(columns, techniques.tuner);
    if (on_grid && (techniques.vehicles == VehicleModel::grid || grid::needs_links(base->network)))
        share.shorten_head_start(base->network.convoys.count());
    CompanionBudget budget = share.budget();
    Role role = Role::beside_tree;
    if (options.companions_only) {
        role = options.stop_token.has_deadline() || options.work_limit != no_work_limit ? Role::alone_until_stopped
                                                                                        : Role::alone;
        budget.head_start = no_work_limit / 2;
    } else if (!techniques.annealing) {
        budget = {.head_start = 1};
    }
    budget.built_in = budget.fills_width = true;
    // The heuristics come first, and book the search for legs.
    budget.head_start += base->network.work.ticks();
    const auto start = on_grid && techniques.annealing ? std::make_shared<grid::RootStart>() : nullptr;
    Search search(on_grid ? grid::make_grid_relaxation(base, start) : legs::make_root_relaxation(base),
                  std::move(options));
    search.add_companion(make_portfolio(base, role, share, start), budget);
    return search;
}

}  // namespace muster
