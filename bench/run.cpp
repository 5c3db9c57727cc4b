#include "muster/bench/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/bench/claims.hpp"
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

Record record_of(const Task& task, const ProcessResult& process) {
    Record record = task.blank_record();
    record.wall_seconds = process.wall_seconds;
    record.cpu_seconds = process.cpu_seconds;
    record.peak_megabytes = process.peak_megabytes;
    return record;
}

std::optional<Record> without_solution(Record record) {
    if (record.result.stop == Plan::StopReason::interrupted) return std::nullopt;
    record.take(std::move(record.result));
    return record;
}

/// Runs a command of our own program on the task's case, with no time limit. Throws an InputError that begins with
/// `failure` unless it succeeds.
void run_on_case(Words command, const Task& task, const RunSetting& setting, const char* failure) {
    const Scratch scratch;
    command.insert(command.begin(), setting.program);
    std::ranges::copy(variant_arguments(task.id.variant), std::back_inserter(command));
    const ProcessResult process = run_process(command, scratch / "log", infinity, setting.cancelled);
    if (!process.succeeded()) throw InputError(failure + process.describe());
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
    const Verdict verdict = check(expand(task.instance(), task.id.variant), plan.schedule);
    const double cost = verdict.cost.total();
    if (!verdict.passed()) {
        record.failure = "its solution fails the check: " + verdict.violations.front().message;
    } else if (claimed && cost > *claimed + rounded_tolerance * std::max(1.0, std::abs(*claimed))) {
        record.failure = fmt::format("it claims a cost of {:.10g}, but its plan costs {:.10g}", *claimed, cost);
    } else {
        Plan& result = record.result;
        result.objective = cost;
        if (result.bound) result.gap = *result.bound < cost ? (cost - *result.bound) / cost : 0;
    }
}

void race_peer(const Task& task, const Peer& peer, const RunSetting& setting, Record& record) {
    const Scratch scratch;
    const fs::path model = scratch / "model.mps", solution = scratch / "solution";
    export_model(task, peer.compact ? "compact" : "dpm", model, setting);
    const double grace = peer.start_seconds + grace_seconds(task.time_limit, fs::file_size(model));
    const ProcessResult process =
        run_process(peer.solve_command(task, model, solution), setting.log, task.time_limit + grace, setting.cancelled);
    record = record_of(task, process);
    const bool killed = process.end == ProcessResult::End::overran;
    const PeerLog said = killed ? PeerLog{Status::unknown, {}, {}, {}} : peer.read_log(process.output);
    if (!said.status || (process.end != ProcessResult::End::exited && !killed))
        throw InputError("it gave no answer: " + process.describe());
    take_log(said, record);
    if (killed) record.result.counters["killed"] = 1;
    // A solution of the compact model is no plan, so only its bound counts.
    if (record.result.solved() && !peer.compact)
        take_plan(task, import_values(task, solution, setting.plan, setting), said.objective, record);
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

std::optional<Record> run_in_process(const Task& task, const RunSetting& setting) {
    const auto flag = [&](const char* name) { return task.file_flags.contains(name) ? task.file_flags.at(name) : ""; };
    SolveOptions options = *task.options;
    options.variant = task.id.variant;
    options.seed = task.id.seed;
    options.interrupt = setting.interrupt;
    std::string log;
    options.log = [&](std::string_view line) { log.append(line) += '\n'; };
    if (!flag("start").empty()) options.start = read_plan(flag("start"));
    if (!flag("repair").empty()) options.repair = read_plan(flag("repair"));
    if (!flag("trace").empty()) options.trace = [&](std::string_view text) { write_file(flag("trace"), text); };
    if (!flag("vbc").empty()) options.vbc = [&](std::string_view text) { write_file(flag("vbc"), text); };
    Record record = task.blank_record();
    record.result = is_mps_name(task.file) ? solve_mps(task.file, options) : solve(task.instance(), options);
    record.wall_seconds = record.result.seconds;
    write_plan(setting.plan, record.result);
    write_file(setting.log, log);
    if (!record.result.samples.empty()) write_file(setting.samples, format_samples(record.result));
    return without_solution(std::move(record));
}

std::optional<Record> run_peer(const Task& task, const Peer& peer, const RunSetting& setting) {
    Record record = task.blank_record();
    try {
        race_peer(task, peer, setting, record);
    } catch (const InputError& error) {
        record.failure = error.what();
    }
    if (setting.cancelled && setting.cancelled()) return std::nullopt;
    return record;
}

double grace_seconds(double time_limit, std::uintmax_t model_bytes) {
    return peer_grace_seconds + peer_grace_share * time_limit +
           static_cast<double>(model_bytes) / peer_bytes_per_second;
}

void export_model(const Task& task, const std::string& model, const fs::path& file, const RunSetting& setting) {
    run_on_case({"export", task.file, "--model", model, "--out", file}, task, setting,
                "the model could not be exported: ");
}

Plan import_values(const Task& task, const fs::path& solution, const fs::path& plan, const RunSetting& setting) {
    run_on_case({"import", task.file, solution, "--out", plan}, task, setting, "its solution cannot be read: ");
    return read_plan(plan);
}

}  // namespace muster::bench
