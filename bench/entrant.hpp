#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace muster::bench {

/// Somebody's own solver in a campaign, from `--solver NAME=COMMAND`.
struct Entrant {
    std::string name, command;

    /// Whether it is a function of the running program; see LocalEntrant.
    [[nodiscard]] bool is_local() const { return command == "<callable>"; }
    /// Whether it is a MIP solver, which gets the exported DPM.
    [[nodiscard]] bool takes_model() const { return command.find("{model}") != std::string::npos; }

    /// The command's words, with each `{NAME}` that has a value filled in. Quotes and backslashes work as in a shell,
    /// and nothing else of a shell does. Throws InputError.
    [[nodiscard]] std::vector<std::string> words(const std::map<std::string, std::string>& values = {}) const;
    /// The path of its program. Throws InputError if there is none.
    [[nodiscard]] std::string program() const;
    /// A checksum of the scripts and programs that the command names. Throws InputError.
    [[nodiscard]] std::string version() const;
};

/// Reads NAME=COMMAND. Throws InputError.
Entrant parse_entrant(std::string_view text);

}  // namespace muster::bench
