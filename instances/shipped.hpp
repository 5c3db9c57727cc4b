#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace muster {

/// Whether a name that is no file could be a shipped instance's or set's: it has no folder and no extension.
bool is_bare_name(const std::string& name);

/// The instance or the set of that name among the sets in a folder.
std::optional<std::filesystem::path> find_shipped(const std::filesystem::path& folder, const std::string& name);

}  // namespace muster
