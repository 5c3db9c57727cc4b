#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "muster/lp/dpm/model.hpp"
#include "muster/plan/checker.hpp"

namespace muster::dpm {
namespace {

/// The dust of an LP solution, in vehicles or in shares of an item.
constexpr double negligible = 1e-10;
/// MIP solvers take a value this near a whole number for whole.
constexpr double whole_tolerance = 1e-5;

double cleaned(const Model& model, double amount) {
    const double nearest = std::round(amount);
    const double tolerance = model.setting->whole() ? whole_tolerance : negligible;
    return std::abs(amount - nearest) <= tolerance ? nearest : amount;
}

void add_vehicles(const Model& model, std::span<const double> values, Schedule& schedule) {
    const Problem& problem = model.setting->problem;
    std::map<std::tuple<Period, AssetId, ArcId, Period, Flow::Kind, ComponentId>, double> counts;
    for (const Flow& flow : model.flows)
        if (flow.kind != Flow::Kind::stay && values[flow.amount.index] != 0)
            counts[{flow.depart, flow.asset, flow.arc, flow.arrive, flow.kind, flow.convoy}] +=
                values[flow.amount.index] * flow.amount.value;
    for (const auto& [what, amount] : counts) {
        const auto& [depart, asset, arc, arrive, kind, convoy] = what;
        const double count = cleaned(model, amount);
        if (count <= 0) continue;
        if (kind == Flow::Kind::draw)
            schedule.draws.push_back({problem.assets[asset].id, depart, count});
        else
            schedule.runs.push_back({problem.assets[asset].id, problem.arcs[arc].id, depart, arrive,
                                     kind == Flow::Kind::loaded, count,
                                     convoy.index < 0 ? "" : problem.components[convoy].id});
    }
}

Journey journey_of(const Model& model, ComponentId id, std::span<const double> values) {
    const Problem& problem = model.setting->problem;
    const Component& convoy = problem.components[id];
    const std::vector<Link>& links = model.routes.convoys[id].links;
    Journey journey{convoy.id, {}};
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Link& link = links[index];
        const LinkColumns& columns = model.links[id][index];
        // A smaller Y is within a solver's tolerance of 0. A fractional one is kept, for the checker to find.
        if (!link.moves() || values[columns.y] <= whole_tolerance) continue;
        Move& move = journey.moves.emplace_back(Move{problem.arcs[link.arc].id, link.depart, link.arrive(), {}});
        const Entry* share = &model.shares[columns.shares];
        for (const Stowing& stowing : link.lineup->stowings) {
            const Item& item = convoy.items[stowing.item];
            const double part = values[share->index] * share->value;
            const double quantity =
                model.setting->whole() ? cleaned(model, part * item.quantity) : cleaned(model, part) * item.quantity;
            const AssetId asset = link.lineup->berths[stowing.berth].asset;
            if (quantity > 0) move.loads.push_back({item.name, problem.assets[asset].id, quantity});
            ++share;
        }
    }
    return journey;
}

}  // namespace

Schedule schedule_of(const Model& model, std::span<const double> values) {
    Schedule schedule;
    add_vehicles(model, values, schedule);
    for (const ComponentId id : model.routes.convoys.ids()) schedule.journeys.push_back(journey_of(model, id, values));
    return schedule;
}

std::optional<Solution> checked_solution(const Model& model, std::span<const double> values, const char* source) {
    Schedule schedule = schedule_of(model, values);
    const Verdict verdict = check(model.setting->problem, schedule);
    if (!verdict.passed()) return std::nullopt;
    return Solution{verdict.cost.total(), source, std::move(schedule)};
}

}  // namespace muster::dpm
