#include "muster/solver/diagnosis/conflict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "muster/solver/diagnosis/least_change.hpp"
#include "muster/solver/diagnosis/one_way.hpp"
#include "muster/solver/trials.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// One trial gets a few seconds' worth of work, and all those that shrink the set get half a minute's.
constexpr std::int64_t ticks_per_trial = 3'000'000, ticks_for_shrinking = 30'000'000;

using Answer = Trials::Answer;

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
        return trials.work.ticks < ticks_for_shrinking ? trials.ask(with_only(problem, kept)) : Answer::undecided;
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

/// Names the vehicles that one-way arcs keep from the origins of the conflict.
void add_stranded(const Transport& transport, const Conflict& conflict, std::vector<Plan::Reason>& reasons) {
    std::set<std::pair<NodeId, AssetId>> named;
    for (const ComponentId id : conflict.components) {
        const Component& component = transport.problem.components[id];
        for (const AssetId asset : transport.problem.assets.ids()) {
            const auto carries = [asset](const Table<AssetId, Stowage>& item) { return item[asset].allowed; };
            if (std::ranges::none_of(transport.stowage[id], carries) || !named.emplace(component.origin, asset).second)
                continue;
            const std::string words = stranded(transport, asset, component.origin, component.latest_arrival);
            if (!words.empty()) reasons.push_back({"one_way", words, {component.id}});
        }
    }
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

std::vector<Plan::Reason> explain_conflict(const Transport& transport, const SolveContext& context) {
    Trials trials(context, ticks_per_trial);
    const Conflict conflict = find_conflict(transport.problem, trials);
    std::vector<Plan::Reason> reasons{describe(transport.problem, conflict)};
    add_remedies(transport.problem, trials, reasons);
    for (Plan::Reason& reason : least_changes(transport.problem, context)) reasons.push_back(std::move(reason));
    if (reasons.back().cause == "two_way") add_stranded(transport, conflict, reasons);
    return reasons;
}

}  // namespace muster
