#pragma once

#include <functional>
#include <optional>
#include <string>

#include "muster/engine/trace.hpp"
#include "muster/plan/delay.hpp"
#include "muster/solver/context.hpp"
#include "muster/solver/restatement.hpp"

namespace muster {

/// The best that a solve could report at each moment. It gathers what the stages find into one Plan.
class BestSoFar final : public SearchObserver {
public:
    /// Checks a solution and puts its content into a plan.
    using Adopt = std::function<void(const Solution&, Plan&)>;

    BestSoFar(const SolveContext& context, const std::string& instance);

    /// With `sign` -1 the plan's values are those of the search negated.
    void expect(Adopt adopt, double sign = 1);
    /// Makes a plan with less delay the better one, whatever it costs. The problem must outlive it.
    void put_delay_first(const Problem& given, Objective objective);

    /// Keeps a solution from outside the main search, if it is within the cutoff and the best so far.
    void offer(const Solution& solution);
    /// Keeps it even if it costs more than the best.
    void insist(const Solution& solution);
    void raise_delay_bound(Period bound);
    /// Keeps a proved bound if it is the best so far. Infinity says that there is no solution.
    void raise_bound(double bound, const std::string& source);
    void set_fractional_bound(double bound);
    void set_clock(const std::optional<Clock>& clock) { plan_.clock = clock; }
    /// Puts them into the log and the plan.
    void warn(const std::vector<std::string>& warnings);
    /// Counts the work of a stage other than the main search.
    void count(const std::string& stage, std::int64_t nodes, const Work& work);
    /// What the limits leave for the next search.
    [[nodiscard]] std::int64_t work_left() const;
    [[nodiscard]] std::int64_t nodes_left() const;
    /// Hands the main search's progress on, after each round.
    void watch(std::function<void(const Progress&)> watcher) { watcher_ = std::move(watcher); }
    /// From now on the main search is of this problem. Its plans are mapped back as they come.
    void restate(Restatement restatement) { restatement_ = std::move(restatement); }
    /// Takes in the end of the main search.
    void conclude(const SearchResult& result, std::optional<double> res_seconds = std::nullopt);

    // For a solve that has no main search, but a sequence of parts.

    /// Counts the work of a part. With the offset of its costs, it leads: its counters, root and trace are kept.
    void absorb(const std::string& stage, BestSoFar& part, std::optional<double> offset);
    void absorb(const std::string& stage, const SearchResult& part, Work own_work);
    [[nodiscard]] std::int64_t parts() const { return parts_; }
    /// The limit that has been reached, if any.
    [[nodiscard]] std::optional<Plan::StopReason> limit() const;
    /// Whether the plan is proved to be the best, or there is proved to be none.
    [[nodiscard]] bool closed() const;
    /// Takes in the end of the last part.
    void finish();

    /// The options of a main search that begins from here, and reports here. It starts the branching rule. `problem` is
    /// null for a plain MIP.
    [[nodiscard]] SearchOptions main_search(const Problem* problem);
    [[nodiscard]] const std::optional<Solution>& incumbent() const { return incumbent_; }
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] Plan::Delay delay() const { return plan_.delay.value_or(Plan::Delay()); }
    [[nodiscard]] Work work() const { return Work(side_work_) += main_work_; }
    [[nodiscard]] std::int64_t ticks() const { return work().ticks; }
    [[nodiscard]] bool infeasible() const { return bound_ == infinity && !incumbent_; }
    [[nodiscard]] Plan plan() const;
    /// Hands the tree to those who asked for it.
    void deliver_traces() const;

    void on_progress(const Progress& progress) override;
    void on_incumbent(const Solution& solution, const Progress& progress) override;

private:
    void keep(const Solution& solution, std::int64_t nodes);
    /// Keeps a solution of the main search.
    void keep_found(const Solution& solution, std::int64_t nodes);
    /// Whether the main search's best plan has no counterpart here that is as cheap.
    [[nodiscard]] bool falls_short_of(const SearchResult& result) const;
    [[nodiscard]] bool within_cutoff(const Solution& solution) const;
    [[nodiscard]] bool delay_is_least() const { return delay().worst.value_or(0) <= delay().bound; }
    void publish() const;
    [[nodiscard]] std::optional<double> shown(double value) const;
    [[nodiscard]] double cutoff() const;

    const SolveContext& context_;
    Adopt adopt_;
    double sign_ = 1;
    Plan plan_;  ///< All but what plan() works out from the members below.
    std::optional<Solution> incumbent_;
    std::optional<Restatement> restatement_;
    double mapped_back_ = infinity;  ///< The cost, in the restatement, of the last plan that was.
    double bound_ = -infinity;
    std::optional<Trace> trace_, vbc_;
    std::shared_ptr<RuleRun> rule_;
    std::vector<Sample> samples_;
    Work side_work_, main_work_;
    std::function<Period(const Solution&)> delay_of_;
    std::function<void(const Progress&)> watcher_;
    std::int64_t parts_ = 0;
    bool concluded_ = false, out_of_memory_ = false;
    double next_update_ = 0;  ///< In seconds.
};

/// Ticks as `--work-limit` takes them.
inline double in_millions(std::int64_t ticks) { return 1e-6 * static_cast<double>(std::max<std::int64_t>(ticks, 0)); }

}  // namespace muster
