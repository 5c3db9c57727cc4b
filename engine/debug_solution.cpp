#include "muster/engine/debug_solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/support/error.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {

bool cuts_off(double bound, const Solution& solution) {
    return bound >
           solution.objective + tolerance::rounded_cost * (std::abs(solution.objective) + tolerance::rounded_cost);
}

void report_cut_off(const Solution& solution, std::string_view step) {
    throw InternalError(fmt::format("the debug plan, which costs {:.10g}, is cut off by {}", solution.objective, step));
}

void check_node_keeps(const Solution& solution, const Relaxation& relaxation, const NodeRequest& request,
                      const NodeResult& found) {
    // Once a plan as good is known, the search may drop this one.
    if (!cuts_off(std::min(request.cutoff, found.discarded_bound), solution) || cuts_off(request.bound, solution))
        return;
    const double bound = found.bound;
    std::optional<std::vector<Decision>> path = relaxation.pin(solution);
    if (!path || (!cuts_off(bound, solution) && found.implied.empty())) return;
    path->insert(path->begin(), request.path.begin(), request.path.end());
    const auto solve_pinned = [&] {
        NodeRequest pinned;
        pinned.path = *path;
        pinned.depth = request.depth + 1;
        pinned.stop_token = request.stop_token;
        return relaxation.bound(pinned)->result;
    };
    const NodeResult part = solve_pinned();
    if (part.outcome == Outcome::unfinished || cuts_off(part.bound, solution)) return;
    path->insert(path->end(), found.implied.begin(), found.implied.end());
    if (!cuts_off(bound, solution) && !cuts_off(solve_pinned().bound, solution)) return;
    std::string decisions;
    for (const Decision& decision : request.path) decisions += "\n  " + relaxation.describe(decision);
    report_cut_off(
        solution, fmt::format("the cuts, fixings or propagation of `{}`, with the bound {:.10g} at {}{}",
                              relaxation.name(), bound, decisions.empty() ? "its root" : "this tree node:", decisions));
}

}  // namespace muster
