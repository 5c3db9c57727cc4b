#include "muster/bench/tasks.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <array>
#include <boost/crc.hpp>
#include <map>

#include "muster/bench/folder.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/shipped.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/options.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr std::size_t max_digest_bytes = std::size_t{4} << 30U;
/// The flags of `muster solve` that concern files, and so are not in the table of options.
constexpr std::array<std::string_view, 5> file_flags{"start", "repair", "trace", "vbc", "encoding"};

bool ends_with(const fs::path& path, std::string_view end) { return lower_case(path.string()).ends_with(end); }

std::vector<fs::path> sorted_entries(const fs::path& folder) {
    std::error_code error;
    std::vector<fs::path> entries(fs::directory_iterator(folder, error), {});
    if (error) throw InputError(fmt::format("{}: cannot read: {}", folder.string(), error.message()));
    std::ranges::sort(entries);
    return entries;
}

bool is_instance(const fs::path& path) {
    if (!fs::is_directory(path))
        return is_mps_name(path) || (ends_with(path, ".xlsx") && !path.filename().string().starts_with('~')) ||
               (ends_with(path, ".json") && !ends_with(path, ".plan.json"));
    return std::ranges::any_of(sorted_entries(path), [](const fs::path& file) {
        return ends_with(file, ".csv") && io::table_named_in(file.stem().string()) == "nodes";
    });
}

fs::path locate(const std::string& name, const std::function<fs::path()>& shipped) {
    std::error_code error;
    // A campaign's own folder may have the name of the set that it runs.
    const bool holds_results = fs::exists(Folder(name).campaign(), error) && !is_instance(name);
    if (fs::exists(name, error) && !holds_results) return name;
    const bool bare = holds_results ? !fs::path(name).has_parent_path() : is_bare_name(name);
    if (const auto found = bare ? find_shipped(shipped(), name) : std::nullopt) return *found;
    if (holds_results) throw InputError(name + ": this folder holds a campaign's results, not instances");
    throw InputError(name + ": there is no such file, folder or shipped instance");
}

std::string instance_name(fs::path file) {
    if (fs::is_directory(file)) return file.filename();
    if (ends_with(file, ".gz")) file.replace_extension();
    return file.stem();
}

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
        if (is_mps_name(file) && !campaign.peers.empty()) {
            throw InputError(file + ": peers run on deployment instances only, whose plans can be checked");
        }
        for (const Variant& variant : is_mps_name(file) ? std::vector<Variant>(1) : variants_of(campaign)) {
            Task& task = cases.emplace_back();
            task.file = file;
            task.file_argument = portable_path(campaign, file, fs::current_path());
            task.id = {instance_name(file), variant, "", 0};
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

/// What `muster solve` will make of these flags.
SolveOptions interpret(const Words& words, const RuleRegistry& rules, const std::vector<OptionRecord>& table,
                       std::map<std::string, std::string>& others) {
    SolveOptions options;
    options.rules = rules;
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
        } else {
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

Task own_task(Task task, const Campaign& campaign, const Configuration& configuration, const RuleRegistry& rules,
              const std::vector<OptionRecord>& table) {
    task.id.configuration = configuration.name;
    std::string limits =
        fmt::format("--time-limit {} --gap {} --threads {}", campaign.time_limit, campaign.gap, campaign.threads);
    if (campaign.work_limit > 0) limits += fmt::format(" --work-limit {}", campaign.work_limit);
    if (campaign.absolute_gap > 0) limits += fmt::format(" --absolute-gap {}", campaign.absolute_gap);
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

/// A peer runs on the same terms as the baseline.
Task peer_task(Task baseline, const Campaign& campaign, const std::string& peer) {
    if (std::ranges::count(campaign.configurations, peer, &Configuration::name) > 0) {
        throw InputError(in_quotes(peer) + " names both a peer and a configuration");
    }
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
    const Words& words = task.stamp.arguments;
    const auto flag = std::ranges::find(words, "--encoding");
    static_cast<void>(read_instance(task.file, {.code_page = flag == words.end() ? "" : *std::next(flag)}));
    return false;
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
    return record;
}

Campaign resolve_paths(Campaign campaign, const std::function<fs::path()>& shipped) {
    Words files;
    const auto noting = [&] { return campaign.shipped = shipped(); };
    for (const std::string& name : campaign.instances) {
        fs::path path = fs::absolute(locate(name, noting)).lexically_normal();
        if (!path.has_filename()) path = path.parent_path();
        if (!fs::is_directory(path) || is_instance(path)) {
            files.push_back(path);
            continue;
        }
        std::vector<fs::path> entries = sorted_entries(path);
        // A shipped instance that comes in a second form too, as an example, runs only with its own set.
        std::error_code error;
        if (fs::equivalent(path.parent_path(), campaign.shipped, error)) {
            std::erase_if(entries, [&](const fs::path& entry) {
                const auto named = find_shipped(campaign.shipped, entry.stem());
                return named && named->extension() == ".json" && entry.extension() == ".xlsx";
            });
        }
        if (std::ranges::none_of(entries, is_instance)) throw InputError(name + ": the folder holds no instance");
        std::ranges::copy_if(entries, std::back_inserter(files), is_instance);
    }
    campaign.instances = files;
    if (campaign.solu.empty()) return campaign;
    // The name of a shipped set stands for the values that ship with it.
    std::error_code error;
    const fs::path name = campaign.solu;
    if (!name.has_parent_path() && !name.has_extension() && !fs::is_regular_file(name, error))
        campaign.solu = noting() / name / (campaign.solu + ".solu");
    campaign.solu = fs::absolute(campaign.solu).lexically_normal();
    return campaign;
}

std::vector<Task> list_tasks(const Campaign& campaign, const RuleRegistry& rules) {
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
            for (const std::string& peer : campaign.peers) tasks.push_back(peer_task(tasks[baseline], campaign, peer));
        }
    }
    std::stable_partition(tasks.begin(), tasks.end(), [](const Task& task) { return !task.peer; });
    return tasks;
}

void inspect_instances(std::vector<Task>& tasks) {
    std::map<fs::path, std::pair<bool, std::string>> seen;
    for (Task& task : tasks) {
        if (!seen.contains(task.file)) seen[task.file] = {read_sense(task), digest(task.file)};
        std::tie(task.maximise, task.stamp.instance_digest) = seen[task.file];
    }
    ::malloc_trim(0);  // What this process holds when it forks counts towards each run's peak memory.
}

std::string digest(const fs::path& path) {
    boost::crc_32_type checksum;
    for (const fs::path& file : fs::is_directory(path) ? sorted_entries(path) : std::vector{path}) {
        if (file != path && !ends_with(file, ".csv")) continue;
        const std::string bytes = read_file(file, max_digest_bytes);
        checksum.process_bytes(bytes.data(), bytes.size());
    }
    return fmt::format("{:08x}", checksum.checksum());
}

Words variant_arguments(const Variant& variant) {
    Words words;
    if (variant.unlimited_fleet) words.insert(words.end(), {"--fleet", "unlimited"});
    if (variant.share_all) words.insert(words.end(), {"--sharing", "all"});
    if (variant.whole_vehicles) words.insert(words.end(), {"--vehicles", vehicles_keyword(variant)});
    return words;
}

}  // namespace muster::bench
