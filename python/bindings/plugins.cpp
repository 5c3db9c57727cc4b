#include <pybind11/stl.h>

#include "muster/engine/observer.hpp"
#include "muster/engine/registry.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/primal_heuristic.hpp"
#include "threads.hpp"
#include "tree_node.hpp"

namespace muster::python {
namespace {

class PythonRun final : public RuleRun {
public:
    explicit PythonRun(Held run) : run_(std::move(run)) {}

    [[nodiscard]] std::size_t choose(NodeView& view) const override {
        const WithGil gil;
        const auto node = std::make_shared<TreeNode>(TreeNode{&view});
        const std::unique_ptr<TreeNode, void (*)(TreeNode*)> expiry(node.get(),
                                                                    [](TreeNode* used) { used->view = nullptr; });
        return call(run_->attr("choose"), node).cast<std::size_t>();
    }
    void learn(const Sample& sample) override {
        const WithGil gil;
        call(run_->attr("learn"), sample.name, sample.node, sample.values);
    }
    std::map<std::string, std::int64_t> finish() override {
        const WithGil gil;
        return call(run_->attr("finish")).cast<std::map<std::string, std::int64_t>>();
    }

private:
    Held run_;
};

class PythonRule final : public BranchingRule {
public:
    explicit PythonRule(Held start) : start_(std::move(start)) {}

    /// Only the rule that start() gives is asked.
    [[nodiscard]] std::size_t choose(NodeView& node) const override { return start(node.problem())->choose(node); }
    [[nodiscard]] std::shared_ptr<RuleRun> start(const Problem* problem) const override {
        const WithGil gil;
        return std::make_shared<PythonRun>(
            hold(call(*start_, problem != nullptr ? py::object(py::str(problem->name)) : py::none())));
    }

private:
    Held start_;
};

class PythonSelector final : public NodeSelector {
public:
    explicit PythonSelector(Held priority) : priority_(std::move(priority)) {}

    [[nodiscard]] double priority(const WaitingNode& node) const override {
        const WithGil gil;
        return call(*priority_, node.depth, node.bound, node.estimate, to_string(node.kind), node.up, node.id,
                    node.parent_id)
            .cast<double>();
    }

private:
    Held priority_;
};

class PythonHeuristic final : public PrimalHeuristic {
public:
    explicit PythonHeuristic(Held run) : run_(std::move(run)) {}

    std::vector<Schedule> propose(const HeuristicCall& state) override {
        const WithGil gil;
        std::vector<Schedule> schedules;
        for (const py::handle text : call(run_->attr("propose"), plan_text(state.best_plan, state.cost), state.seed))
            schedules.push_back(parse_plan(text.cast<std::string>(), "the heuristic's plan").schedule);
        return schedules;
    }
    void refused(const Refusal& refusal) override {
        const WithGil gil;
        call(run_->attr("refused"), refusal.proposal, refusal.reason, refusal.message);
    }

private:
    Held run_;
};

}  // namespace

void bind_plugins(py::module_& module) {
    bind_tree_node(module);
    py::class_<RuleRegistry>(module, "Registry")
        .def(py::init(&standard_rules))
        .def("add_rule",
             [](RuleRegistry& rules, const std::string& name, py::object start) {
                 rules.add({name,
                            "a rule in Python",
                            {},
                            [rule = std::make_shared<PythonRule>(hold(std::move(start)))](const RuleSettings&) {
                                return rule;
                            }});
             })
        .def("add_selection",
             [](RuleRegistry& rules, const std::string& name, py::object priority) {
                 rules.add_selection(
                     {name, "an order in Python", std::make_shared<PythonSelector>(hold(std::move(priority)))});
             })
        .def("add_heuristic", [](RuleRegistry& rules, const std::string& name, py::object start) {
            rules.add_heuristic({name, "a heuristic in Python", [held = hold(std::move(start))] {
                                     const WithGil gil;
                                     return std::make_shared<PythonHeuristic>(hold(call(*held)));
                                 }});
        });
}

}  // namespace muster::python
