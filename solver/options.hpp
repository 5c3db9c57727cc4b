#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "muster/engine/registry.hpp"
#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

/// How to solve. option_table() explains each member down to `disabled`, and those after `debug_plan`.
struct SolveOptions {
    Variant variant;
    std::string method = "search";
    std::string branching{default_rule};
    std::string node_selection = "plunge";
    bool pure_probing = false;
    std::int64_t threads = 0;  ///< 0 for one per available core.
    std::int64_t seed = 0;
    double gap = 1e-4;
    std::optional<double> time_limit;  ///< Seconds.
    std::optional<std::int64_t> node_limit;
    std::optional<double> memory_limit;  ///< Megabytes of the whole process.
    std::optional<double> cutoff;
    double rel_share = 0.05;
    std::vector<std::string> disabled;

    RuleRegistry rules = standard_rules();  ///< Where `branching`, `node_selection` and `heuristics` are looked up.
    std::optional<Plan> start;              ///< A first incumbent. It is checked, and refused if it fails.
    const std::atomic<bool>* interrupt = nullptr;      ///< Ends the solve when it turns true.
    std::function<void(std::string_view)> log;         ///< Gets the log, a line at a time, without the newline.
    std::function<void(std::string_view)> trace, vbc;  ///< Get the main search's tree when it ends; see Trace.
    /// Gets the plan that would be returned if the solve were stopped now: at the start, and as it improves.
    std::function<void(const Plan&)> on_update;
    /// A plan that the solver does not use, but must never cut off. If it does, InternalError names the step.
    std::optional<Plan> debug_plan;
    std::optional<double> work_limit;  ///< Millions of ticks.
    std::string relaxation = "auto";
    std::string root = "auto";
    double absolute_gap = 0;
    std::vector<std::string> heuristics{};  ///< Of `rules`.
    /// A plan for an earlier form of the instance, which is changed as little as will make it fit.
    std::optional<Plan> repair{};
    std::vector<std::string>
        hold{};  ///< Components that keep the routes and times that they have in `repair` or `start`.
    /// Tuning values by name, as `--set` gives them. The names may change from one release to the next.
    std::map<std::string, double> tuning{};
    /// Which of `fleet`, `sharing` and `vehicles` were chosen, as set_option() notes. Where `variant` has the default
    /// and it was not chosen, a repair takes the model of its old plan.
    std::set<std::string> chosen_model{};
    std::string objective = "cost";
    std::string now{};  ///< A period or a date. What starts before it in `repair` stays, and nothing else does.
    std::string checkpoint{}, resume{};     ///< Files to which the search is saved, and from which it goes on.
    double checkpoint_every = 600;          ///< Seconds.
    std::atomic<bool>* save_now = nullptr;  ///< Has the checkpoint saved when it turns true, and is then reset.
    std::int64_t width = 0;                 ///< The threads for which the search makes work from its start.
};

struct MethodEntry {
    std::string name, help;
};

/// Every method under its name on the command line, the default first.
std::vector<MethodEntry> methods();

/// One option of a solve: `--NAME VALUE` on the command line, and a key (with `_` for `-`) in the plan file.
struct OptionRecord {
    std::string name;
    std::string value_name;  ///< Empty for a switch, which is set with the text `true` or `false`.
    std::string help;
    /// Throws an InputError that names the option and the fault. A branching rule is looked up in `options.rules`.
    std::function<void(SolveOptions& options, const std::string& text)> set;
    /// Empty where the option has no value.
    std::function<std::optional<Plan::Setting>(const SolveOptions& options)> get;
};

/// Every option that can change the result of a solve, in the order of the help page.
std::vector<OptionRecord> option_table();

/// Sets an option by its name, such as `time-limit`. Throws InputError, with a suggestion where there is one.
void set_option(SolveOptions& options, std::string_view name, const std::string& text);

/// Throws InputError unless every option holds a value that set_option() would take.
void validate(const SolveOptions& options);

/// A value as set_option() reads it.
std::string setting_text(const Plan::Setting& setting);

}  // namespace muster
