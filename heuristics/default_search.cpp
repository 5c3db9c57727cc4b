#include "muster/heuristics/default_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/heuristics/portfolio.hpp"
#include "muster/lp/tree_node/root_relaxation.hpp"

namespace muster {

std::optional<Search> make_default_search(const std::shared_ptr<const Transport>& transport,
                                          const Techniques& techniques, SearchOptions options) {
    const auto base =
        std::make_shared<const legs::LegBase>(transport, techniques, options.stop_token, options.work_limit);
    if (options.stop_token.requested()) return std::nullopt;
    // The estimate takes every convoy to have legs between all transfer nodes.
    const double columns = std::min(leg_model_columns(transport->problem), std::pow(base->network.legs.count(), 2) / 2);
    const WorkShare share(columns, techniques.tuner);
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
    Search search(legs::make_root_relaxation(base), std::move(options));
    search.add_companion(make_portfolio(base, role, share), budget);
    return search;
}

}  // namespace muster
