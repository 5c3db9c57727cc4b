#include "muster/bench/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/instances/instance_file.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/solve.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using Status = Plan::Status;
using Words = std::vector<std::string>;

/// `muster solve` stops within a second of its limit, so one that takes this much longer has hung.
constexpr double own_grace_seconds = 30;
/// A peer is killed only once it has also had time to start, to read the model and to write its answer.
constexpr double peer_grace_seconds = 1, peer_grace_share = 0.05, peer_bytes_per_second = 5e6;
/// Peers print their times in hundredths of a second.
constexpr double peer_clock_step = 0.01;
/// Relative. Peers print their solutions to eight digits, and keep their rows to about 1e-6.
constexpr double peer_cost_tolerance = 1e-5;

Record record_of(const Task& task, const ProcessResult& process) {
    Record record = task.blank_record();
    record.wall_seconds = process.wall_seconds;
    record.cpu_seconds = process.cpu_seconds;
    record.peak_megabytes = process.peak_megabytes;
    return record;
}

std::optional<Record> without_solution(Record record) {
    if (record.result.stop == Plan::StopReason::interrupted) return std::nullopt;
    record.result.schedule = {};
    record.result.variables = {};
    record.result.samples = {};
    return record;
}

/// Runs a command of our own program on the task's case, with no time limit.
ProcessResult run_on_case(Words command, const Task& task, const RunSetting& setting, const Scratch& scratch) {
    command.insert(command.begin(), setting.program);
    std::ranges::copy(variant_arguments(task.id.variant), std::back_inserter(command));
    return run_process(command, scratch / "log", infinity, setting.cancelled);
}

void take_log(const PeerLog& said, Record& record) {
    Plan& result = record.result;
    result.seconds = std::min(record.wall_seconds, std::max(said.seconds.value_or(infinity), peer_clock_step));
    result.status = said.status.value_or(Status::unknown);
    result.bound = said.bound;
    result.nodes = said.nodes;
    result.lp_iterations = said.lp_iterations;
    // Cbc calls a model infeasible when its time runs out during preprocessing.
    if (result.status == Status::infeasible && record.wall_seconds >= record.time_limit)
        result.status = Status::unknown;
    if (record.solved()) return;
    result.stop = Plan::StopReason::time_limit;
    // A peer may count the reading of the model against its limit, and we claim no more time than it had to solve.
    record.time_limit = std::min(record.time_limit, result.seconds);
}

/// Only the cost of the checked plan is recorded, never the peer's word for it.
void take_plan(const Task& task, const Plan& plan, std::optional<double> claimed, Record& record) {
    const Verdict verdict = check(expand(read_instance(task.file), task.id.variant), plan.schedule);
    const double cost = verdict.cost.total();
    if (!verdict.passed()) {
        record.failure = "its solution fails the check: " + verdict.violations.front().message;
    } else if (claimed && cost > *claimed + peer_cost_tolerance * std::max(1.0, std::abs(*claimed))) {
        record.failure = fmt::format("it claims a cost of {:.10g}, but its plan costs {:.10g}", *claimed, cost);
    } else {
        Plan& result = record.result;
        result.objective = cost;
        if (result.bound) result.gap = *result.bound < cost ? (cost - *result.bound) / cost : 0;
    }
}

}  // namespace

std::optional<Record> run_muster(const Task& task, const RunSetting& setting) {
    Words command{setting.program, "solve", task.file_argument, "--out", setting.plan, "--samples", setting.samples};
    std::ranges::copy(task.stamp.arguments, std::back_inserter(command));
    const ProcessResult process =
        run_process(command, setting.log, task.time_limit + own_grace_seconds, setting.cancelled);
    if (process.end == ProcessResult::End::cancelled) return std::nullopt;

    Record record = record_of(task, process);
    if (!process.succeeded()) {
        record.failure = process.describe();
        return record;
    }
    try {
        record.result = read_plan(setting.plan);
    } catch (const InputError& error) {
        record.failure = error.what();
    }
    return without_solution(std::move(record));
}

std::optional<Record> run_in_process(const Task& task, const RunSetting& setting, const std::atomic<bool>* interrupt) {
    const auto flag = [&](const char* name) { return task.file_flags.contains(name) ? task.file_flags.at(name) : ""; };
    SolveOptions options = *task.options;
    options.variant = task.id.variant;
    options.seed = task.id.seed;
    options.interrupt = interrupt;
    std::string log;
    options.log = [&](std::string_view line) { log.append(line) += '\n'; };
    if (!flag("start").empty()) options.start = read_plan(flag("start"));
    if (!flag("repair").empty()) options.repair = read_plan(flag("repair"));
    if (!flag("trace").empty()) options.trace = [&](std::string_view text) { write_file(flag("trace"), text); };
    if (!flag("vbc").empty()) options.vbc = [&](std::string_view text) { write_file(flag("vbc"), text); };
    Record record = task.blank_record();
    record.result = is_mps_name(task.file) ? solve_mps(task.file, options)
                                           : solve(read_instance(task.file, {.code_page = flag("encoding")}), options);
    record.wall_seconds = record.result.seconds;
    write_plan(setting.plan, record.result);
    write_file(setting.log, log);
    if (!record.result.samples.empty()) write_file(setting.samples, format_samples(record.result));
    return without_solution(std::move(record));
}

std::optional<Record> run_peer(const Task& task, const Peer& peer, const RunSetting& setting) {
    const Scratch scratch;
    const fs::path model = scratch / "model.mps", solution = scratch / "solution";
    Record record = task.blank_record();
    const ProcessResult exported = run_on_case(
        {"export", task.file, "--model", peer.compact ? "compact" : "dpm", "--out", model}, task, setting, scratch);
    if (exported.end == ProcessResult::End::cancelled) return std::nullopt;
    if (!exported.succeeded()) {
        record.failure = "the model could not be exported: " + exported.describe();
        return record;
    }

    const double grace = peer_grace_seconds + peer.start_seconds + peer_grace_share * task.time_limit +
                         static_cast<double>(fs::file_size(model)) / peer_bytes_per_second;
    const ProcessResult process =
        run_process(peer.solve_command(task, model, solution), setting.log, task.time_limit + grace, setting.cancelled);
    if (process.end == ProcessResult::End::cancelled) return std::nullopt;
    record = record_of(task, process);
    const bool killed = process.end == ProcessResult::End::overran;
    const PeerLog said = killed ? PeerLog{Status::unknown, {}, {}, {}} : peer.read_log(process.output);
    if (!said.status || process.end == ProcessResult::End::signalled) {
        record.failure = "it gave no answer: " + process.describe();
        return record;
    }
    take_log(said, record);
    if (killed) record.result.counters["killed"] = 1;
    // A solution of the compact model is no plan, so only its bound counts.
    if (!record.result.solved() || peer.compact) return record;

    const ProcessResult import =
        run_on_case({"import", task.file, solution, "--out", setting.plan}, task, setting, scratch);
    if (import.end == ProcessResult::End::cancelled) return std::nullopt;
    if (import.succeeded()) {
        take_plan(task, read_plan(setting.plan), said.objective, record);
    } else {
        record.failure = "its solution cannot be read: " + import.describe();
    }
    return record;
}

}  // namespace muster::bench
