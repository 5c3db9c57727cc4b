#include "muster/bench/peers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/stop_token.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr double version_seconds = 30;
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

Peer find_scip() {
    if (const auto program = find_program("scip")) {
        const std::string version = ask_version({*program}, "--version", "SCIP version");
        if (!version.empty()) return {"scip", "SCIP " + version, {*program}};
    }
    throw InputError("the peer scip needs a working `scip` on PATH");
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

/// Its search has one thread, whatever the task's.
Words scip_arguments(const Task& task, const fs::path& model, const fs::path& solution) {
    return {"-c", fmt::format("set timing clocktype 2 set limits time {} set limits gap {}", task.time_limit, task.gap),
            "-c", fmt::format("set randomization randomseedshift {}", task.id.seed),
            "-c", fmt::format(R"(read "{}" optimize write solution "{}" quit)", model.string(), solution.string())};
}

struct PeerKind {
    std::string_view name;
    Peer (*find)();
    Words (*arguments)(const Task& task, const fs::path& model, const fs::path& solution);
    PeerLog (*read_log)(const std::string& log);
};

constexpr std::array peer_kinds{PeerKind{"cbc", find_cbc, cbc_arguments, read_cbc_log},
                                PeerKind{"highs", find_highs, highs_arguments, read_highs_log},
                                PeerKind{"scip", find_scip, scip_arguments, read_scip_log}};
constexpr std::string_view compact_suffix = "-compact";

const PeerKind& kind_of(std::string_view name) {
    for (const PeerKind& kind : peer_kinds) {
        if (name.starts_with(kind.name)) return kind;
    }
    throw InputError(fmt::format("there is no peer '{}'", name));
}

}  // namespace

Words Peer::solve_command(const Task& task, const fs::path& model, const fs::path& solution) const {
    Words words = kind_of(name).arguments(task, model, solution);
    words.insert(words.begin(), command.begin(), command.end());
    return words;
}

PeerLog Peer::read_log(const std::string& log) const { return kind_of(name).read_log(log); }

std::vector<std::string> peer_names() {
    std::vector<std::string> names;
    for (const std::string_view suffix : {std::string_view(), compact_suffix}) {
        for (const PeerKind& kind : peer_kinds) names.push_back(fmt::format("{}{}", kind.name, suffix));
    }
    return names;
}

Peer find_peer(const std::string& name) {
    const StopToken clock;
    Peer peer = kind_of(name).find();
    peer.compact = name.ends_with(compact_suffix);
    if (peer.compact) peer.label += ", compact model";
    peer.start_seconds = clock.elapsed();
    return peer;
}

}  // namespace muster::bench
