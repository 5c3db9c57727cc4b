#include <fmt/format.h>

#include <memory>

#include "muster/app/commands.hpp"
#include "muster/lp/dpm/exchange.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/solve.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

/// Enough for a line on each of ten million columns.
constexpr std::size_t max_solution_bytes = std::size_t{1} << 30U;

struct ImportArguments {
    std::string instance, solution, out;
    Variant variant;
};

int run_import(const ImportArguments& arguments, const Application& application) {
    const Instance instance = application.instance(arguments.instance);
    require_writable(arguments.out);
    Plan plan = import_solution(expand(instance, arguments.variant), read_file(arguments.solution, max_solution_bytes),
                                arguments.solution);
    plan.version = version();
    write_plan(arguments.out, plan);
    if (plan.objective)
        fmt::print("Wrote a plan that costs {:.10g}. `muster check` says whether it obeys the rules.\n",
                   *plan.objective);
    else
        fmt::print("The file holds no solution, so the plan's status is 'unknown'.\n");
    return exit_ran;
}

}  // namespace

Command import_command(const Application& application) {
    const auto arguments = std::make_shared<ImportArguments>();
    std::vector<Flag> flags{
        {.name = "FILE", .help = "The instance that was exported", .target = &arguments->instance, .required = true},
        {.name = "SOLUTION",
         .help = "A solution file of Cbc, HiGHS or SCIP, or lines of a column's name and value",
         .target = &arguments->solution,
         .required = true},
        {.name = "--out", .help = "The plan file to write", .target = &arguments->out, .required = true}};
    for (Flag& flag : variant_flags(arguments->variant)) flags.push_back(std::move(flag));
    return {"import",
            "Turn another solver's solution of the exported DPM into a plan file",
            {"muster import relief relief.sol --out plan.json"},
            std::move(flags),
            [arguments, &application] { return run_import(*arguments, application); }};
}

}  // namespace muster
