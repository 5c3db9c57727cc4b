#include <fmt/core.h>

#include <memory>

#include "muster/app/commands.hpp"
#include "muster/instances/instance_file.hpp"

namespace muster {

Command convert_command(const Application& /*application*/) {
    struct Arguments {
        std::string from, to;
        Decoding decoding;
    };
    const auto arguments = std::make_shared<Arguments>();
    arguments->decoding.warn = [](const std::string& warning) { fmt::print(stderr, "warning: {}\n", warning); };
    return {
        .name = "convert",
        .summary = "Convert an instance between a JSON file and a folder of CSV tables",
        .examples = {"muster convert instances/paper/p01.json tables", "muster convert tables p01.json",
                     "muster convert tables p01.json --encoding WINDOWS-1254"},
        .flags =
            {
                {.name = "FROM",
                 .help = "A JSON file or a folder of CSV tables",
                 .target = &arguments->from,
                 .required = true},
                {"TO", "A JSON file if it ends in .json, else a folder; left out, JSON goes to standard output",
                 &arguments->to},
                {"--encoding", "The code page of files that are not Unicode, as iconv names it",
                 &arguments->decoding.code_page},
            },
        .run =
            [arguments] {
                const Instance instance = read_instance(arguments->from, arguments->decoding);
                if (arguments->to.empty()) {
                    fmt::print("{}", to_json(instance));
                } else {
                    write_instance(arguments->to, instance);
                }
                return exit_ran;
            },
    };
}

}  // namespace muster
