#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace muster {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

/// Throws InputError, which names the file as `name`, if the data are damaged or unpack to more than `most_bytes`.
std::string gunzip(std::string_view bytes, const std::string& name, std::size_t most_bytes);

}  // namespace muster
