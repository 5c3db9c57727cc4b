#include "muster/lp/mip/mip_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/lp/clp/drawing.hpp"
#include "muster/lp/clp/refinement.hpp"
#include "muster/lp/mip/mip_codec.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "muster/lp/mip/rows.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::mip {
namespace {

enum DecisionType : std::int32_t { at_most, at_least };

/// Every solution costs the constant plus a multiple of this. 0 if no such step is known.
double objective_step(const MixedProgram& program) {
    for (const double scale : {1.0, 10.0, 100.0, 1000.0}) {
        std::int64_t divisor = 0;
        bool whole = true;
        for (int column = 0; whole && column < program.linear.columns(); ++column) {
            const double cost = program.linear.cost[column];
            whole = cost == 0 ||
                    (program.integer[column] && std::abs(cost) < 1e12 && std::round(cost * scale) / scale == cost);
            if (whole) divisor = std::gcd(divisor, std::llround(cost * scale));
        }
        if (whole) return static_cast<double>(divisor) / scale;
    }
    return 0;
}

struct StoredBasis final : WarmStart {
    explicit StoredBasis(Basis stored) : basis(std::move(stored)) {}
    [[nodiscard]] std::size_t bytes() const override {
        return sizeof(*this) + basis.columns.size() + basis.rows.size();
    }
    Basis basis;
};

class Tree final : public Relaxation {
public:
    explicit Tree(Strengthened strengthened)
        : program(std::move(strengthened)), step_(program.unbounded ? 0 : objective_step(*program.original)) {}

    [[nodiscard]] std::string name() const override { return std::string(program.unbounded ? unbounded_lp : "LP"); }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override {
        return make_codec(*this, *program.original);
    }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override;
    [[nodiscard]] std::string describe(const Decision& decision) const override {
        return fmt::format("{} {} {}", program.original->column_names[decision.first],
                           decision.type == at_most ? "<=" : ">=", decision.value + 0.0);
    }

    /// The least cost of a solution that costs at least `bound`.
    [[nodiscard]] double rounded_up(double bound) const {
        if (step_ == 0 || !std::isfinite(bound)) return bound;
        const double steps = (bound - program.original->constant) / step_;
        return std::max(bound, program.original->constant + step_ * std::ceil(steps - slack(steps)));
    }

    /// A bound from which rounded_up() reaches `cutoff`.
    [[nodiscard]] double enough_for(double cutoff) const {
        if (step_ == 0 || !std::isfinite(cutoff)) return cutoff;
        const double steps = std::ceil((cutoff - program.original->constant) / step_) - 1;
        const double enough = program.original->constant + step_ * (steps + 2 * slack(steps));
        return rounded_up(enough) >= cutoff ? std::min(enough, cutoff) : cutoff;
    }

    Strengthened program;

private:
    static double slack(double steps) { return mip_tolerance + tolerance::cost * std::abs(steps); }

    double step_;
};

/// One tree node. Its LP leaves out the columns that are fixed at 0, which soon are most of them.
class Node final : public BoundedNode {
public:
    Node(const Tree& tree, const NodeRequest& request)
        : tree_(tree),
          linear_(tree.program.linear),
          original_(*tree.program.original),
          cutoff_(request.cutoff),
          stop_token_(request.stop_token),
          domain_{linear_.lower, linear_.upper} {
        result.outcome = Outcome::closed;
        if (tree.program.unbounded && cutoff_ < infinity) return;  // One solution is all that is wanted.
        result.bound = infinity;
        if (!restrict(domain_, request.path, result.work)) return;
        const auto* stored = dynamic_cast<const StoredBasis*>(request.warm_start.get());
        basis_ = stored != nullptr ? stored->basis : tree.program.basis;
        load();
        solve(request.tick_limit);
    }

    Probe probe(const Decision& decision, int pivots) override {
        Probe probe{infinity, {}};
        Domain domain = domain_;
        if (!restrict(domain, std::array{decision}, probe.work)) return probe;
        std::vector<Simplex::BoundChange> changes;
        for (int kept = 0; kept < std::ssize(columns_); ++kept) {
            const int column = columns_[kept];
            if (domain.lower[column] == domain_.lower[column] && domain.upper[column] == domain_.upper[column])
                continue;
            changes.push_back({kept, domain.lower[column], domain.upper[column]});
        }
        const LpResult child = simplex_.probe(changes, {lp_cutoff(), pivots, no_work_limit, stop_token_});
        probe.work += child.work;
        probe.bound = reported(child.bound);
        return probe;
    }

    [[nodiscard]] Meaning explain(const Candidate& candidate) const override {
        const int column = candidate.sides[1].first;
        const auto kept = static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
        const auto whole = [](double bound) { return static_cast<int>(std::clamp(bound, -1e9, 1e9)); };
        return {.variable = column,
                .value = candidate.sides[0].value + candidate.distance[0],
                .reduced_cost = kept < columns_.size() ? simplex_.reduced_costs()[kept] : 0,
                .earliest = whole(domain_.lower[column]),
                .latest = whole(domain_.upper[column])};
    }

    void draw_graph(std::span<const Candidate> candidates, LpGraph& graph) const override {
        graph = graph_of(simplex_, 1);
        for (const Candidate& candidate : candidates) {
            const auto kept = std::ranges::find(columns_, candidate.sides[1].first);
            graph.candidate_columns.emplace_back(kept != columns_.end() ? 1 : 0,
                                                 static_cast<int>(kept - columns_.begin()));
        }
    }

private:
    /// Returns false if the decisions leave no solution.
    bool restrict(Domain& domain, std::span<const Decision> decisions, Work& work) const {
        std::vector<int> rows;
        for (const Decision& decision : decisions) {
            const int column = decision.first;
            if (decision.type == at_most) domain.upper[column] = std::min(domain.upper[column], decision.value);
            if (decision.type == at_least) domain.lower[column] = std::max(domain.lower[column], decision.value);
            if (domain.lower[column] > domain.upper[column]) return false;
            rows.insert(rows.end(), linear_.row.begin() + linear_.start[column],
                        linear_.row.begin() + linear_.start[column + 1]);
        }
        work.ticks += 1 + linear_.columns() / 100;
        return propagate(linear_, tree_.program.rows, original_.integer, rows, domain, work.ticks);
    }

    void load() {
        LinearProgram reduced;
        reduced.row_lower = linear_.row_lower;
        reduced.row_upper = linear_.row_upper;
        reduced.row.reserve(linear_.row.size());
        reduced.value.reserve(linear_.row.size());
        Basis basis{{}, basis_.rows};
        for (int column = 0; column < linear_.columns(); ++column) {
            const double lower = domain_.lower[column];
            // A basic column stays, or the basis would be lost.
            if (lower == 0 && domain_.upper[column] == 0 && basis_.columns[column] != BasisStatus::basic) continue;
            reduced.add_column(linear_.cost[column], lower, domain_.upper[column], {});
            for (int k = linear_.start[column]; k < linear_.start[column + 1]; ++k) {
                reduced.row.push_back(linear_.row[k]);
                reduced.value.push_back(linear_.value[k]);
            }
            reduced.start.back() = static_cast<int>(reduced.row.size());
            columns_.push_back(column);
            basis.columns.push_back(basis_.columns[column]);
        }
        simplex_ = Simplex(std::move(reduced), tree_.program.scale);
        simplex_.set_basis(basis);
    }

    [[nodiscard]] double lp_cutoff() const { return tree_.enough_for(cutoff_) - original_.constant; }

    /// Rounding up would hide small gains from the pseudocosts, so it is done only where it prunes.
    [[nodiscard]] double reported(double lp_bound) const {
        if (tree_.program.unbounded && lp_bound < infinity) return -infinity;
        const double bound = lp_bound + original_.constant;
        return tree_.rounded_up(bound) >= cutoff_ ? tree_.rounded_up(bound) : bound;
    }

    void solve(std::int64_t tick_limit) {
        LpLimits limits{lp_cutoff(), std::numeric_limits<int>::max(), tick_limit, stop_token_};
        LpResult solved = simplex_.solve(limits);
        result.work += solved.work;
        if (solved.status == LpStatus::cut_off && reported(solved.bound) < cutoff_) {
            limits.cutoff = infinity;  // Round-off in the constant kept the bound just short.
            solved = simplex_.solve(limits);
            result.work += solved.work;
        }
        result.bound = reported(solved.bound);
        if (result.bound >= cutoff_) return;
        keep_basis();
        if (solved.status == LpStatus::unfinished) {
            result.outcome = Outcome::unfinished;
            return;
        }
        const std::vector<double> values = within_bounds(simplex_.program(), simplex_.values());
        const bool optimal = solved.status == LpStatus::optimal;
        if (optimal) offer_splits(values, mip_tolerance);
        if (result.candidates.empty() && (close_by_solution(values) || look_closer(values))) return;
        result.outcome = result.candidates.empty() ? Outcome::failed : Outcome::split;
        if (result.candidates.empty() && stop_token_.requested()) result.outcome = Outcome::unfinished;
        if (optimal) fix_by_reduced_costs(solved.bound);
    }

    /// The LP has failed, or its solution is whole and feasible only within tolerances, as beside a big M. Returns
    /// whether exact solutions settle the tree node, and looks for splits otherwise.
    bool look_closer(const std::vector<double>& values) {
        const Refinement fine = refined(simplex_.program(), values);
        result.bound = std::max(result.bound, reported(fine.bound));
        if (result.bound >= cutoff_) return true;
        if (fine.status == LpStatus::optimal) {
            LinearProgram rest = simplex_.program();
            for (int kept = 0; kept < std::ssize(columns_); ++kept) {
                if (original_.integer[columns_[kept]])
                    rest.lower[kept] = rest.upper[kept] = std::round(fine.values[kept]);
            }
            const Refinement completed = refined(rest, fine.values);
            if (completed.status == LpStatus::optimal && close_by_solution(completed.values)) return true;
            offer_splits(fine.values, mip_tolerance);
            if (result.candidates.empty()) offer_splits(fine.values, 0);
            // No split would mend the continuous columns.
            if (completed.status == LpStatus::optimal) return false;
        }
        if (result.candidates.empty()) split_blindly();
        return false;
    }

    Refinement refined(const LinearProgram& program, std::span<const double> values) {
        Refinement fine = refine(program, values, simplex_.basis(), tolerance::last_digits, stop_token_);
        result.work += fine.work;
        return fine;
    }

    void keep_basis() {
        Basis basis = simplex_.basis();
        for (int kept = 0; kept < std::ssize(columns_); ++kept) basis_.columns[columns_[kept]] = basis.columns[kept];
        basis_.rows = std::move(basis.rows);
        result.warm_start = std::make_shared<StoredBasis>(std::move(basis_));
    }

    /// `values` are those of the LP's columns, here and below.
    void offer_splits(const std::vector<double>& values, double tolerance) {
        for (int kept = 0; kept < std::ssize(columns_); ++kept) {
            const bool fractional = std::abs(values[kept] - std::round(values[kept])) > tolerance;
            if (fractional && original_.integer[columns_[kept]]) offer_split(columns_[kept], values[kept]);
        }
    }

    void offer_split(int column, double value) {
        const double below = std::floor(value);
        const double fraction = value - below;
        result.candidates.push_back({.kind = SplitKind::integer,
                                     .key = static_cast<std::uint64_t>(column),
                                     .violation = std::min(fraction, 1 - fraction),
                                     .weight = std::abs(linear_.cost[column]),
                                     .sides = {{{at_most, column, 0, below}, {at_least, column, 0, below + 1}}},
                                     .distance = {fraction, 1 - fraction},
                                     .preferred = fraction >= tree_.program.tuning.round_up_from ? 1 : 0});
    }

    /// Halves the range of the integer column with the largest entry. Once it is fixed, that entry does no more harm.
    void split_blindly() {
        int chosen = -1;
        double largest = 0;
        for (const int column : columns_) {
            const double range = domain_.upper[column] - domain_.lower[column];
            if (!original_.integer[column] || range == 0 || range == infinity) continue;
            for (int k = linear_.start[column]; k < linear_.start[column + 1]; ++k) {
                if (std::abs(linear_.value[k]) <= largest) continue;
                largest = std::abs(linear_.value[k]);
                chosen = column;
            }
        }
        if (chosen >= 0) offer_split(chosen, std::floor((domain_.lower[chosen] + domain_.upper[chosen]) / 2) + 0.5);
    }

    /// Rounds the integer columns. Returns whether that gives a solution that meets the bound.
    bool close_by_solution(const std::vector<double>& values) {
        std::vector<double> point(linear_.columns());
        double size = std::abs(original_.constant);
        for (int kept = 0; kept < std::ssize(columns_); ++kept) {
            const int column = columns_[kept];
            // Adding 0 turns -0 into 0.
            point[column] = (original_.integer[column] ? std::round(values[kept]) : values[kept]) + 0.0;
            size += std::abs(linear_.cost[column] * point[column]);
        }
        if (find_fault(original_, point)) return false;
        const double objective = objective_of(original_, point);
        result.solutions.push_back({objective, "LP", std::move(point)});
        if (tree_.program.unbounded) return true;
        // Terms that cancel excuse their rounding errors, and no more.
        const double slack = tolerance::cost * std::abs(objective) + std::min(tolerance::cost * size, mip_tolerance) +
                             tolerance::last_digits * size;
        if (tree_.rounded_up(result.bound) < objective - slack) return false;
        result.bound = objective;
        return true;
    }

    /// A column may leave its bound only by as many steps as keep the LP's bound below the cutoff.
    void fix_by_reduced_costs(double lp_bound) {
        const double room = lp_cutoff() - lp_bound;
        for (int kept = 0; kept < std::ssize(columns_) && room < infinity; ++kept) {
            const int column = columns_[kept];
            const double rate = simplex_.reduced_costs()[kept];
            if (!original_.integer[column] || rate == 0) continue;
            const double steps = std::floor(room / std::abs(rate));
            const double beyond = reported(lp_bound + std::abs(rate) * (steps + 1));
            const bool tightens = steps < std::min(domain_.upper[column] - domain_.lower[column], 1 / mip_tolerance);
            if (!tightens || beyond < cutoff_) continue;
            result.implied.push_back(rate > 0 ? Decision{at_most, column, 0, domain_.lower[column] + steps}
                                              : Decision{at_least, column, 0, domain_.upper[column] - steps});
            result.discarded_bound = std::min(result.discarded_bound, beyond);
        }
    }

    const Tree& tree_;
    const LinearProgram& linear_;
    const MixedProgram& original_;
    double cutoff_;
    StopToken stop_token_;
    Domain domain_;
    Basis basis_;
    std::vector<int> columns_;  ///< Those of the LP.
    Simplex simplex_{LinearProgram{}};
};

std::unique_ptr<BoundedNode> Tree::bound(const NodeRequest& request) const {
    return std::make_unique<Node>(*this, request);
}

}  // namespace

std::shared_ptr<const Relaxation> make_tree(Strengthened program) { return std::make_shared<Tree>(std::move(program)); }

}  // namespace muster::mip
