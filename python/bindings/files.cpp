#include <pybind11/stl.h>

#include "muster/app/commands.hpp"
#include "muster/bench/report.hpp"
#include "muster/bench/tasks.hpp"
#include "muster/engine/rules/fitted_model.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/instances/shipped.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/comparison.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/summary.hpp"
#include "muster/report/plan_report.hpp"
#include "muster/report/plan_workbook.hpp"
#include "muster/support/files.hpp"
#include "threads.hpp"

namespace muster::python {
namespace {

/// Calls a function of a plan and its problem.
template <class Function>
auto on_plan(Function function) {
    return [function](const std::string& instance, const std::string& plan_text) {
        std::invoke_result_t<Function, Problem, Plan> result;
        run_interruptibly([&](std::atomic<bool>& /*interrupt*/) {
            const Plan plan = parse_plan(plan_text, "plan");
            result = function(expand(parse_instance(instance), plan.options.variant), plan);
        });
        return result;
    };
}

std::vector<std::string> violations(const Problem& problem, const Plan& plan) {
    std::vector<std::string> lines;
    for (const Violation& violation : check(problem, plan).violations) lines.push_back(describe(violation));
    return lines;
}

std::filesystem::path shipped_beside(const std::string& program) {
    Application application;
    application.program = program;
    return application.data_directory();
}

/// The file or folder that the program takes this name for, if it is a shipped instance's or set's.
std::optional<std::string> shipped_path(const std::string& program, const std::string& name) {
    return is_bare_name(name) ? find_shipped(shipped_beside(program), name) : std::nullopt;
}

/// The instances that `muster bench` takes these names for.
std::vector<std::string> campaign_files(const std::string& program, const std::vector<std::string>& names) {
    bench::Campaign campaign;
    campaign.instances = names;
    return bench::resolve_paths(campaign, [&] { return shipped_beside(program); }).instances;
}

}  // namespace

void bind_files(py::module_& module) {
    module.def("shipped_path", shipped_path);
    module.def("campaign_files", campaign_files);
    module.def("read_instance", [](const std::string& path, const std::string& encoding, const py::object& warn) {
        return to_json(read_instance(path, {encoding, [&](const std::string& warning) { call(warn, warning); }}));
    });
    module.def("parse_instance", [](const std::string& text) { return to_json(parse_instance(text)); });
    module.def("write_instance",
               [](const std::string& path, const std::string& text) { write_instance(path, parse_instance(text)); });
    module.def("read_plan", [](const std::string& path) { return format_plan(read_plan(path)); });
    module.def("write_plan",
               [](const std::string& path, const std::string& text) { write_plan(path, parse_plan(text, "plan")); });
    module.def("write_file", [](const std::string& path, const std::string& text) { write_file(path, text); });
    module.def("write_model", [](const std::string& path, const std::string& text) {
        rules::parse_fitted_model(text, path);
        write_file(path, text);
    });
    module.def("compare", [](const std::string& first, const std::string& second) {
        return compare_plans(parse_plan(first, "first plan"), parse_plan(second, "second plan"));
    });
    module.def("report_campaign", [](const std::string& results, const std::string& page) {
        return write_bench_report(results, page).string();
    });
    module.def("maximises", [](const std::string& path) { return read_mps(path).maximise; });
    module.def("check", on_plan(violations));
    module.def("write_workbook", [](const std::string& path, const std::string& instance, const std::string& plan) {
        write_file(path, on_plan(plan_workbook)(instance, plan));
    });
    module.def("summarise", on_plan([](const Problem& problem, const Plan& plan) { return summarise(problem, plan); }));
    module.def("report",
               on_plan([](const Problem& problem, const Plan& plan) { return render_report(problem, plan); }));
}

}  // namespace muster::python
