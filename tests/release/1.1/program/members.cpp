// Every structure of release 1.1, filled by position from its members by name, and the values of its constants.

#include <algorithm>
#include <muster/engine/branching.hpp>
#include <muster/engine/candidate.hpp>
#include <muster/engine/features.hpp>
#include <muster/engine/node_selector.hpp>
#include <muster/engine/registry.hpp>
#include <muster/instances/generator.hpp>
#include <muster/instances/instance.hpp>
#include <muster/instances/problem.hpp>
#include <muster/plan/checker.hpp>
#include <muster/plan/plan.hpp>
#include <muster/plan/schedule.hpp>
#include <muster/solver/options.hpp>
#include <muster/solver/primal_heuristic.hpp>
#include <muster/support/sample.hpp>
#include <muster/support/text.hpp>

using namespace muster;

Gains kept(const Gains& a) { return {a.down, a.up}; }
Decision kept(const Decision& a) { return {a.type, a.first, a.second, a.value}; }
Candidate kept(const Candidate& a) { return {a.kind, a.key, a.violation, a.weight, a.sides, a.distance, a.preferred}; }
Meaning kept(const Meaning& a) {
    return {a.convoy,   a.other_convoy, a.place,        a.next_place, a.arc,    a.asset, a.period,
            a.variable, a.value,        a.reduced_cost, a.earliest,   a.latest, a.text};
}
WaitingNode kept(const WaitingNode& a) { return {a.depth, a.bound, a.estimate, a.kind, a.up}; }
DiveChance kept(const DiveChance& a) { return {a.next, a.near, a.least_bound, a.cutoff}; }
RuleParameter kept(const RuleParameter& a) { return {a.name, a.help, a.default_value, a.least, a.most, a.whole}; }
TextParameter kept(const TextParameter& a) { return {a.name, a.help, a.default_value}; }
RuleEntry kept(const RuleEntry& a) {
    return {a.name, a.help, a.parameters, a.make, a.text_parameters, a.make_with_text};
}
SelectorEntry kept(const SelectorEntry& a) { return {a.name, a.help, a.selector}; }
HeuristicEntry kept(const HeuristicEntry& a) { return {a.name, a.help, a.make}; }
Recipe kept(const Recipe& a) {
    return {a.name,       a.seed,    a.nodes,  a.arcs, a.destinations, a.transfer_points, a.components,     a.items,
            a.precedence, a.horizon, a.window, a.trip, a.capacity,     a.refinement,      a.most_spare_time};
}
GroupLimits kept(const GroupLimits& a) { return {a.entries, a.notes}; }
NodeRecord kept(const NodeRecord& a) { return {a.id, a.kind, a.x, a.y, a.capacity, a.parking, a.notes, a.lat, a.lon}; }
PerAssetRecord kept(const PerAssetRecord& a) { return {a.time, a.loaded_cost, a.empty_cost, a.notes}; }
ArcRecord kept(const ArcRecord& a) {
    return {a.id,        a.from, a.to, a.mode, a.length, a.two_way, a.capacity, a.closed_to_assets, a.closed_to_items,
            a.per_asset, a.notes};
}
AssetRecord kept(const AssetRecord& a) {
    return {a.id,        a.group,       a.mode,       a.location,    a.source,     a.count,      a.ready,
            a.carries,   a.weight_cap,  a.volume_cap, a.lane_cap,    a.seats,      a.pax_volume, a.speed,
            a.load_time, a.unload_time, a.fixed_cost, a.loaded_cost, a.empty_cost, a.shared,     a.notes};
}
ItemRecord kept(const ItemRecord& a) {
    return {a.name, a.quantity, a.pax, a.weight, a.volume, a.length, a.carried_by, a.notes};
}
ComponentRecord kept(const ComponentRecord& a) {
    return {a.id,    a.unit, a.origin, a.destination, a.earliest_departure, a.earliest_arrival, a.latest_arrival,
            a.items, a.notes};
}
PrecedenceRecord kept(const PrecedenceRecord& a) { return {a.first, a.then, a.min_lag, a.max_lag, a.notes}; }
Instance kept(const Instance& a) {
    return {a.name,       a.horizon,    a.pax_weight, a.nodes, a.arcs,         a.assets,
            a.components, a.precedence, a.notes,      a.start, a.period_length};
}
Variant kept(const Variant& a) { return {a.unlimited_fleet, a.share_all, a.whole_vehicles, a.packed_vehicles}; }
Node kept(const Node& a) { return {a.id, a.kind, a.x, a.y, a.capacity}; }
ArcAccess kept(const ArcAccess& a) { return {a.open, a.time, a.loaded_cost, a.empty_cost}; }
Arc kept(const Arc& a) { return {a.id, a.from, a.to, a.mode, a.length, a.capacity, a.access, a.closed_to_items}; }
Asset kept(const Asset& a) {
    return {a.id,        a.group,       a.mode,       a.location,    a.source,     a.count,      a.ready,
            a.carries,   a.weight_cap,  a.volume_cap, a.lane_cap,    a.seats,      a.pax_volume, a.speed,
            a.load_time, a.unload_time, a.fixed_cost, a.loaded_cost, a.empty_cost, a.shared};
}
Item kept(const Item& a) { return {a.name, a.quantity, a.pax, a.weight, a.volume, a.length, a.carried_by}; }
Component kept(const Component& a) {
    return {a.id, a.unit, a.origin, a.destination, a.earliest_departure, a.earliest_arrival, a.latest_arrival, a.items};
}
Precedence kept(const Precedence& a) { return {a.first, a.then, a.min_lag, a.max_lag}; }
Clock kept(const Clock& a) { return {a.start, a.period_seconds}; }
Problem kept(const Problem& a) {
    return {a.name, a.horizon, a.pax_weight, a.variant,    a.groups, a.nodes,
            a.arcs, a.assets,  a.components, a.precedence, a.clock};
}
Violation kept(const Violation& a) { return {a.rule, a.message}; }
CostSplit kept(const CostSplit& a) { return {a.fixed, a.loaded, a.empty}; }
Verdict kept(const Verdict& a) { return {a.violations, a.cost}; }
Plan::Options kept(const Plan::Options& a) { return {a.variant, a.settings}; }
Plan::Incumbent kept(const Plan::Incumbent& a) { return {a.objective, a.source, a.seconds, a.nodes}; }
Plan::Progress kept(const Plan::Progress& a) { return {a.seconds, a.nodes, a.objective, a.bound}; }
Plan::Milestones kept(const Plan::Milestones& a) { return {a.root, a.gap_10, a.gap_5, a.gap_0, a.res}; }
Plan::Root kept(const Plan::Root& a) { return {a.source, a.bound, a.objective, a.plan_source}; }
Plan::Reason kept(const Plan::Reason& a) { return {a.cause, a.message, a.components}; }
Plan kept(const Plan& a) {
    return {
        a.status,          a.stop,          a.objective,  a.bound,    a.gap,      a.nodes,        a.lp_iterations,
        a.seconds,         a.instance,      a.version,    a.options,  a.schedule, a.bound_source, a.fractional_bound,
        a.incumbents,      a.trajectory,    a.milestones, a.counters, a.reasons,  a.variables,    a.unbounded,
        a.abandoned_nodes, a.packing_fault, a.root,       a.samples,  a.warnings, a.clock};
}
Draw kept(const Draw& a) { return {a.asset, a.time, a.count}; }
Run kept(const Run& a) { return {a.asset, a.arc, a.depart, a.arrive, a.loaded, a.count, a.convoy}; }
Load kept(const Load& a) { return {a.item, a.asset, a.quantity}; }
Move kept(const Move& a) { return {a.arc, a.depart, a.arrive, a.loads}; }
Journey kept(const Journey& a) { return {a.component, a.moves}; }
Parcel kept(const Parcel& a) { return {a.component, a.item, a.quantity}; }
Manifest kept(const Manifest& a) { return {a.asset, a.arc, a.depart, a.arrive, a.count, a.contents}; }
Schedule kept(const Schedule& a) { return {a.draws, a.runs, a.journeys, a.manifests}; }
SolveOptions kept(const SolveOptions& a) {
    return {a.variant,   a.method,       a.branching,  a.node_selection, a.pure_probing, a.threads,
            a.seed,      a.gap,          a.time_limit, a.node_limit,     a.memory_limit, a.cutoff,
            a.rel_share, a.disabled,     a.rules,      a.start,          a.interrupt,    a.log,
            a.trace,     a.vbc,          a.on_update,  a.debug_plan,     a.work_limit,   a.relaxation,
            a.root,      a.absolute_gap, a.heuristics, a.repair,         a.hold};
}
MethodEntry kept(const MethodEntry& a) { return {a.name, a.help}; }
OptionRecord kept(const OptionRecord& a) { return {a.name, a.value_name, a.help, a.set, a.get}; }
HeuristicCall kept(const HeuristicCall& a) { return {a.problem, a.best_plan, a.cost, a.seed}; }
Sample kept(const Sample& a) { return {a.name, a.node, a.values}; }
Decoding kept(const Decoding& a) { return {a.code_page, a.warn}; }

template <class Enum>
constexpr bool numbered_in_order(std::initializer_list<Enum> values) {
    int next = 0;
    return std::ranges::all_of(values, [&](Enum value) { return static_cast<int>(value) == next++; });
}

static_assert(numbered_in_order({SplitKind::integer, SplitKind::single_y, SplitKind::leg, SplitKind::visit,
                                 SplitKind::time_window, SplitKind::order, SplitKind::sharing}));
static_assert(numbered_in_order({NodeKind::terminal, NodeKind::transfer, NodeKind::parking, NodeKind::junction}));
static_assert(numbered_in_order({Mode::road, Mode::rail, Mode::air, Mode::sea, Mode::river}));
static_assert(numbered_in_order({Carries::cargo, Carries::pax, Carries::both, Carries::mix}));
static_assert(numbered_in_order({Plan::Status::optimal, Plan::Status::feasible, Plan::Status::infeasible,
                                 Plan::Status::unknown}));
static_assert(numbered_in_order({Plan::StopReason::finished, Plan::StopReason::time_limit, Plan::StopReason::node_limit,
                                 Plan::StopReason::memory_limit, Plan::StopReason::interrupted,
                                 Plan::StopReason::work_limit}));
static_assert(hard_problem_count >= 12 && large_problem_count >= 8);

constexpr std::array<std::string_view, 22> released_features{
    "is_integer", "is_single_y", "is_leg",        "is_visit",    "is_time_window",   "is_order",     "is_sharing",
    "violation",  "weight",      "distance_down", "distance_up", "prefers_up",       "value",        "reduced_cost",
    "window",     "position",    "estimate_down", "estimate_up", "pseudocost_score", "observations", "depth",
    "gap"};
static_assert(std::equal(released_features.begin(), released_features.end(), feature_names.begin()));
