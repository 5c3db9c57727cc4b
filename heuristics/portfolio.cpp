#include "muster/heuristics/portfolio.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <utility>

#include "muster/heuristics/board/board_of.hpp"
#include "muster/heuristics/grid_lane.hpp"
#include "muster/heuristics/lns/plan_search.hpp"

namespace muster {
namespace {

/// Short slices let a new plan reach the tree and the next runs, but each makes a plan of its best board.
constexpr std::int64_t short_slice_ticks = 20'000, least_run_slice_ticks = 1000;
/// A thread whose run has ended waits for the end of the round.
constexpr std::int64_t rounds_per_run = 4;
constexpr std::int64_t threads_per_polishing = 8;

using Task = lns::PlanSearch::Task;

class Portfolio final : public Companion {
public:
    Portfolio(std::shared_ptr<const legs::LegBase> base, Role role, WorkShare share,
              std::shared_ptr<grid::RootStart> root_start)
        : base_(std::move(base)), role_(role), share_(std::move(share)), root_start_(std::move(root_start)) {}

    [[nodiscard]] std::string name() const override { return "heuristics"; }

    CompanionResult advance(const CompanionRequest& request) override {
        const legs::PathWork& paths = base_->network.work;
        const std::int64_t unbooked = catalog_ ? 0 : paths.ticks();
        CompanionResult result;
        // Without all legs nothing can run, and the work that is booked ends the search.
        result.exhausted = paths.exhausted();
        if (!result.exhausted) result = work_on(request);
        result.work.ticks += unbooked;
        return result;
    }

private:
    CompanionResult work_on(const CompanionRequest& request) {
        Random random(request.seed);
        CompanionResult result;
        double before = infinity;
        if (!catalog_) {
            begin(random, request.stop_token, result);
            if (search_) search_->recall(request.memory);
            share_.recall(request.memory);
        } else {
            if (request.incumbent != nullptr) search_->adopt(*request.incumbent, result.work);
            before = search_->best();
            run_slice(request, random, result);
        }
        if (result.exhausted) return result;
        result.share = share_.note(request, ++result.work.ticks, before, search_->best());
        if (grid_) result.bound = grid_->grid().bound();
        result.bound_source = "lagrangian";
        if (grid_ && root_start_ && share_.head_start_is_over()) {
            std::exchange(root_start_, nullptr)->leave(grid_->grid());
            grid_->leave_bound_to_tree();
        }
        result.counters = search_->counters();
        search_->remember(result.memory);
        share_.remember(result.memory);
        result.exhausted =
            role_ == Role::alone && share_.spent() > 3 * share_.improved_at() + 8 * search_->least_length();
        return result;
    }

    void begin(Random& random, const StopToken& stop_token, CompanionResult& result) {
        result.work.ticks += catalog_.emplace(base_, stop_token).ticks;
        result.exhausted = stop_token.requested() || !catalog_->routable;
        if (result.exhausted) return;
        if (std::optional<Solution> plan = search_.emplace(*catalog_).begin(random, stop_token, result.work))
            result.solutions.push_back(*std::move(plan));
    }

    /// A tree that begins on the grid takes a copy, as it is after the head start.
    [[nodiscard]] bool wants_grid() const {
        if (root_start_) return !share_.head_start_is_over();
        return base_->techniques.lagrangian && (role_ != Role::beside_tree || share_.is_long());
    }

    /// Annealing, and beside it the work that is too long to be cut into its rounds: the grid's, and DPM-RES. In a wide
    /// search there is a task for each thread, and all take about as long.
    void run_slice(const CompanionRequest& request, Random& random, CompanionResult& result) {
        const bool wide = request.width > 0;
        search_->set_width(request.width);
        const std::int64_t threads = wide ? request.width : search_->earned_lanes();
        std::vector<Task> beside = search_->polishing_tasks(2 + threads / threads_per_polishing, request.stop_token);
        std::int64_t ticks = 1 + std::max(request.tick_limit / threads, least_run_slice_ticks);
        if (!wide) ticks = std::min(ticks, 1 + std::max(search_->length() / 2, short_slice_ticks));
        if (wide && !beside.empty()) ticks = std::max(ticks, search_->polishing_length());
        std::int64_t busy = std::ssize(beside) * search_->polishing_length() / ticks;

        if (!grid_ && wants_grid()) grid_.emplace(base_);
        if (grid_) {
            grid_->earn(ticks * threads, wide ? ticks : no_work_limit, request.bound, search_->best(), random);
            for (Task& task : grid_->tasks(request.stop_token, request.in_parallel)) {
                beside.push_back(std::move(task));
                ++busy;
            }
        }
        const std::int64_t lanes = wide ? std::max<std::int64_t>(threads - busy, 1) : threads;
        std::vector<Work> done, done_beside(beside.size());
        request.in_parallel(1 + beside.size(), [&](std::size_t index) {
            if (index == 0) done = anneal(lanes, ticks, request, random, result.solutions);
            if (index > 0) beside[index - 1](done_beside[index - 1]);
        });
        if (done.empty()) result.work.ticks += ticks;
        done.insert(done.end(), done_beside.begin(), done_beside.end());
        for (const Work& work : done) {
            result.work += work;
            result.task_ticks.push_back(work.ticks);
        }
        std::ranges::move(search_->collect_polished(), std::back_inserter(result.solutions));
        if (grid_) follow_dives(random, result);
    }

    /// Gives each of so many lanes these ticks, in rounds after which ended runs are replaced. Returns each lane's
    /// work.
    std::vector<Work> anneal(std::int64_t lanes, std::int64_t ticks, const CompanionRequest& request, Random& random,
                             std::vector<Solution>& plans) {
        const std::int64_t rounds = 1 + ticks / std::max(search_->length() / rounds_per_run, short_slice_ticks + 2);
        std::vector<Work> done;
        for (std::int64_t round = 0; round < rounds && !request.stop_token.requested(); ++round) {
            const std::vector<Task> tasks = search_->tasks(lanes, 1 + ticks / rounds, random, request.stop_token);
            done.resize(std::max(done.size(), tasks.size()));
            request.in_parallel(tasks.size(), [&](std::size_t index) { tasks[index](done[index]); });
            std::ranges::move(search_->collect(), std::back_inserter(plans));
        }
        return done;
    }

    void follow_dives(Random& random, CompanionResult& result) {
        if (std::ranges::count(result.solutions, "dive", &Solution::source) > 0) grid_->reward();
        const std::optional<grid::Sketch> sketch = grid_->take_sketch();
        std::optional<lns::Board> board = sketch ? lns::board_of(*catalog_, *sketch) : std::nullopt;
        if (!board) return;
        result.work.ticks += board->steps() / lns::steps_per_tick;
        std::set<int> short_fleets;
        for (const lns::Service& service : board->services()) {
            for (const lns::Haul& haul : service.hauls) {
                if (haul.missing > 0) short_fleets.insert(haul.fleet);
            }
        }
        for (const int fleet : short_fleets) {
            for (const lns::Pool& pool : catalog_->fleets[fleet].pools) grid_->cut(pool.asset);
        }
        search_->propose(*std::move(board), random);
    }

    std::shared_ptr<const legs::LegBase> base_;
    Role role_;
    WorkShare share_;
    std::shared_ptr<grid::RootStart> root_start_;
    std::optional<lns::Catalog> catalog_;
    std::optional<lns::PlanSearch> search_;
    std::optional<GridLane> grid_;
};

}  // namespace

std::shared_ptr<Companion> make_portfolio(std::shared_ptr<const legs::LegBase> base, Role role, WorkShare share,
                                          std::shared_ptr<grid::RootStart> root_start) {
    return std::make_shared<Portfolio>(std::move(base), role, std::move(share), std::move(root_start));
}

}  // namespace muster
