#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

/// As much of a search's trace as a report can show.
struct TraceDigest {
    struct TreeNode {
        std::optional<std::size_t> parent;  ///< An earlier position in `tree`.
        std::string relaxation, decision, fate;
        std::optional<double> bound;
    };
    struct Bounds {
        std::int64_t ticks = 0;
        std::optional<double> objective, bound;
    };

    /// More would make a picture that is slow to open and no clearer.
    static constexpr std::size_t most_tree_nodes = 3000;

    std::vector<TreeNode> tree;                 ///< The first tree nodes of the search.
    std::map<std::string, std::int64_t> fates;  ///< How many of all tree nodes met each fate.
    std::vector<Bounds> bounds;
};

/// Reads the JSON lines of `muster solve --trace`. Throws InputError, naming `source` and the line.
TraceDigest parse_trace(std::string_view text, const std::string& source);

TraceDigest read_trace(const std::filesystem::path& path);

}  // namespace muster
