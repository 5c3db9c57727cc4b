#include "muster/solver/diagnosis/some_components.hpp"

#include <optional>
#include <utility>

namespace muster {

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

}  // namespace muster
