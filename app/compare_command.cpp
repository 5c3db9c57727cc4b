#include <fmt/format.h>

#include <memory>

#include "muster/app/commands.hpp"
#include "muster/plan/comparison.hpp"
#include "muster/plan/plan_file.hpp"

namespace muster {

Command compare_command(const Application& /*application*/) {
    const auto files = std::make_shared<std::pair<std::string, std::string>>();
    return {"compare",
            "Show how two plans differ in cost, delay, fleet, routes and times",
            {"muster compare plan.json mended.json"},
            {{.name = "FIRST", .help = "A plan file", .target = &files->first, .required = true},
             {.name = "SECOND", .help = "Another", .target = &files->second, .required = true}},
            [files] {
                const Plan first = read_plan(files->first);
                fmt::print("{}", compare_plans(first, read_plan(files->second)));
                return exit_ran;
            }};
}

}  // namespace muster
