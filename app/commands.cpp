#include "muster/app/commands.hpp"

#include <cstdio>
#include <cstdlib>

#include "muster/app/parser.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/instances/shipped.hpp"
#include "muster/support/error.hpp"

namespace muster {

std::filesystem::path Application::data_directory() const {
    const std::filesystem::path folder = program.parent_path();
    std::vector<std::filesystem::path> places{folder / "share/muster", folder.parent_path() / "share/muster",
                                              fallback_data};
    if (const char* chosen = std::getenv("MUSTER_DATA")) places = {chosen};
    for (const std::filesystem::path& place : places) {
        std::error_code error;
        if (!place.empty() && std::filesystem::is_directory(place / "paper", error)) return place;
    }
    throw InputError("cannot find the shipped instances; set MUSTER_DATA to the folder that holds paper/");
}

Instance Application::instance(const std::string& name, const std::string& code_page) const {
    const Decoding decoding{code_page,
                            [](const std::string& warning) { std::fprintf(stderr, "warning: %s\n", warning.c_str()); }};
    if (!is_bare_name(name)) return read_instance(name, decoding);
    const auto shipped = find_shipped(data_directory(), name);
    if (!shipped) throw InputError(name + ": cannot read: there is no such file, folder or shipped instance");
    if (is_directory(*shipped))
        throw InputError(name + ": this is a set of instances; name one of them, or use muster bench");
    return read_instance(*shipped, decoding);
}

int run_command(int argc, const char* const* argv, const Application& application) {
    const std::vector<Command> commands = all_commands(application);
    const Command* command = parse_command_line(argc, argv, commands);
    return command != nullptr ? command->run() : exit_ran;
}

std::vector<Flag> variant_flags(Variant& variant) {
    std::vector<Flag> flags;
    for (const OptionRecord& record : option_table()) {
        if (record.name != "fleet" && record.name != "sharing" && record.name != "vehicles") continue;
        const auto read = [&variant, set = record.set](const std::string& text) {
            SolveOptions options;
            options.variant = variant;
            set(options, text);
            variant = options.variant;
        };
        flags.push_back({"--" + record.name, record.help, FlagReader{read, record.value_name}});
    }
    return flags;
}

std::vector<Flag> option_flags(SolveOptions& options) {
    std::vector<Flag> flags;
    for (const OptionRecord& record : option_table()) {
        const auto read = [&options, set = record.set](const std::string& text) { set(options, text); };
        const auto value = record.value_name.empty() ? std::nullopt : record.get(options);
        flags.push_back(
            {"--" + record.name, record.help, FlagReader{read, record.value_name, value ? setting_text(*value) : ""}});
    }
    return flags;
}

}  // namespace muster
