#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "muster/engine/relaxation.hpp"
#include "muster/network/transport.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {

/// An ordinary problem that is searched in place of another, and the ways between their plans. It gives the search a
/// new rule or objective without changing the search.
///
/// Each wanted plan of the original must have a counterpart in the changed problem that costs no more. Bounds and
/// proofs of infeasibility then carry over. The way back may cost more, or fail: `optimal` is claimed only if it did
/// neither.
struct Restatement {
    /// A problem as itself.
    explicit Restatement(const std::shared_ptr<const Transport>& transport) : original(transport), changed(transport) {}
    /// For a problem with other windows or costs, whose plans need no mapping.
    static Restatement with_same_names(const std::shared_ptr<const Transport>& transport, Problem problem);

    [[nodiscard]] bool changes() const { return changed != original; }

    /// These two check the plan that they arrive at, and return nothing if it fails.
    [[nodiscard]] std::optional<Solution> to_changed(const Solution& solution) const;
    [[nodiscard]] std::optional<Solution> to_original(const Solution& solution, Work& work) const;

    std::shared_ptr<const Transport> original, changed;
    /// Either may be missing, and then no plan goes that way. Neither has to check its result.
    std::function<std::optional<Schedule>(Schedule)> forth;
    std::function<std::optional<Schedule>(Schedule, Work&)> back;
    double offset = 0;  ///< What each plan of the original costs beyond its counterpart.
};

/// Sets off the ending of a new name, or begins one. No name in the problem has it.
std::string unused_mark(const Problem& problem);

/// Whether a plan costs more than another by more than rounding.
inline bool costs_more(double cost, double other) { return cost > other * (1 + tolerance::cost_between_lps); }

}  // namespace muster
