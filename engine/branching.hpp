#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "muster/engine/candidate.hpp"
#include "muster/engine/features.hpp"
#include "muster/support/numbers.hpp"
#include "muster/support/sample.hpp"

namespace muster {

struct LpGraph;
struct Problem;
struct Schedule;

/// How much the bound rises on each side of a split. A side that is infeasible or cut off gains infinity.
struct Gains {
    double down = 0, up = 0;
};

/// How far a search has come.
struct Headway {
    std::int64_t nodes = 0, ticks = 0;  ///< Of the whole search, when this task began,
    double bound = -infinity;           ///< and its bound then.
    std::int64_t own_ticks = 0;         ///< Spent on this tree node's bound.
};

/// What a branching rule may know and ask about one tree node. Candidates passed in must come from candidates().
class NodeView {
public:
    virtual ~NodeView() = default;

    /// Never empty. Their order depends on the seed, so a rule that takes the first of equals breaks ties by the seed.
    [[nodiscard]] virtual std::span<const Candidate> candidates() const = 0;
    [[nodiscard]] virtual int depth() const = 0;
    [[nodiscard]] virtual double bound() const = 0;

    /// The gains that pseudocosts predict. A side seldom seen leans on the mean of its kind.
    [[nodiscard]] virtual Gains estimate(const Candidate& candidate) const = 0;
    /// How often the rarer side of this split has been seen.
    [[nodiscard]] virtual int observations(const Candidate& candidate) const = 0;
    /// Bounds both children, in at most `pivots` pivots each. The engine counts the work and learns from it.
    virtual Gains probe(const Candidate& candidate, int pivots) = 0;
    /// The product of the two gains, each raised to a small floor that scales with the costs.
    [[nodiscard]] virtual double product(const Gains& gains) const = 0;
    /// The share of the search's work so far that went into probes, from 0 to 1.
    [[nodiscard]] virtual double probing_share() const = 0;
    /// True once further probes are of no use: the search is stopping, or a probe has cut off the whole tree node.
    [[nodiscard]] virtual bool settled() const = 0;

    /// What a candidate is about.
    [[nodiscard]] virtual Meaning meaning(const Candidate& /*candidate*/) const { return {}; }
    /// A row for each candidate.
    [[nodiscard]] std::vector<Features> features() const;
    /// For each candidate, the product of its children's gains, in at most `pivots` pivots each. A child that is cut
    /// off gains up to the cutoff. Unlike probe(), it leaves the search exactly as it would have been, counted work
    /// included.
    virtual std::vector<double> strong_scores(int /*pivots*/) { return std::vector<double>(candidates().size()); }

    /// Those of the trace. The root's parent is 0.
    [[nodiscard]] virtual std::int64_t id() const { return 0; }
    [[nodiscard]] virtual std::int64_t parent_id() const { return 0; }
    /// The name of the relaxation that offers the candidates.
    [[nodiscard]] virtual std::string relaxation() const { return {}; }
    /// Null for a plain MIP.
    [[nodiscard]] virtual const Problem* problem() const { return nullptr; }
    /// The best plan when this task began, and its cost: null and infinity if there was none. A plain MIP has only a
    /// cost.
    [[nodiscard]] virtual const Schedule* best_plan() const { return nullptr; }
    [[nodiscard]] virtual double incumbent() const { return infinity; }
    /// The whole search's relative gap when this task began; 1 without an incumbent.
    [[nodiscard]] virtual double gap() const { return 1; }

    /// Keeps a row of numbers, for Plan::samples and for RuleRun::learn().
    virtual void record(const std::string& /*name*/, std::span<const double> /*values*/) {}
    /// Adds to the plan's counter `rule_NAME`.
    virtual void count(const std::string& /*name*/, std::int64_t /*amount*/) {}

    /// Writes the LP that gave the bound as a bipartite graph (engine/lp_graph.hpp). It leaves the search as it would
    /// have been.
    virtual void draw_graph(LpGraph& /*graph*/) const {}
    [[nodiscard]] virtual Headway headway() const { return {}; }
};

class RuleRun;

/// Picks the split of a tree node. Any choice is exact. Many threads call one rule at once, so it keeps no state; see
/// RuleRun.
class BranchingRule {
public:
    virtual ~BranchingRule() = default;
    /// An index into node.candidates().
    [[nodiscard]] virtual std::size_t choose(NodeView& node) const = 0;
    /// Rules that say no are shown `single_y` splits only where Y has no split of a stronger kind.
    [[nodiscard]] virtual bool wants_single_y() const { return false; }
    /// Called once for each solve. If it returns a rule, that one chooses in place of this. `problem` is null for a
    /// plain MIP, and outlives the rule.
    [[nodiscard]] virtual std::shared_ptr<RuleRun> start(const Problem* /*problem*/) const { return nullptr; }
};

/// A rule with state, for one solve. Its state changes only in learn(), so its runs repeat on any number of threads.
class RuleRun : public BranchingRule {
public:
    /// Gets what choose() has recorded: between rounds, when nothing else runs, and in an order that repeats.
    virtual void learn(const Sample& /*sample*/) {}
    /// Called at the end of the search. What it returns joins the plan's counters, each as `rule_NAME`.
    virtual std::map<std::string, std::int64_t> finish() { return {}; }
};

/// The indices of the candidates, by falling product of their estimated gains.
std::vector<std::size_t> ranked_by_estimate(const NodeView& node);

/// A rule that looks at one candidate at a time. The highest tier wins, and within it the highest score.
class ScoringRule : public BranchingRule {
public:
    [[nodiscard]] std::size_t choose(NodeView& node) const final;

private:
    [[nodiscard]] virtual double score(const Candidate& candidate, const NodeView& node) const = 0;
    [[nodiscard]] virtual double tier(const Candidate& /*candidate*/) const { return 0; }
};

}  // namespace muster
