#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "muster/engine/saved_search.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

inline constexpr std::string_view checkpoint_format = "muster-checkpoint/1";
/// Slurm refuses larger arrays unless it is set up otherwise.
inline constexpr int most_parts = 1000;

/// A search as its file holds it; see docs/checkpoints.md. All costs but the plan's are those of a minimisation.
struct Checkpoint {
    /// One of the pieces into which a checkpoint was split.
    struct Part {
        std::string whole;  ///< The checksum of that checkpoint.
        int number = 1, count = 1;
        double elsewhere = infinity;  ///< The least bound of the other parts.
        SearchTotals before;          ///< The whole's.
    };

    std::string instance;
    std::string problem;  ///< A digest of the data that were searched.
    std::map<std::string, std::string>
        model;                         ///< The options that decide what the tree means, where they have a value.
    double sign = 1;                   ///< -1 for a maximisation.
    double gap = 0, absolute_gap = 0;  ///< The widest within which tree nodes have been pruned.
    SavedSearch search;
    std::optional<Plan> plan;  ///< The incumbent.
    std::vector<Part> parts;   ///< Empty for a whole search. A part of a part has two.

    std::string source, checksum;  ///< Of the file from which it was read.

    /// Infinity without a plan.
    [[nodiscard]] double objective() const { return plan && plan->objective ? sign * *plan->objective : infinity; }
    /// The least bound of all that other parts hold.
    [[nodiscard]] double elsewhere() const;
};

/// Throws an InputError that names the cause, if the file is no checkpoint or is damaged.
Checkpoint read_checkpoint(const std::filesystem::path& path);

/// Replaces the file in one step. Throws OutputError.
void write_checkpoint(const std::filesystem::path& path, const Checkpoint& checkpoint);

/// One line on its open nodes, its plan, its bound and its work. It starts with `finished` if no tree node is open.
std::string summarise(const Checkpoint& checkpoint);

}  // namespace muster
