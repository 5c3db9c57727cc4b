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

/// The text as one word of a shell command.
std::string shell_word(const std::string& text);

}  // namespace muster::bench
