#include "muster/solver/trials.hpp"

#include <numeric>
#include <utility>

#include "muster/solver/diagnosis/cost_ceiling.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/methods.hpp"

namespace muster {
namespace {

/// How often a trial looks for its first plan.
constexpr std::int64_t ticks_per_look = 20'000;

}  // namespace

Trials::Answer Trials::run(const std::shared_ptr<const Transport>& transport, std::int64_t ticks, bool prunes) {
    if (!may_go_on()) return Answer::undecided;
    work.ticks += plain_cause_ticks(transport->problem);
    if (!plain_causes(*transport, context_.stop_token, false).empty()) return Answer::infeasible;
    const double ceiling = cost_ceiling(*transport);
    SearchOptions options = context_.side_search();
    // As a cutoff it closes the tree nodes that the LPs cannot tell from very dear ones.
    if (prunes) options.cutoff = ceiling;
    auto search = make_leg_search(transport, context_, options);
    if (!search) return Answer::undecided;
    while (search->advance(ticks_per_look)) {
        const Progress progress = search->progress();
        if (progress.objective < infinity || progress.bound >= ceiling || progress.work.ticks >= ticks) break;
    }
    SearchResult result = search->result();
    work += result.progress.work;
    if (!result.incumbent) return result.progress.bound >= ceiling ? Answer::infeasible : Answer::undecided;
    plan = std::move(result.incumbent);
    return Answer::feasible;
}

Trials::Answer Trials::ask(Problem problem, std::int64_t ticks) {
    if (!may_go_on()) return Answer::undecided;
    return run(std::make_shared<const Transport>(with_low_ceiling(std::move(problem)), context_.tuner), ticks, true);
}

std::vector<std::size_t> needed_changes(std::size_t count,
                                        const std::function<bool(const std::vector<std::size_t>&)>& suffice) {
    std::vector<std::size_t> needed(count);
    std::iota(needed.begin(), needed.end(), 0);
    std::vector<std::pair<std::size_t, std::size_t>> spans{{0, count}};
    while (!spans.empty() && count > 0) {
        const std::size_t first = spans.back().first;
        const std::size_t end = spans.back().second;
        spans.pop_back();
        std::vector<std::size_t> rest = needed;
        std::erase_if(rest, [&](std::size_t position) { return position >= first && position < end; });
        if (!rest.empty() && suffice(rest)) {
            needed = std::move(rest);
        } else if (end - first > 1) {
            spans.emplace_back(first, std::midpoint(first, end));
            spans.emplace_back(std::midpoint(first, end), end);
        }
    }
    return needed;
}

}  // namespace muster
