#include <fmt/format.h>

#include <cctype>

#include "muster/app/commands.hpp"
#include "muster/lp/legs/techniques.hpp"
#include "muster/solver/tuning.hpp"

namespace muster {
namespace {

void print_entry(std::string_view name, std::string help, std::string_view default_name) {
    if (!help.empty()) help[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(help[0])));
    fmt::print("  {:<22}{}{}\n", name, help, name == default_name ? " (default)" : "");
}

template <class Entry>
void print_section(std::string_view title, const std::vector<Entry>& entries, std::string_view default_name = {}) {
    fmt::print("{}\n", title);
    for (const Entry& entry : entries) print_entry(entry.name, entry.help, default_name);
}

void print_rules(const RuleRegistry& registry) {
    fmt::print("Branching rules (--branching NAME or NAME:PARAMETER=VALUE)\n");
    for (const RuleEntry& rule : registry.rules()) {
        print_entry(rule.name, rule.help, default_rule);
        for (const RuleParameter& parameter : rule.parameters) {
            fmt::print("    {:<22}{}\n", fmt::format("{}={}", parameter.name, parameter.default_value), parameter.help);
        }
        for (const TextParameter& parameter : rule.text_parameters)
            fmt::print("    {:<22}{}\n", parameter.name + "=" + parameter.default_value, parameter.help);
    }
}

void print_tuning_values() {
    fmt::print(
        "\nTuning values (--set NAME=VALUE). These are no part of the promise: a release may change any of them\n");
    for (const TuningValue& value : tuning_values()) {
        fmt::print("  {:<42} {} ({} to {})\n", fmt::format("{}={}", value.name, value.usual), value.help, value.least,
                   value.most);
    }
}

int list(const Application& application) {
    const SolveOptions defaults;
    print_rules(application.rules);
    print_section("\nNode selections (--node-selection NAME)", application.rules.selections(), defaults.node_selection);
    if (!application.rules.heuristics().empty())
        print_section("\nPrimal heuristics (--heuristics NAME)", application.rules.heuristics());
    print_section("\nMethods (--method NAME)", methods(), defaults.method);
    print_section("\nTechniques of the default method (--disable NAME)", technique_switches());
    fmt::print("\nWith any rule\n");
    for (const OptionRecord& option : option_table()) {
        if (option.name == "pure-probing" || option.name == "cutoff") {
            print_entry(fmt::format("--{} {}", option.name, option.value_name), option.help, {});
        }
    }
    print_entry("--start PLAN", "Begin with this plan as the incumbent", {});
    print_tuning_values();
    return exit_ran;
}

}  // namespace

Command list_command(const Application& application) {
    return {"list",
            "List the branching rules, node selections, methods, techniques and tuning values",
            {"muster list"},
            {},
            [&application] { return list(application); }};
}

}  // namespace muster
