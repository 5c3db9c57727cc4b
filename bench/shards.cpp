#include "muster/bench/shards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace muster::bench {
namespace {

namespace fs = std::filesystem;

/// For starting, writing and, with a peer or an entrant, exporting and checking.
constexpr double own_margin_seconds = 5, peer_margin_seconds = 120;

/// Slurm refuses larger arrays unless it is set up otherwise.
constexpr std::size_t most_array_tasks = 1000;

std::int64_t minutes_needed(const Campaign& campaign, const std::vector<Task>& tasks, std::size_t count) {
    std::vector<double> seconds(count, 0.0);
    double longest = 0;
    for (const Task& task : tasks) {
        const double limit = task.peer ? campaign.peer_ceiling : task.time_limit;
        const double need = limit + (task.peer || task.entrant ? peer_margin_seconds : own_margin_seconds);
        seconds[task.group % count] += need / static_cast<double>(campaign.jobs);
        longest = std::max(longest, need);
    }
    return std::llround(std::ceil((std::ranges::max(seconds) + longest) / 60));
}

/// The lines by which a job finds the folder that holds `landmark` and its script, redirects its output by `log`,
/// enters the present working directory, and finds the program.
std::string job_start(const fs::path& folder, const fs::path& program, std::string_view landmark,
                      std::string_view log) {
    return fmt::format(
        R"sh(# Slurm runs a copy of this file, and knows where the original is. Set MUSTER if the program has not moved with it.
script=$0
if [ ! -f "$(dirname "$script")/{}" ]; then
    script=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=//p' | head -n 1)
fi
folder=$(cd "$(dirname "$script")" && pwd -P) || exit 2
exec {} 2>&1
cd "$folder"/{} || cd "$folder" || exit 2
program="$folder"/{})sh",
        landmark, log, shell_word(fs::relative(fs::current_path(), fs::absolute(folder))),
        shell_word(fs::relative(program, fs::absolute(folder))));
}

}  // namespace

std::vector<Task> shard(std::vector<Task> tasks, std::size_t number, std::size_t count) {
    std::erase_if(tasks, [&](const Task& task) { return task.group % count != number - 1; });
    return tasks;
}

std::string slurm_script(const Campaign& campaign, const std::vector<Task>& tasks, std::size_t count,
                         const fs::path& folder, const fs::path& program, bool redo) {
    count = std::min({count, most_array_tasks, std::ranges::max(tasks, {}, &Task::group).group + 1});
    const std::int64_t threads = std::max<std::int64_t>(1, std::ranges::max(tasks, {}, &Task::threads).threads);
    return fmt::format(R"sh(#!/bin/sh
#SBATCH --job-name=muster-bench
#SBATCH --array=1-{0}
#SBATCH --ntasks=1
#SBATCH --cpus-per-task={1}
#SBATCH --time={2}
#SBATCH --output=/dev/null
# Options given to sbatch, such as --partition, --mem or --exclusive, are added to these.
{3}
exec "${{MUSTER:-$program}}" bench --campaign "$folder/campaign.json" --out "$folder" \
    --shard "$SLURM_ARRAY_TASK_ID/{0}"{4}
)sh",
                       count, threads * campaign.jobs, minutes_needed(campaign, tasks, count),
                       job_start(folder, program, "campaign.json", R"(>"$folder/logs/shard-$SLURM_ARRAY_TASK_ID.log")"),
                       redo ? " --redo" : "");
}

std::string slurm_script(const SearchJob& job, const fs::path& folder, const fs::path& program) {
    // For reading, saving and merging a large tree.
    constexpr int margin_minutes = 10;
    std::string arguments;
    for (const std::string& word : job.arguments) arguments += " " + shell_word(word);
    return fmt::format(
        R"sh(#!/bin/sh
#SBATCH --job-name=muster-search
#SBATCH --ntasks=1
#SBATCH --time={margin}
#SBATCH --output=/dev/null
# This job submits others. Options for all of them go into the environment, as in SBATCH_PARTITION=long.
{start}
muster=${{MUSTER:-$program}}
whole=$folder/{whole}
set --{arguments}

if [ -n "${{SLURM_ARRAY_TASK_ID:-}}" ]; then
    part=$folder/parts/part-$SLURM_ARRAY_TASK_ID.checkpoint
    exec "$muster" solve --threads {threads} --time-limit {seconds} --seed "$SLURM_ARRAY_TASK_ID" "$@" \
        --resume "$part" --checkpoint "$part"
fi

# The parts go only once their merger is safe, so this job too may be killed at any moment and submitted again.
set -e
if [ -d "$folder/parts" ] && [ ! -f "$folder/merged" ]; then
    "$muster" merge "$whole" "$folder"/parts/part-*.checkpoint --out "$folder/merged" >/dev/null
fi
rm -rf "$folder/parts"
if [ -f "$folder/merged" ]; then mv "$folder/merged" "$whole"; fi
state=$("$muster" merge "$whole")
echo "$(date '+%F %T') $state"
case $state in
finished*)
    exec "$muster" solve --threads 1 "$@" --resume "$whole" --out "$folder/plan.json"
    ;;
"${{MUSTER_LAST_STATE:-}}")
    echo "No part has done any work, so the search stops here; see the parts' logs. Submit this job again to go on."
    exit 1
    ;;
esac
"$muster" split "$whole" --parts {parts} --out "$folder/parts" >/dev/null
array=$(sbatch --parsable --array=1-{parts} --cpus-per-task={threads} --time={minutes} "$folder/search.sbatch")
MUSTER_LAST_STATE=$state sbatch --dependency="afterany:${{array%%;*}}" "$folder/search.sbatch"
)sh",
        fmt::arg("start",
                 job_start(folder, program, search_job_checkpoint,
                           R"(>>"$folder/logs/search${SLURM_ARRAY_TASK_ID:+-part-$SLURM_ARRAY_TASK_ID}.log")")),
        fmt::arg("whole", search_job_checkpoint), fmt::arg("arguments", arguments), fmt::arg("parts", job.parts),
        fmt::arg("threads", job.threads), fmt::arg("seconds", job.seconds), fmt::arg("margin", margin_minutes),
        fmt::arg("minutes", margin_minutes + std::llround(std::ceil(job.seconds / 60))));
}

std::string shell_word(const std::string& text) {
    const auto plain = [](unsigned char code) {
        return std::isalnum(code) != 0 || code == '/' || code == '.' || code == '_' || code == '-';
    };
    if (!text.empty() && std::ranges::all_of(text, plain)) return text;
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
    return word + "'";
}

}  // namespace muster::bench
