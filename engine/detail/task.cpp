#include "muster/engine/detail/task.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "muster/engine/debug_solution.hpp"
#include "muster/engine/detail/split_chooser.hpp"
#include "muster/support/error.hpp"
#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::detail {
namespace {

/// A node's tick limit grows with each pause, so that it ends. After so many it has none.
constexpr int most_pauses = 60;

/// What a bound may have gained by round-off.
double step_margin(double cost, double step) {
    constexpr double share_of_step = 1e-4;
    return share_of_step * step + tolerance::cost * std::abs(cost);
}

class Task {
public:
    explicit Task(const TaskBrief& brief) : brief_(brief), cutoff_(brief.cutoff), next_id_(brief.first_id) {}

    TaskResult run(OpenNode first) {
        if (first.id == 0) first.id = next_id_++;
        std::optional<OpenNode> node = std::move(first);
        while (node && has_budget()) {
            children_ = 0;
            visit(*std::move(node));
            node = follow();
        }
        result_.next = std::move(node);
        return std::move(result_);
    }

private:
    [[nodiscard]] bool has_budget() const {
        return result_.work.ticks < brief_.task_ticks && result_.nodes < brief_.task_nodes && !paused_ &&
               !brief_.options.stop_token.requested();
    }

    /// The node to dive into: the preferred child, or the sibling of a node that left no child.
    std::optional<OpenNode> follow() {
        const bool near = children_ > 0 || std::exchange(sibling_waits_, false);
        if (children_ > 0) sibling_waits_ = children_ == 2;
        if (result_.open.empty() || paused_) return {};
        if (!brief_.options.node_selection->dives({result_.open.back().waiting(), near, brief_.bound, cutoff_}))
            return {};
        OpenNode node = std::move(result_.open.back());
        result_.open.pop_back();
        return node;
    }

    void visit(OpenNode node) {
        node_start_ = result_.work;
        notes_ = {};
        if (node.bound >= cutoff_) return close(node, NodeFate::pruned);
        const std::vector<Decision> path = node.path();
        if (node.heirs) return warm_heirs(node, path);
        const Relaxation& relaxation = *node.space().relaxation;
        const NodeRequest asked = request(node, path);
        const std::unique_ptr<BoundedNode> bounded = relaxation.bound(asked);
        NodeResult& found = bounded->result;
        if (const auto& kept = brief_.options.debug_solution) check_node_keeps(*kept, relaxation, asked, found);
        const bool has_solution = !found.solutions.empty();
        take(found, node);
        const bool cut_off = node.bound >= cutoff_;
        const bool failed =
            found.outcome == Outcome::failed || (found.outcome == Outcome::split && found.candidates.empty());
        if (!cut_off && found.outcome == Outcome::unfinished) return pause(std::move(node), found);
        if (!cut_off && failed && !node.has_failed) return retry(std::move(node));

        count(node);
        const bool ended = found.outcome == Outcome::closed || found.outcome == Outcome::given_up;
        notes_ = {found.stage.empty() ? node.space().name : found.stage, found.flaw,
                  found.outcome == Outcome::given_up && !cut_off};
        if (cut_off || ended) {
            close(node, has_solution && ended ? NodeFate::solved : NodeFate::pruned);
        } else if (failed) {
            ++result_.failed_nodes;
            close(node, NodeFate::failed);
        } else if (found.outcome == Outcome::handed_on) {
            hand_on(node, found);
        } else {
            branch(node, asked, *bounded);
        }
    }

    void warm_heirs(OpenNode& node, std::span<const Decision> path) {
        NodeRequest asked = request(node, path);
        asked.bound = -infinity;  // The node's is that of its heirs, and they are only a part of it.
        asked.tick_limit = no_work_limit;
        NodeResult found = std::move(node.space().relaxation->bound(asked)->result);
        take(found, node);
        for (OpenNode heir : node.heirs->nodes) {
            heir.bound = std::max(heir.bound, node.bound);
            heir.seed = mix(node.seed, result_.open.size());
            if (found.outcome == Outcome::split) heir.warm_start = found.warm_start;
            leave_open(std::move(heir));
        }
        paused_ = true;
    }

    [[nodiscard]] NodeRequest request(const OpenNode& node, std::span<const Decision> path) const {
        auto ticks = static_cast<double>(brief_.node_ticks);
        for (int pause = 0; pause < node.pauses; ++pause) ticks *= brief_.tuning.pause_growth;
        const bool limited = node.pauses < most_pauses && ticks < static_cast<double>(no_work_limit) / 2;
        return {.path = path,
                .warm_start = node.warm_start,
                .bound = node.bound,
                .cutoff = cutoff_,
                .gap = brief_.options.gap,
                .depth = node.depth,
                .seed = node.seed,
                .tick_limit = limited ? static_cast<std::int64_t>(ticks) : no_work_limit,
                .stop_token = brief_.options.stop_token,
                .in_parallel = brief_.in_parallel};
    }

    /// Takes what holds under every outcome.
    void take(NodeResult& found, OpenNode& node) {
        found.work.ticks = std::max<std::int64_t>(found.work.ticks, 1);
        result_.work += found.work;
        result_.dropped.lower(found.discarded_bound, node.space().name);
        node.bound = std::max(node.bound, found.bound);
        for (Solution& solution : found.solutions) {
            if (solution.objective <= brief_.options.cutoff) {
                cutoff_ = std::min(cutoff_, cutoff_within_gap(solution.objective, brief_.options));
            }
            result_.solutions.push_back(std::move(solution));
        }
    }

    void count(const OpenNode& node) {
        ++result_.nodes;
        result_.max_depth = std::max(result_.max_depth, node.depth);
        const double gain = (node.bound < infinity ? node.bound : cutoff_) - node.stem->bound;
        if (node.has_decision && std::isfinite(gain)) result_.lessons.push_back({node.stem->space, node.split, gain});
    }

    void pause(OpenNode node, const NodeResult& found) {
        if (found.warm_start) node.warm_start = found.warm_start;
        node.pauses = std::min(node.pauses + 1, most_pauses);
        leave_open(std::move(node));
        paused_ = true;
    }

    /// Numerical trouble often comes with the warm start, so a failed node gets one more try, from nothing.
    void retry(OpenNode node) {
        node.warm_start.reset();
        node.has_failed = true;
        leave_open(std::move(node));
        paused_ = true;
    }

    void close(const OpenNode& node, NodeFate fate) {
        result_.dropped.lower(node.bound, node.space().name);
        const bool infeasible = fate == NodeFate::pruned && node.bound == infinity;
        report(node, infeasible ? NodeFate::infeasible : fate, nullptr);
    }

    void hand_on(const OpenNode& node, const NodeResult& found) {
        if (!found.successor) throw InternalError(node.space().name + " handed a tree node on to nothing");
        const std::shared_ptr<Stem> stem = root_stem(found.successor, stem_of(node, {}, {}));
        stem->id = node.id;
        add_child(child_of(node, stem, 0));
        report(node, NodeFate::handed_on, stem);
    }

    void branch(OpenNode& node, const NodeRequest& asked, BoundedNode& bounded) {
        SplitChooser chooser(brief_, {node, asked}, bounded, cutoff_, result_);
        const SplitChooser::Choice choice = chooser.choose();
        const Candidate& split = choice.candidate;
        if (const double both = std::min(choice.bounds[0], choice.bounds[1]); both >= cutoff_) {
            node.bound = both;
            return close(node, NodeFate::pruned);
        }
        const std::shared_ptr<Stem> stem = stem_of(node, bounded.result.implied, choice.fixings);
        const double rise = chooser.expected_rise(split);
        const Gains gains = chooser.estimate(split);
        const int preferred = split.preferred == 0 ? 0 : 1;
        for (const int side : {1 - preferred, preferred}) {
            if (choice.bounds[side] >= cutoff_) {
                result_.dropped.lower(choice.bounds[side], node.space().name);
                continue;
            }
            OpenNode child = child_of(node, stem, side);
            child.warm_start = bounded.result.warm_start;
            child.decision = split.sides[side];
            child.has_decision = true;
            child.split = side_of(split, side);
            child.bound = choice.bounds[side];
            child.estimate = std::max(child.bound, node.bound + (side == 0 ? gains.down : gains.up)) + rise;
            add_child(std::move(child));
        }
        report(node, children_ == 2 ? NodeFate::branched : NodeFate::tightened, stem, split.kind);
    }

    static std::shared_ptr<Stem> stem_of(const OpenNode& node, const std::vector<Decision>& implied,
                                         const std::vector<Decision>& fixings) {
        std::vector<Decision> decisions;
        decisions.reserve(1 + implied.size() + fixings.size());
        if (node.has_decision) decisions.push_back(node.decision);
        decisions.insert(decisions.end(), implied.begin(), implied.end());
        decisions.insert(decisions.end(), fixings.begin(), fixings.end());
        std::shared_ptr<Stem> stem = stem_below(node.stem, std::move(decisions));
        stem->bound = node.bound;
        stem->id = node.id;
        return stem;
    }

    static OpenNode child_of(const OpenNode& node, std::shared_ptr<Stem> stem, int side) {
        OpenNode child;
        child.stem = std::move(stem);
        child.bound = child.estimate = node.bound;
        child.seed = mix(node.seed, side);
        child.depth = node.depth + 1;
        return child;
    }

    void leave_open(OpenNode node) {
        node.priority = priority_of(node, brief_.options);
        result_.open.push_back(std::move(node));
    }

    void add_child(OpenNode child) {
        child.id = next_id_++;
        leave_open(std::move(child));
        ++children_;
    }

    void report(const OpenNode& node, NodeFate fate, std::shared_ptr<Stem> below, SplitKind split = {}) {
        NodeEvent event = brief_.tracing ? node.event(fate) : NodeEvent{};
        event.id = node.id;
        event.split = split;
        event.stage = notes_.stage;
        event.flaw = notes_.flaw;
        event.gave_up = notes_.gave_up;
        event.work = {result_.work.ticks - node_start_.ticks, result_.work.lps - node_start_.lps,
                      result_.work.lp_iterations - node_start_.lp_iterations};
        result_.events.push_back({std::move(event), node.stem, std::move(below)});
    }

    const TaskBrief& brief_;
    double cutoff_;
    std::int64_t next_id_;
    TaskResult result_;
    Work node_start_;
    /// For the event of the node that is being visited.
    struct Notes {
        std::string_view stage, flaw;
        bool gave_up = false;
    } notes_;
    int children_ = 0;  ///< Of the node last visited. They are at the back of the result's open nodes.
    bool sibling_waits_ = false, paused_ = false;
};

}  // namespace

TaskResult run_task(const TaskBrief& brief, OpenNode node) { return Task(brief).run(std::move(node)); }

double priority_of(const OpenNode& node, const SearchOptions& options) {
    const double priority = options.node_selection->priority(node.waiting());
    if (std::isnan(priority)) throw InputError("the node selection gave a priority that is not a number");
    return priority;
}

double rounded_up(double bound, double step) {
    if (step == 0 || !std::isfinite(bound)) return bound;
    return std::max(bound, step * std::ceil((bound - step_margin(bound, step)) / step));
}

double cutoff_within_gap(double objective, const SearchOptions& options) {
    const double gap = options.gap;
    double cutoff = objective - gap * std::abs(objective);
    // Round-off must not leave the final gap a hair above the one asked for.
    while (std::isfinite(cutoff) && relative_gap(objective, cutoff) > gap) cutoff = std::nextafter(cutoff, infinity);
    return std::min({cutoff, objective - options.absolute_gap,
                     objective - options.cost_step + 2 * step_margin(objective, options.cost_step)});
}

}  // namespace muster::detail
