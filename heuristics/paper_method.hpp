#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "muster/engine/search.hpp"
#include "muster/network/transport.hpp"

namespace muster {

struct PaperResult {
    SearchResult search;                ///< Its incumbent holds a checked Schedule, and its bounds are in money.
    std::optional<double> res_seconds;  ///< Spent on DPM-RES, where the method has such a step.
};

/// The paper's section 7: DPM-REL for a bound, DPM-RES for a plan, and then any search from both. Throws InputError,
/// before building anything, if memory cannot hold the model.
PaperResult run_after_rel(const std::shared_ptr<const Transport>& transport, const SearchOptions& options,
                          const std::function<SearchResult(const SearchOptions&)>& go_on);

/// A companion with its budget, for Search::add_companion().
struct BudgetedCompanion {
    std::shared_ptr<Companion> companion;
    CompanionBudget budget;
};

/// DPM-REL and DPM-RES beside another search that has these options, with `share` of its counted work. Nothing is
/// built until that share exceeds the work of building it. Empty if the share is 0, or if memory could not hold the
/// model.
std::optional<BudgetedCompanion> make_rel_companion(const std::shared_ptr<const Transport>& transport,
                                                    const SearchOptions& options, double share);

}  // namespace muster
