#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "muster/app/commands.hpp"
#include "muster/app/watchdog.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/summary.hpp"
#include "muster/solver/checkpoint/keeper.hpp"
#include "muster/solver/solve.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

struct Request {
    std::string file, out, start, repair, debug_plan, trace, vbc, samples, encoding;
    bool json = false, quiet = false;
    SolveOptions options;
};

void log_line(std::string_view line) { std::fprintf(stderr, "%.*s\n", static_cast<int>(line.size()), line.data()); }

/// One name for all paths to a file. A pipe, such as /dev/stdin, has no other than its own.
std::filesystem::path place_of(const std::string& path) {
    std::error_code error;
    const std::filesystem::path place = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
    return error ? std::filesystem::path(path) : place;
}

/// Finds out before the work what would go wrong after it.
void require_outputs(const Request& request) {
    std::vector<std::filesystem::path> taken{place_of(request.file)};
    const std::string& saved = request.options.checkpoint;
    const std::string& resumed = request.options.resume;
    if (!resumed.empty() && (saved.empty() || place_of(saved) != place_of(resumed))) taken.push_back(place_of(resumed));
    for (const std::string& path : {request.out, request.trace, request.vbc, request.samples, saved}) {
        if (path.empty()) continue;
        require_writable(path);
        if (std::filesystem::is_other(path)) continue;
        const std::filesystem::path place = place_of(path);
        if (std::ranges::count(taken, place) > 0) {
            throw InputError(fmt::format("{}: writing here would replace the instance or another output", path));
        }
        taken.push_back(place);
    }
}

void deliver(const Request& request, Plan plan) {
    plan.options.settings["file"] = request.file;
    if (!request.start.empty()) plan.options.settings["start"] = request.start;
    if (!request.repair.empty()) plan.options.settings["repair"] = request.repair;
    if (!request.options.resume.empty()) plan.options.settings["resume"] = request.options.resume;
    if (!request.encoding.empty()) plan.options.settings["encoding"] = request.encoding;
    // Each destination is tried before either failure is reported, so that one full disk does not lose the plan.
    const bool printed =
        !request.json || (std::fputs(format_plan(plan).c_str(), stdout) >= 0 && std::fflush(stdout) == 0);
    const int cause = errno;
    if (!request.out.empty()) write_plan(request.out, plan);
    if (!request.samples.empty() && !plan.samples.empty()) write_file(request.samples, format_samples(plan));
    if (!printed) throw OutputError("cannot write to standard output: " + std::generic_category().message(cause));
}

Plan solve_watched(const Request& request, const std::optional<Instance>& instance, SolveOptions options) {
    Watchdog watchdog(options, [&request](const Plan& plan) {
        if (!request.quiet) std::fputs(summarise(plan).c_str(), stderr);
        if (!request.trace.empty() || !request.vbc.empty()) log_line("warning: stopped within a step, so no trace");
        deliver(request, plan);
    });
    if (options.log) options.log = [&watchdog](std::string_view line) { watchdog.log(line); };
    options.on_update = [&watchdog](const Plan& plan) { watchdog.update(plan); };
    return instance ? solve(*instance, options) : solve_mps(request.file, options);
}

int run(const Request& request, const Application& application) {
    SolveOptions options = request.options;
    if (!options.checkpoint.empty() && application.save_flag) options.save_now = application.save_flag();
    require_outputs(request);
    std::optional<Instance> instance;
    if (!is_mps_name(request.file)) instance = application.instance(request.file, request.encoding);
    if (!request.start.empty()) options.start = read_plan(request.start);
    if (!request.repair.empty()) options.repair = read_plan(request.repair);
    if (!request.debug_plan.empty()) options.debug_plan = read_plan(request.debug_plan);
    if (!request.quiet) options.log = log_line;
    std::string trace, vbc;
    if (!request.trace.empty()) options.trace = [&trace](std::string_view text) { trace = text; };
    if (!request.vbc.empty()) options.vbc = [&vbc](std::string_view text) { vbc = text; };
    options.interrupt = application.interrupt_flag();

    const Plan plan = solve_watched(request, instance, options);
    deliver(request, plan);
    if (!request.trace.empty()) write_file(request.trace, trace);
    if (!request.vbc.empty()) write_file(request.vbc, vbc);
    for (const std::string& warning : plan.warnings) {
        if (warning.starts_with(checkpoint_not_saved)) throw OutputError(warning);
    }
    return exit_ran;
}

}  // namespace

Command solve_command(const Application& application) {
    const auto request = std::make_shared<Request>();
    request->options.rules = application.rules;
    std::vector<Flag> flags{{"FILE",
                             "An instance (JSON, .xlsx, a folder of CSV tables, or a shipped one by name), or a plain "
                             "MIP (.mps or .mps.gz)",
                             &request->file,
                             {},
                             true},
                            {"--out", "Write the plan to this file", &request->out},
                            {"--json", "Print the plan on standard output", &request->json},
                            {"--quiet", "Write no log to standard error", &request->quiet}};
    for (Flag& flag : option_flags(request->options)) flags.push_back(std::move(flag));
    flags.insert(
        flags.end(),
        {{"--start", "Begin with the plan in this file as the incumbent", &request->start},
         {"--repair",
          "Mend the plan in this file for a changed instance, moving as few convoys as it can. Its model is kept, but "
          "for the flags given",
          &request->repair},
         {"--checkpoint", "Save the search to this file: at intervals, on SIGUSR1, and whenever it ends",
          &request->options.checkpoint},
         {"--checkpoint-every", "The seconds between two saves", &request->options.checkpoint_every},
         {"--resume", "Go on with the search that is saved in this file", &request->options.resume},
         {"--debug-plan", "Name the step of the solver that cuts off the plan in this file, if any does",
          &request->debug_plan},
         {"--trace", "Write the search tree to this file as JSON lines", &request->trace},
         {"--vbc", "Write the search tree to this file in VBC format", &request->vbc},
         {"--samples", "Write what the branching rule records to this file as CSV, if it records anything",
          &request->samples},
         {"--encoding", "The code page of an instance that is not Unicode, such as windows-1254", &request->encoding}});
    return {"solve",
            "Find a cheapest plan and prove it",
            {"muster solve p01 --out plan.json", "muster solve p01 --vehicles whole --time-limit 10",
             "muster solve p01 --branching reliability:threshold=4 --trace tree.jsonl",
             "muster solve changed.xlsx --repair plan.json --out mended.json",
             "muster solve h04 --time-limit 60 --checkpoint h04.checkpoint",
             "muster solve /usr/share/coin/Data/Sample/p0201.mps --json --quiet"},
            std::move(flags),
            [request, &application] { return run(*request, application); }};
}

}  // namespace muster
