#include "muster/bench/shards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace muster::bench {
namespace {

namespace fs = std::filesystem;

/// For starting, writing and, with a peer, exporting and checking.
constexpr double own_margin_seconds = 5, peer_margin_seconds = 120;

/// Slurm refuses larger arrays unless it is set up otherwise.
constexpr std::size_t most_array_tasks = 1000;

std::int64_t minutes_needed(const Campaign& campaign, const std::vector<Task>& tasks, std::size_t count) {
    std::vector<double> seconds(count, 0.0);
    double longest = 0;
    for (const Task& task : tasks) {
        const double need =
            task.peer ? campaign.peer_ceiling + peer_margin_seconds : task.time_limit + own_margin_seconds;
        seconds[task.group % count] += need / static_cast<double>(campaign.jobs);
        longest = std::max(longest, need);
    }
    return std::llround(std::ceil((std::ranges::max(seconds) + longest) / 60));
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
# Slurm runs a copy of this file, and knows where the original is. Set MUSTER if the program has not moved with it.
script=$0
if [ ! -f "$(dirname "$script")/campaign.json" ]; then
    script=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=//p' | head -n 1)
fi
folder=$(cd "$(dirname "$script")" && pwd -P) || exit 2
exec >"$folder/logs/shard-$SLURM_ARRAY_TASK_ID.log" 2>&1
cd "$folder"/{3} || cd "$folder" || exit 2
program="$folder"/{4}
exec "${{MUSTER:-$program}}" bench --campaign "$folder/campaign.json" --out "$folder" \
    --shard "$SLURM_ARRAY_TASK_ID/{0}"{5}
)sh",
                       count, threads * campaign.jobs, minutes_needed(campaign, tasks, count),
                       shell_word(fs::relative(fs::current_path(), fs::absolute(folder))),
                       shell_word(fs::relative(program, fs::absolute(folder))), redo ? " --redo" : "");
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
