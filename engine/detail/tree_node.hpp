#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "muster/engine/node_selector.hpp"
#include "muster/engine/observer.hpp"
#include "muster/engine/relaxation.hpp"

namespace muster::detail {

struct NamedRelaxation {
    std::shared_ptr<const Relaxation> relaxation;
    std::string name;
};

/// What the children of one tree node share. A path is a chain of these, so no decision is stored twice.
struct Stem {
    Stem() = default;
    Stem(const Stem&) = delete;
    Stem& operator=(const Stem&) = delete;
    ~Stem();

    /// Whether it is the first of its relaxation. Its parent is then that of the tree node which was handed on, or
    /// null.
    [[nodiscard]] bool is_root() const { return !parent || parent->space != space; }
    /// The decisions from the root of its relaxation, with its own.
    [[nodiscard]] std::vector<Decision> path() const;

    std::shared_ptr<Stem> parent;
    std::shared_ptr<const NamedRelaxation> space;
    std::vector<Decision> decisions;
    double bound = -infinity;  ///< Of the tree node that left it.
    std::int64_t id = 0;       ///< That tree node's number in the trace. Provisional until its task is merged.
};

/// Names one side of a split, for pseudocosts.
struct SplitSide {
    std::uint64_t key = 0;
    float distance = 1;
    SplitKind kind = SplitKind::integer;
    std::uint8_t side = 0;
};

struct Heirs;

struct OpenNode {
    std::shared_ptr<Stem> stem;
    std::shared_ptr<const WarmStart> warm_start;
    /// Set if it was split in an earlier run. It is solved again only to give these nodes, which it stands for, a warm
    /// start.
    std::shared_ptr<const Heirs> heirs;
    std::int64_t id = 0;  ///< In the trace; 0 while it has none.
    Decision decision;
    SplitSide split;
    double bound = -infinity;
    double estimate = -infinity;  ///< Of its best solution.
    double priority = -infinity;  ///< By the node selection.
    std::uint64_t seed = 0;       ///< A hash of the run's seed and the way down. It also breaks ties.
    int depth = 0;
    bool has_decision = false;
    bool has_failed = false;
    std::uint8_t pauses = 0;  ///< How often it ran out of ticks.

    [[nodiscard]] const NamedRelaxation& space() const { return *stem->space; }
    [[nodiscard]] std::vector<Decision> path() const;
    [[nodiscard]] WaitingNode waiting() const {
        return {depth, bound, estimate, split.kind, split.side == 1, id, stem->id};
    }
    /// How many open nodes it counts as.
    [[nodiscard]] std::size_t stands_for() const;
    /// Its event, but for the ids.
    [[nodiscard]] NodeEvent event(NodeFate fate) const;
};

struct Heirs {
    std::vector<OpenNode> nodes;
    std::size_t count = 0;  ///< With their own heirs in place of those that have any.
};

inline std::size_t OpenNode::stands_for() const { return heirs ? heirs->count : 1; }

/// The stem above the root of a relaxation.
std::shared_ptr<Stem> root_stem(std::shared_ptr<const Relaxation> relaxation, std::shared_ptr<Stem> parent = nullptr);
std::shared_ptr<Stem> stem_below(std::shared_ptr<Stem> parent, std::vector<Decision> decisions);

/// A bound, and the relaxation that proved it.
struct SourcedBound {
    double value = infinity;
    std::string source;

    void lower(double other, const std::string& other_source) {
        if (other < value) *this = {other, other_source};
    }
};

}  // namespace muster::detail
