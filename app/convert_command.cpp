#include <fmt/format.h>

#include <memory>

#include "muster/app/commands.hpp"
#include "muster/instances/io/written_dates.hpp"
#include "muster/instances/shipped.hpp"

namespace muster {

Command convert_command(const Application& application) {
    struct Arguments {
        std::string from, to, encoding;
        bool periods = false;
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
                {"--periods", "Write dates and clock times as the periods that they stand for", &arguments->periods},
            },
        .run =
            [arguments, &application] {
                const auto warn = [](const std::string& warning) { fmt::print(stderr, "warning: {}\n", warning); };
                io::WrittenDates dates;
                const Instance instance = arguments->periods || is_bare_name(arguments->from)
                                              ? application.instance(arguments->from, arguments->encoding)
                                              : io::read_instance(arguments->from, {arguments->encoding, warn}, &dates);
                if (arguments->to.empty()) {
                    fmt::print("{}", io::to_json(instance, dates));
                } else {
                    io::write_instance(arguments->to, instance, dates);
                }
                return exit_ran;
            },
    };
}

}  // namespace muster
