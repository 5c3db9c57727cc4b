#include <fmt/format.h>

#include <memory>

#include "muster/app/commands.hpp"
#include "muster/instances/instance_file.hpp"

namespace muster {

Command convert_command(const Application& application) {
    struct Arguments {
        std::string from, to, encoding;
    };
    const auto arguments = std::make_shared<Arguments>();
    return {
        .name = "convert",
        .summary = "Convert an instance between a JSON file, an .xlsx workbook and a folder of CSV tables",
        .examples = {"muster convert p01 p01.xlsx", "muster convert tables p01.json",
                     "muster convert tables p01.json --encoding WINDOWS-1254"},
        .flags =
            {
                {.name = "FROM",
                 .help = "A JSON file, a workbook, a folder of CSV tables or a shipped instance",
                 .target = &arguments->from,
                 .required = true},
                {"TO", "A file if it ends in .json or .xlsx, else a folder; left out, JSON goes to standard output",
                 &arguments->to},
                {"--encoding", "The code page of files that are not Unicode, as iconv names it", &arguments->encoding},
            },
        .run =
            [arguments, &application] {
                const Instance instance = application.instance(arguments->from, arguments->encoding);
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
