#include "muster/lp/tree_node/diagnosis.hpp"

#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/branching/whole_splits.hpp"
#include "muster/lp/plans/realization.hpp"
#include "muster/lp/tree_node/master.hpp"

namespace muster::legs {
namespace {

/// The earliest times at which the routes can run as the flows need them to, if there are any.
std::optional<LegTimetable> schedule(const NodeScope& node, const Routes& routes, const Flows& flows, Work& work) {
    work.ticks += node.domain.ticks() / 2;
    std::optional<LegTimetable> timetable = schedule_flows(node.domain, routes, flows);
    // A plan need not lie in the tree node whose bound it meets.
    return timetable ? timetable : schedule_flows(node.model.root, routes, flows);
}

/// For a solution that has no timetable. The branching rule chooses between its routes, its times and its vehicles,
/// unless it uses a part of a dear vehicle, such as a train.
std::vector<Candidate> route_and_time_splits(const NodeScope& node, const Master& master, const Flows& flows,
                                             double bound) {
    std::vector<Candidate> splits;
    WholeSplits whole(node.model, node.domain, flows, splits);
    whole.add_fleets(node.tuning.dear_vehicle * bound / node.cost_unit());
    if (!splits.empty()) return splits;
    add_route_splits(node.domain, flows, splits);
    master.add_time_splits(flows, splits);
    if (splits.empty()) add_time_splits(node.domain, flows, TimeSplits::all, splits);
    whole.add_counts();
    return splits;
}

}  // namespace

Diagnosis diagnose(const NodeScope& node, Master& master, const std::optional<Flows>& flows, double bound, Work& work) {
    if (!flows) return {Flaw::unsolved};

    const std::optional<Routes> routes = flows->routes(node.model.network);
    if (!routes) return {Flaw::route, route_and_time_splits(node, master, *flows, bound)};

    std::optional<LegTimetable> timetable = schedule(node, *routes, *flows, work);
    if (!timetable) return {Flaw::time, route_and_time_splits(node, master, *flows, bound)};

    std::vector<Candidate> splits;
    WholeSplits(node.model, node.domain, *flows, splits).add_all(*timetable, false, work);
    if (!splits.empty()) return {Flaw::whole, std::move(splits)};

    Diagnosis diagnosis = master.inspect(*flows, *timetable, work);
    diagnosis.timetable = std::move(timetable);
    return diagnosis;
}

}  // namespace muster::legs
