#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "muster/engine/candidate.hpp"

namespace muster {

/// How much the bound rises on each side of a split. A side that is infeasible or cut off gains infinity.
struct Gains {
    double down = 0, up = 0;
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
};

/// Picks the split of a tree node. Any choice is exact. Many threads call one rule at once, so it keeps no state.
class BranchingRule {
public:
    virtual ~BranchingRule() = default;
    /// An index into node.candidates().
    [[nodiscard]] virtual std::size_t choose(NodeView& node) const = 0;
    /// Rules that say no are shown `single_y` splits only where Y has no split of a stronger kind.
    [[nodiscard]] virtual bool wants_single_y() const { return false; }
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
