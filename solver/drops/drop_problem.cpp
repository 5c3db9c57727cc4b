#include "muster/solver/drops/drop_problem.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "muster/instances/keywords.hpp"
#include "muster/solver/diagnosis/fastest_route.hpp"
#include "muster/solver/diagnosis/some_components.hpp"

namespace muster {
namespace {

Table<ComponentId, Period> earliest_if_carried(const Question& question) {
    const Availability vehicles = first_vehicles(*question.transport);
    Table<ComponentId, Period> earliest;
    for (const ComponentId id : question.problem().components.ids()) {
        const Component& component = question.problem().components[id];
        earliest.push_back(
            std::max({fastest_route(*question.transport, id, vehicles).arrival, component.earliest_arrival,
                      question.has_left(component) ? 0 : question.now() + 1}));
    }
    return earliest;
}

/// The ways out take this mode, since the search for paths grows with the assets of a mode.
Mode least_used_mode(const Problem& problem) {
    std::array<int, keywords(Mode{}).size()> assets{};
    for (const Asset& asset : problem.assets) ++assets.at(static_cast<std::size_t>(asset.mode));
    return static_cast<Mode>(std::ranges::min_element(assets) - assets.begin());
}

}  // namespace

Fates first_fates(const Question& question) {
    const Table<ComponentId, Period> earliest = earliest_if_carried(question);
    Fates fates(earliest.size(), Fate::carried);
    for (const ComponentId id : fates.ids()) {
        const Component& component = question.problem().components[id];
        if (question.may_drop(component))
            fates[id] = earliest[id] > component.latest_arrival ? Fate::dropped : Fate::open;
    }
    return fates;
}

DropProblem::DropProblem(const Question& question, const Fates& fates, Precedences kept)
    : original_(question.transport),
      fates_(fates),
      mark_(unused_mark(question.problem())),
      earliest_(earliest_if_carried(question)),
      vehicles_(fates.size(), 1),
      problem_(question.problem()) {
    choose_ways_out(question.now());
    std::erase_if(problem_.precedence, [&](const Precedence& rule) {
        if (fates[rule.first] == Fate::dropped || fates[rule.then] == Fate::dropped || is_harmless(rule)) return false;
        doubtful_.push_back(rule);
        return kept == Precedences::harmless;
    });
    problem_.groups.push_back(mark_);
    for (Node& node : problem_.nodes) node.capacity.push_back(infinity);
    for (Arc& arc : problem_.arcs) arc.capacity.push_back(infinity);
    std::vector<ComponentId> left;
    for (const ComponentId id : fates.ids()) {
        if (fates[id] == Fate::open) add_way_out(id, problem_.components[id]);
        if (fates[id] != Fate::dropped) left.push_back(id);
        problem_.components[id].drop_cost.reset();
    }
    for (Arc& arc : problem_.arcs) arc.access.resize(problem_.assets.size());
    for (Component& component : problem_.components) {
        for (Item& item : component.items) item.carried_by.resize(problem_.assets.size());
    }
    problem_ = with_only(std::move(problem_), left);
}

/// As early as can be, unless the component has to follow another.
void DropProblem::choose_ways_out(Period now) {
    for (const Component& component : problem_.components)
        way_out_at_.push_back(std::max(component.earliest_arrival, std::max(component.earliest_departure, now) + 1));
    for (const Precedence& rule : problem_.precedence)
        way_out_at_[rule.then] = problem_.components[rule.then].latest_arrival;
}

bool DropProblem::is_harmless(const Precedence& rule) const {
    const auto arrivals = [&](ComponentId id) {
        return PeriodRange{std::min(earliest_[id], fates_[id] == Fate::open ? way_out_at_[id] : never),
                           problem_.components[id].latest_arrival};
    };
    const auto holds = [&](PeriodRange first, PeriodRange then) {
        return then.first - first.last >= rule.min_lag && then.last - first.first <= rule.max_lag.value_or(never);
    };
    const auto by_way_out = [&](ComponentId id) { return PeriodRange{way_out_at_[id], way_out_at_[id]}; };
    return (fates_[rule.first] != Fate::open || holds(by_way_out(rule.first), arrivals(rule.then))) &&
           (fates_[rule.then] != Fate::open || holds(arrivals(rule.first), by_way_out(rule.then)));
}

void DropProblem::add_way_out(ComponentId id, Component& component) {
    double weight = 0, people = 0, least_quantity = 1;
    for (const Item& item : component.items) {
        (item.pax ? people : weight) += item.quantity * (item.pax ? 1 : item.weight);
        least_quantity = std::min(least_quantity, item.quantity);
    }
    // A vehicle must hold one unit, even where there is less than one. A whole one holds all, with room to spare.
    const double room = problem_.variant.whole_vehicles ? 2 : 1 / least_quantity;
    if (!problem_.variant.whole_vehicles) vehicles_[id] = least_quantity;
    const AssetId asset(problem_.assets.count());
    const Mode mode = least_used_mode(original_->problem);
    problem_.assets.push_back({.id = way_out(id),
                               .group = GroupId(problem_.groups.count() - 1),
                               .mode = mode,
                               .location = component.origin,
                               .source = "",
                               .carries = Carries::both,
                               .weight_cap = weight > 0 ? room * weight : 1,
                               .seats = people > 0 ? room * people : 1,
                               .shared = problem_.variant.share_all});
    for (Item& item : component.items) {
        item.carried_by.resize(problem_.assets.size());
        item.carried_by[asset] = true;
    }
    Arc& arc =
        problem_.arcs.emplace_back(Arc{way_out(id), component.origin, component.destination, mode, 0, {}, {}, {}});
    arc.capacity.assign(problem_.groups.size(), infinity);
    arc.access.resize(problem_.assets.size());
    const double cost = *component.drop_cost / vehicles_[id];
    arc.access[asset] = {true, 1, cost, cost};
}

std::optional<ComponentId> DropProblem::entangled_in(const Schedule& schedule) const {
    std::map<std::string, Period> arrivals;
    for (const Journey& journey : back(schedule).journeys) arrivals[journey.component] = journey.moves.back().arrive;
    for (const Precedence& rule : doubtful_) {
        const auto first = arrivals.find(original_->problem.components[rule.first].id);
        const auto then = arrivals.find(original_->problem.components[rule.then].id);
        if (first == arrivals.end() || then == arrivals.end()) continue;
        const Period lag = then->second - first->second;
        if (lag < rule.min_lag || lag > rule.max_lag.value_or(never))
            return fates_[rule.first] == Fate::open ? rule.first : rule.then;
    }
    return std::nullopt;
}

Schedule DropProblem::forth(Schedule schedule) const {
    const std::vector<std::string> dropped = std::exchange(schedule.dropped, {});
    for (const ComponentId id : fates_.ids()) {
        const Component& component = original_->problem.components[id];
        if (fates_[id] != Fate::open || std::ranges::count(dropped, component.id) == 0) continue;
        const std::string name = way_out(id);
        const Period arrive = way_out_at_[id], depart = arrive - 1;
        Move move{name, depart, arrive, {}};
        Manifest manifest{name, name, depart, arrive, 1, {}};
        for (const Item& item : component.items) {
            move.loads.push_back({item.name, name, item.quantity});
            manifest.contents.push_back({component.id, item.name, item.quantity});
        }
        schedule.draws.push_back({name, depart, vehicles_[id]});
        schedule.runs.push_back(
            {name, name, depart, arrive, true, vehicles_[id], problem_.variant.share_all ? "" : component.id});
        schedule.journeys.push_back({component.id, {std::move(move)}});
        if (problem_.variant.packed_vehicles) schedule.manifests.push_back(std::move(manifest));
    }
    return schedule;
}

Schedule DropProblem::back(Schedule schedule) const {
    const auto is_private = [&](const auto& entry) { return entry.asset.starts_with(mark_); };
    std::erase_if(schedule.draws, is_private);
    std::erase_if(schedule.runs, is_private);
    std::erase_if(schedule.manifests, is_private);
    std::erase_if(schedule.journeys,
                  [&](const Journey& journey) { return journey.moves.front().arc.starts_with(mark_); });
    for (const Component& component : original_->problem.components) {
        if (std::ranges::count(schedule.journeys, component.id, &Journey::component) == 0)
            schedule.dropped.push_back(component.id);
    }
    return schedule;
}

Restatement DropProblem::restatement() const {
    const auto ways = std::make_shared<const DropProblem>(*this);
    Restatement restatement(original_);
    restatement.changed = std::make_shared<const Transport>(problem_, original_->tuner);
    restatement.forth = [ways](Schedule schedule) { return ways->forth(std::move(schedule)); };
    restatement.back = [ways](Schedule schedule, Work& /*work*/) { return ways->back(std::move(schedule)); };
    for (const ComponentId id : fates_.ids()) {
        if (fates_[id] == Fate::dropped) restatement.offset += *original_->problem.components[id].drop_cost;
    }
    return restatement;
}

}  // namespace muster
