#include "muster/bench/entrant.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <utility>

#include "muster/bench/process.hpp"
#include "muster/bench/tasks.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

constexpr std::array<std::string_view, 12> placeholders{"instance", "plan",    "model",    "solution",
                                                        "seed",     "threads", "gap",      "time_limit",
                                                        "fleet",    "sharing", "vehicles", "objective"};
constexpr std::array<std::string_view, 8> script_endings{".py", ".sh", ".jl", ".jar", ".js", ".r", ".m", ".pl"};

std::vector<std::string> split_command(const std::string& command) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = 0;
    for (std::size_t at = 0; at < command.size(); ++at) {
        const char letter = command[at], next = command[at + 1];
        if (quote == 0 && std::isspace(static_cast<unsigned char>(letter)) != 0) {
            in_word = false;
            continue;
        }
        if (!std::exchange(in_word, true)) words.emplace_back();
        if (letter == '\\' && next != 0 && (quote == 0 || (quote == '"' && (next == '"' || next == '\\')))) {
            words.back() += command[++at];
        } else if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote) {
            quote = quote == 0 ? letter : '\0';
        } else {
            words.back() += letter;
        }
    }
    if (quote != 0) throw InputError("a quote is not closed in " + in_quotes(command));
    return words;
}

/// In one pass, so that a value is never taken for a placeholder.
std::string filled_in(std::string word, const std::map<std::string, std::string>& values) {
    for (std::size_t at = 0; (at = word.find('{', at)) != std::string::npos;) {
        const std::size_t end = word.find('}', at);
        const auto value = end == std::string::npos ? values.end() : values.find(word.substr(at + 1, end - at - 1));
        if (value != values.end()) word.replace(at, end + 1 - at, value->second);
        at += value != values.end() ? value->second.size() : 1;
    }
    return word;
}

/// Braces within a longer word may be the code of an inline script, so only a whole word can be a slip.
void refuse_unknown_placeholder(std::string_view word) {
    if (word.size() < 3 || word.front() != '{' || word.back() != '}') return;
    const std::string_view name = word.substr(1, word.size() - 2);
    const auto plain = [](unsigned char code) { return std::isalpha(code) != 0 || code == '_' || code == '-'; };
    if (!std::ranges::all_of(name, plain) || std::ranges::count(placeholders, name) > 0) return;
    throw InputError(
        fmt::format("{} is not a placeholder{}", word, suggestion(name, {placeholders.begin(), placeholders.end()})));
}

bool is_code(const std::filesystem::path& file) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(file, error)) return false;
    return std::ranges::count(script_endings, lower_case(file.extension().string())) > 0 ||
           find_program(std::filesystem::absolute(file));
}

}  // namespace

std::vector<std::string> Entrant::words(const std::map<std::string, std::string>& values) const {
    std::vector<std::string> all = split_command(command);
    for (std::string& word : all) word = filled_in(word, values);
    return all;
}

std::string Entrant::program() const {
    const std::string first = words().front();
    if (const auto found = find_program(first)) return *found;
    throw InputError(fmt::format("--solver {}: {} is not {}", name, in_quotes(first),
                                 first.find('/') == std::string::npos ? "a program on PATH" : "an executable file"));
}

std::string Entrant::version() const {
    const std::filesystem::path started = program();
    std::vector<std::string> parts;
    for (const std::filesystem::path file : words()) {
        if (is_code(file)) parts.push_back(file.filename().string() + ' ' + digest(file));
    }
    // An interpreter on PATH is left out, since it may differ between a cluster's machines.
    return parts.empty() ? started.filename().string() + ' ' + digest(started) : joined(parts, ", ");
}

Entrant parse_entrant(std::string_view text) {
    const std::size_t equals = std::min(text.find('='), text.size());
    Entrant entrant{std::string(trim(text.substr(0, equals))),
                    std::string(trim(text.substr(std::min(equals + 1, text.size()))))};
    if (entrant.name.empty() || entrant.name.find('{') != std::string::npos || entrant.words().empty()) {
        throw InputError(in_quotes(text) + " is not NAME=COMMAND, as in 'mine=python3 mine.py {instance} {plan}'");
    }
    for (const std::string& word : entrant.words()) refuse_unknown_placeholder(word);
    if (entrant.command.find("{solution}") != std::string::npos && !entrant.takes_model()) {
        throw InputError(in_quotes(entrant.name) + " has a {solution}, but no {model} to solve");
    }
    return entrant;
}

}  // namespace muster::bench
