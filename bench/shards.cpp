#include "muster/bench/shards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "muster/support/error.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;

/// For starting, writing and, with a peer, exporting and checking.
constexpr double own_margin_seconds = 5, peer_margin_seconds = 120;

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
    const fs::path root = fs::absolute(folder).lexically_normal();
    if (root.string().find_first_of("\"%\\\n") != std::string::npos) {
        throw InputError(root.string() + ": Slurm cannot write to a path with a quote, a backslash or a percent sign");
    }
    count = std::min(count, std::ranges::max(tasks, {}, &Task::group).group + 1);
    const std::int64_t threads = std::max<std::int64_t>(1, std::ranges::max(tasks, {}, &Task::threads).threads);
    return fmt::format(R"(#!/bin/sh
#SBATCH --job-name=muster-bench
#SBATCH --array=1-{0}
#SBATCH --ntasks=1
#SBATCH --cpus-per-task={1}
#SBATCH --time={2}
#SBATCH --output="{3}"
# Options given to sbatch, such as --partition, --mem or --exclusive, are added to these.
cd {4} || exit 2
exec {5} bench --campaign {6} --out {7} --shard "$SLURM_ARRAY_TASK_ID/{0}"{8}
)",
                       count, threads * campaign.jobs, minutes_needed(campaign, tasks, count),
                       (root / "logs/shard-%a.log").string(), shell_word(fs::current_path()), shell_word(program),
                       shell_word(Folder(root).campaign()), shell_word(root), redo ? " --redo" : "");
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
