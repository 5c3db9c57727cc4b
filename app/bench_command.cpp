#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <memory>

#include "muster/app/commands.hpp"
#include "muster/bench/claims.hpp"
#include "muster/bench/runner.hpp"
#include "muster/bench/shards.hpp"
#include "muster/bench/tables.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/values.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

namespace fs = std::filesystem;
using namespace bench;

constexpr std::int64_t max_shards = 1'000'000;

struct BenchArguments {
    std::map<std::string, std::vector<std::string>> settings;  ///< By the name of a CampaignSetting.
    std::string preset, campaign, out, write_solu, shard, slurm;
    bool merge = false, redo = false, latex = false, quiet = false;

    [[nodiscard]] bool has(const std::string& setting) const { return !settings.at(setting).empty(); }
};

void refuse_clashes(const BenchArguments& arguments) {
    const auto refuse_if = [](bool clash, const char* message) {
        if (clash) throw InputError(message);
    };
    const bool sharded = !arguments.shard.empty(), slurm = !arguments.slurm.empty();
    refuse_if(!arguments.preset.empty() && !arguments.campaign.empty(), "give --preset or --campaign, not both");
    refuse_if(arguments.has("config") && arguments.has("rules"), "give --config or --rules, not both");
    refuse_if((sharded && slurm) || (arguments.merge && (sharded || slurm)),
              "give only one of --shard, --slurm and --merge");
    refuse_if((sharded || slurm) && !arguments.write_solu.empty(), "--write-solu needs all runs; give it with --merge");
    refuse_if(arguments.merge && arguments.redo, "--merge runs nothing, so it cannot --redo");
}

/// The preset, which is `rules` where nothing else says what to compare.
std::string preset_of(const BenchArguments& arguments) {
    const bool open = arguments.preset.empty() && arguments.campaign.empty() && !arguments.has("config") &&
                      !arguments.has("rules") && !arguments.has("peers") && !arguments.has("solver") &&
                      !arguments.has("instances");
    return open ? "rules" : arguments.preset;
}

Campaign campaign_of(const BenchArguments& arguments, const Application& application) {
    const bool stored = arguments.merge && arguments.preset.empty() && arguments.campaign.empty();
    Campaign campaign;
    if (stored || !arguments.campaign.empty()) {
        campaign = read_campaign(stored ? Folder(arguments.out).campaign() : fs::path(arguments.campaign));
    } else if (const std::string name = preset_of(arguments); !name.empty()) {
        campaign = preset(name, application.rules);
    }
    for (const CampaignSetting& setting : campaign_settings()) {
        if (!arguments.has(setting.name)) continue;
        setting.set(campaign, {"--" + setting.name, arguments.settings.at(setting.name)});
    }
    // A merge needs only the instances' names, so it works where their files are gone.
    if (stored && !arguments.has("instances")) return campaign;
    return resolve_paths(campaign, [&application] { return application.data_directory(); });
}

std::vector<Task> shard_of(std::vector<Task> tasks, const std::string& text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos) throw InputError("--shard: expected I/N, such as 2/8");
    const std::int64_t count = read_whole("--shard", text.substr(slash + 1), 1, max_shards);
    const std::int64_t number = read_whole("--shard", text.substr(0, slash), 1, count);
    return shard(std::move(tasks), static_cast<std::size_t>(number), static_cast<std::size_t>(count));
}

void write_job_array(const BenchArguments& arguments, const Application& application, const Campaign& campaign,
                     std::vector<Task> tasks) {
    const Folder folder(arguments.out);
    const auto count = static_cast<std::size_t>(read_whole("--slurm", arguments.slurm, 1, max_shards));
    if (const auto local = std::ranges::find_if(campaign.entrants, &Entrant::is_local);
        local != campaign.entrants.end())
        throw InputError(
            fmt::format("--slurm: the entrant {} is a callable; give it as a command", in_quotes(local->name)));
    inspect_instances(tasks);
    const std::string script = slurm_script(campaign, tasks, count, arguments.out, application.program, arguments.redo);
    folder.prepare(campaign);
    write_file(folder / "array.sbatch", script);
    fmt::print("sbatch --wait {}\n{} bench --merge --out {}\n", shell_word(folder / "array.sbatch"),
               shell_word(application.program), shell_word(arguments.out));
}

void publish(const BenchArguments& arguments, const Campaign& campaign, const std::vector<Record>& records,
             const std::vector<Claim>& known, bool print) {
    const Folder folder(arguments.out);
    std::string lines, markdown, latex;
    for (const Record& record : records) lines += format_record(record);
    const Results results(records, campaign, known);
    for (const Exhibit& table : all_tables(results, campaign.paper_tables)) {
        markdown += to_markdown(table);
        latex += to_latex(table);
    }
    write_file(folder.results(), lines);
    write_file(folder / "results.csv", to_csv(run_sheet(records, results)));
    write_file(folder / "tables.md", markdown);
    write_file(folder / "tables.tex", latex);
    if (print) fmt::print("{}", arguments.latex ? latex : markdown);
    static_cast<void>(std::fflush(stdout));  // So that any faults come last, where they are seen.
}

/// Prints all that is wrong with the records, and returns whether anything is.
bool report_faults(const Folder& folder, const std::vector<Record>& records, std::size_t wanted,
                   const std::vector<std::string>& refuted) {
    bool faulty = !refuted.empty() || records.size() < wanted;
    for (const Record& record : records) {
        if (record.entrant != EntrantKind::none && !record.result.objective && !record.result.warnings.empty())
            fmt::print(stderr, "NO PLAN {}: {}\n", printable(record.id.name()), record.result.warnings.front());
        if (record.failure.empty()) continue;
        fmt::print(stderr, "FAILED {}: {} (see {})\n", printable(record.id.name()), printable(record.failure),
                   printable(folder.log(record.id).string()));
        faulty = true;
    }
    for (const std::string& sentence : refuted) fmt::print(stderr, "CONTRADICTION {}\n", printable(sentence));
    if (records.size() < wanted) {
        fmt::print(stderr, "INCOMPLETE: {} of {} runs have a record; run the campaign again to resume it\n",
                   records.size(), wanted);
    }
    return faulty;
}

std::vector<Claim> known_values(const Campaign& campaign, const std::vector<Task>& tasks) {
    if (campaign.solu.empty()) return {};
    std::vector<Claim> known = read_solu(campaign.solu);
    const auto applies = [&](const Claim& claim) {
        return std::ranges::any_of(tasks, [&](const Task& task) { return task.id.case_name() == claim.case_name; });
    };
    if (std::ranges::none_of(known, applies)) {
        fmt::print(stderr, "warning: {} has no value for any case of this campaign\n", printable(campaign.solu));
    }
    return known;
}

int run_bench(BenchArguments arguments, const Application& application) {
    refuse_clashes(arguments);
    if (arguments.out.empty()) arguments.out = arguments.preset.empty() ? "bench-results" : "bench-" + arguments.preset;
    const Folder folder(arguments.out);
    const Campaign campaign = campaign_of(arguments, application);
    std::vector<Task> tasks = arguments.merge ? list_recorded_tasks(campaign) : list_tasks(campaign, application.rules);
    const std::vector<Claim> known = known_values(campaign, tasks);
    if (!arguments.write_solu.empty()) require_writable(arguments.write_solu);
    if (!arguments.slurm.empty()) {
        write_job_array(arguments, application, campaign, tasks);
        return exit_ran;
    }
    if (!arguments.shard.empty()) tasks = shard_of(std::move(tasks), arguments.shard);

    bool complete = true;
    if (!arguments.merge) {
        RunnerOptions options{application.program, arguments.redo, application.interrupt_flag()};
        options.in_process = application.rules_are_local;
        options.entrants = application.entrants;
        if (!arguments.quiet) options.log = [](const std::string& line) { fmt::print(stderr, "{}\n", line); };
        complete = run_tasks(campaign, tasks, folder, options);
    }
    std::vector<Record> records = folder.merge(tasks);
    disqualify(records, known);
    const std::vector<std::string> refuted = contradictions(records, known);
    if (complete && arguments.shard.empty() && !records.empty())
        publish(arguments, campaign, records, known, !application.embedded);
    if (complete && refuted.empty() && !arguments.write_solu.empty()) {
        write_file(arguments.write_solu, format_solu(records, known));
    }
    return report_faults(folder, records, tasks.size(), refuted) ? exit_check_failed : exit_ran;
}

FlagReader text_flag(std::string& target, const char* value_name) {
    return {[&target](const std::string& text) { target = text; }, value_name};
}

Flag setting_flag(const CampaignSetting& setting, std::vector<std::string>& values) {
    if (setting.name == "instances") return {"INSTANCE", setting.help + " (default: paper)", &values};
    const bool repeats = setting.value_name == "LIST" || setting.value_name.starts_with("NAME=");
    const auto read = [&values, repeats](const std::string& text) {
        if (!repeats) values.clear();
        values.push_back(text);
    };
    FlagReader reader{read, setting.value_name};
    if (setting.get && setting.name != "config") reader.default_text = joined(setting.get(Campaign{}), ",");
    Flag flag{"--" + setting.name, setting.help, {}};
    flag.target = reader;
    return flag;
}

}  // namespace

Command bench_command(const Application& application) {
    const auto arguments = std::make_shared<BenchArguments>();
    std::vector<Flag> flags{{"--preset", "Start from a ready-made campaign; `rules` if nothing is said of what to run",
                             text_flag(arguments->preset, "NAME"), preset_names()},
                            {"--campaign", "Start from a campaign file", text_flag(arguments->campaign, "FILE")}};
    for (const CampaignSetting& setting : campaign_settings()) {
        flags.push_back(setting_flag(setting, arguments->settings[setting.name]));
    }
    flags.insert(
        flags.end(),
        {{"--out", "The folder to write to and resume from (default: bench-PRESET or bench-results)",
          text_flag(arguments->out, "FOLDER")},
         {"--redo", "Replace records that were made with other options, instances or builds", &arguments->redo},
         {"--write-solu", "Write the best known values and bounds", text_flag(arguments->write_solu, "FILE")},
         {"--slurm", "Run nothing; write a Slurm job array of N shards", text_flag(arguments->slurm, "N")},
         {"--shard", "Run only part I of N", text_flag(arguments->shard, "I/N")},
         {"--merge", "Run nothing; gather the folder's records and print the tables", &arguments->merge},
         {"--latex", "Print LaTeX instead of Markdown", &arguments->latex},
         {"--quiet", "Print no progress", &arguments->quiet}});
    return {"bench",
            "Compare rules, options and other solvers over instances and seeds",
            {"muster bench", "muster bench p01 p06 --rules reliability,pseudocost --seeds 0-2",
             "muster bench p01 --config 'one=--threads 1' --config 'two=--threads 2' --out threads",
             "muster bench p01 --solver 'greedy=python3 examples/greedy_entrant.py {instance} {plan}' --out entrants",
             "muster bench p01 --peers cbc --peer-ceiling 5 --out peers"},
            flags,
            [arguments, &application] { return run_bench(*arguments, application); }};
}

}  // namespace muster
