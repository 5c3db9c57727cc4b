#pragma once

#include <string>
#include <vector>

#include "muster/solver/question.hpp"

namespace muster {

/// What has been decided about a component that has a `drop_cost`.
enum class Fate { open, carried, dropped };
using Fates = Table<ComponentId, Fate>;

/// States drops in the terms of an ordinary problem.
///
/// A dropped component is left out. An open one gets a *way out*: a private arc to its destination, on which a
/// private vehicle takes it for its `drop_cost`. But it then arrives, and its precedences would not lapse. So a
/// precedence of an open component is *harmless* only if it holds for one fixed arrival by the way out, whatever the
/// other component does. Without the other precedences this is a relaxation, and with them a restriction.
class DropProblem {
public:
    enum class Precedences { harmless, all };

    DropProblem(const Question& question, const Fates& fates, Precedences kept);

    [[nodiscard]] Restatement restatement() const;
    /// Whether it is both a relaxation and a restriction.
    [[nodiscard]] bool is_exact() const { return doubtful_.empty(); }
    /// An open component in a precedence that a plan of this problem breaks, though both components are carried.
    [[nodiscard]] std::optional<ComponentId> entangled_in(const Schedule& schedule) const;

private:
    void choose_ways_out(Period now);
    [[nodiscard]] bool is_harmless(const Precedence& rule) const;
    void add_way_out(ComponentId id, Component& component);
    [[nodiscard]] std::string way_out(ComponentId id) const { return mark_ + original_->problem.components[id].id; }
    [[nodiscard]] Schedule forth(Schedule schedule) const;
    [[nodiscard]] Schedule back(Schedule schedule) const;

    std::shared_ptr<const Transport> original_;
    Fates fates_;
    std::string mark_;
    Table<ComponentId, Period> earliest_;    ///< Arrival, if it is carried.
    Table<ComponentId, Period> way_out_at_;  ///< The fixed arrival of an open component.
    Table<ComponentId, double> vehicles_;    ///< That it takes on its way out.
    std::vector<Precedence> doubtful_;       ///< Those that are not harmless.
    Problem problem_;
};

/// All open, but for those that cannot be dropped or cannot arrive in time.
Fates first_fates(const Question& question);

}  // namespace muster
