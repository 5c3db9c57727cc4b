#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <tuple>

#include "muster/bench/judge.hpp"
#include "muster/bench/run.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;
using End = ProcessResult::End;

constexpr std::size_t max_answer_bytes = std::size_t{256} << 20U;
/// An answer is copied only when this much more of the time has passed, so that there are a hundred or so at most.
constexpr double copy_spacing = 1.1;

/// The instance as the case means it, so that an entrant needs to know nothing of `--fleet` and `--sharing`.
Instance under_variant(Instance instance, const Variant& variant) {
    for (AssetRecord& asset : instance.assets) {
        if (variant.unlimited_fleet) asset.count.reset();
        if (variant.share_all) asset.shared = true;
    }
    return instance;
}

/// Empty unless it is a plain file: a pipe would never end.
std::string written_to(const fs::path& file) {
    std::error_code error;
    return fs::is_regular_file(file, error) ? read_file(file, max_answer_bytes) : "";
}

/// Copies an entrant's answer as it changes, so that its progress is timed by our clock and not by its own.
class AnswerWatch {
public:
    struct Copy {
        double seconds = 0;
        fs::path file;
    };

    explicit AnswerWatch(fs::path file) : file_(std::move(file)) {}

    void look() {
        if (!copies_.empty() && clock_.elapsed() < copy_spacing * copies_.back().seconds) return;
        std::error_code error;
        const std::pair state{fs::file_size(file_, error), fs::last_write_time(file_, error)};
        if (error || state.first > max_answer_bytes || state == seen_) return;
        seen_ = state;
        const fs::path copy = scratch_ / std::to_string(copies_.size());
        if (fs::copy_file(file_, copy, fs::copy_options::overwrite_existing, error))
            copies_.push_back({clock_.elapsed(), copy});
    }

    [[nodiscard]] const std::vector<Copy>& copies() const { return copies_; }

private:
    fs::path file_;
    Scratch scratch_;
    StopToken clock_;
    std::pair<std::uintmax_t, fs::file_time_type> seen_{};
    std::vector<Copy> copies_;
};

/// Keeps the better plan and the better bound of two results of one run.
void absorb(Plan later, double seconds, Plan& best) {
    const auto rank = [](const Plan& plan) {
        return std::tuple(!plan.objective, plan.delay ? plan.delay->worst : std::nullopt, plan.objective);
    };
    if (later.objective && rank(later) < rank(best))
        best.incumbents.push_back({*later.objective, "entrant", seconds, later.nodes});
    // A bound on the cost holds for one delay only.
    const bool same_delay = std::get<1>(rank(later)) == std::get<1>(rank(best));
    if (rank(best) < rank(later)) {
        if (later.status == Plan::Status::infeasible)
            throw InputError("it calls the instance infeasible, but gave a plan");
        if (same_delay) best.bound = std::max(best.bound, later.bound);
    } else {
        if (same_delay) later.bound = std::max(best.bound, later.bound);
        later.incumbents = std::move(best.incumbents);
        // As in our own plans, it covers the last delay only.
        if (same_delay) later.trajectory = std::move(best.trajectory);
        best = std::move(later);
    }
    best.trajectory.push_back({seconds, best.nodes, best.objective, best.bound});
}

class EntrantRun {
public:
    EntrantRun(const Task& task, const RunSetting& setting)
        : task_(task), entrant_(*task.entrant), setting_(setting), record_(task.blank_record()) {}

    std::optional<Record> run(const LocalEntrant* local) && {
        try {
            prepare();
            AnswerWatch watch(answer_);
            process_ = local != nullptr ? call(*local) : start(watch);
            if (process_.end != End::cancelled) take_result(watch);
        } catch (const OutputError&) {
            throw;
        } catch (const std::exception& error) {
            record_.failure = error.what();
            std::error_code absent;
            fs::copy_file(answer_, fs::path(setting_.log).replace_extension(".answer"),
                          fs::copy_options::overwrite_existing, absent);
        }
        if (setting_.cancelled && setting_.cancelled()) return std::nullopt;
        return std::move(record_);
    }

private:
    void prepare() {
        write_file(instance_, to_json(under_variant(task_.instance(), task_.id.variant)));
        write_file(setting_.log, "");
        if (entrant_.takes_model()) export_model(task_, "dpm", model_, setting_);
        ::malloc_trim(0);  // What this process holds when it forks counts towards the run's peak memory.
    }

    [[nodiscard]] ProcessLimits limits() const {
        return {task_.time_limit + grace_seconds(task_.time_limit, entrant_.takes_model() ? fs::file_size(model_) : 0),
                task_.options->memory_limit.value_or(infinity)};
    }

    ProcessResult start(AnswerWatch& watch) const {
        const Variant& variant = task_.id.variant;
        std::vector<std::string> words = entrant_.words({{"instance", instance_},
                                                         {"plan", answer_},
                                                         {"model", model_},
                                                         {"solution", solution_},
                                                         {"time_limit", fmt::format("{}", task_.time_limit)},
                                                         {"seed", std::to_string(task_.id.seed)},
                                                         {"threads", std::to_string(task_.threads)},
                                                         {"gap", fmt::format("{}", task_.gap)},
                                                         {"fleet", variant.unlimited_fleet ? "unlimited" : "limited"},
                                                         {"sharing", variant.share_all ? "all" : "instance"},
                                                         {"vehicles", vehicles_keyword(variant)},
                                                         {"objective", task_.id.objective}});
        words.front() = entrant_.program();
        return run_process(words, setting_.log, limits(), [&] {
            watch.look();
            return setting_.cancelled && setting_.cancelled();
        });
    }

    [[nodiscard]] ProcessResult call(const LocalEntrant& local) const {
        const std::string text = written_to(instance_);
        const auto body = [&] { write_file(answer_, local.solve(text, task_.id.seed, task_.time_limit)); };
        if (local.fork) return run_forked(local.fork, body, setting_.log, limits(), setting_.cancelled);
        const StopToken clock(limits().seconds);
        body();
        if (clock.requested()) throw InputError(fmt::format("it took {:.1f} s, past its time limit", clock.elapsed()));
        return {.wall_seconds = clock.elapsed(), .output = {}};
    }

    /// A MIP solver's solution as a plan, with the status and the bound that it states.
    [[nodiscard]] std::optional<Plan> solver_answer() const {
        // The solution of a solver that was killed may be half written.
        const std::string solution = process_.end == End::overran ? "" : written_to(solution_);
        const std::string note = written_to(answer_);
        const PeerLog said = read_solver_output(process_.output, solution);
        if (solution.empty() && note.empty() && !said.status && process_.end != End::overran) return std::nullopt;

        Plan answer;
        const bool has_values = !solution.empty() && (!said.status || said.status == Plan::Status::optimal ||
                                                      said.status == Plan::Status::feasible);
        if (has_values) answer = import_values(task_, solution_, scratch_ / "imported.json", setting_);
        if (answer.objective && said.objective) answer.objective = said.objective;
        answer.status = said.status.value_or(answer.status);
        answer.bound = said.bound;
        answer.nodes = said.nodes;
        answer.lp_iterations = said.lp_iterations;
        // Cbc calls a model infeasible when its time runs out during preprocessing.
        if (answer.status == Plan::Status::infeasible && process_.wall_seconds >= task_.time_limit)
            answer.status = Plan::Status::unknown;
        if (note.empty()) return answer;
        Plan stated = parse_answer(note, "its plan file");
        if (!answer.objective) return stated;
        answer.bound = std::max(answer.bound, stated.bound);
        if (stated.status == Plan::Status::optimal) answer.status = stated.status;
        return answer;
    }

    /// Each of its answers with its time, the last one last. A copy that cannot be read was caught half written.
    void for_each_answer(const AnswerWatch& watch, const std::function<void(const Plan&, double)>& take) const {
        if (entrant_.takes_model()) {
            if (const std::optional<Plan> answer = solver_answer()) take(*answer, process_.wall_seconds);
            return;
        }
        const std::string last = written_to(answer_);
        std::string previous;
        const auto offer = [&](const std::string& text, double seconds) {
            if (text.empty() || text == previous) return;
            std::optional<Plan> answer;
            try {
                answer = parse_answer(text, "its plan file");
            } catch (const InputError&) {
                if (text == last && process_.end == End::exited) throw;
                return;
            }
            previous = text;
            take(*answer, std::min(seconds, process_.wall_seconds));
        };
        for (const AnswerWatch::Copy& copy : watch.copies()) offer(written_to(copy.file), copy.seconds);
        offer(last, process_.wall_seconds);
    }

    void take_result(const AnswerWatch& watch) {
        record_.wall_seconds = process_.wall_seconds;
        if (process_.peak_megabytes > 0) {
            record_.cpu_seconds = process_.cpu_seconds;
            record_.peak_megabytes = process_.peak_megabytes;
        }
        // Some MIP solvers tell of a time limit by their exit status.
        const bool ended_well = process_.succeeded() || (entrant_.takes_model() && process_.end == End::exited);
        if (!ended_well && process_.end != End::overran) throw InputError(process_.describe());

        // Cores beyond its share earn it nothing.
        const double seconds =
            std::max(process_.wall_seconds, process_.cpu_seconds / static_cast<double>(task_.threads));
        const Judge judge(task_.instance(), task_.id.variant, task_.id.objective, task_.gap,
                          StopToken(infinity, setting_.interrupt));
        Plan result = judge.judge({});
        for_each_answer(watch, [&](const Plan& answer, double at) {
            absorb(judge.judge(answer), at * seconds / process_.wall_seconds, result);
        });
        if (result.trajectory.empty())
            throw InputError(process_.succeeded() ? "it ended without an answer"
                                                  : "it gave no answer: " + process_.describe());
        judge.settle(result);
        result.seconds = seconds;
        if (process_.end == End::overran) {
            result.counters["killed"] = 1;
            if (result.status == Plan::Status::optimal) result.status = Plan::Status::feasible;
            if (result.status == Plan::Status::infeasible) result.status = Plan::Status::unknown;
        }
        const bool proved = result.status == Plan::Status::optimal || result.status == Plan::Status::infeasible;
        if (!proved && seconds >= task_.time_limit) result.stop = Plan::StopReason::time_limit;
        write_plan(setting_.plan, result);
        record_.take(std::move(result));
    }

    const Task& task_;
    const Entrant& entrant_;
    const RunSetting& setting_;
    Record record_;
    ProcessResult process_;
    const Scratch scratch_;
    const fs::path instance_ = scratch_ / "instance.json", answer_ = scratch_ / "plan.json",
                   model_ = scratch_ / "model.mps", solution_ = scratch_ / "solution.sol";
};

}  // namespace

std::optional<Record> run_entrant(const Task& task, const RunSetting& setting, const LocalEntrant* local) {
    return EntrantRun(task, setting).run(local);
}

}  // namespace muster::bench
