#include "muster/bench/tasks.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <array>
#include <map>

#include "muster/instances/instance_file.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/options.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// The flags of `muster solve` that concern files, and so are not in the table of options.
constexpr std::array<std::string_view, 5> file_flags{"start", "repair", "trace", "vbc", "encoding"};
constexpr std::array<std::string_view, 3> rule_flags{"branching", "node-selection", "heuristics"};

std::vector<Variant> variants_of(const Campaign& campaign) {
    std::vector<Variant> variants;
    for (const std::string& vehicles : campaign.vehicles) {
        for (const std::string& sharing : campaign.sharing) {
            for (const std::string& fleet : campaign.fleet) {
                variants.push_back(
                    {fleet == "unlimited", sharing == "all", vehicles != "fractional", vehicles == "packed"});
            }
        }
    }
    return variants;
}

/// A task for each case, with nothing else filled in.
std::vector<Task> list_cases(const Campaign& campaign) {
    std::vector<Task> cases;
    std::map<std::string, std::string> files;
    for (const std::string& file : campaign.instances) {
        if (is_mps_name(file) && (!campaign.peers.empty() || !campaign.entrants.empty())) {
            throw InputError(file +
                             ": peers and entrants run on deployment instances only, whose plans can be checked");
        }
        for (const Variant& variant : is_mps_name(file) ? std::vector<Variant>(1) : variants_of(campaign)) {
            Task& task = cases.emplace_back();
            task.file = file;
            task.file_argument = portable_path(campaign, file, fs::current_path());
            task.id = {instance_name(file), variant, "", 0, campaign.objective};
            if (const auto [other, fresh] = files.emplace(task.id.case_name(), file); !fresh) {
                throw InputError(fmt::format("{} and {} would both be called {}", other->second, file, other->first));
            }
        }
    }
    return cases;
}

void replace_all(std::string& text, std::string_view pattern, const std::string& by) {
    for (std::size_t at = 0; (at = text.find(pattern, at)) != std::string::npos; at += by.size()) {
        text.replace(at, pattern.size(), by);
    }
}

void refuse_if_reserved(const std::string& name) {
    if (name == "fleet" || name == "sharing" || name == "vehicles") {
        throw InputError(
            fmt::format("--{} changes the model, and only runs of one model can be compared; "
                        "give it to the campaign instead",
                        name));
    }
    if (name == "seed") throw InputError("give --seeds to the campaign instead of --seed");
    if (name == "out" || name == "json") throw InputError("--" + name + " is not needed: every plan is kept in plans/");
}

/// What `muster solve` will make of these flags. Without `rules`, the flags that name rules are passed over.
SolveOptions interpret(const Words& words, const RuleRegistry* rules, const std::vector<OptionRecord>& table,
                       std::map<std::string, std::string>& others) {
    SolveOptions options;
    if (rules != nullptr) options.rules = *rules;
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (!word->starts_with("--")) throw InputError("expected a flag, but found " + in_quotes(*word));
        const std::size_t equals = word->find('=');
        const std::string name = word->substr(0, equals).substr(2);
        refuse_if_reserved(name);
        const auto option = std::ranges::find(table, name, &OptionRecord::name);
        const bool outside_table = name == "quiet" || std::ranges::count(file_flags, name) > 0;
        const bool takes_value = option != table.end() ? !option->value_name.empty() : outside_table && name != "quiet";
        std::string value = equals == std::string::npos ? "true" : word->substr(equals + 1);
        if (takes_value && equals == std::string::npos) {
            if (++word == words.end()) throw InputError("--" + name + " needs a value");
            value = *word;
        }
        if (outside_table) {
            others[name] = value;
        } else if (rules != nullptr || std::ranges::count(rule_flags, name) == 0) {
            set_option(options, name, value);
        }
    }
    return options;
}

/// A repair would keep its old plan's model, but a run must have the campaign's. Gives the flags that see to that.
Words against_model_of_repair(const Task& task) {
    const auto file = task.file_flags.find("repair");
    if (file == task.file_flags.end()) return {};
    Variant old;
    try {
        old = read_plan(file->second).options.variant;
    } catch (const InputError&) {
        return {};  // The run will say so.
    }
    const Variant& wanted = task.id.variant;
    Words words;
    if (old.unlimited_fleet && !wanted.unlimited_fleet) words.insert(words.end(), {"--fleet", "limited"});
    if (old.share_all && !wanted.share_all) words.insert(words.end(), {"--sharing", "instance"});
    if (old.whole_vehicles && !wanted.whole_vehicles) words.insert(words.end(), {"--vehicles", "fractional"});
    return words;
}

Task own_task(Task task, const Campaign& campaign, const Configuration& configuration, const RuleRegistry* rules,
              const std::vector<OptionRecord>& table) {
    task.id.configuration = configuration.name;
    std::string limits =
        fmt::format("--time-limit {} --gap {} --threads {}", campaign.time_limit, campaign.gap, campaign.threads);
    if (campaign.work_limit > 0) limits += fmt::format(" --work-limit {}", campaign.work_limit);
    if (campaign.absolute_gap > 0) limits += fmt::format(" --absolute-gap {}", campaign.absolute_gap);
    if (campaign.memory_limit > 0) limits += fmt::format(" --memory-limit {}", campaign.memory_limit);
    if (campaign.objective != "cost") limits += " --objective " + campaign.objective;
    Words words = split_words(fmt::format("{} {} {}", limits, campaign.flags, configuration.flags));
    for (std::string& word : words) {
        replace_all(word, "{case}", file_name_part(task.id.case_name()));
        replace_all(word, "{run}", task.id.name());
    }
    try {
        SolveOptions options = interpret(words, rules, table, task.file_flags);
        options.chosen_model = {"fleet", "sharing", "vehicles"};
        task.options = std::make_shared<const SolveOptions>(options);
        task.time_limit = options.time_limit.value_or(campaign.time_limit);
        task.id.objective = options.objective;
        task.gap = options.gap;
        task.threads = options.threads;
    } catch (const InputError& error) {
        throw InputError(fmt::format("configuration {}: {}", in_quotes(configuration.name), error.what()));
    }
    task.stamp.arguments = variant_arguments(task.id.variant);
    std::ranges::copy(against_model_of_repair(task), std::back_inserter(task.stamp.arguments));
    task.stamp.arguments.insert(task.stamp.arguments.end(), words.begin(), words.end());
    task.stamp.arguments.insert(task.stamp.arguments.end(), {"--seed", std::to_string(task.id.seed)});
    return task;
}

void require_cost_objective(const Task& task, const std::string& solver) {
    if (task.id.objective == "cost") return;
    throw InputError(fmt::format("{} solves the exported model, which cannot state --objective {}", in_quotes(solver),
                                 task.id.objective));
}

/// An entrant runs on the terms that all configurations share.
Task entrant_task(Task task, const Entrant& entrant) {
    if (entrant.takes_model()) require_cost_objective(task, entrant.name);
    task.entrant = entrant;
    task.stamp.arguments =
        split_words(fmt::format("--time-limit {} --gap {} --threads {}", task.time_limit, task.gap, task.threads));
    if (const auto limit = task.options->memory_limit)
        task.stamp.arguments.insert(task.stamp.arguments.end(), {"--memory-limit", fmt::format("{}", *limit)});
    task.stamp.arguments.insert(task.stamp.arguments.end(), {"--solver", entrant.command});
    return task;
}

/// A peer runs on the same terms as the baseline.
Task peer_task(Task baseline, const Campaign& campaign, const std::string& peer) {
    require_cost_objective(baseline, peer);
    baseline.entrant.reset();
    baseline.peer = true;
    baseline.id.configuration = peer;
    baseline.stamp.arguments =
        split_words(fmt::format("--gap {} --threads {} --peer-cap {} --peer-floor {} --peer-ceiling {}", baseline.gap,
                                baseline.threads, campaign.peer_cap, campaign.peer_floor, campaign.peer_ceiling));
    return baseline;
}

/// Whether the objective is maximised.
bool read_sense(const Task& task) {
    if (is_mps_name(task.file)) return read_mps(task.file).maximise;
    static_cast<void>(task.instance());
    return false;
}

void require_contestants(const Campaign& campaign) {
    if (campaign.configurations.empty() && campaign.entrants.empty())
        throw InputError("there is no configuration and no entrant to run");
    std::map<std::string, const char*> kinds;
    const auto add = [&](const std::string& name, const char* kind) {
        if (const auto [other, fresh] = kinds.emplace(name, kind); !fresh)
            throw InputError(fmt::format("{} names both {} and {}", in_quotes(name), kind, other->second));
    };
    for (const Configuration& configuration : campaign.configurations) add(configuration.name, "a configuration");
    for (const Entrant& entrant : campaign.entrants) add(entrant.name, "an entrant");
    for (const std::string& peer : campaign.peers) add(peer, "a peer");
}

std::vector<Task> tasks_with(const Campaign& campaign, const RuleRegistry* rules) {
    require_contestants(campaign);
    const std::vector<OptionRecord> table = option_table();
    const std::vector<Task> cases = list_cases(campaign);
    std::vector<Task> tasks;
    std::size_t groups = 0;
    for (const std::int64_t seed : campaign.seeds) {
        for (Task task : cases) {
            task.id.seed = seed;
            task.group = groups++;
            const std::size_t baseline = tasks.size();
            for (const Configuration& configuration : campaign.configurations) {
                tasks.push_back(own_task(task, campaign, configuration, rules, table));
            }
            for (const Entrant& entrant : campaign.entrants) {
                const bool leads = entrant.name == campaign.leading_entrant;
                tasks.insert(leads ? tasks.begin() + static_cast<std::ptrdiff_t>(baseline) : tasks.end(),
                             entrant_task(own_task(task, campaign, {entrant.name, ""}, rules, table), entrant));
            }
            for (const std::string& peer : campaign.peers) tasks.push_back(peer_task(tasks[baseline], campaign, peer));
        }
    }
    std::stable_partition(tasks.begin(), tasks.end(), [](const Task& task) { return !task.peer; });
    return tasks;
}

}  // namespace

Record Task::blank_record() const {
    Record record;
    record.id = id;
    record.stamp = stamp;
    record.peer = peer;
    record.maximise = maximise;
    record.time_limit = time_limit;
    record.result.options.variant = id.variant;
    if (id.objective != "cost") record.result.options.settings["objective"] = id.objective;
    if (entrant) record.entrant = entrant->takes_model() ? EntrantKind::model : EntrantKind::plan;
    return record;
}

Instance Task::instance() const {
    const auto encoding = file_flags.find("encoding");
    return read_instance(file, {.code_page = encoding == file_flags.end() ? "" : encoding->second});
}

std::vector<Task> list_tasks(const Campaign& campaign, const RuleRegistry& rules) {
    return tasks_with(campaign, &rules);
}

std::vector<Task> list_recorded_tasks(const Campaign& campaign) { return tasks_with(campaign, nullptr); }

void inspect_instances(std::vector<Task>& tasks) {
    std::map<fs::path, std::pair<bool, std::string>> seen;
    for (Task& task : tasks) {
        if (!seen.contains(task.file)) seen[task.file] = {read_sense(task), digest(task.file)};
        std::tie(task.maximise, task.stamp.instance_digest) = seen[task.file];
    }
    ::malloc_trim(0);  // What this process holds when it forks counts towards each run's peak memory.
}

Words variant_arguments(const Variant& variant) {
    Words words;
    if (variant.unlimited_fleet) words.insert(words.end(), {"--fleet", "unlimited"});
    if (variant.share_all) words.insert(words.end(), {"--sharing", "all"});
    if (variant.whole_vehicles) words.insert(words.end(), {"--vehicles", vehicles_keyword(variant)});
    return words;
}

}  // namespace muster::bench
