#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "muster/bench/folder.hpp"

namespace muster::bench {

/// Part `number` of `count`, counted from 1. All runs of one case and seed are in the same part.
std::vector<Task> shard(std::vector<Task> tasks, std::size_t number, std::size_t count);

/// A Slurm job array that runs each of at most `count` shards of the campaign stored in `folder`, from the present
/// working directory. Its time limit is enough for the longest shard.
std::string slurm_script(const Campaign& campaign, const std::vector<Task>& tasks, std::size_t count,
                         const std::filesystem::path& folder, const std::filesystem::path& program, bool redo);

/// One search that is spread over a job array.
struct SearchJob {
    std::vector<std::string> arguments;  ///< Of `muster solve`: the instance and its options.
    int parts = 1, threads = 1;
    double seconds = 0;  ///< For which the parts search between two merges.
};

/// The file in the job's folder that holds the whole search.
inline constexpr const char* search_job_checkpoint = "search.checkpoint";

/// A Slurm job that splits that file, submits an array to search the parts, and submits itself again to merge them,
/// until the search is finished or stands still.
std::string slurm_script(const SearchJob& job, const std::filesystem::path& folder,
                         const std::filesystem::path& program);

/// The text as one word of a shell command.
std::string shell_word(const std::string& text);

}  // namespace muster::bench
