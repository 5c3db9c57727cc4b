#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "muster/support/files.hpp"

namespace muster::testing {

/// A temporary folder that is removed with all it holds.
class Scratch {
public:
    Scratch() {
        if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    [[nodiscard]] std::string operator/(const std::string& name) const { return folder_ + "/" + name; }

private:
    std::string folder_ = (std::filesystem::temp_directory_path() / "muster-test-XXXXXX").string();
};

inline std::string text_of(const std::string& path) { return read_file(path, std::size_t{1} << 30U); }

inline bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

struct Ending {
    int status = 0;  ///< As a shell gives it: 128 plus the number of a fatal signal.
    std::string out, err;
};

/// The built program, which $MUSTER names, running.
class Program {
public:
    /// Standard output goes to the file `output` if one is named.
    explicit Program(std::vector<std::string> arguments, const std::string& output = "") {
        const char* program = std::getenv("MUSTER");
        arguments.insert(arguments.begin(), program != nullptr ? program : "build/muster");
        std::vector<char*> argv(arguments.size() + 1);
        for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();
        const std::string out = output.empty() ? scratch_ / "out" : output;
        const std::string err = scratch_ / "err";
        for (const char* name : {"out", "err"}) close(creat((scratch_ / name).c_str(), S_IRUSR | S_IWUSR));
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
        const int error = posix_spawn(&process_, argv[0], &actions, nullptr, argv.data(), environ);
        posix_spawn_file_actions_destroy(&actions);
        if (error != 0) throw std::runtime_error("cannot run " + arguments[0]);
    }
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program() {
        if (process_ == 0) return;
        signal(SIGKILL);
        waitpid(process_, nullptr, 0);
    }

    /// Its standard error so far.
    [[nodiscard]] std::string log() const { return text_of(scratch_ / "err"); }
    void signal(int number) const {
        if (process_ != 0) kill(process_, number);
    }

    Ending wait() {
        int status = 0;
        waitpid(process_, &status, 0);
        process_ = 0;
        return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), text_of(scratch_ / "out"), log()};
    }

private:
    Scratch scratch_;
    pid_t process_ = 0;
};

inline Ending run_program(std::vector<std::string> arguments) { return Program(std::move(arguments)).wait(); }

}  // namespace muster::testing
