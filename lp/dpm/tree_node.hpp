#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/packing/manifests.hpp"

namespace muster::dpm {

/// Which part of which model a relaxation stands for.
struct Scope {
    std::shared_ptr<const Transport> transport;
    bool relaxed = false;
    std::optional<Restriction> restriction{};
    std::vector<Decision> fixed{};
    /// Without capacities only the cheapest ways between jobs are needed. That model holds no plan with a detour, but
    /// it holds that plan's copy without detours, which costs no more. The bound is valid while plan and copy go to the
    /// same side of every split. So capacities enter before any split that depends on the ways, and where one is
    /// broken.
    bool roomy = false;
    std::shared_ptr<packing::Loader> loader{};  ///< Set if whole().

    [[nodiscard]] bool whole() const { return transport->problem.variant.whole_vehicles && !relaxed; }
    [[nodiscard]] bool packed() const { return transport->problem.variant.packed_vehicles; }
    [[nodiscard]] const char* name() const {
        if (relaxed) return "rel";
        return fixed.empty() ? "dpm" : "res";
    }
};

/// Solves one tree node of a time-expanded model, and finds its plans and splits. The scope must outlive it.
std::unique_ptr<BoundedNode> bound_tree_node(const Scope& scope, const NodeRequest& request);

}  // namespace muster::dpm
