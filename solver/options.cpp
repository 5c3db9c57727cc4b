#include "muster/solver/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "muster/lp/legs/techniques.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/past.hpp"
#include "muster/solver/tuning.hpp"
#include "muster/solver/values.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using Value = std::optional<Plan::Setting>;

constexpr std::int64_t most_threads = 1024;
constexpr std::int64_t largest_whole = std::numeric_limits<std::int64_t>::max();

template <class Entry>
std::vector<std::string> names_of(const std::vector<Entry>& entries) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const Entry& entry : entries) names.push_back(entry.name);
    return names;
}

template <class Member>
auto getter(Member SolveOptions::*member) {
    return [member](const SolveOptions& options) -> Value { return options.*member; };
}

OptionRecord variant_option(const std::string& name, bool Variant::*member, const std::string& off,
                            const std::string& on, std::string help) {
    return {name, off + "|" + on, std::move(help),
            [=](SolveOptions& options, const std::string& text) {
                options.variant.*member = read_choice("--" + name, text, {off, on}) == on;
                options.chosen_model.insert(name);
            },
            [=](const SolveOptions& options) -> Value { return options.variant.*member ? on : off; }};
}

OptionRecord choice_option(const std::string& name, std::string SolveOptions::*member,
                           const std::vector<std::string>& choices, const std::string& help) {
    return {name, "NAME", fmt::format("{}: {}", help, joined(choices, ", ")),
            [=](SolveOptions& options, const std::string& text) {
                options.*member = read_choice("--" + name, text, choices);
            },
            getter(member)};
}

OptionRecord switch_option(const std::string& name, bool SolveOptions::*member, std::string help) {
    return {name, "", std::move(help),
            [=](SolveOptions& options, const std::string& text) {
                options.*member = read_choice("--" + name, text, {"true", "false"}) == "true";
            },
            getter(member)};
}

template <class Member>
OptionRecord whole_option(const std::string& name, Member SolveOptions::*member, std::int64_t most, std::string help) {
    return {name, "N", std::move(help),
            [=](SolveOptions& options, const std::string& text) {
                options.*member = read_whole("--" + name, text, 0, most);
            },
            getter(member)};
}

struct Range {
    double least = 0, most = infinity;
};

template <class Member>
OptionRecord number_option(const std::string& name, std::string value_name, Member SolveOptions::*member, Range range,
                           std::string help) {
    return {name, std::move(value_name), std::move(help),
            [=](SolveOptions& options, const std::string& text) {
                options.*member = read_number("--" + name, text, range.least, range.most);
            },
            getter(member)};
}

void set_vehicles(SolveOptions& options, const std::string& text) {
    const std::string choice = read_choice("--vehicles", text, {"fractional", "whole", "packed"});
    options.variant.whole_vehicles = choice != "fractional";
    options.variant.packed_vehicles = choice == "packed";
    options.chosen_model.insert("vehicles");
}

void set_branching(SolveOptions& options, const std::string& text) {
    read_choice("--branching", text.substr(0, text.find(':')), names_of(options.rules.rules()));
    try {
        static_cast<void>(options.rules.make(text));
    } catch (const InputError& error) {
        throw InputError(fmt::format("--branching: {}", error.what()));
    }
    options.branching = text;
}

void set_node_selection(SolveOptions& options, const std::string& text) {
    options.node_selection = read_choice("--node-selection", text, names_of(options.rules.selections()));
}

std::vector<std::string> between_commas(const std::string& text) {
    std::vector<std::string> words;
    for (std::size_t start = 0; start <= text.size(); start += words.back().size() + 1)
        words.push_back(text.substr(start, text.find(',', start) - start));
    return words;
}

void change_tuning(SolveOptions& options, const std::string& text) {
    for (const std::string& word : between_commas(text)) {
        const auto [name, value] = read_tuning_change(word);
        options.tuning[name] = value;
    }
}

Value tuning_changes(const SolveOptions& options) {
    std::vector<std::string> words;
    words.reserve(options.tuning.size());
    for (const auto& [name, value] : options.tuning) words.push_back(fmt::format("{}={}", name, value));
    return words.empty() ? Value() : joined(words, ",");
}

/// Its values add up when it is repeated.
OptionRecord list_option(const std::string& name, std::vector<std::string> SolveOptions::*member,
                         std::vector<std::string> (*choices)(const SolveOptions&), std::string help) {
    const auto add = [=](SolveOptions& options, const std::string& text) {
        if (choices(options).empty()) throw InputError(fmt::format("--{}: this program has none", name));
        for (const std::string& word : between_commas(text)) {
            const std::string choice = read_choice("--" + name, word, choices(options));
            if (std::ranges::count(options.*member, choice) == 0) (options.*member).push_back(choice);
        }
    };
    const auto get = [=](const SolveOptions& options) {
        return (options.*member).empty() ? Value() : joined(options.*member, ",");
    };
    return {name, "NAME[,NAME]", std::move(help), add, get};
}

}  // namespace

std::vector<MethodEntry> methods() {
    return {{"search", "Branch and bound on the leg relaxation, with heuristics and DPM-REL beside it"},
            {"rel-res", "The paper's scheme: DPM-REL for a bound, DPM-RES for a plan, then the DPM from both"},
            {"dpm", "Branch and bound on the time-expanded model"},
            {"heuristic", "The heuristics of the default method alone, with the grid's bound"}};
}

std::vector<OptionRecord> option_table() {
    constexpr double most_work = 1e12;
    constexpr double most_megabytes = 1e9;  // Still fits in 64 bits as bytes.
    return {
        variant_option("fleet", &Variant::unlimited_fleet, "limited", "unlimited",
                       "`unlimited` ignores every asset's count"),
        variant_option("sharing", &Variant::share_all, "instance", "all",
                       "`all` lets components share every asset, as the paper prints the model"),
        {"vehicles", "fractional|whole|packed",
         "`whole` makes vehicle counts and item quantities integers; `packed` also puts each unit into one vehicle",
         set_vehicles, [](const SolveOptions& options) -> Value { return vehicles_keyword(options.variant); }},
        choice_option("objective", &SolveOptions::objective, {objective_keywords.begin(), objective_keywords.end()},
                      "What to minimise. The last two put the worst delay of any component before the cost"),
        choice_option("method", &SolveOptions::method, names_of(methods()), "How to solve"),
        choice_option("relaxation", &SolveOptions::relaxation, {"auto", "tours", "handovers", "grid"},
                      "How the default method bounds vehicles"),
        choice_option(
            "root", &SolveOptions::root, {"auto", "rel"},
            "Whether the default method runs DPM-REL and DPM-RES beside a long search, or before its own root"),
        {"branching", "RULE", "The branching rule, as NAME or NAME:PARAMETER=VALUE; see `muster list`", set_branching,
         getter(&SolveOptions::branching)},
        {"node-selection", "NAME", "The order of the tree's nodes: " + joined(names_of(node_selections()), ", "),
         set_node_selection, getter(&SolveOptions::node_selection)},
        list_option(
            "heuristics", &SolveOptions::heuristics,
            [](const SolveOptions& options) { return names_of(options.rules.heuristics()); },
            "Primal heuristics that a program has added, to run beside the default search"),
        {"hold", "ID[,ID]",
         "Components that keep the routes and times that they have in the plan of --repair or --start",
         [](SolveOptions& options, const std::string& text) { options.hold.push_back(text); },
         [](const SolveOptions& options) { return options.hold.empty() ? Value() : joined(options.hold, ","); }},
        {"now", "PERIOD|DATE",
         "With --repair: all that starts before this stays as it is, and the rest is planned anew",
         [](SolveOptions& options, const std::string& text) {
             static_cast<void>(read_now(text, Clock()));
             options.now = text;
         },
         [](const SolveOptions& options) { return options.now.empty() ? Value() : options.now; }},
        switch_option("pure-probing", &SolveOptions::pure_probing,
                      "Probes only inform the branching rule: they fix nothing and bound no child"),
        whole_option("threads", &SolveOptions::threads, most_threads,
                     "Threads to search with, 0 for one per core; the result does not depend on it"),
        whole_option("width", &SolveOptions::width, most_threads,
                     "Make work for this many threads from the start; with 0 the search widens as it goes"),
        whole_option("seed", &SolveOptions::seed, largest_whole, "Changes how ties are broken"),
        number_option("gap", "X", &SolveOptions::gap, {0, 1}, "Stop once (cost - bound) / cost is this small"),
        number_option("absolute-gap", "COST", &SolveOptions::absolute_gap, {},
                      "Also stop once cost - bound is this small"),
        number_option("time-limit", "SECONDS", &SolveOptions::time_limit, {}, "Stop after this much wall time"),
        whole_option("node-limit", &SolveOptions::node_limit, largest_whole, "Stop after this many tree nodes"),
        number_option("work-limit", "MILLION_TICKS", &SolveOptions::work_limit, {0, most_work},
                      "Stop after this much counted work, which unlike time repeats"),
        number_option("memory-limit", "MB", &SolveOptions::memory_limit, {1, most_megabytes},
                      "Stop when the process holds this many megabytes"),
        number_option("cutoff", "COST", &SolveOptions::cutoff, {-infinity, infinity},
                      "Look only for plans that are at least this good"),
        number_option("rel-share", "X", &SolveOptions::rel_share, {0, 1},
                      "The share of a long search's work that DPM-REL gets; 0 for none"),
        list_option(
            "disable", &SolveOptions::disabled, [](const SolveOptions&) { return names_of(technique_switches()); },
            "Turn off techniques of the default method; see `muster list`"),
        {"set", "NAME=VALUE", "Change a tuning value; see `muster list`. The names may change between releases",
         change_tuning, tuning_changes},
    };
}

void set_option(SolveOptions& options, std::string_view name, const std::string& text) {
    const std::vector<OptionRecord> table = option_table();
    const auto record = std::ranges::find(table, name, &OptionRecord::name);
    if (record == table.end()) {
        const std::vector<std::string> names = names_of(table);
        throw InputError(
            fmt::format("unknown option {}{}", in_quotes(name), suggestion(name, {names.begin(), names.end()})));
    }
    record->set(options, text);
}

void validate(const SolveOptions& options) {
    SolveOptions scratch;
    scratch.rules = options.rules;
    for (const OptionRecord& record : option_table()) {
        const Value value = record.get(options);
        if (!value) continue;
        record.set(scratch, setting_text(*value));
        // set() forgives the letter case of a keyword, but the solver takes the members as they stand.
        if (record.get(scratch) != value) {
            throw InputError(fmt::format("--{}: write {} as {}", record.name, in_quotes(setting_text(*value)),
                                         in_quotes(setting_text(*record.get(scratch)))));
        }
    }
}

std::string setting_text(const Plan::Setting& setting) {
    return std::visit([](const auto& value) { return fmt::format("{}", value); }, setting);
}

}  // namespace muster
