#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <vector>

#include "muster/app/command.hpp"
#include "muster/bench/local_entrant.hpp"
#include "muster/instances/instance.hpp"
#include "muster/solver/options.hpp"

namespace muster {

/// What the commands know of the program that runs them. It outlives them.
struct Application {
    RuleRegistry rules;
    std::filesystem::path program;        ///< The running executable, which knows the same rules.
    std::filesystem::path fallback_data;  ///< Where to look for the shipped instances if they are not beside it.
    /// From this call on, Ctrl-C and SIGTERM set the returned flag instead of ending the process. A command calls it
    /// inside its `run`, and only if it watches the flag.
    std::function<const std::atomic<bool>*()> interrupt_flag;

    bool embedded = false;         ///< The commands run inside another program, so `bench` prints no tables.
    bool rules_are_local = false;  ///< `program` lacks some of `rules`, so `bench` solves in this process.
    bench::LocalEntrants entrants{};
    /// From this call on, SIGUSR1 sets the returned flag. Empty where the program leaves signals alone.
    std::function<std::atomic<bool>*()> save_flag{};

    /// The folder that holds `paper/` and `examples/`, in a build tree or an installation. Throws InputError.
    [[nodiscard]] std::filesystem::path data_directory() const;
    /// Reads a file or a folder, or else the shipped instance of that name. Warnings go to standard error.
    [[nodiscard]] Instance instance(const std::string& name, const std::string& code_page = "") const;
};

/// Runs the command that a command line names, and returns its exit status. It throws what the command throws.
int run_command(int argc, const char* const* argv, const Application& application);

/// The flags `--fleet`, `--sharing` and `--vehicles`, which write to `variant`.
std::vector<Flag> variant_flags(Variant& variant);
/// A flag for each record of option_table(), which writes to `options`.
std::vector<Flag> option_flags(SolveOptions& options);

// One line for each command.
Command solve_command(const Application& application);
Command split_command(const Application& application);
Command merge_command(const Application& application);
Command generate_command(const Application& application);
Command convert_command(const Application& application);
Command check_command(const Application& application);
Command compare_command(const Application& application);
Command report_command(const Application& application);
Command export_command(const Application& application);
Command import_command(const Application& application);
Command bench_command(const Application& application);
Command list_command(const Application& application);

/// Every command, in the order of the help page.
inline std::vector<Command> all_commands(const Application& application) {
    // clang-format off
    return {
        solve_command(application),
        generate_command(application),
        convert_command(application),
        check_command(application),
        compare_command(application),
        report_command(application),
        export_command(application),
        import_command(application),
        split_command(application),
        merge_command(application),
        bench_command(application),
        list_command(application),
    };
    // clang-format on
}

}  // namespace muster
