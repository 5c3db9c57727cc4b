#include "muster/app/parser.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <filesystem>
#include <type_traits>

#include "muster/solver/solve.hpp"
#include "muster/solver/values.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

constexpr std::size_t help_column = 32, page_width = 110;

/// Breaks a flag's help into lines that fit beside its name.
std::string wrapped(std::string text) {
    constexpr std::size_t width = page_width - help_column;
    for (std::size_t start = 0; text.size() - start > width;) {
        const std::size_t blank = text.rfind(' ', start + width);
        if (blank == std::string::npos || blank <= start) break;
        text[blank] = '\n';
        start = blank + 1;
    }
    return text;
}

bool names_a_file(const Flag& flag) {
    return flag.name == "--out" || flag.name == "--start" || flag.name == "--trace" || flag.name == "--vbc" ||
           flag.name == "--repair" || flag.name == "--checkpoint" || flag.name == "--resume" ||
           flag.name == "--debug-plan" || flag.name == "--samples";
}

// CLI11 hands over plain text and these readers convert it, so that every flag is as strict and fails in the same
// words.

FlagReader reader_for(const Flag& /*flag*/, const FlagReader& reader) { return reader; }

FlagReader reader_for(const Flag& /*flag*/, bool* target) {
    return {[target](const std::string& text) { *target = text == "true"; }, ""};
}

template <class Whole, class = std::enable_if_t<std::is_integral_v<Whole>>>
FlagReader reader_for(const Flag& flag, Whole* target) {
    using Limits = std::numeric_limits<Whole>;
    return {[&flag, target](const std::string& text) {
                *target = static_cast<Whole>(read_whole(flag.name, text, Limits::min(), Limits::max()));
            },
            "N", *target > 0 && *target < Limits::max() ? std::to_string(*target) : ""};
}

FlagReader reader_for(const Flag& flag, double* target) {
    return {[&flag, target](const std::string& text) { *target = read_number(flag.name, text, -infinity, infinity); },
            "X", *target > 0 && *target < infinity ? fmt::format("{}", *target) : ""};
}

FlagReader reader_for(const Flag& flag, std::string* target) {
    const auto read = [&flag, target](const std::string& text) {
        // Most likely a shell variable that was not set.
        if (text.empty()) throw InputError(fmt::format("{}: the value is empty", flag.name));
        *target = text;
    };
    return {read, names_a_file(flag) ? "FILE" : "TEXT", *target};
}

FlagReader reader_for(const Flag& /*flag*/, std::vector<std::string>* target) {
    return {[target](const std::string& text) { target->push_back(text); }, "TEXT", joined(*target, " ")};
}

void add_flag(CLI::App& parser, const Flag& flag) {
    const FlagReader reader = std::visit([&flag](const auto& target) { return reader_for(flag, target); }, flag.target);
    auto* const* list = std::get_if<std::vector<std::string>*>(&flag.target);
    const auto read_all = [&flag, list, read = reader.read](const CLI::results_t& texts) {
        if (list != nullptr) (*list)->clear();
        for (const std::string& text : texts) {
            read(flag.choices.empty() ? text : read_choice(flag.name, text, flag.choices));
        }
        return true;
    };
    std::string help = flag.help;
    if (!flag.choices.empty()) help += fmt::format(" [{}]", joined(flag.choices, ", "));
    if (!reader.default_text.empty() && !flag.required) help += fmt::format(" (default: {})", reader.default_text);

    const bool positional = !flag.name.starts_with('-');
    if (reader.value_name.empty()) {
        const auto turn_on = [read = reader.read] { read("true"); };
        parser.add_flag_callback(flag.name, turn_on, wrapped(help))->disable_flag_override();
        return;
    }
    CLI::Option* option = parser.add_option(flag.name, read_all, wrapped(help))->required(flag.required);
    option->option_text(positional ? " " : reader.value_name);
    if (list != nullptr) option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
    // A repeated flag is read each time, so the last value wins, as scripts that append to a command line expect.
    if (!positional || list != nullptr) option->take_all();
}

void add_command(CLI::App& program, const Command& command) {
    CLI::App& parser = *program.add_subcommand(command.name, command.summary)->group("Commands");
    for (const Flag& flag : command.flags) add_flag(parser, flag);
    parser.footer("Examples:\n  " + joined(command.examples, "\n  "));
}

const Command& find_command(const std::string& name, const std::vector<Command>& commands) {
    std::vector<std::string> names;
    for (const Command& command : commands) {
        if (command.name == name) return command;
        names.push_back(command.name);
    }
    throw InputError(fmt::format("unknown command {}{}\nThe commands are: {}", in_quotes(name),
                                 suggestion(name, {names.begin(), names.end()}), joined(names, ", ")));
}

void refuse_extras(const std::vector<std::string>& extras, const Command& command) {
    for (const std::string& extra : extras) {
        if (extra == "--") continue;
        if (!extra.starts_with('-')) throw InputError(fmt::format("unexpected argument {}", in_quotes(extra)));
        std::vector<std::string_view> names;
        for (const Flag& flag : command.flags) names.emplace_back(flag.name);
        const std::string name = extra.substr(0, extra.find('='));
        throw InputError(fmt::format("{} has no option {}{}", command.name, in_quotes(name), suggestion(name, names)));
    }
}

}  // namespace

const Command* parse_command_line(int argc, const char* const* argv, const std::vector<Command>& commands) {
    const std::string name = argc > 0 ? std::filesystem::path(argv[0]).filename().string() : "muster";
    const Command* named = argc > 1 && argv[1][0] != '-' ? &find_command(argv[1], commands) : nullptr;

    CLI::App program("Muster: an exact solver for the deployment planning problem", name);
    program.get_formatter()->column_width(help_column);
    program.get_formatter()->label("SUBCOMMAND", "COMMAND");
    program.allow_extras()->require_subcommand(0, 1);
    program.set_version_flag("--version", fmt::format("muster {}", version()));
    for (const Command& command : commands) add_command(program, command);
    program.footer(fmt::format("`{} COMMAND --help` shows a command's options and examples.", name));

    try {
        program.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
        fmt::print("{}", program.help());
        return nullptr;
    } catch (const CLI::CallForVersion& answer) {
        fmt::print("{}\n", answer.what());
        return nullptr;
    } catch (const CLI::ParseError& error) {
        if (named != nullptr) refuse_extras(program.remaining(true), *named);
        throw InputError(fmt::format("{}\nSee `{} {}--help`.", error.what(), name, named ? named->name + " " : ""));
    }
    if (named == nullptr) throw InputError(fmt::format("a command must come first\nSee `{} --help`.", name));
    refuse_extras(program.remaining(true), *named);
    return named;
}

}  // namespace muster
