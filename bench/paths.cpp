#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>

#include "muster/bench/folder.hpp"
#include "muster/bench/tasks.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/shipped.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr std::size_t max_digest_bytes = std::size_t{4} << 30U;

bool ends_with(const fs::path& path, std::string_view end) { return lower_case(path.string()).ends_with(end); }

std::vector<fs::path> sorted_entries(const fs::path& folder) {
    std::error_code error;
    std::vector<fs::path> entries(fs::directory_iterator(folder, error), {});
    if (error) throw InputError(fmt::format("{}: cannot read: {}", folder.string(), error.message()));
    std::ranges::sort(entries);
    return entries;
}

bool is_instance(const fs::path& path) {
    if (!fs::is_directory(path))
        return is_mps_name(path) || (ends_with(path, ".xlsx") && !path.filename().string().starts_with('~')) ||
               (ends_with(path, ".json") && !ends_with(path, ".plan.json"));
    return std::ranges::any_of(sorted_entries(path), [](const fs::path& file) {
        return ends_with(file, ".csv") && io::table_named_in(file.stem().string()) == "nodes";
    });
}

fs::path locate(const std::string& name, const std::function<fs::path()>& shipped) {
    std::error_code error;
    // A campaign's own folder may have the name of the set that it runs.
    const bool holds_results = fs::exists(Folder(name).campaign(), error) && !is_instance(name);
    if (fs::exists(name, error) && !holds_results) return name;
    const bool bare = holds_results ? !fs::path(name).has_parent_path() : is_bare_name(name);
    if (const auto found = bare ? find_shipped(shipped(), name) : std::nullopt) return *found;
    if (holds_results) throw InputError(name + ": this folder holds a campaign's results, not instances");
    throw InputError(name + ": there is no such file, folder or shipped instance");
}

}  // namespace

std::string instance_name(fs::path file) {
    if (fs::is_directory(file)) return file.filename();
    if (ends_with(file, ".gz")) file.replace_extension();
    return file.stem();
}

Campaign resolve_paths(Campaign campaign, const std::function<fs::path()>& shipped) {
    Words files;
    const auto noting = [&] { return campaign.shipped = shipped(); };
    for (const std::string& name : campaign.instances) {
        fs::path path = fs::absolute(locate(name, noting)).lexically_normal();
        if (!path.has_filename()) path = path.parent_path();
        if (!fs::is_directory(path) || is_instance(path)) {
            files.push_back(path);
            continue;
        }
        std::vector<fs::path> entries = sorted_entries(path);
        // A shipped instance that comes in a second form too, as an example, runs only with its own set.
        std::error_code error;
        if (fs::equivalent(path.parent_path(), campaign.shipped, error)) {
            std::erase_if(entries, [&](const fs::path& entry) {
                const auto named = find_shipped(campaign.shipped, entry.stem());
                return named && named->extension() == ".json" && entry.extension() == ".xlsx";
            });
        }
        if (std::ranges::none_of(entries, is_instance)) throw InputError(name + ": the folder holds no instance");
        std::ranges::copy_if(entries, std::back_inserter(files), is_instance);
    }
    campaign.instances = files;
    if (campaign.solu.empty()) return campaign;
    // The name of a shipped set stands for the values that ship with it.
    std::error_code error;
    const fs::path name = campaign.solu;
    if (!name.has_parent_path() && !name.has_extension() && !fs::is_regular_file(name, error))
        campaign.solu = noting() / name / (campaign.solu + ".solu");
    campaign.solu = fs::absolute(campaign.solu).lexically_normal();
    return campaign;
}

std::string digest(const fs::path& path) {
    boost::crc_32_type checksum;
    for (const fs::path& file : fs::is_directory(path) ? sorted_entries(path) : std::vector{path}) {
        if (file != path && !ends_with(file, ".csv")) continue;
        const std::string bytes = read_file(file, max_digest_bytes);
        checksum.process_bytes(bytes.data(), bytes.size());
    }
    return fmt::format("{:08x}", checksum.checksum());
}

}  // namespace muster::bench
