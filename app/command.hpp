#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace muster {

/// The exit statuses of every command.
inline constexpr int exit_ran = 0, exit_check_failed = 1, exit_bad_input = 2, exit_internal_error = 3;

/// The target of a flag that reads its own value.
struct FlagReader {
    std::function<void(const std::string&)> read;  ///< Called for each use of the flag. Throws InputError.
    std::string value_name;                        ///< For the help page. Empty if the flag takes no value.
    std::string default_text{};
};

/// One option (`--out`) or positional argument (`FILE`). Its default is the value that the target holds.
struct Flag {
    std::string name, help;
    std::variant<bool*, int*, std::int64_t*, double*, std::string*, std::vector<std::string>*, FlagReader> target;
    std::vector<std::string> choices{};  ///< Empty for any value.
    bool required = false;
};

/// A subcommand as plain data, so that one file alone knows the parser. `run` owns the flags' targets and returns the
/// exit status. It may throw: an InputError or OutputError gives exit_bad_input, any other exit_internal_error.
struct Command {
    std::string name, summary;
    std::vector<std::string> examples;
    std::vector<Flag> flags;
    std::function<int()> run;
};

}  // namespace muster
