#include "muster/solver/diagnosis/conflict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "muster/solver/diagnosis/alone.hpp"
#include "muster/solver/diagnosis/least_change.hpp"
#include "muster/solver/diagnosis/one_way.hpp"
#include "muster/solver/diagnosis/some_components.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using Answer = Trials::Answer;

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
    Conflict conflict;
    for (const ComponentId id : problem.components.ids()) conflict.components.push_back(id);
    if (conflict.components.size() == 1) return conflict;
    // Trials of one component are cheap, and give the best answer there is.
    if (const auto stuck = EachAlone(problem).find_stuck(trials)) return {{*stuck}};
    for (const ComponentId id : problem.components.ids()) {
        std::vector<ComponentId> rest = conflict.components;
        std::erase(rest, id);
        const Answer answer = rest.empty() ? Answer::feasible : trials.ask(with_only(problem, rest));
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

/// What does not help the conflict does not help the whole, and is far quicker to rule out there.
void add_remedies(const Problem& problem, const Problem& conflict, Trials& trials, std::vector<Plan::Reason>& reasons) {
    const auto ask = [&](const auto& lift) {
        if (conflict.components.size() < problem.components.size() &&
            trials.ask(lift(conflict), trials.ticks_left() / 4) == Answer::infeasible)
            return Answer::infeasible;
        return trials.ask(lift(problem));
    };
    const bool has_limits =
        std::ranges::any_of(problem.assets, [](const Asset& asset) { return asset.count < infinity; });
    const bool has_capacities = any_capacity(problem.nodes) || any_capacity(problem.arcs);
    const Answer fleet = has_limits ? ask(without_fleet_limits) : Answer::infeasible;
    const Answer capacities = has_capacities ? ask(without_capacities) : Answer::infeasible;
    reasons.push_back(remedy("lifting_fleet", "the fleet limits", fleet));
    reasons.push_back(remedy("lifting_capacities", "the capacities of nodes and arcs", capacities));
    if (has_limits && has_capacities && fleet != Answer::feasible && capacities != Answer::feasible) {
        const auto without_both = [](const Problem& limited) {
            return without_capacities(without_fleet_limits(limited));
        };
        reasons.push_back(remedy("lifting_both", "both", ask(without_both)));
    }
}

}  // namespace

std::vector<Plan::Reason> explain_conflict(const Transport& transport, Trials& trials, std::int64_t ticks) {
    // Each step passes on what it does not spend.
    const std::int64_t end = trials.work.ticks + ticks;
    trials.allow(ticks / 2);
    const Conflict conflict = find_conflict(transport.problem, trials);
    const Problem few = with_only(transport.problem, conflict.components);
    std::vector<Plan::Reason> reasons{describe(transport.problem, conflict)};
    trials.allow((end - trials.work.ticks) / 3);
    add_remedies(transport.problem, few, trials, reasons);
    trials.allow(end - trials.work.ticks);
    for (Plan::Reason& reason : least_changes(transport.problem, few, trials)) reasons.push_back(std::move(reason));
    if (reasons.back().cause == "two_way") add_stranded(transport, conflict, reasons);
    return reasons;
}

}  // namespace muster
