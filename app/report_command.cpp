#include <fmt/format.h>

#include <cstdio>
#include <memory>

#include "muster/app/commands.hpp"
#include "muster/bench/report.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/report/plan_report.hpp"
#include "muster/report/plan_workbook.hpp"
#include "muster/report/tables.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

struct ReportArguments {
    std::string file, plan, out, trace, tables;
};

void report_campaign(const ReportArguments& arguments) {
    if (!is_bench_results(arguments.file))
        throw InputError(
            fmt::format("{}: not the results of muster bench; to report on a plan, give the instance and then the plan",
                        arguments.file));
    if (!arguments.trace.empty() || !arguments.tables.empty())
        throw InputError("--trace and --tables belong to the report on a plan: muster report FILE PLAN");
    fmt::print("Wrote {}\n", write_bench_report(arguments.file, arguments.out).string());
}

std::filesystem::path page_path(const ReportArguments& arguments) {
    std::filesystem::path page = arguments.out;
    if (page.empty()) page = std::filesystem::path(arguments.plan).replace_extension(".html");
    for (const std::string* input : {&arguments.file, &arguments.plan, &arguments.trace}) {
        std::error_code absent;
        if (std::filesystem::equivalent(page, *input, absent))
            throw InputError(
                fmt::format("{}: the report would replace its own input; choose another --out", page.string()));
    }
    return page;
}

void report_plan(const ReportArguments& arguments, const Application& application) {
    const std::filesystem::path page = page_path(arguments);
    if (is_workbook_name(page) && !arguments.trace.empty())
        throw InputError("--trace: a workbook cannot show the search; write a page for that");
    const Instance instance = application.instance(arguments.file);
    const Plan plan = read_plan(arguments.plan);
    const Problem problem = expand(instance, plan.options.variant);
    const auto trace = arguments.trace.empty() ? std::nullopt : std::optional(read_trace(arguments.trace));
    if (const Verdict verdict = check(problem, plan); !verdict.passed())
        fmt::print(stderr, "warning: the plan fails muster check ({})\n", describe(verdict.violations.front()));

    write_file(page, is_workbook_name(page) ? plan_workbook(problem, plan) : render_report(problem, plan, trace));
    fmt::print("Wrote {}\n", page.string());
    if (arguments.tables.empty()) return;
    fmt::print("Wrote {} in {}\n",
               joined(write_tables(arguments.tables, tabulate(problem, retimed_for(problem, plan).schedule)), ", "),
               arguments.tables);
}

}  // namespace

Command report_command(const Application& application) {
    const auto arguments = std::make_shared<ReportArguments>();
    return {
        "report",
        "Write an offline HTML page or a workbook about a plan, or about the results of muster bench",
        {"muster report relief plan.json", "muster report relief plan.json --trace trace.jsonl --tables tables",
         "muster report relief plan.json --out plan.xlsx", "muster report results"},
        {{.name = "FILE",
          .help = "The instance; or, alone, the results of muster bench",
          .target = &arguments->file,
          .required = true},
         {.name = "PLAN", .help = "The plan file", .target = &arguments->plan},
         {.name = "--out",
          .help = "The page to write, instead of one beside the plan or the results; a workbook if it ends in .xlsx",
          .target = &arguments->out},
         {.name = "--trace",
          .help = "The JSON lines of muster solve --trace, to show the search tree",
          .target = &arguments->trace},
         {.name = "--tables",
          .help = "A folder in which to write the plan as CSV tables too",
          .target = &arguments->tables}},
        [arguments, &application] {
            arguments->plan.empty() ? report_campaign(*arguments) : report_plan(*arguments, application);
            return 0;
        }};
}

}  // namespace muster
