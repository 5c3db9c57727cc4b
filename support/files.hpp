#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace muster {

/// The bytes of a file. Throws InputError if it cannot be read or holds more than `max_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Replaces a file in one step, so that a reader sees the old content or the new. Throws OutputError.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Throws the OutputError that write_file() would, without touching the file. Call it before long work.
void require_writable(const std::filesystem::path& path);

}  // namespace muster
