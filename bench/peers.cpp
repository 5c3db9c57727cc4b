#include "muster/bench/peers.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/stop_token.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Status = Plan::Status;
using Words = std::vector<std::string>;

constexpr double version_seconds = 30;
/// Solvers write a missing value as 1e20 or more.
constexpr double largest_value = 1e19;
/// Cbc rounds its bound to three decimals.
constexpr double cbc_bound_rounding = 5e-4;

/// Gives the npm package the part of the native command line that we use.
constexpr const char* highs_for_node = R"js(
const fs = require("fs");
const path = flag => process.argv[process.argv.indexOf(flag) + 1];
require("highs")({print: console.log}).then(highs => {
    if (process.argv.includes("--version")) return console.log("HiGHS version " + highs.version.string);
    const model = highs.createModel({format: "mps", data: fs.readFileSync(path("--model_file"))});
    model.options.set({output_flag: true});
    for (const line of fs.readFileSync(path("--options_file"), "utf8").split("\n")) {
        const [name, value] = line.split(" = ");
        if (["time_limit", "mip_rel_gap", "random_seed"].includes(name)) model.options.set({[name]: Number(value)});
    }
    model.run();
    fs.writeFileSync(path("--solution_file"), model.exportSolution());
});)js";

/// The rest of the last line that holds `key`.
std::string_view text_after(std::string_view log, std::string_view key) {
    const std::size_t at = log.rfind(key);
    if (at == std::string_view::npos) return {};
    log.remove_prefix(at + key.size());
    return trim(log.substr(0, log.find('\n')));
}

std::optional<double> number_after(std::string_view log, std::string_view key) {
    const std::string_view text = text_after(log, key);
    double number = 0;
    const bool read = std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
    return read && std::abs(number) < largest_value ? std::optional(number) : std::nullopt;
}

std::int64_t count_after(std::string_view log, std::string_view key) {
    return std::llround(number_after(log, key).value_or(0));
}

/// The word after `key` in what the command prints, or nothing if it does not run.
std::string ask_version(Words command, const char* flag, std::string_view key) {
    const Scratch scratch;
    command.emplace_back(flag);
    const ProcessResult process = run_process(command, scratch / "log", version_seconds);
    const std::string_view version = text_after(process.output, key);
    return process.succeeded() ? std::string(version.substr(0, version.find(' '))) : "";
}

Peer find_cbc() {
    if (const auto program = find_program("cbc")) {
        const std::string version = ask_version({*program}, "-quit", "Version:");
        if (!version.empty()) return {"cbc", "Cbc " + version, {*program}};
    }
    throw InputError("the peer cbc needs a working `cbc` on PATH; Debian has it in the package coinor-cbc");
}

Peer find_highs() {
    if (const auto program = find_program("highs")) {
        const std::string version = ask_version({*program}, "--version", "HiGHS version");
        if (version.empty()) throw InputError(program->string() + " does not answer --version as HiGHS does");
        return {"highs", "HiGHS " + version, {*program}};
    }
    if (const auto node = find_program("node")) {
        const Words command{*node, "-e", highs_for_node, "--"};
        const std::string version = ask_version(command, "--version", "HiGHS version");
        if (!version.empty()) return {"highs", "HiGHS " + version + " (WebAssembly)", command};
    }
    throw InputError(
        "the peer highs needs `highs` on PATH, or else `node` and the npm package highs 1.15 or later: "
        "run `npm install highs` in this folder, or name its node_modules in NODE_PATH");
}

Words cbc_arguments(const Task& task, const fs::path& model, const fs::path& solution) {
    std::string flags = fmt::format("-timeMode elapsed -seconds {} -ratioGap {}", task.time_limit, task.gap);
    if (task.threads > 1)
        flags += fmt::format(" -threads {}", std::min<std::int64_t>(task.threads, 99));  // Cbc reads it modulo 100.
    // Cbc takes the seed 0 for the time of day.
    if (task.id.seed != 0) flags += fmt::format(" -randomSeed {0} -randomCbcSeed {0}", task.id.seed);
    Words words = split_words(flags);
    words.insert(words.begin(), model);
    words.insert(words.end(), {"-solve", "-solution", solution});
    return words;
}

Words highs_arguments(const Task& task, const fs::path& model, const fs::path& solution) {
    const fs::path options = solution.parent_path() / "highs.options";
    write_file(options,
               fmt::format("time_limit = {}\nmip_rel_gap = {}\nrandom_seed = {}\nthreads = {}\n{}log_file = {}\n",
                           task.time_limit, task.gap, task.id.seed, task.threads,
                           task.threads > 1 ? "parallel = on\n" : "", (solution.parent_path() / "highs.log").string()));
    return {"--model_file", model, "--options_file", options, "--solution_file", solution};
}

}  // namespace

PeerLog read_cbc_log(const std::string& log) {
    PeerLog said;
    said.seconds = number_after(log, "\nTime (Wallclock seconds):");  // Unlike the total, without reading the model.
    if (!said.seconds) said.seconds = number_after(log, "(Wallclock seconds):");
    said.nodes = count_after(log, "Enumerated nodes:");
    said.lp_iterations = count_after(log, "Total iterations:");
    said.objective = number_after(log, "\nObjective value:");
    if (const auto bound = number_after(log, "\nLower bound:")) said.bound = *bound - cbc_bound_rounding;

    const std::string_view result = text_after(log, "\nResult - ");
    const auto says = [&](const char* words) { return log.find(words) != std::string::npos; };
    if (result.starts_with("Optimal")) {
        said.status = Status::optimal;
        if (!said.bound) said.bound = said.objective;
    } else if (result.starts_with("Stopped")) {
        said.status = said.objective ? Status::feasible : Status::unknown;
    } else if (result.ends_with("infeasible") || says("Problem is infeasible") || says("says infeasible")) {
        said = {Status::infeasible, {}, {}, said.seconds, said.nodes, said.lp_iterations};
    } else if (const auto value = number_after(log, "\nOptimal objective"); value && result.empty()) {
        said = {Status::optimal, value, value, said.seconds};  // The model had no integer column.
    }
    return said;
}

PeerLog read_highs_log(const std::string& log) {
    PeerLog said;
    const std::size_t start = log.rfind("\nSolving report");
    std::string_view status;
    if (start != std::string::npos) {
        const std::string_view report = std::string_view(log).substr(start);
        status = text_after(report, "\n  Status ");
        said = {{},
                number_after(report, "\n  Primal bound"),
                number_after(report, "\n  Dual bound"),
                number_after(report, "\n  Timing"),
                count_after(report, "\n  Nodes"),
                count_after(report, "\n  LP iterations")};
    } else {  // The model had no integer column.
        status = text_after(log, "\nModel status        :");
        said.seconds = number_after(log, "\nHiGHS run time      :");
        if (status == "Optimal") said.objective = said.bound = number_after(log, "\nObjective value     :");
    }
    if (status == "Optimal") said.status = Status::optimal;
    // The DPM's costs are not negative, so it is never unbounded.
    if (status == "Infeasible" || status == "Primal infeasible or unbounded") said.status = Status::infeasible;
    if (status == "Time limit reached") said.status = said.objective ? Status::feasible : Status::unknown;
    return said;
}

PeerLog read_solver_output(const std::string& log, const std::string& solution) {
    for (const PeerLog& said : {read_highs_log(log), read_cbc_log(log)}) {
        if (said.status) return said;
    }
    std::string_view top = solution;
    for (const std::string_view heading : {"Model status", "solution status:"}) {
        if (top.starts_with(heading)) top = trim(top.substr(heading.size()));
    }
    const std::string status = lower_case(top.substr(0, top.find('\n')));
    PeerLog said;
    if (status.starts_with("optimal") || status.starts_with("gap limit")) said.status = Status::optimal;
    if (status.starts_with("infeasible") || status.starts_with("integer infeasible")) said.status = Status::infeasible;
    return said;
}

Words Peer::solve_command(const Task& task, const fs::path& model, const fs::path& solution) const {
    Words words = (name == "cbc" ? cbc_arguments : highs_arguments)(task, model, solution);
    words.insert(words.begin(), command.begin(), command.end());
    return words;
}

PeerLog Peer::read_log(const std::string& log) const { return name == "cbc" ? read_cbc_log(log) : read_highs_log(log); }

Peer find_peer(const std::string& name) {
    const StopToken clock;
    Peer peer = name.starts_with("cbc") ? find_cbc() : find_highs();
    peer.compact = name.ends_with("-compact");
    if (peer.compact) peer.label += ", compact model";
    peer.start_seconds = clock.elapsed();
    return peer;
}

}  // namespace muster::bench
