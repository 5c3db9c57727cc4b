#include "muster/solver/diagnosis/alone.hpp"

#include "muster/solver/diagnosis/some_components.hpp"

namespace muster {
namespace {

constexpr std::int64_t first_alone_ticks = 40'000, most_alone_ticks = 3'000'000;

}  // namespace

EachAlone::EachAlone(const Problem& problem) : problem_(problem) {
    for (const ComponentId id : problem.components.ids()) open_.push_back({id, first_alone_ticks});
}

std::optional<ComponentId> EachAlone::find_stuck(Trials& trials) {
    while (!open_.empty() && trials.may_go_on()) {
        const auto [id, ticks] = open_.front();
        open_.pop_front();
        const Trials::Answer answer = trials.ask(with_only(problem_, {id}), ticks);
        if (answer == Trials::Answer::infeasible) return id;
        if (answer == Trials::Answer::undecided && 4 * ticks <= most_alone_ticks) open_.push_back({id, 4 * ticks});
    }
    return std::nullopt;
}

}  // namespace muster
