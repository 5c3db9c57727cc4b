#include "muster/engine/search.hpp"

#include <algorithm>
#include <utility>

#include "muster/engine/detail/driver.hpp"
#include "muster/engine/registry.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

SearchOptions completed(SearchOptions options) {
    if (options.threads < 1) throw InputError("threads: a search needs at least 1");
    if (!(options.gap >= 0)) throw InputError("gap: it must be 0 or more");
    // Past 1, a better incumbent would raise the cutoff.
    options.gap = std::clamp(options.gap, least_gap, 1.0);
    if (!options.branching) options.branching = standard_rules().make(default_rule);
    if (!options.node_selection) options.node_selection = node_selections().front().selector;
    return options;
}

}  // namespace

std::int64_t replay_clock() { return detail::thread_time(); }

Search::Search(std::shared_ptr<const Relaxation> relaxation, SearchOptions options) {
    if (!relaxation) throw InternalError("a search needs a relaxation");
    driver_ = std::make_unique<detail::Driver>(std::move(relaxation), completed(std::move(options)));
}
Search::Search(Search&& other) noexcept = default;
Search& Search::operator=(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::add_companion(std::shared_ptr<Companion> companion, CompanionBudget budget) {
    driver_->add_companion(std::move(companion), budget);
}

std::int64_t Search::resume(const SavedSearch& saved, double elsewhere) { return driver_->resume(saved, elsewhere); }
SavedSearch Search::saved() const { return driver_->saved(); }

SearchResult Search::run() {
    driver_->advance(no_work_limit);
    return result();
}

bool Search::advance(std::int64_t ticks) { return driver_->advance(ticks); }
void Search::offer(Solution solution) { driver_->offer(std::move(solution)); }
void Search::lower_cutoff(double cutoff) { driver_->lower_cutoff(cutoff); }
Progress Search::progress() const { return driver_->progress(); }
SearchResult Search::result() const { return driver_->result(); }

}  // namespace muster
