#include "muster/heuristics/portfolio.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "muster/heuristics/annealing/construction.hpp"
#include "muster/heuristics/annealing/lagrangian.hpp"
#include "muster/heuristics/annealing/occupancy.hpp"
#include "muster/heuristics/annealing/plan_of.hpp"
#include "muster/heuristics/heuristic_run.hpp"
#include "muster/heuristics/neighbourhood.hpp"

namespace muster {
namespace {

using namespace annealing;
using Kind = Strategy::Kind;

constexpr int most_caution = 3;
/// One more run goes on at a time for each so many ticks. A short search gains more from few long runs.
constexpr std::int64_t ticks_per_lane = 15'000'000;
constexpr std::size_t least_lanes = 2, most_lanes = 32;
/// A new run's length is the geometric mean of the least length and this part of the work so far.
constexpr double run_length_share = 0.35;
/// Beside a tree, prices are worked out only once this much has been spent: a search that ends sooner needs none.
constexpr std::int64_t ticks_before_prices = 100'000;
/// Rounds of fictitious play: before the prices are of use, and before they get only a part of a lane.
constexpr int least_rounds = 50, eager_rounds = 250;
/// Where capacities bind, DPM-RES would take nearly all the work.
constexpr std::int64_t ticks_per_polishing_tick = 8;
/// Beyond this, a run of the decoder ends before it has moved each convoy often enough.
constexpr int most_convoys_to_decode = 150;
constexpr double lowest_share = 0.05, most_share = 3;
/// So long after the last marked gain, the least share begins to fall.
constexpr std::int64_t ticks_to_stay_fresh = 1'000'000;

/// A gain for each tick, of which the last quarter of the work or so is remembered.
class RecentRate {
public:
    void note(double gain, std::int64_t all_ticks) {
        const auto step = static_cast<double>(all_ticks - std::exchange(seen_, all_ticks));
        const double kept = std::max(0.0, 1 - 4 * step / static_cast<double>(all_ticks + 1));
        gain_ = kept * gain_ + (std::isfinite(gain) ? gain : 0);
        ticks_ = kept * ticks_ + step;
    }
    [[nodiscard]] double value() const { return gain_ / (1 + ticks_); }

private:
    std::int64_t seen_ = 0;
    double gain_ = 0, ticks_ = 0;
};

class Portfolio final : public Companion {
public:
    Portfolio(std::shared_ptr<const legs::LegBase> base, Role role, double least_share)
        : base_(std::move(base)), techniques_(base_->techniques), role_(role), least_share_(least_share) {}

    [[nodiscard]] std::string name() const override { return "heuristics"; }

    CompanionResult advance(const CompanionRequest& request) override {
        Random random(request.seed);
        CompanionResult result;
        if (catalogs_.empty()) {
            begin(random, request.stop_token, result);
        } else {
            adopt(request.incumbent, result.work);
            const double before = best_;
            run_slice(request, random, result);
            own_rate_.note(before - best_, spent_ + result.work.ticks);
        }
        spent_ += ++result.work.ticks;
        if (bound_) result.bound = bound_->bound() * catalog().transport().cost_unit;
        result.bound_source = "lagrangian";
        result.share = share(request);
        result.exhausted =
            result.exhausted || (role_ == Role::alone && spent_ > 3 * improved_at_ + 8 * least_run_length());
        return result;
    }

private:
    /// What one thread does in a slice.
    struct Lane {
        std::optional<HeuristicRun> run;
        std::optional<Solution> found{};

        double gain = 0;  ///< Of the run so far, as a part of the cost.
    };

    [[nodiscard]] const Catalog& catalog() const { return catalogs_.front(); }
    [[nodiscard]] std::int64_t least_run_length() const {
        const std::int64_t convoys = catalog().convoys();
        return convoys * std::min<std::int64_t>(250 * convoys, 2000);
    }

    void begin(Random& random, const StopToken& stop_token, CompanionResult& result) {
        result.work.ticks += catalogs_.emplace_back(base_, stop_token).ticks;
        result.exhausted = stop_token.requested() || !catalog().routable;
        if (result.exhausted) return;
        for (std::size_t level = 0; level < catalogs_.size() && best_ == infinity; ++level) {
            for (const bool eager : {false, true}) {
                if (best_ < infinity) break;
                Sequence jobs = construct(catalogs_[level], eager, random, stop_token, result.work.ticks);
                if (std::optional<Solution> plan = plan_of(catalogs_[level], jobs, "construction", result.work)) {
                    best_ = result.solutions.emplace_back(*std::move(plan)).objective;
                }
                if (start_.empty() || best_ < infinity) start_ = std::move(jobs);
            }
            if (best_ == infinity) add_caution(level + 1, stop_token, result.work);
        }
        result.exhausted = start_.empty();
        improved_at_ = result.work.ticks;
    }

    void add_caution(std::size_t level, const StopToken& stop_token, Work& work) {
        if (level != catalogs_.size() || level > most_caution || !Occupancy(catalog()).matters()) return;
        work.ticks += catalogs_.emplace_back(catalog(), level, stop_token).ticks;
        if (stop_token.requested()) catalogs_.pop_back();
    }

    void adopt(const Solution* plan, Work& work) {
        if (plan == nullptr || plan->objective >= best_) return;
        best_ = plan->objective;
        start_ = sequence_of(catalog(), std::any_cast<const Schedule&>(plan->content)).value_or(start_);
        work.ticks += 5 * std::ssize(start_);
    }

    void add_strategies(const StopToken& stop_token) {
        const bool due = role_ != Role::beside_tree || spent_ >= ticks_before_prices;
        const bool reinserts = techniques_.reinsertion && PriceGrid::suits(catalog());
        if (due && techniques_.lagrangian && !bound_)
            bound_.emplace(catalog(), LagrangianBound::Purpose::bound, stop_token);
        if (spent_ >= ticks_before_prices && reinserts && !guide_)
            guide_.emplace(catalog(), LagrangianBound::Purpose::prices, stop_token);
        if (guide_ && guide_->rounds() >= least_rounds) prices_ = guide_->prices();
        const bool decodes =
            techniques_.annealing && (catalog().convoys() <= most_convoys_to_decode || !reinserts || best_ == infinity);
        for (int level = 0; level < std::ssize(catalogs_); ++level) {
            if (!prices_.empty()) strategies_.add(Kind::reinsertion, level);
            if (decodes) strategies_.add(Kind::timed, level);
        }
        if (decodes) strategies_.add(Kind::eager, 0);
        if (techniques_.local_search && best_ < infinity && has_small_neighbourhoods(start_) &&
            spent_ >= ticks_before_prices)
            strategies_.add(Kind::neighbourhood, 0);
    }

    /// The part of a lane's ticks that a relaxation deserves. The bound deserves none once it can gain little.
    [[nodiscard]] double appetite(const LagrangianBound& play, bool guides, const CompanionRequest& request) const {
        if (play.rounds() > 0 && play.prices().empty()) return 0;
        if (guides) return play.rounds() < eager_rounds ? 1 : 0.05;
        const double unit = catalog().transport().cost_unit;
        const double reach = play.ceiling() * unit - request.bound;
        if (play.rounds() >= least_rounds && reach < 0.02 * (std::min(best_, 2 * request.bound) - request.bound))
            return 0;
        return play.rounds() < eager_rounds ? 0.5 : 0.15;
    }

    void run_slice(const CompanionRequest& request, Random& random, CompanionResult& result) {
        add_strategies(request.stop_token);
        lanes_.resize(std::min(least_lanes + spent_ / ticks_per_lane, most_lanes));
        const double mean =
            std::sqrt(run_length_share * static_cast<double>(spent_) * static_cast<double>(least_run_length()));
        const std::int64_t length = std::max(least_run_length(), static_cast<std::int64_t>(mean));
        // Short slices let a new plan, and new prices, reach the next runs.
        const std::int64_t ticks = std::min(request.tick_limit / 2, std::max<std::int64_t>(length / 2, 20'000)) + 1;
        std::vector<std::function<void(Work&)>> tasks;
        const bool polishes = techniques_.local_search && polishing_ticks_ * ticks_per_polishing_tick <= spent_;
        const HeuristicRun::Setting setting{catalogs_, prices_, best_, polishes, request.stop_token};
        for (Lane& lane : lanes_) {
            if (strategies_.empty()) break;
            if (!lane.run) {
                const std::size_t index = strategies_.pick(random);
                lane.run.emplace(index, strategies_[index], start_, length, random.next());
            }
            tasks.emplace_back([&](Work& work) { lane.found = lane.run->advance(setting, ticks, work); });
        }
        for (std::optional<LagrangianBound>* play : {&guide_, &bound_}) {
            double& credit = play == &guide_ ? guide_credit_ : bound_credit_;
            if (*play) credit += appetite(**play, play == &guide_, request) * static_cast<double>(ticks);
            if (credit <= 0) continue;
            tasks.emplace_back([&, play](Work& work) {
                while (static_cast<double>(work.ticks) < credit && !request.stop_token.requested())
                    work.ticks += (*play)->improve();
                credit -= static_cast<double>(work.ticks);
            });
        }
        std::vector<Work> done(tasks.size());
        request.in_parallel(tasks.size(), [&](std::size_t index) { tasks[index](done[index]); });
        for (const Work& work : done) {
            result.work += work;
            result.task_ticks.push_back(work.ticks);
        }
        if (tasks.empty()) result.work.ticks += ticks;
        for (Lane& lane : lanes_) collect(lane, request.stop_token, result);
    }

    void collect(Lane& lane, const StopToken& stop_token, CompanionResult& result) {
        if (!lane.run) return;
        const HeuristicRun& run = *lane.run;
        if (std::optional<Solution> plan = std::exchange(lane.found, std::nullopt); plan && plan->objective < best_) {
            const double gain = best_ < infinity ? 1 - plan->objective / best_ : 0;
            lane.gain += gain;
            if (best_ == infinity || gain > marked_gain) improved_at_ = spent_ + result.work.ticks;
            if (run.jobs.empty()) adopt(&*plan, result.work);
            if (!run.jobs.empty()) start_ = run.jobs;
            best_ = result.solutions.emplace_back(*std::move(plan)).objective;
        }
        if (run.lacked_room) add_caution(run.strategy.caution + 1, stop_token, result.work);
        if (!run.finished()) return;
        polishing_ticks_ += run.polishing_ticks;
        constexpr double worst_excess = 0.15;
        const double excess = run.cost <= best_ && best_ < infinity ? 0 : std::min(worst_excess, run.cost / best_ - 1);
        strategies_.record(run.strategy_index, best_ < infinity ? excess : 0, std::exchange(lane.gain, 0), run.spent);
        lane.run.reset();
    }

    double share(const CompanionRequest& request) {
        tree_rate_.note(request.bound - std::exchange(seen_bound_, request.bound), request.tree_ticks);
        // The root takes one thread only.
        if (!request.root_bounded || best_ == infinity)
            return std::max(least_share_, request.tree_ticks > ticks_before_prices ? 1.0 : 0.0);
        const double ratio = own_rate_.value() > 0 ? own_rate_.value() / (tree_rate_.value() + 1e-100) : 0;
        const double freshness = static_cast<double>(improved_at_ + ticks_to_stay_fresh) / static_cast<double>(spent_);
        const double least = std::max(lowest_share, least_share_ * std::min(1.0, freshness * freshness));
        return std::clamp(std::min(ratio, 10 * least), least, most_share);
    }

    std::shared_ptr<const legs::LegBase> base_;
    const Techniques& techniques_;
    Role role_;
    double least_share_;
    std::deque<Catalog> catalogs_;  ///< By level of caution.
    std::optional<LagrangianBound> guide_, bound_;
    double guide_credit_ = 0, bound_credit_ = 0;  ///< The ticks that each may still spend.
    Prices prices_;                               ///< The guide's, as of the start of the slice.
    Strategies strategies_;
    std::vector<Lane> lanes_;
    Sequence start_;  ///< The jobs of the best plan, or while there is none, of a construction.
    double best_ = infinity, seen_bound_ = -infinity;
    std::int64_t spent_ = 0, improved_at_ = 0, polishing_ticks_ = 0;
    RecentRate own_rate_, tree_rate_;
};

}  // namespace

std::shared_ptr<Companion> make_portfolio(std::shared_ptr<const legs::LegBase> base, Role role, double least_share) {
    return std::make_shared<Portfolio>(std::move(base), role, least_share);
}

}  // namespace muster
