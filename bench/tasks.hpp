#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "muster/bench/campaign.hpp"
#include "muster/bench/record.hpp"
#include "muster/instances/instance.hpp"
#include "muster/solver/options.hpp"

namespace muster::bench {

/// One run that a campaign calls for.
struct Task {
    RunId id;
    Stamp stamp;  ///< Its arguments are those of `muster solve`; for a peer or an entrant, the terms on which it runs.
    std::filesystem::path file;
    bool peer = false, maximise = false;
    double time_limit = 0, gap = 0;
    std::int64_t threads = 1;
    /// Numbers the pairs of a case and a seed. The runs of one pair go to the same machine, the baseline's first.
    std::size_t group = 0;

    std::string file_argument;  ///< `file`, as the working directory sees it.
    /// Its arguments, but for the model and the seed: as options, and those that concern files by name.
    std::shared_ptr<const SolveOptions> options;
    std::map<std::string, std::string> file_flags;

    std::optional<Entrant> entrant{};

    /// A record of this run that has no result yet.
    [[nodiscard]] Record blank_record() const;
    /// Reads `file`. Throws InputError.
    [[nodiscard]] Instance instance() const;
};

/// The campaign with absolute paths, and with folders and shipped names replaced by the instances that they stand for.
/// `shipped` gives the folder that holds `paper/`, and is asked only if need be. Throws InputError.
Campaign resolve_paths(Campaign campaign, const std::function<std::filesystem::path()>& shipped);

/// What a file or folder is called in the tables.
std::string instance_name(std::filesystem::path file);

/// Every run of a resolved campaign, ours before the peers'. It reads no instance, so the stamps have only their
/// arguments. Throws InputError for flags that `muster solve` would refuse.
std::vector<Task> list_tasks(const Campaign& campaign, const RuleRegistry& rules);

/// The same for gathering records, which may have been made with rules that this program lacks. They cannot be run.
std::vector<Task> list_recorded_tasks(const Campaign& campaign);

/// Reads each instance once, to refuse a bad one before anything runs and to note its digest and sense.
void inspect_instances(std::vector<Task>& tasks);

/// A checksum of a file, or of the files in a folder.
std::string digest(const std::filesystem::path& path);

/// The flags `--fleet`, `--sharing` and `--vehicles` that differ from the default model.
std::vector<std::string> variant_arguments(const Variant& variant);

}  // namespace muster::bench
