#include "muster/instances/shipped.hpp"

#include <set>

namespace muster {

bool is_bare_name(const std::string& name) {
    const std::filesystem::path path(name);
    std::error_code error;
    return !name.empty() && !path.has_parent_path() && !path.has_extension() && !exists(path, error);
}

std::optional<std::filesystem::path> find_shipped(const std::filesystem::path& folder, const std::string& name) {
    std::error_code error;
    const std::set<std::filesystem::path> sets(std::filesystem::directory_iterator(folder, error), {});
    for (const std::filesystem::path& set : sets) {
        if (set.filename() == name) return set;
        if (exists(set / (name + ".json"), error)) return set / (name + ".json");
    }
    return std::nullopt;
}

}  // namespace muster
