#include "muster/solver/restatement.hpp"

#include <algorithm>
#include <utility>

#include "muster/plan/checker.hpp"

namespace muster {
namespace {

std::optional<Solution> if_it_passes(const Problem& problem, std::optional<Schedule> schedule,
                                     const std::string& source) {
    if (!schedule) return std::nullopt;
    const Verdict verdict = check(problem, *schedule);
    if (!verdict.passed()) return std::nullopt;
    return Solution{verdict.cost.total(), source, *std::move(schedule)};
}

}  // namespace

Restatement Restatement::with_same_names(const std::shared_ptr<const Transport>& transport, Problem problem) {
    Restatement restatement(transport);
    restatement.changed = std::make_shared<const Transport>(std::move(problem), transport->tuner);
    restatement.forth = [](Schedule schedule) { return schedule; };
    restatement.back = [](Schedule schedule, Work& /*work*/) { return schedule; };
    return restatement;
}

std::optional<Solution> Restatement::to_changed(const Solution& solution) const {
    if (!changes()) return solution;
    if (!forth) return std::nullopt;
    return if_it_passes(changed->problem, forth(std::any_cast<Schedule>(solution.content)), solution.source);
}

std::optional<Solution> Restatement::to_original(const Solution& solution, Work& work) const {
    if (!changes()) return solution;
    if (!back) return std::nullopt;
    return if_it_passes(original->problem, back(std::any_cast<Schedule>(solution.content), work), solution.source);
}

std::string unused_mark(const Problem& problem) {
    std::string mark = "@";
    // Only its first character is an `@`, so no name that ends in one can run into it.
    const auto avoid = [&](const std::string& name) {
        while (name.find(mark) != std::string::npos) mark += '#';
    };
    for (const Node& node : problem.nodes) avoid(node.id);
    for (const Asset& asset : problem.assets) avoid(asset.id);
    for (const Arc& arc : problem.arcs) {
        avoid(arc.id);
        std::ranges::for_each(arc.closed_to_items, avoid);
    }
    for (const Component& component : problem.components) {
        avoid(component.id);
        for (const Item& item : component.items) avoid(item.name);
    }
    return mark;
}

}  // namespace muster
