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
    /// Every convoy must have a route.
    explicit PlanSearch(const Catalog& catalog);

    /// Looks for a first plan, with little work.
    std::optional<Solution> begin(Random& random, const StopToken& stop_token, Work& work);
    /// Further runs start from this plan, whoever found it, if it is the best so far.
    void adopt(const Solution& plan, Work& work);
    /// Decides how many runs go on at a time, which is at least `width`, and returns that.
    std::int64_t widen(std::int64_t width);
    /// Adds a cool run from this board, which need not be a plan. Its plans are signed `dive`.
    void propose(Board board, Random& random);
    /// The tasks of a slice, which may run at the same time. Each takes about `ticks`. None if there is nothing to do.
    std::vector<std::function<void(Work&)>> tasks(std::int64_t ticks, Random& random, const StopToken& stop_token);
    /// Once they have run: the plans that are better than all before.
    std::vector<Solution> collect();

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
        std::int64_t ticks = 0, polishing_ticks = 0;
        bool is_guest = false;  ///< It ends with its run.
    };

    void offer_start(const Board& board);
    [[nodiscard]] Guidance guidance(double hot, Random& random) const;
    void start_run(Lane& lane, Random& random);

    const Catalog& catalog_;
    const Techniques& techniques_;
    AnnealingTuning tuning_;
    std::vector<Lane> lanes_;
    std::optional<Board> start_;
    double best_ = infinity;
    double crowding_ = 0;
    std::int64_t width_ = 0, spent_ = 0, polishing_ticks_ = 0;
};

}  // namespace muster::lns
