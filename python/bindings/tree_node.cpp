#include "tree_node.hpp"

#include <pybind11/stl.h>

#include "muster/engine/lp_graph.hpp"
#include "muster/engine/observer.hpp"
#include "muster/instances/problem.hpp"
#include "muster/plan/plan_file.hpp"
#include "threads.hpp"

namespace muster::python {
namespace {

/// Python makes the arrays of these. Those of pybind11 before 2.12 hold wrong values under NumPy 2.
template <class Value>
py::bytearray bytes_of(const std::vector<Value>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

py::bytearray features_of(const TreeNode& node) {
    std::vector<double> table;
    for (const Features& row : node.get().features()) table.insert(table.end(), row.begin(), row.end());
    return bytes_of(table);
}

py::tuple graph_of(const TreeNode& node) {
    LpGraph graph;
    node.get().draw_graph(graph);
    std::vector<std::int64_t> ends(2 * graph.edges.size());
    std::vector<double> values;
    for (const auto& [row, column, value] : graph.edges) {
        ends[values.size()] = row;
        ends[graph.edges.size() + values.size()] = column;
        values.push_back(value);
    }
    return py::make_tuple(bytes_of(graph.rows), bytes_of(graph.columns), bytes_of(ends), bytes_of(values),
                          graph.candidate_columns);
}

const Candidate& candidate_at(const TreeNode& node, std::size_t index) {
    if (index >= node.get().candidates().size()) throw py::index_error("there is no such candidate");
    return node.get().candidates()[index];
}

py::dict candidate_of(const TreeNode& node, std::size_t index) {
    using namespace py::literals;
    const Candidate& candidate = candidate_at(node, index);
    const Meaning about = node.get().meaning(candidate);
    const Problem* problem = node.get().problem();
    const auto number = [](int value) { return value < 0 ? py::none() : py::object(py::int_(value)); };
    const auto id = [&](const auto& table, int at) {
        return at < 0 ? py::none() : py::object(py::str((problem->*table).at(at).id));
    };
    return py::dict(
        "kind"_a = to_string(candidate.kind), "key"_a = candidate.key, "violation"_a = candidate.violation,
        "weight"_a = candidate.weight, "convoy"_a = id(&Problem::components, about.convoy),
        "other_convoy"_a = id(&Problem::components, about.other_convoy), "place"_a = id(&Problem::nodes, about.place),
        "next_place"_a = id(&Problem::nodes, about.next_place), "arc"_a = id(&Problem::arcs, about.arc),
        "asset"_a = id(&Problem::assets, about.asset), "period"_a = number(about.period),
        "variable"_a = number(about.variable), "value"_a = about.value, "reduced_cost"_a = about.reduced_cost,
        "earliest"_a = about.earliest, "latest"_a = about.latest, "text"_a = about.text);
}

template <class Result>
auto asking(Result (NodeView::*question)() const) {
    return [question](const TreeNode& node) { return (node.get().*question)(); };
}

}  // namespace

py::object plan_text(const Schedule* schedule, double cost) {
    if (schedule == nullptr) return py::none();
    Plan plan;
    plan.status = Plan::Status::feasible;
    plan.objective = cost;
    plan.schedule = *schedule;
    return py::str(format_plan(plan));
}

void bind_tree_node(py::module_& module) {
    module.attr("feature_names") = py::tuple(py::cast(feature_names));
    module.attr("row_feature_names") = py::tuple(py::cast(row_feature_names));
    module.attr("column_feature_names") = py::tuple(py::cast(column_feature_names));
    py::class_<TreeNode, std::shared_ptr<TreeNode>>(module, "TreeNode")
        .def("size", [](const TreeNode& node) { return node.get().candidates().size(); })
        .def("features", features_of)
        .def("graph", graph_of)
        .def("candidate", candidate_of)
        .def("depth", asking(&NodeView::depth))
        .def("bound", asking(&NodeView::bound))
        .def("id", asking(&NodeView::id))
        .def("parent_id", asking(&NodeView::parent_id))
        .def("relaxation", asking(&NodeView::relaxation))
        .def("incumbent", asking(&NodeView::incumbent))
        .def("gap", asking(&NodeView::gap))
        .def("headway",
             [](const TreeNode& node) {
                 const Headway headway = node.get().headway();
                 return py::make_tuple(headway.nodes, headway.ticks, headway.bound, headway.own_ticks);
             })
        .def("best_plan",
             [](const TreeNode& node) { return plan_text(node.get().best_plan(), node.get().incumbent()); })
        .def("strong_scores",
             [](const TreeNode& node, int pivots) {
                 const auto scores = [&view = node.get(), pivots] {
                     const WithoutGil released;
                     return view.strong_scores(pivots);
                 };
                 return bytes_of(scores());
             })
        .def("probe",
             [](const TreeNode& node, std::size_t index, int pivots) {
                 const Gains gains = node.get().probe(candidate_at(node, index), pivots);
                 return std::pair(gains.down, gains.up);
             })
        .def("record", [](const TreeNode& node, const std::string& name,
                          const std::vector<double>& values) { node.get().record(name, values); })
        .def("count", [](const TreeNode& node, const std::string& name, std::int64_t amount) {
            node.get().count(name, amount);
        });
}

}  // namespace muster::python
