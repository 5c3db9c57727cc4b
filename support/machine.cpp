#include "muster/support/machine.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <sstream>
#include <thread>
#include <vector>

namespace muster {
namespace {

namespace fs = std::filesystem;

/// The words in a file or a line.
std::vector<std::string> words_from(std::istream&& stream) { return {std::istream_iterator<std::string>(stream), {}}; }

/// A file is absent, or says `max` or -1, where there is no limit.
double limit_in(const fs::path& file, std::size_t position = 0) {
    const std::vector<std::string> words = words_from(std::ifstream(file));
    const double value = position < words.size() ? std::strtod(words[position].c_str(), nullptr) : 0;
    return value > 0 ? value : infinity;
}

void tighten(const fs::path& group, ControlGroupLimits& limits) {
    limits.memory =
        std::min({limits.memory, limit_in(group / "memory.max"), limit_in(group / "memory.limit_in_bytes")});
    const double quota = std::min(limit_in(group / "cpu.max"), limit_in(group / "cpu.cfs_quota_us"));
    const double period = std::min(limit_in(group / "cpu.max", 1), limit_in(group / "cpu.cfs_period_us"));
    if (period < infinity) limits.cores = std::min(limits.cores, quota / period);
}

/// The group of this process in the hierarchy that is mounted with these options. Version 2 names no controller.
fs::path own_group(const fs::path& root, bool unified, const std::string& options) {
    std::ifstream list(root / "proc/self/cgroup");
    for (std::string id, controllers, path;
         std::getline(list, id, ':') && std::getline(list, controllers, ':') && std::getline(list, path);) {
        const std::string first = controllers.substr(0, controllers.find(','));
        if (unified ? controllers.empty() : (',' + options + ',').find(',' + first + ',') != std::string::npos)
            return path;
    }
    return {};
}

}  // namespace

ControlGroupLimits control_group_limits(const fs::path& root) {
    ControlGroupLimits limits;
    tighten(root / "sys/fs/cgroup", limits);
    std::ifstream mounts(root / "proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        // id, parent, device, the group that is mounted, where, ..., type, source, options
        const std::vector<std::string> words = words_from(std::istringstream(line));
        if (words.size() < 10 || !words[words.size() - 3].starts_with("cgroup")) continue;
        fs::path group = root / fs::path(words[4]).relative_path();
        tighten(group, limits);
        for (const fs::path& step :
             own_group(root, words[words.size() - 3] == "cgroup2", words.back()).lexically_relative(words[3])) {
            if (step == "..") break;
            tighten(group /= step, limits);
        }
    }
    return limits;
}

int affinity_cores() {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

int usable_cores() {
    static const double quota = control_group_limits().cores;
    return static_cast<int>(std::clamp<double>(std::ceil(quota), 1, affinity_cores()));
}

double usable_memory() {
    static const double limit = control_group_limits().memory;
    return std::min(limit, static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)));
}

}  // namespace muster
