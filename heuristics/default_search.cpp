#include "muster/heuristics/default_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/heuristics/portfolio.hpp"
#include "muster/lp/tree_node/root_relaxation.hpp"

namespace muster {
namespace {

/// The heuristics' ticks before the tree begins: a moment for four convoys, and half an hour for four hundred.
std::int64_t head_start_for(double columns) {
    return 1 + static_cast<std::int64_t>(std::min(0.5 * std::pow(columns, 1.4), 1e15));
}

/// The larger the model, the less its tree achieves, and the more of the work goes into better plans.
double least_share_for(double columns) {
    constexpr double columns_for_equal_shares = 40'000;
    return std::clamp(columns / columns_for_equal_shares, 0.05, 2.0);
}

}  // namespace

std::optional<Search> make_default_search(const std::shared_ptr<const Transport>& transport,
                                          const Techniques& techniques, SearchOptions options) {
    const auto base = std::make_shared<const legs::LegBase>(transport, techniques, options.stop_token);
    if (options.stop_token.requested()) return std::nullopt;
    double columns = leg_model_columns(transport->problem);
    // Held convoys have few legs.
    if (!transport->held.empty()) columns = std::min(columns, std::pow(base->network.legs.count(), 2) / 2);
    CompanionBudget budget{.share = least_share_for(columns), .head_start = head_start_for(columns)};
    Role role = Role::beside_tree;
    if (options.companions_only) {
        role = options.stop_token.has_deadline() || options.work_limit != no_work_limit ? Role::alone_until_stopped
                                                                                        : Role::alone;
        budget.head_start = no_work_limit / 2;
    } else if (!techniques.annealing && !techniques.reinsertion && !techniques.local_search) {
        budget = {.head_start = 1};
    }
    Search search(legs::make_root_relaxation(base), std::move(options));
    search.add_companion(make_portfolio(base, role, budget.share), budget);
    return search;
}

}  // namespace muster
