#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace muster {

/// One option (`--out`) or positional argument (`FILE`). Its default is the value that the target holds.
struct Flag {
    std::string name, help;
    std::variant<bool*, int*, std::int64_t*, double*, std::string*, std::vector<std::string>*> target;
    std::vector<std::string> choices{};  ///< Empty for any value.
    bool required = false;
};

/// A subcommand as plain data, so that one file alone knows the parser. `run` owns the flags' targets and returns the
/// exit status.
struct Command {
    std::string name, summary;
    std::vector<std::string> examples;
    std::vector<Flag> flags;
    std::function<int()> run;
};

}  // namespace muster
