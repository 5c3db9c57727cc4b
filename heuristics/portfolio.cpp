#include "muster/heuristics/portfolio.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "muster/heuristics/board/board_of.hpp"
#include "muster/heuristics/grid_lane.hpp"
#include "muster/heuristics/lns/plan_search.hpp"

namespace muster {
namespace {

/// Short slices let a new plan reach the tree and the next runs, but each makes a plan of its best board.
constexpr std::int64_t short_slice_ticks = 20'000, least_run_slice_ticks = 1000;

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

    void run_slice(const CompanionRequest& request, Random& random, CompanionResult& result) {
        const std::int64_t each = std::max(request.tick_limit / search_->widen(request.width), least_run_slice_ticks);
        const std::int64_t ticks = 1 + std::min(each, std::max(search_->length() / 2, short_slice_ticks));
        std::vector<std::function<void(Work&)>> tasks = search_->tasks(ticks, random, request.stop_token);
        if (!grid_ && wants_grid()) grid_.emplace(base_);
        const auto lanes = static_cast<std::int64_t>(std::max<std::size_t>(tasks.size(), 1));
        if (grid_ && grid_->earn(ticks * lanes, request.bound, search_->best(), random))
            tasks.emplace_back([&](Work& work) { work.ticks += grid_->work(request.stop_token, request.in_parallel); });
        std::vector<Work> done(tasks.size());
        request.in_parallel(tasks.size(), [&](std::size_t index) { tasks[index](done[index]); });
        for (const Work& work : done) {
            result.work += work;
            result.task_ticks.push_back(work.ticks);
        }
        if (tasks.empty()) result.work.ticks += ticks;
        result.solutions = search_->collect();
        if (grid_) follow_dives(random, result);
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
