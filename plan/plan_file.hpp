#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "muster/plan/plan.hpp"

namespace muster {

inline constexpr std::string_view plan_format = "muster-plan/1";

/// The text of a plan file, with one draw, run or move a line. It ends with a newline.
std::string format_plan(const Plan& plan);

/// Replaces the file in one step. Throws OutputError.
void write_plan(const std::filesystem::path& path, const Plan& plan);

/// Reads the text of a plan file. Throws InputError, naming `source` and the place of the fault.
/// Ids and amounts are taken as they stand: judging them is the checker's job.
Plan parse_plan(std::string_view text, const std::string& source);

/// Throws InputError.
Plan read_plan(const std::filesystem::path& path);

/// The plan's samples as CSV without a header: on each line the name, the tree node and the values.
std::string format_samples(const Plan& plan);

}  // namespace muster
