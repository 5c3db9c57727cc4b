#include "muster/bench/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <thread>

#include "muster/bench/run.hpp"
#include "muster/plan/words.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

std::string clock_text(double seconds) {
    const auto whole = std::llround(seconds);
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

class Runner {
public:
    Runner(const Campaign& campaign, std::vector<Task> tasks, const Folder& folder, const RunnerOptions& options)
        : campaign_(campaign), folder_(folder), options_(options), tasks_(std::move(tasks)) {
        std::map<std::string, std::string> programs;
        for (const std::string& name : campaign.peers)
            programs[name] = peers_.emplace(name, find_peer(name)).first->second.label;
        for (const Entrant& entrant : campaign.entrants)
            programs[entrant.name] =
                entrant.is_local() ? std::string(trim("callable " + function_of(entrant)->version)) : entrant.version();
        const std::string build = digest(options.program);
        for (std::size_t index = 0; index < tasks_.size(); ++index) {
            Task& task = tasks_[index];
            if (task.threads == 0) task.threads = machine_.cores;
            task.stamp.program = task.peer || task.entrant ? programs.at(task.id.configuration) : build;
            baselines_.emplace(task.group, index);
        }
        inspect_instances(tasks_);
        for (const std::optional<Record>& record : folder.reusable(tasks_, options.redo)) {
            outcomes_.emplace_back();
            if (record) note(outcomes_.size() - 1, *record);
        }
    }

    bool run() {
        folder_.prepare(campaign_);
        say(fmt::format("{}, {} already recorded, {} at a time", counted(static_cast<double>(tasks_.size()), "run"),
                        done_, campaign_.jobs));
        const auto widest = std::ranges::max_element(tasks_, {}, &Task::threads);
        if (widest != tasks_.end() && widest->threads * campaign_.jobs > machine_.cores) {
            say(fmt::format("warning: more threads than the {} cores here will distort the times", machine_.cores));
        }
        run_phase(false);
        run_phase(true);
        return done_ == tasks_.size();
    }

private:
    /// The little that is kept of a record while the campaign runs, since this process should stay small.
    struct Outcome {
        double charged_seconds = 0;
        bool solved = false;
    };
    struct Pace {
        double seconds = 0, runs = 0;
    };

    void say(const std::string& line) const {
        if (options_.log) options_.log(printable(line));
    }

    [[nodiscard]] bool cancelled() const { return broken_ || (options_.interrupt != nullptr && *options_.interrupt); }

    /// Null for a command.
    [[nodiscard]] const LocalEntrant* function_of(const Entrant& entrant) const {
        if (!entrant.is_local()) return nullptr;
        if (const auto found = options_.entrants.find(entrant.name); found != options_.entrants.end())
            return &found->second;
        throw InputError(fmt::format("the entrant {} is a callable, so only the program that defines it can run it",
                                     in_quotes(entrant.name)));
    }

    [[nodiscard]] std::optional<Record> make_record(const Task& task, const RunSetting& setting) const {
        if (task.peer) return run_peer(task, peers_.at(task.id.configuration), setting);
        if (task.entrant) return run_entrant(task, setting, function_of(*task.entrant));
        return options_.in_process ? run_in_process(task, setting) : run_muster(task, setting);
    }

    void run_phase(bool peers) {
        next_ = 0;
        {
            std::vector<std::jthread> workers(static_cast<std::size_t>(campaign_.jobs));
            for (std::jthread& worker : workers) worker = std::jthread([this, peers] { work(peers); });
        }
        if (error_) std::rethrow_exception(error_);
    }

    void work(bool peers) {
        try {
            for (std::size_t index = next_++; index < tasks_.size() && !cancelled(); index = next_++) {
                if (tasks_[index].peer == peers && !outcomes_[index]) run_one(index);
            }
        } catch (...) {
            if (!broken_.exchange(true)) error_ = std::current_exception();
        }
    }

    void run_one(std::size_t index) {
        Task task = tasks_[index];
        const RunSetting setting{options_.program,
                                 folder_.plan(task.id),
                                 folder_.log(task.id),
                                 [this] { return cancelled(); },
                                 folder_ / "samples" / (task.id.name() + ".csv"),
                                 options_.interrupt};
        for (const auto& stale : {folder_.record(task.id), setting.plan, setting.samples})
            std::filesystem::remove(stale);
        if (task.peer) task.time_limit = peer_limit(task);
        std::optional<Record> record = make_record(task, setting);
        if (!record || cancelled()) return;
        record->machine = machine_;
        record->jobs = campaign_.jobs;
        write_file(folder_.record(task.id), format_record(*record));

        const std::lock_guard lock(mutex_);
        note(index, *record);
        say(fmt::format("[{}/{}] {} {} seed {}: {} in {:.2f} s; about {} left", done_, tasks_.size(),
                        task.id.case_name(), task.id.configuration, task.id.seed, record->status(),
                        record->wall_seconds, clock_text(seconds_left())));
    }

    void note(std::size_t index, const Record& record) {
        outcomes_[index] = {record.charged_seconds(), record.solved()};
        ++done_;
        if (record.peer) return;
        for (Pace* pace : {&paces_[record.id.configuration], &overall_}) {
            pace->seconds += record.wall_seconds;
            pace->runs += 1;
        }
    }

    /// How long one of our runs took, or is likely to take.
    [[nodiscard]] double expected_seconds(std::size_t index) const {
        if (outcomes_[index]) return outcomes_[index]->charged_seconds;
        const auto found = paces_.find(tasks_[index].id.configuration);
        const Pace& pace = found != paces_.end() ? found->second : overall_;
        return pace.runs > 0 ? pace.seconds / pace.runs : tasks_[index].time_limit;
    }

    /// Where the baseline did not solve there is no lead to measure, and the peer gets the same time as it did.
    [[nodiscard]] double peer_limit(const Task& task) const {
        const std::size_t baseline = baselines_.at(task.group);
        const double multiple = outcomes_[baseline] && !outcomes_[baseline]->solved ? 1 : campaign_.peer_cap;
        return std::min(std::max(multiple * expected_seconds(baseline), campaign_.peer_floor), campaign_.peer_ceiling);
    }

    [[nodiscard]] double seconds_left() const {
        double seconds = 0;
        for (std::size_t index = 0; index < tasks_.size(); ++index) {
            if (!outcomes_[index]) seconds += tasks_[index].peer ? peer_limit(tasks_[index]) : expected_seconds(index);
        }
        return seconds / static_cast<double>(campaign_.jobs);
    }

    const Campaign& campaign_;
    const Folder& folder_;
    const RunnerOptions& options_;
    const Machine machine_ = this_machine();
    std::vector<Task> tasks_;
    std::map<std::string, Peer> peers_;
    std::map<std::size_t, std::size_t> baselines_;  ///< The first task of each group.

    std::atomic<std::size_t> next_ = 0;
    std::atomic<bool> broken_ = false;
    std::exception_ptr error_;

    std::mutex mutex_;  ///< Guards changes to what follows. Only the worker that runs a task sets its outcome.
    std::vector<std::optional<Outcome>> outcomes_;
    std::size_t done_ = 0;
    std::map<std::string, Pace> paces_;
    Pace overall_;
};

}  // namespace

bool run_tasks(const Campaign& campaign, std::vector<Task> tasks, const Folder& folder, const RunnerOptions& options) {
    return Runner(campaign, std::move(tasks), folder, options).run();
}

}  // namespace muster::bench
