#pragma once

#include <memory>
#include <string>
#include <vector>

#include "muster/solver/restatement.hpp"
#include "muster/solver/what_if/walks.hpp"

namespace muster {

/// The walks of an earlier plan, and the problems in which some convoys have to make them again.
///
/// A held convoy takes the same arcs in the same order, reaches each stop at the same time, and leaves none sooner.
/// Bounds hold for the plans in which all its times are the same, and such a plan is preferred.
class Holds {
public:
    Holds(std::shared_ptr<const Transport> transport, const Plan& earlier, const StopToken& stop_token);

    [[nodiscard]] const Problem& problem() const { return transport_->problem; }
    [[nodiscard]] const Walk& walk(ComponentId id) const { return walks_[id]; }

    /// The components in lists such as `a,b`. Throws InputError for one that is unknown or does not fit.
    [[nodiscard]] std::vector<ComponentId> named(const std::vector<std::string>& lists) const;

    /// Whether a checked schedule holds these components.
    [[nodiscard]] bool are_kept(const std::vector<ComponentId>& components, const Schedule& schedule) const;

    /// How many components have in a checked schedule just the arcs and times that they had.
    [[nodiscard]] int count_unmoved(const Schedule& schedule) const;

    /// When a held convoy that could leave later is put back to its old times all the same. Only `if_no_dearer`
    /// gives bounds.
    enum class OldTimes { if_no_dearer, if_possible };
    /// The problem in which these components are held. Each must have a walk.
    [[nodiscard]] Restatement holding(const std::vector<ComponentId>& components, OldTimes old_times) const;

private:
    /// Has no steps for the others.
    [[nodiscard]] Timetable steps_of(const std::vector<ComponentId>& components) const;

    std::shared_ptr<const Transport> transport_;
    StopToken stop_token_;
    Table<ComponentId, Walk> walks_;
};

}  // namespace muster
