#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "muster/engine/detail/task.hpp"

namespace muster::detail {

/// Shows one bounded tree node to the branching rule, runs its probes, and keeps what they prove.
class SplitChooser final : public NodeView {
public:
    struct Subject {
        const OpenNode& node;
        const NodeRequest& request;  ///< By which it was bounded.
    };

    /// Takes the candidates of `bounded`. Counts and lessons go to `result`.
    SplitChooser(const TaskBrief& brief, const Subject& subject, BoundedNode& bounded, double cutoff,
                 TaskResult& result);

    struct Choice {
        Candidate candidate;
        std::array<double, 2> bounds{};  ///< Of its sides.
        std::vector<Decision> fixings;   ///< From other candidates, of which a probe cut off one side.
    };
    Choice choose();
    /// What the tree node's best solution may cost beyond its bound, leaving out the split on `chosen`.
    [[nodiscard]] double expected_rise(const Candidate& chosen) const;

    [[nodiscard]] std::span<const Candidate> candidates() const override { return candidates_; }
    [[nodiscard]] int depth() const override { return node_.depth; }
    [[nodiscard]] double bound() const override { return node_.bound; }
    [[nodiscard]] Gains estimate(const Candidate& candidate) const override;
    [[nodiscard]] int observations(const Candidate& candidate) const override;
    Gains probe(const Candidate& candidate, int pivots) override;
    [[nodiscard]] double product(const Gains& gains) const override;
    [[nodiscard]] double probing_share() const override;
    [[nodiscard]] bool settled() const override;
    [[nodiscard]] Meaning meaning(const Candidate& candidate) const override;
    std::vector<double> strong_scores(int pivots) override;
    [[nodiscard]] std::int64_t id() const override;
    [[nodiscard]] std::int64_t parent_id() const override;
    [[nodiscard]] std::string relaxation() const override { return node_.space().name; }
    [[nodiscard]] const Problem* problem() const override { return brief_.options.problem; }
    [[nodiscard]] const Schedule* best_plan() const override;
    [[nodiscard]] double incumbent() const override { return brief_.progress.objective; }
    [[nodiscard]] double gap() const override { return std::min(1.0, brief_.progress.gap()); }
    void record(const std::string& name, std::span<const double> values) override;
    void count(const std::string& name, std::int64_t amount) override;
    void draw_graph(LpGraph& graph) const override { bounded_.draw_graph(candidates_, graph); }
    [[nodiscard]] Headway headway() const override {
        const Progress& search = brief_.progress;
        return {search.nodes, search.work.ticks, search.bound, bounded_.result.work.ticks};
    }

private:
    struct Probed {
        Candidate candidate;
        std::array<double, 2> bounds;
    };

    std::array<std::optional<Probe>, 2> probe_sides(const Candidate& candidate, int pivots);

    const TaskBrief& brief_;
    const OpenNode& node_;
    const NodeRequest& request_;
    BoundedNode& bounded_;
    double cutoff_;
    TaskResult& result_;
    const Pseudocosts* pseudocosts_ = nullptr;  ///< Null until the relaxation has some.
    double least_gain_ = 0;
    std::vector<Candidate> candidates_;
    std::vector<Probed> probed_;
    double probed_bound_;  ///< The best bound of the tree node that the two sides of any split give.
};

}  // namespace muster::detail
