#include "muster/bench/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <thread>

#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/machine.hpp"
#include "muster/support/stop_token.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_log_bytes = 1U << 30U;
constexpr int cannot_execute = 127;  ///< As shells report it.

[[noreturn]] void fail(const std::string& what) {
    throw OutputError(fmt::format("{}: {}", what, std::generic_category().message(errno)));
}

/// Runs between fork and exec in a program with threads, so it makes system calls only.
[[noreturn]] void become(char* const* arguments, int log, pid_t parent) {
    // In a group of its own it does not hear the terminal's Ctrl-C, and its children can be killed with it.
    ::setpgid(0, 0);
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (::getppid() == parent) {
        ::dup2(log, STDOUT_FILENO);
        ::dup2(log, STDERR_FILENO);
        ::dup2(::open("/dev/null", O_RDONLY), STDIN_FILENO);
        ::execv(arguments[0], arguments);
    }
    ::_exit(cannot_execute);
}

pid_t start(std::vector<std::string> command, const fs::path& log) {
    std::vector<char*> arguments(command.size() + 1, nullptr);
    std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
    const int file = ::open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) fail(log.string() + ": cannot write");
    const pid_t parent = ::getpid();
    const pid_t child = ::fork();
    if (child == 0) become(arguments.data(), file, parent);
    ::close(file);
    if (child < 0) fail(command.front() + ": cannot start");
    ::setpgid(child, child);  // Here too, so that the group exists whichever process runs first.
    return child;
}

/// Leaves the child unreaped, so that its group's number cannot be given to another before the group is killed.
bool has_ended(pid_t child) {
    siginfo_t info{};
    return ::waitid(P_PID, static_cast<id_t>(child), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

ProcessResult::End await(pid_t child, const StopToken& clock, const Cancelled& cancelled) {
    while (!has_ended(child)) {
        if (cancelled && cancelled()) return ProcessResult::End::cancelled;
        if (clock.requested()) return ProcessResult::End::overran;
        // Short runs are timed closely, and long ones are left in peace.
        std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(clock.elapsed() / 50, 0.001, 0.05)));
    }
    return ProcessResult::End::exited;
}

double to_seconds(timeval time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6; }

std::string processor_name() {
    std::ifstream file("/proc/cpuinfo");
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
    }
    return "unknown processor";
}

}  // namespace

std::string ProcessResult::describe() const {
    const std::string_view said = trim(output);
    const std::string_view last_line = said.substr(said.rfind('\n') + 1);
    std::string how = fmt::format("exit status {}", code);
    if (end == End::signalled) how = fmt::format("ended by signal {}", code);
    if (end == End::overran) how = fmt::format("killed after {:.1f} s, past its time limit", wall_seconds);
    if (end == End::cancelled) how = "interrupted";
    return last_line.empty() ? how : fmt::format("{}: {}", how, last_line);
}

ProcessResult run_process(const std::vector<std::string>& command, const fs::path& log, double seconds,
                          const Cancelled& cancelled) {
    const StopToken clock(seconds);
    const pid_t child = start(command, log);
    ProcessResult result;
    result.end = await(child, clock, cancelled);
    result.wall_seconds = clock.elapsed();
    ::kill(-child, SIGKILL);

    int status = 0;
    rusage usage{};
    while (::wait4(child, &status, 0, &usage) < 0) {
        if (errno != EINTR) fail(command.front() + ": cannot wait for it");
    }
    if (result.end == ProcessResult::End::exited && WIFSIGNALED(status)) result.end = ProcessResult::End::signalled;
    result.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    result.cpu_seconds = to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime);
    result.peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
    result.output = read_file(log, max_log_bytes);
    return result;
}

std::optional<fs::path> find_program(const std::string& name) {
    const char* const path = std::getenv("PATH");
    std::istringstream folders(path != nullptr ? path : "");
    for (std::string folder; std::getline(folders, folder, ':');) {
        const fs::path program = fs::path(folder) / name;
        if (::access(program.c_str(), X_OK) == 0 && fs::is_regular_file(program)) return fs::absolute(program);
    }
    return std::nullopt;
}

Scratch::Scratch() {
    const char* const folder = std::getenv("TMPDIR");
    std::string pattern = fs::path(folder != nullptr ? folder : "/tmp") / "muster-XXXXXX";
    if (::mkdtemp(pattern.data()) == nullptr) fail(pattern + ": cannot make a temporary folder");
    path_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

Machine this_machine() {
    utsname names{};
    ::uname(&names);
    return {.host = names.nodename,
            .processor = processor_name(),
            .system = std::string(names.sysname) + ' ' + names.release + ' ' + names.machine,
            .cores = affinity_cores()};
}

}  // namespace muster::bench
