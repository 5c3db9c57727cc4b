#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "muster/lp/mip/mixed_program.hpp"

namespace muster {

/// Of an MPS file, before and after gzip is undone.
inline constexpr std::size_t most_mps_bytes = std::size_t{256} << 20U;

/// Reads fixed or free MPS, gzipped or not. Throws InputError, which names the line and the cause.
MixedProgram read_mps(const std::filesystem::path& file);

/// The same for the bytes of a file. Messages call it `name`.
MixedProgram parse_mps(std::string_view bytes, const std::string& name);

/// Whether it ends in .mps or .mps.gz.
bool is_mps_name(const std::filesystem::path& path);

}  // namespace muster
