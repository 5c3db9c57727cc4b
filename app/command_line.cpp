#include "muster/app/command_line.hpp"

#include <malloc.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <sstream>
#include <system_error>

#include "muster/app/commands.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<bool> interrupted{false}, asked_to_save{false};

extern "C" void note_signal(int signal) { (signal == SIGUSR1 ? asked_to_save : interrupted) = true; }

void catch_signal(int signal) {
    struct sigaction action {};
    action.sa_handler = note_signal;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
}

const std::atomic<bool>* catch_interrupts() {
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    return &interrupted;
}

std::atomic<bool>* catch_requests_to_save() {
    catch_signal(SIGUSR1);
    return &asked_to_save;
}

void prepare_process() {
    // A write to a closed pipe or past the file size limit should fail and be reported, not end the process.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    // Each node LP allocates and frees its work arrays. Handing them back to the kernel would take most of its time.
    constexpr int megabyte = 1 << 20;
    mallopt(M_TRIM_THRESHOLD, 256 * megabyte);
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
#endif
}

/// The file that a shell runs for this name.
std::filesystem::path on_path(const std::string& name) {
    const char* folders = std::getenv("PATH");
    if (folders == nullptr || name.find('/') != std::string::npos) return name;
    std::istringstream list(folders);
    for (std::string folder; std::getline(list, folder, ':');) {
        std::filesystem::path file = std::filesystem::path(folder) / name;
        if (access(file.c_str(), X_OK) == 0) return file;
    }
    return name;
}

std::filesystem::path own_path(int argc, const char* const* argv) {
    std::error_code error;
    std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
    // A chroot may have no /proc.
    if (error && argc > 0) path = std::filesystem::canonical(on_path(argv[0]), error);
    return path;
}

void finish_output() {
    if (std::fflush(stdout) != 0) {
        throw OutputError("cannot write to standard output: " + std::generic_category().message(errno));
    }
    if (std::ferror(stdout) != 0) throw OutputError("cannot write to standard output");
}

int fail(int status, const char* kind, const char* message) {
    std::fprintf(stderr, "%s: %s\n", kind, message);
    return status;
}

}  // namespace

int run_command_line(int argc, const char* const* argv, RuleRegistry rules, const char* data_directory) {
    try {
        prepare_process();
        Application application{std::move(rules), own_path(argc, argv), data_directory, catch_interrupts};
        application.save_flag = catch_requests_to_save;
        const int status = run_command(argc, argv, application);
        finish_output();
        return status;
    } catch (const InputError& error) {
        return fail(exit_bad_input, "error", error.what());
    } catch (const OutputError& error) {
        return fail(exit_bad_input, "error", error.what());
    } catch (const std::filesystem::filesystem_error& error) {
        return fail(exit_bad_input, "error", error.what());
    } catch (const std::bad_alloc&) {
        return fail(exit_internal_error, "error", "out of memory (`solve --memory-limit` stops a search in time)");
    } catch (const std::exception& error) {
        // fmt::print() reports a failed write by throwing.
        if (std::ferror(stdout) != 0) return fail(exit_bad_input, "error: standard output", error.what());
        return fail(exit_internal_error, "internal error", error.what());
    } catch (...) {
        return fail(exit_internal_error, "internal error", "an exception of unknown type");
    }
}

}  // namespace muster
