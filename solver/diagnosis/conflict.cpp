#include "muster/solver/diagnosis/conflict.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/methods.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// One trial gets a few seconds' worth of work, and all those that shrink the set get half a minute's.
constexpr std::int64_t ticks_per_trial = 3'000'000, ticks_for_shrinking = 30'000'000;
/// A trial ends at its first plan, which is looked for this often.
constexpr std::int64_t ticks_per_slice = 20'000;

enum class Answer { feasible, infeasible, undecided };

/// Asks whether problems have a plan.
class Trials {
public:
    explicit Trials(const SolveContext& context) : context_(context) {}

    Answer ask(Problem problem) {
        if (context_.stop_token.requested()) return Answer::undecided;
        const auto transport = std::make_shared<const Transport>(std::move(problem));
        if (!plain_causes(*transport, context_.stop_token).empty()) return Answer::infeasible;
        auto search = make_leg_search(transport, context_, context_.side_search());
        if (!search) return Answer::undecided;
        while (search->advance(ticks_per_slice)) {
            const Progress progress = search->progress();
            if (progress.objective < infinity || progress.work.ticks >= ticks_per_trial) break;
        }
        const SearchResult result = search->result();
        ticks_ += result.progress.work.ticks;
        if (result.incumbent) return Answer::feasible;
        return result.status == SearchStatus::infeasible ? Answer::infeasible : Answer::undecided;
    }

    [[nodiscard]] std::int64_t ticks() const { return ticks_; }

private:
    const SolveContext& context_;
    std::int64_t ticks_ = 0;
};

Problem with_only(Problem problem, const std::vector<ComponentId>& kept) {
    Table<ComponentId, std::optional<ComponentId>> renamed(problem.components.size());
    Table<ComponentId, Component> components;
    for (const ComponentId id : kept) {
        renamed[id] = ComponentId(components.count());
        components.push_back(std::move(problem.components[id]));
    }
    problem.components = std::move(components);
    std::erase_if(problem.precedence,
                  [&](const Precedence& rule) { return !renamed[rule.first] || !renamed[rule.then]; });
    for (Precedence& rule : problem.precedence) {
        rule.first = *renamed[rule.first];
        rule.then = *renamed[rule.then];
    }
    return problem;
}

Problem without_fleet_limits(Problem problem) {
    problem.variant.unlimited_fleet = true;
    for (Asset& asset : problem.assets) asset.count = infinity;
    return problem;
}

Problem without_capacities(Problem problem) {
    for (Node& node : problem.nodes) std::ranges::fill(node.capacity, infinity);
    for (Arc& arc : problem.arcs) std::ranges::fill(arc.capacity, infinity);
    return problem;
}

struct Conflict {
    std::vector<ComponentId> components;  ///< Proved not to have a plan together.
    bool minimal = true;                  ///< Proved to have one without any one of them.
};

/// Leaving a component out of a plan leaves a plan, so a component that is needed in a set is needed in its subsets,
/// and one pass of deletions ends at a minimal set.
Conflict find_conflict(const Problem& problem, Trials& trials) {
    const auto ask = [&](const std::vector<ComponentId>& kept) {
        return trials.ticks() < ticks_for_shrinking ? trials.ask(with_only(problem, kept)) : Answer::undecided;
    };
    Conflict conflict;
    for (const ComponentId id : problem.components.ids()) conflict.components.push_back(id);
    if (conflict.components.size() == 1) return conflict;
    // Trials of one component are cheap, and give the best answer there is.
    for (const ComponentId id : problem.components.ids()) {
        if (ask({id}) == Answer::infeasible) return {{id}};
    }
    for (const ComponentId id : problem.components.ids()) {
        std::vector<ComponentId> rest = conflict.components;
        std::erase(rest, id);
        const Answer answer = rest.empty() ? Answer::feasible : ask(rest);
        if (answer == Answer::infeasible) conflict.components = std::move(rest);
        if (answer == Answer::undecided) conflict.minimal = false;
    }
    return conflict;
}

Plan::Reason describe(const Problem& problem, const Conflict& conflict) {
    Plan::Reason reason{conflict.minimal ? "minimal_conflict" : "conflict", "", {}};
    std::vector<std::string> names;
    for (const ComponentId id : conflict.components) {
        reason.components.push_back(problem.components[id].id);
        names.push_back(in_quotes(reason.components.back()));
    }
    if (names.size() == 1) {
        reason.message = fmt::format("Component {} cannot move, even alone.", names.front());
    } else {
        reason.message = fmt::format("Components {} cannot all move. {}", joined(names, ", "),
                                     conflict.minimal ? "Without any one of them, the rest of these can."
                                                      : "Whether fewer of them conflict was not decided in time.");
    }
    return reason;
}

Plan::Reason remedy(const std::string& cause, std::string_view lifted, Answer answer) {
    switch (answer) {
        case Answer::feasible:
            return {cause + "_helps", fmt::format("Lifting {} would give a plan.", lifted), {}};
        case Answer::infeasible:
            return {cause + "_does_not_help", fmt::format("Lifting {} would not give a plan.", lifted), {}};
        case Answer::undecided:
            break;
    }
    return {
        cause + "_undecided", fmt::format("Whether lifting {} would give a plan was not decided in time.", lifted), {}};
}

template <class Places>
bool any_capacity(const Places& places) {
    return std::ranges::any_of(places, [](const auto& place) {
        return std::ranges::any_of(place.capacity, [](double limit) { return limit < infinity; });
    });
}

void add_remedies(const Problem& problem, Trials& trials, std::vector<Plan::Reason>& reasons) {
    const bool has_limits =
        std::ranges::any_of(problem.assets, [](const Asset& asset) { return asset.count < infinity; });
    const bool has_capacities = any_capacity(problem.nodes) || any_capacity(problem.arcs);
    const Answer fleet = has_limits ? trials.ask(without_fleet_limits(problem)) : Answer::infeasible;
    const Answer capacities = has_capacities ? trials.ask(without_capacities(problem)) : Answer::infeasible;
    reasons.push_back(remedy("lifting_fleet", "the fleet limits", fleet));
    reasons.push_back(remedy("lifting_capacities", "the capacities of nodes and arcs", capacities));
    if (has_limits && has_capacities && fleet != Answer::feasible && capacities != Answer::feasible) {
        reasons.push_back(
            remedy("lifting_both", "both", trials.ask(without_capacities(without_fleet_limits(problem)))));
    }
}

}  // namespace

std::vector<Plan::Reason> explain_conflict(const Problem& problem, const SolveContext& context) {
    Trials trials(context);
    std::vector<Plan::Reason> reasons{describe(problem, find_conflict(problem, trials))};
    add_remedies(problem, trials, reasons);
    return reasons;
}

}  // namespace muster
