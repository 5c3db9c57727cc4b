#include "muster/bench/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iomanip>
#include <set>
#include <sstream>

#include "muster/bench/peers.hpp"
#include "muster/plan/delay.hpp"
#include "muster/solver/values.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

using Values = std::vector<std::string>;

constexpr std::int64_t max_seeds = 10'000, max_seed = 1'000'000'000, max_processes = 1024;
constexpr double least_seconds = 1e-3, most_seconds = 1e7;

[[noreturn]] void fail(const Given& given, const std::string& cause) { throw InputError(given.place + ": " + cause); }

const std::string& only(const Given& given) {
    if (given.values.size() != 1) fail(given, "takes one value");
    return given.values.front();
}

Values split_at_commas(const Given& given) {
    Values parts;
    for (const std::string& value : given.values) {
        std::istringstream text(value);
        for (std::string part; std::getline(text, part, ',');) parts.emplace_back(trim(part));
    }
    return parts;
}

void require_distinct(const Given& given, const Values& values) {
    if (values.empty()) fail(given, "needs at least one value");
    std::set<std::string> seen;
    for (const std::string& value : values) {
        if (!seen.insert(value).second) fail(given, in_quotes(value) + " is given twice");
    }
}

Values chosen(const Given& given, const Values& choices) {
    Values words = split_at_commas(given);
    for (std::string& word : words) word = read_choice(given.place, word, choices);
    require_distinct(given, words);
    return words;
}

CampaignSetting number(const char* name, double Campaign::*member, double least, double most, const char* help) {
    return {name, "X", help,
            [=](Campaign& campaign, const Given& given) {
                campaign.*member = read_number(given.place, only(given), least, most);
            },
            [=](const Campaign& campaign) { return Values{fmt::format("{}", campaign.*member)}; }};
}

CampaignSetting count(const char* name, std::int64_t Campaign::*member, const char* help) {
    return {name, "N", help,
            [=](Campaign& campaign, const Given& given) {
                campaign.*member = read_whole(given.place, only(given), 1, max_processes);
            },
            [=](const Campaign& campaign) { return Values{std::to_string(campaign.*member)}; }};
}

CampaignSetting text(const char* name, std::string Campaign::*member, const char* value_name, const char* help) {
    return {name, value_name, help, [=](Campaign& campaign, const Given& given) { campaign.*member = only(given); },
            [=](const Campaign& campaign) { return Values{campaign.*member}; }};
}

CampaignSetting models(const char* name, Values Campaign::*member, const Values& choices) {
    return {name, "LIST", fmt::format("Models to solve each instance under: any of {}", joined(choices, ", ")),
            [=](Campaign& campaign, const Given& given) { campaign.*member = chosen(given, choices); },
            [=](const Campaign& campaign) { return campaign.*member; }};
}

void set_instances(Campaign& campaign, const Given& given) {
    require_distinct(given, given.values);
    campaign.instances = given.values;
}

void set_seeds(Campaign& campaign, const Given& given) {
    Values listed;
    campaign.seeds.clear();
    for (const std::string& part : split_at_commas(given)) {
        const std::size_t dash = part.find('-', 1);
        const auto first = read_whole(given.place, part.substr(0, dash), 0, max_seed);
        const auto last =
            dash == std::string::npos ? first : read_whole(given.place, part.substr(dash + 1), first, max_seed);
        for (std::int64_t seed = first; seed <= last; ++seed) {
            if (std::ssize(listed) == max_seeds) fail(given, fmt::format("takes at most {} seeds", max_seeds));
            campaign.seeds.push_back(seed);
            listed.push_back(std::to_string(seed));
        }
    }
    require_distinct(given, listed);
}

Values get_seeds(const Campaign& campaign) {
    Values seeds;
    for (const std::int64_t seed : campaign.seeds) seeds.push_back(std::to_string(seed));
    return seeds;
}

/// A rule's name may hold `=` too, so the flags begin at the first `=` that a dash, or nothing, follows.
Configuration parse_configuration(const std::string& value) {
    for (std::size_t at = value.find('='); at != std::string::npos; at = value.find('=', at + 1)) {
        const std::string flags(trim(std::string_view(value).substr(at + 1)));
        if (flags.empty() || flags.starts_with("--")) return {std::string(trim(value.substr(0, at))), flags};
    }
    return {std::string(trim(value)), ""};
}

void set_configurations(Campaign& campaign, const Given& given) {
    Values names;
    campaign.configurations.clear();
    if (given.values.empty() || given.values == Values{""}) return;
    for (const std::string& value : given.values) {
        const auto& [name, flags] = campaign.configurations.emplace_back(parse_configuration(value));
        const bool stray_equals = name == trim(value) && name.find('=') != std::string::npos;
        if (name.empty() || name.starts_with('-') || name.find(" -") != std::string::npos || stray_equals) {
            fail(given, in_quotes(value) + " is not NAME=FLAGS, as in deep=--node-selection depth-first");
        }
        names.push_back(name);
    }
    require_distinct(given, names);
}

Values get_configurations(const Campaign& campaign) {
    Values values;
    for (const auto& [name, flags] : campaign.configurations) values.push_back(fmt::format("{}={}", name, flags));
    return values;
}

void set_rules(Campaign& campaign, const Given& given) {
    Values rules;
    for (const std::string& part : split_at_commas(given)) {
        const bool is_parameter = part.find('=') < part.find(':') && !rules.empty();
        if (is_parameter) {
            rules.back() += ':' + part;
        } else {
            rules.push_back(part);
        }
    }
    require_distinct(given, rules);
    campaign.configurations.clear();
    for (const std::string& rule : rules) campaign.configurations.push_back({rule, "--branching " + rule});
}

void set_entrants(Campaign& campaign, const Given& given) {
    Values names;
    campaign.entrants.clear();
    for (const std::string& value : given.values) {
        try {
            names.push_back(campaign.entrants.emplace_back(parse_entrant(value)).name);
        } catch (const InputError& error) {
            fail(given, error.what());
        }
    }
    if (!names.empty()) require_distinct(given, names);
}

Values get_entrants(const Campaign& campaign) {
    Values values;
    for (const auto& [name, command] : campaign.entrants) values.push_back(fmt::format("{}={}", name, command));
    return values;
}

void set_baseline(Campaign& campaign, const Given& given) {
    const bool is_entrant = std::ranges::count(campaign.entrants, only(given), &Entrant::name) > 0;
    campaign.leading_entrant = is_entrant ? only(given) : "";
    if (is_entrant || only(given).empty()) return;
    auto& all = campaign.configurations;
    const auto baseline = std::ranges::find(all, only(given), &Configuration::name);
    if (baseline == all.end()) fail(given, "there is no configuration " + in_quotes(only(given)));
    std::rotate(all.begin(), baseline, baseline + 1);
}

void set_peers(Campaign& campaign, const Given& given) {
    campaign.peers = given.values.empty() ? Values{} : chosen(given, peer_names());
}

void set_objective(Campaign& campaign, const Given& given) {
    campaign.objective = read_choice(given.place, only(given), {objective_keywords.begin(), objective_keywords.end()});
}

void set_paper_tables(Campaign& campaign, const Given& given) {
    campaign.paper_tables = read_choice(given.place, only(given), {"true", "false"}) == "true";
}

}  // namespace

std::vector<CampaignSetting> campaign_settings() {
    return {
        {"instances", "INSTANCE", "Instances, MPS files, folders of them, or shipped names such as paper and p07",
         set_instances, [](const Campaign& campaign) { return campaign.instances; }},
        models("fleet", &Campaign::fleet, {"limited", "unlimited"}),
        models("sharing", &Campaign::sharing, {"instance", "all"}),
        models("vehicles", &Campaign::vehicles, {"fractional", "whole", "packed"}),
        {"objective", "NAME", "What every run minimises: cost, tardiness or lateness", set_objective,
         [](const Campaign& campaign) { return Values{campaign.objective}; }},
        {"config", "NAME=FLAGS", "A configuration: a name and flags of `muster solve`. Repeat it for each; '' for none",
         set_configurations, get_configurations},
        {"rules", "LIST", "Branching rules, one configuration each, in place of --config", set_rules, {}},
        {"solver", "NAME=COMMAND",
         "An entrant: a command that reads {instance} and writes {plan}, or a MIP solver that reads {model} and writes "
         "{solution}. It is also told {time_limit}, {seed} and {threads}. Repeat it for each",
         set_entrants, get_entrants},
        {"baseline", "NAME", "The configuration or entrant that ratios refer to (default: the first)", set_baseline,
         [](const Campaign& campaign) { return Values{campaign.leading_entrant}; }},
        text("flags", &Campaign::flags, "FLAGS", "Flags of `muster solve` for every configuration"),
        {"seeds", "LIST", "Seeds, as 0,1,2 or 0-2", set_seeds, get_seeds},
        number("time-limit", &Campaign::time_limit, least_seconds, most_seconds, "Seconds for each run"),
        number("gap", &Campaign::gap, 0.0, 1.0, "The relative gap at which a run is done"),
        number("absolute-gap", &Campaign::absolute_gap, 0.0, 1e300,
               "The difference of cost and bound at which a run is done too"),
        number("work-limit", &Campaign::work_limit, 0.0, 1e12,
               "Millions of ticks for each run, which unlike seconds repeat; 0 for no limit"),
        number("memory-limit", &Campaign::memory_limit, 0.0, 1e9, "Megabytes for each run; 0 for no limit"),
        count("threads", &Campaign::threads, "Threads for each run"),
        count("jobs", &Campaign::jobs, "Runs at a time"),
        {"peers", "LIST",
         "Other solvers to run on the exported DPM: cbc, highs, scip; or on the compact model: cbc-compact, and so on",
         set_peers, [](const Campaign& campaign) { return campaign.peers; }},
        number("peer-cap", &Campaign::peer_cap, 0.0, 1e9, "A peer's time limit, as a multiple of the baseline's time"),
        number("peer-floor", &Campaign::peer_floor, least_seconds, most_seconds, "The fewest seconds a peer gets"),
        number("peer-ceiling", &Campaign::peer_ceiling, least_seconds, most_seconds, "The most seconds a peer gets"),
        text("solu", &Campaign::solu, "FILE",
             "Known values and bounds that no run may contradict; `hard` and `large` name the shipped ones"),
        number("time-shift", &Campaign::time_shift, 1e-6, most_seconds, "The shift of mean times, in seconds"),
        number("node-shift", &Campaign::node_shift, 1.0, 1e9, "The shift of mean counts of nodes, pivots and probes"),
        {"paper-tables", "true|false", "Print the paper's Tables 4 to 6 beside the runs", set_paper_tables,
         [](const Campaign& campaign) { return Values{campaign.paper_tables ? "true" : "false"}; }},
    };
}

std::vector<std::string> split_words(const std::string& text) {
    std::istringstream stream(text);
    std::vector<std::string> words;
    for (std::string word; stream >> std::ws && !stream.eof();) {
        if (!(stream >> std::quoted(word))) throw InputError("a quote is not closed in " + in_quotes(text));
        words.push_back(word);
    }
    return words;
}

}  // namespace muster::bench
