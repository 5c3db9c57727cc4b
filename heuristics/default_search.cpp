#include "muster/heuristics/default_search.hpp"

#include <algorithm>

#include "muster/heuristics/local_search.hpp"
#include "muster/lp/legs/leg_search.hpp"

namespace muster {
namespace {

/// Beyond its first plan, the local search waits this long: a tree that closes sooner finds its plans itself.
constexpr std::int64_t local_search_delay = 1'500'000;

/// The larger the model, the less its tree achieves, and the more of the work goes into better plans.
double local_search_share(const legs::LegModel& model) {
    constexpr double columns_for_equal_shares = 20'000;
    return std::clamp(model.program.columns() / columns_for_equal_shares, 0.05, 4.0);
}

}  // namespace

SearchParts make_default_search(const std::shared_ptr<const Transport>& transport, const Techniques& techniques,
                                const StopToken& stop_token) {
    const auto models = std::make_shared<const legs::LegModels>(transport, techniques, stop_token);
    if (stop_token.requested()) return {};
    const legs::LegModel& model = models->by_asset();
    SearchParts parts{legs::make_relaxation(models, model.root, true), {}};
    if (techniques.local_search && model.feasible) {
        const CompanionBudget budget{.share = local_search_share(model), .delay = local_search_delay, .head_start = 1};
        parts.companions.emplace_back(make_local_search(models), budget);
    }
    return parts;
}

}  // namespace muster
