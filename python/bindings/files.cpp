#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include "bindings.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/summary.hpp"
#include "muster/report/plan_report.hpp"

namespace muster::python {
namespace {

/// Calls a function of a plan and its problem.
template <class Function>
auto on_plan(Function function) {
    return [function](const std::string& instance, const std::string& plan_text) {
        const py::gil_scoped_release released;
        const Plan plan = parse_plan(plan_text, "plan");
        return function(expand(parse_instance(instance), plan.options.variant), plan);
    };
}

std::vector<std::string> violations(const Problem& problem, const Plan& plan) {
    std::vector<std::string> lines;
    for (const Violation& violation : check(problem, plan).violations) lines.push_back(describe(violation));
    return lines;
}

}  // namespace

void bind_files(py::module_& module) {
    module.def("read_instance", [](const std::string& path, const std::string& encoding,
                                   const std::function<void(const std::string&)>& warn) {
        return to_json(read_instance(path, {encoding, warn}));
    });
    module.def("parse_instance", [](const std::string& text) { return to_json(parse_instance(text)); });
    module.def("write_instance",
               [](const std::string& path, const std::string& text) { write_instance(path, parse_instance(text)); });
    module.def("read_plan", [](const std::string& path) { return format_plan(read_plan(path)); });
    module.def("write_plan",
               [](const std::string& path, const std::string& text) { write_plan(path, parse_plan(text, "plan")); });
    module.def("check", on_plan(violations));
    module.def("summarise", on_plan([](const Problem& problem, const Plan& plan) { return summarise(problem, plan); }));
    module.def("report",
               on_plan([](const Problem& problem, const Plan& plan) { return render_report(problem, plan); }));
}

}  // namespace muster::python
