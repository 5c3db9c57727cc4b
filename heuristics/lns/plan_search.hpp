#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "muster/heuristics/lns/run.hpp"

namespace muster::lns {

/// The large-neighbourhood search as a whole: a first plan, and then several runs at a time, each from the best board.
/// They are merged in a fixed order, so the plans are the same on any number of threads.
class PlanSearch {
public:
    using Task = std::function<void(Work&)>;

    /// Every convoy must have a route.
    explicit PlanSearch(const Catalog& catalog);

    /// Looks for a first plan, with little work.
    std::optional<Solution> begin(Random& random, const StopToken& stop_token, Work& work);
    /// Further runs start from this plan, whoever found it, if it is the best so far.
    void adopt(const Solution& plan, Work& work);
    /// How many runs at a time the work so far has earned.
    [[nodiscard]] std::int64_t earned_lanes() const;
    /// Shortens the runs to suit a search that is this wide from its start.
    void set_width(std::int64_t width) { width_ = width; }
    /// Adds a cool run from this board, which need not be a plan. Its plans are signed `dive`.
    void propose(Board board, Random& random);
    /// Tasks that may run at the same time: about `ticks` of each of so many runs, and of those that were proposed.
    /// Further runs wait. None if there is nothing to do.
    std::vector<Task> tasks(std::int64_t lanes, std::int64_t ticks, Random& random, const StopToken& stop_token);
    /// Once they have run: the plans that are better than all before.
    std::vector<Solution> collect();

    /// DPM-RES for the best of the runs that have ended, at most so many. Annealing may go on meanwhile.
    std::vector<Task> polishing_tasks(std::size_t most, const StopToken& stop_token);
    /// As collect(), for those.
    std::vector<Solution> collect_polished();
    /// About how long one of them takes.
    [[nodiscard]] std::int64_t polishing_length() const { return polishing_length_.value_or(least_length()); }

    /// For checkpoints: a resumed search goes on with runs as long as those before.
    void remember(std::map<std::string, double>& memory) const;
    void recall(std::map<std::string, double> memory);

    /// The cost of the best plan, in money.
    [[nodiscard]] double best() const { return best_; }
    /// The length of the shortest run, and of the next.
    [[nodiscard]] std::int64_t least_length() const;
    [[nodiscard]] std::int64_t length() const;
    /// How often each neighbourhood was tried, accepted and an improvement, and its ticks.
    [[nodiscard]] std::map<std::string, std::int64_t> counters() const;

private:
    /// What one thread does in a slice.
    struct Lane {
        std::unique_ptr<Run> run;
        MovePicker picker;
        std::optional<Solution> found{};
        std::int64_t ticks = 0;
        bool is_guest = false;  ///< It ends with its run.
    };

    struct Polishing {
        std::unique_ptr<Run> run;
        std::optional<Solution> found{};
        std::int64_t ticks = 0;
    };

    void keep(std::optional<Solution> plan, const Run& run, std::vector<Solution>& plans);
    void offer_start(const Board& board);
    [[nodiscard]] Guidance guidance(double hot, Random& random) const;
    void start_run(Lane& lane, Random& random);

    const Catalog& catalog_;
    const Techniques& techniques_;
    AnnealingTuning tuning_;
    std::vector<Lane> lanes_;
    std::vector<std::unique_ptr<Run>> ended_;  ///< They wait for DPM-RES.
    std::vector<Polishing> polishing_;
    std::optional<std::int64_t> polishing_length_;
    std::optional<Board> start_;
    double best_ = infinity;
    double crowding_ = 0;
    std::int64_t width_ = 0, spent_ = 0, polishing_ticks_ = 0;
};

}  // namespace muster::lns
