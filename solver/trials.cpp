#include "muster/solver/trials.hpp"

#include <numeric>
#include <utility>

#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/methods.hpp"

namespace muster {
namespace {

/// How often a trial looks for its first plan.
constexpr std::int64_t ticks_per_look = 20'000;

}  // namespace

Trials::Answer Trials::ask(const std::shared_ptr<const Transport>& transport) {
    if (context_.stop_token.requested()) return Answer::undecided;
    work.ticks += transport->problem.components.count() * std::ssize(transport->problem.arcs) / 10;
    if (!plain_causes(*transport, context_.stop_token, false).empty()) return Answer::infeasible;
    auto search = make_leg_search(transport, context_, context_.side_search());
    if (!search) return Answer::undecided;
    while (search->advance(ticks_per_look)) {
        const Progress progress = search->progress();
        if (progress.objective < infinity || progress.work.ticks >= ticks_each_) break;
    }
    SearchResult result = search->result();
    work += result.progress.work;
    if (!result.incumbent) return result.status == SearchStatus::infeasible ? Answer::infeasible : Answer::undecided;
    plan = std::move(result.incumbent);
    return Answer::feasible;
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
