#include "muster/engine/debug_solution.hpp"

#include <fmt/core.h>

#include <cmath>

#include "muster/support/error.hpp"

namespace muster {

bool cuts_off(double bound, const Solution& solution) {
    constexpr double tolerance = 1e-6;
    return bound > solution.objective + tolerance * (std::abs(solution.objective) + tolerance);
}

void report_cut_off(const Solution& solution, std::string_view step) {
    throw InternalError(fmt::format("the debug plan, which costs {:.10g}, is cut off by {}", solution.objective, step));
}

void check_node_keeps(const Solution& solution, const Relaxation& relaxation, const NodeRequest& request,
                      double bound) {
    // Once a plan as good is known, the search may drop this one.
    if (!cuts_off(request.cutoff, solution) || cuts_off(request.bound, solution) || !cuts_off(bound, solution)) return;
    std::optional<std::vector<Decision>> path = relaxation.pin(solution);
    if (!path) return;
    path->insert(path->begin(), request.path.begin(), request.path.end());
    NodeRequest pinned;
    pinned.path = *path;
    pinned.depth = request.depth + 1;
    pinned.stop_token = request.stop_token;
    const NodeResult part = relaxation.bound(pinned)->result;
    if (part.outcome == Outcome::unfinished || cuts_off(part.bound, solution)) return;
    std::string decisions;
    for (const Decision& decision : request.path) decisions += "\n  " + relaxation.describe(decision);
    report_cut_off(
        solution, fmt::format("the cuts, fixings or propagation of `{}`, with the bound {:.10g} at {}{}",
                              relaxation.name(), bound, decisions.empty() ? "its root" : "this tree node:", decisions));
}

}  // namespace muster
