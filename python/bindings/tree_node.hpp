#pragma once

#include <stdexcept>

#include "bindings.hpp"
#include "muster/engine/branching.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::python {

/// Python may keep this for ever, but the view lasts for one call of the rule.
struct TreeNode {
    NodeView* view = nullptr;

    [[nodiscard]] NodeView& get() const {
        if (view == nullptr) throw std::runtime_error("a tree node can be used only while the rule is choosing for it");
        return *view;
    }
};

/// A plan file that holds the schedule, or None.
py::object plan_text(const Schedule* schedule, double cost);

void bind_tree_node(py::module_& module);

}  // namespace muster::python
