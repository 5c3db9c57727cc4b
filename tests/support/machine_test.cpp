#include "muster/support/machine.hpp"

#include <sched.h>

#include <map>

#include "muster/support/files.hpp"
#include "support/helpers.hpp"

namespace {

muster::ControlGroupLimits limits_on(const std::map<std::string, std::string>& files) {
    const muster::testing::TemporaryFolder root;
    for (const auto& [path, text] : files) {
        create_directories((root.path() / path).parent_path());
        muster::write_file(root.path() / path, text);
    }
    return muster::control_group_limits(root.path());
}

}  // namespace

TEST_CASE("limits are found above the process's own control group, in version 2") {
    const auto limits =
        limits_on({{"proc/self/cgroup", "0::/slurm/job_7/step_0\n"},
                   {"proc/self/mountinfo", "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"},
                   {"sys/fs/cgroup/slurm/memory.max", "9000\n"},
                   {"sys/fs/cgroup/slurm/cpu.max", "150000 100000\n"},
                   {"sys/fs/cgroup/slurm/job_7/memory.max", "4000\n"},
                   {"sys/fs/cgroup/slurm/job_8/memory.max", "10\n"},
                   {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"},
                   {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000\n"}});
    CHECK(limits.memory == 4000);
    CHECK(limits.cores == 1.5);
    CHECK(limits_on({}).memory == muster::infinity);
}

TEST_CASE("limits are found in version 1, also where only a part of the hierarchy is mounted") {
    const auto limits = limits_on({{"proc/self/cgroup", "5:memory:/docker/abc/job\n4:cpu,cpuacct:/other\n"},
                                   {"proc/self/mountinfo",
                                    "31 24 0:27 /docker/abc /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
                                    "32 24 0:28 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"},
                                   {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "5000\n"},
                                   {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                                   {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                                   {"sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "300000\n"},
                                   {"sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "100000\n"}});
    CHECK(limits.memory == 5000);
    CHECK(limits.cores == 3);
}

TEST_CASE("the cores follow the affinity") {
    cpu_set_t before;
    cpu_set_t one{};
    REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
    CPU_SET(sched_getcpu(), &one);
    REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
    CHECK(muster::usable_cores() == 1);
    REQUIRE(sched_setaffinity(0, sizeof before, &before) == 0);
}
