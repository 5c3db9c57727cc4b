#include "muster/bench/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>
#include <thread>

#include "muster/support/error.hpp"
#include "muster/support/machine.hpp"
#include "muster/support/stop_token.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;

constexpr std::streamoff max_log_bytes = 16U << 20U;
constexpr double weighing_seconds = 0.1;
constexpr std::size_t max_quoted_bytes = 500;
constexpr int cannot_execute = 127;  ///< As shells report it.

[[noreturn]] void fail(const std::string& what) {
    throw OutputError(fmt::format("{}: {}", what, std::generic_category().message(errno)));
}

/// Runs just after a fork in a program with threads, so it makes system calls only.
void detach(int log, pid_t parent) {
    // In a group of its own it does not hear the terminal's Ctrl-C, and its children can be killed with it.
    ::setpgid(0, 0);
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (::getppid() != parent) ::_exit(cannot_execute);
    ::dup2(log, STDOUT_FILENO);
    ::dup2(log, STDERR_FILENO);
    ::dup2(::open("/dev/null", O_RDONLY), STDIN_FILENO);
}

/// `body` gives the child's exit status.
pid_t start(const std::function<int()>& fork, const std::function<int()>& body, const fs::path& log) {
    const int file = ::open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) fail(log.string() + ": cannot write");
    const pid_t parent = ::getpid();
    const pid_t child = fork();
    if (child == 0) {
        detach(file, parent);
        ::_exit(body());
    }
    ::close(file);
    if (child < 0) fail("cannot start a process");
    ::setpgid(child, child);  // Here too, so that the group exists whichever process runs first.
    return child;
}

/// The resident memory of a process group.
double megabytes_of(pid_t group) {
    // In /proc/PID/stat, counted from the field after the name.
    constexpr std::size_t group_field = 2, pages_field = 21;
    double pages = 0;
    std::error_code error;
    for (fs::directory_iterator entry("/proc", error), end; !error && entry != end; entry.increment(error)) {
        if (std::isdigit(entry->path().filename().c_str()[0]) == 0) continue;
        std::string line;
        std::getline(std::ifstream(entry->path() / "stat"), line);
        std::istringstream text(line.substr(line.rfind(')') + 1));
        const std::vector<std::string> fields(std::istream_iterator<std::string>(text), {});
        if (fields.size() > pages_field && fields[group_field] == std::to_string(group))
            pages += std::stod(fields[pages_field]);
    }
    return pages * static_cast<double>(::sysconf(_SC_PAGESIZE)) / (1U << 20U);
}

std::string end_of(const fs::path& log) {
    std::ifstream file(log, std::ios::binary | std::ios::ate);
    std::string text(static_cast<std::size_t>(std::clamp<std::streamoff>(file.tellg(), 0, max_log_bytes)), '\0');
    file.seekg(-std::ssize(text), std::ios::end).read(text.data(), std::ssize(text));
    return text;
}

/// Leaves the child unreaped, so that its group's number cannot be given to another before the group is killed.
bool has_ended(pid_t child) {
    siginfo_t info{};
    return ::waitid(P_PID, static_cast<id_t>(child), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

ProcessResult::End await(pid_t child, const StopToken& clock, double megabytes, const Cancelled& cancelled) {
    double weighed_at = 0;
    while (!has_ended(child)) {
        if (cancelled && cancelled()) return ProcessResult::End::cancelled;
        if (clock.requested()) return ProcessResult::End::overran;
        if (megabytes < infinity && clock.elapsed() > weighed_at + weighing_seconds) {
            if (megabytes_of(child) > megabytes) return ProcessResult::End::outgrew;
            weighed_at = clock.elapsed();
        }
        // Short runs are timed closely, and long ones are left in peace.
        std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(clock.elapsed() / 50, 0.001, 0.05)));
    }
    return ProcessResult::End::exited;
}

double to_seconds(timeval time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6; }

ProcessResult supervise(const std::function<int()>& fork, const std::function<int()>& body, const fs::path& log,
                        ProcessLimits limits, const Cancelled& cancelled) {
    const StopToken clock(limits.seconds);
    const pid_t child = start(fork, body, log);
    ProcessResult result;
    result.end = await(child, clock, limits.megabytes, cancelled);
    result.wall_seconds = clock.elapsed();
    ::kill(-child, SIGKILL);

    int status = 0;
    rusage usage{};
    while (::wait4(child, &status, 0, &usage) < 0) {
        if (errno != EINTR) fail("cannot wait for a process");
    }
    if (result.end == ProcessResult::End::exited && WIFSIGNALED(status)) result.end = ProcessResult::End::signalled;
    result.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    result.cpu_seconds = to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime);
    result.peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
    result.output = end_of(log);
    return result;
}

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
    const std::string_view last_line = said.substr(said.rfind('\n') + 1, max_quoted_bytes);
    std::string how = fmt::format("exit status {}", code);
    if (end == End::signalled) how = fmt::format("ended by signal {}", code);
    if (end == End::overran) how = fmt::format("killed after {:.1f} s, past its time limit", wall_seconds);
    if (end == End::outgrew) how = fmt::format("killed after {:.1f} s, past its memory limit", wall_seconds);
    if (end == End::cancelled) how = "interrupted";
    return last_line.empty() ? how : fmt::format("{}: {}", how, last_line);
}

ProcessResult run_process(const std::vector<std::string>& command, const fs::path& log, ProcessLimits limits,
                          const Cancelled& cancelled) {
    std::vector<std::string> words = command;
    std::vector<char*> arguments(words.size() + 1, nullptr);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    const auto execute = [&] {
        ::execv(arguments[0], arguments.data());
        return cannot_execute;
    };
    return supervise(::fork, execute, log, limits, cancelled);
}

ProcessResult run_forked(const std::function<int()>& fork, const std::function<void()>& body, const fs::path& log,
                         ProcessLimits limits, const Cancelled& cancelled) {
    const auto guarded = [&] {
        std::string fault = "an unknown exception";
        try {
            body();
            return 0;
        } catch (const std::exception& error) {
            fault = error.what();
        } catch (...) {  // Nothing may unwind into the copy of the caller.
        }
        ::dprintf(STDERR_FILENO, "%s\n", fault.c_str());
        return 1;
    };
    return supervise(fork, guarded, log, limits, cancelled);
}

std::optional<fs::path> find_program(const std::string& name) {
    const char* const path = std::getenv("PATH");
    std::istringstream folders(name.find('/') != std::string::npos ? "." : path != nullptr ? path : "");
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
