#include "muster/lp/dpm/drawing.hpp"

#include <set>

#include "muster/lp/clp/drawing.hpp"

namespace muster::dpm {
namespace {

std::set<int> tightened_columns(const Model& model, Choices choices, const LinearProgram& program,
                                std::span<const Decision> decisions) {
    for (const Decision& decision : decisions) apply(decision, model.routes, choices);
    std::vector<Simplex::BoundChange> bounds;
    bounds_for(model, choices, decisions, bounds);
    std::set<int> columns;
    for (const auto& [column, lower, upper] : bounds)
        if (lower > program.lower[column] || upper < program.upper[column]) columns.insert(column);
    return columns;
}

}  // namespace

LpGraph graph_of(const Model& model, const Choices& choices, const Simplex& simplex, double cost_unit,
                 std::span<const Candidate> candidates) {
    LpGraph graph = muster::graph_of(simplex, cost_unit);
    // Reduced-cost fixing has closed these since the LP was loaded.
    const std::set<int> fixed = tightened_columns(model, choices, simplex.program(), {});
    for (const Candidate& candidate : candidates) {
        std::set<int> columns;
        for (const Decision& side : candidate.sides)
            columns.merge(tightened_columns(model, choices, simplex.program(), {&side, 1}));
        std::erase_if(columns, [&](int column) { return fixed.contains(column); });
        graph.candidate_columns.emplace_back(columns.begin(), columns.end());
    }
    return graph;
}

}  // namespace muster::dpm
