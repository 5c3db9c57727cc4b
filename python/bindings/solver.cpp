#include <pybind11/stl.h>

#include <algorithm>
#include <optional>

#include "muster/app/commands.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/solve.hpp"
#include "muster/solver/values.hpp"
#include "threads.hpp"

namespace muster::python {
namespace {

using Texts = std::map<std::string, std::string>;

/// A checkpoint does not change the result, so its options are not in the table.
void set_keyword(SolveOptions& options, const std::string& name, const std::string& text) {
    if (name == "checkpoint") {
        options.checkpoint = text;
    } else if (name == "checkpoint-every") {
        options.checkpoint_every = read_number("--" + name, text, 0, infinity);
    } else if (name == "resume") {
        options.resume = text;
    } else {
        set_option(options, name, text);
    }
}

/// `plans` and `listeners` are by the name of their option. A listener that returns true stops the solve, and so
/// does `cancelled`, which may be None.
py::tuple solve_from_python(const std::string& instance, bool is_mps, const Texts& settings, const Texts& plans,
                            const std::map<std::string, py::object>& listeners, const RuleRegistry& rules,
                            const py::object& cancelled) {
    SolveOptions options;
    options.rules = rules;
    for (const auto& [name, text] : settings) set_keyword(options, name, text);
    for (const auto& [name, member] :
         {std::pair("start", &SolveOptions::start), std::pair("repair", &SolveOptions::repair),
          std::pair("debug_plan", &SolveOptions::debug_plan)}) {
        if (plans.contains(name)) options.*member = parse_plan(plans.at(name), name);
    }
    Plan plan;
    run_interruptibly(
        [&](std::atomic<bool>& interrupt) {
            options.interrupt = &interrupt;
            const auto tell = [&](const char* name, std::string_view text) {
                const WithGil gil;
                if (call(listeners.at(name), text).cast<bool>()) interrupt = true;
            };
            for (const auto& entry : {std::pair("log", &SolveOptions::log), std::pair("trace", &SolveOptions::trace),
                                      std::pair("vbc", &SolveOptions::vbc)}) {
                if (listeners.contains(entry.first))
                    options.*entry.second = [&tell, entry](std::string_view text) { tell(entry.first, text); };
            }
            std::optional<double> best;
            options.on_update = [&](const Plan& update) {
                if (listeners.contains("on_plan") && std::exchange(best, update.objective) != update.objective)
                    tell("on_plan", format_plan(update));
            };
            plan = is_mps ? solve_mps(instance, options) : solve(parse_instance(instance), options);
        },
        [&] { return !cancelled.is_none() && call(cancelled).cast<bool>(); });
    if (listeners.contains("samples")) call(listeners.at("samples"), format_samples(plan));
    py::list samples;
    for (const Sample& sample : plan.samples) samples.append(py::make_tuple(sample.name, sample.node, sample.values));
    return py::make_tuple(format_plan(plan), samples);
}

/// `runs` is an EntrantRuns of the package.
bench::LocalEntrant entrant_of(const py::object& runs) {
    const Held held = hold(runs);
    const auto solve = [held](const std::string& instance, std::int64_t seed, double time_limit) {
        const WithGil gil;
        auto [answered, text] =
            call(held->attr("solve"), instance, seed, time_limit).cast<std::pair<bool, std::string>>();
        if (!answered) throw std::runtime_error(text);
        return text;
    };
    const auto fork = [held] {
        // The child keeps the GIL. Giving it up would end the last thread that its Python knows.
        static thread_local std::optional<WithGil> gil;
        gil.emplace();
        const int child = call(held->attr("fork")).cast<int>();
        if (child != 0) gil.reset();
        return child;
    };
    bench::LocalEntrant entrant{.solve = solve, .version = runs.attr("version").cast<std::string>()};
    if (runs.attr("isolated").cast<bool>()) entrant.fork = fork;
    return entrant;
}

int run_from_python(const std::string& program, const std::vector<std::string>& words, const RuleRegistry* own_rules,
                    const std::map<std::string, py::object>& own_entrants) {
    bench::LocalEntrants entrants;
    for (const auto& [name, runs] : own_entrants) entrants[name] = entrant_of(runs);
    int status = 0;
    run_interruptibly([&](std::atomic<bool>& interrupt) {
        const Application application{own_rules != nullptr ? *own_rules : standard_rules(),
                                      program,
                                      {},
                                      [&] { return &interrupt; },
                                      true,
                                      own_rules != nullptr,
                                      entrants};
        std::vector<const char*> argv(words.size() + 1, "muster");
        std::ranges::transform(words, argv.begin() + 1, &std::string::c_str);
        status = run_command(static_cast<int>(argv.size()), argv.data(), application);
    });
    return status;
}

}  // namespace

void bind_solver(py::module_& module) {
    module.def("solve", solve_from_python);
    module.def("run", run_from_python);
}

}  // namespace muster::python
