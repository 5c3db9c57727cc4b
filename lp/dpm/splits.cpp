#include "muster/lp/dpm/splits.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "muster/lp/dpm/decisions.hpp"
#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

/// The size of a convoy is its weight, people included.
double size_of(const Problem& problem, ComponentId convoy) {
    double size = 0;
    for (const Item& item : problem.components[convoy].items)
        size += item.quantity * (item.pax ? problem.pax_weight : item.weight);
    return size;
}

/// `below` and `above` are the parts of the LP solution that lie on the two sides.
Candidate split(SplitKind kind, const Subject& subject, double value, double below, double above, double weight) {
    const Decision down = Side{subject, false, value}.encode();
    const std::uint64_t key =
        mix(mix(down.type, down.first), mix(down.second, kind == SplitKind::single_y ? value : 0));
    const double violation = std::min({below, above, 0.5});
    return {kind, key, violation, weight, {down, Side{subject, true, value}.encode()}, {above, below}, above > below};
}

/// Splits at the mean, which narrows both windows, where the median might only shave a period off one.
void add_window_split(const Subject& subject, const std::map<Period, double>& spread, double weight,
                      std::vector<Candidate>& candidates) {
    if (spread.size() < 2) return;
    double total = 0;
    double moment = 0;
    for (const auto& [time, part] : spread) {
        total += part;
        moment += part * time;
    }
    const Period last =
        std::clamp(static_cast<Period>(moment / total), spread.begin()->first, spread.rbegin()->first - 1);
    double below = 0;
    for (const auto& [time, part] : spread)
        if (time <= last) below += part;
    candidates.push_back(split(SplitKind::time_window, subject, last, below, total - below, weight));
}

void add_convoy_splits(const Model& model, ComponentId convoy, std::span<const double> values,
                       std::vector<Candidate>& candidates) {
    std::map<Subject, std::map<Period, double>> events;
    std::map<std::tuple<ArcId, Period, Period>, double> steps;
    std::map<Subject, double> taken;
    const std::vector<Link>& links = model.routes.convoys[convoy].links;
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Link& link = links[index];
        const double y = values[model.links[convoy][index].y];
        if (y <= tolerance::integer || !link.moves() || !is_coupled(*model.setting, link)) continue;
        steps[{link.arc, link.depart, link.pace}] += y;
        taken[{Topic::arc, convoy.index, link.arc.index}] += y;
        if (link.from_stop) events[{Topic::departure, convoy.index, link.from.index}][link.depart] += y;
        if (link.to_stop) events[{Topic::arrival, convoy.index, link.to.index}][link.arrive()] += y;
        if (link.to_stop && link.head != arrived) taken[{Topic::visit, convoy.index, link.to.index}] += y;
    }
    const double weight = size_of(model.setting->problem, convoy);
    for (const auto& [subject, spread] : events) add_window_split(subject, spread, weight, candidates);
    for (const auto& [subject, part] : taken) {
        const double counted = values[model.column_of(subject)];
        if (counted >= 1 - tolerance::integer) continue;
        const SplitKind kind = subject.topic == Topic::visit ? SplitKind::visit : SplitKind::leg;
        candidates.push_back(split(kind, subject, 0, 1 - counted, part, weight));
    }
    for (const auto& [step, y] : steps) {
        const auto [arc, depart, pace] = step;
        // What is missing may be dust on many other links, which no split would remove.
        if (y < 1 - 10 * tolerance::integer)
            candidates.push_back(
                split(SplitKind::single_y, {Topic::step, convoy.index, arc.index, depart}, pace, 1 - y, y, weight));
    }
}

std::vector<Step> round_convoy(const Model& model, ComponentId convoy, std::span<const double> values,
                               double quantile) {
    const ConvoyRoutes& routes = model.routes.convoys[convoy];
    struct Way {
        double width = 0;  ///< The least Y on it.
        int last_link = -1;
    };
    std::vector<Way> ways(routes.vertices);
    std::map<Period, std::pair<double, Way>> arrivals;
    ways[0].width = 1;
    for (int index = 0; index < std::ssize(routes.links); ++index) {
        const Link& link = routes.links[index];
        const double width = std::min(ways[link.tail].width, values[model.links[convoy][index].y]);
        if (width <= 0) continue;
        if (link.head == arrived) arrivals[link.arrive()].first += values[model.links[convoy][index].y];
        Way& way = link.head == arrived ? arrivals[link.arrive()].second : ways[link.head];
        if (width > way.width) way = {width, index};
    }
    int index = -1;
    for (const auto& [time, arrival] : arrivals) {
        index = arrival.second.last_link;
        quantile -= arrival.first;
        if (quantile <= 0) break;
    }
    std::vector<Step> steps;
    for (; index >= 0; index = ways[routes.links[index].tail].last_link) {
        const Link& link = routes.links[index];
        if (link.moves()) steps.push_back({link.arc, link.depart, link.pace});
    }
    std::ranges::reverse(steps);
    return steps;
}

/// Adds splits on the steps that a convoy must take, or avoid, for a leg to be certain.
void add_leg_splits(const Model& model, const Choices& choices, const Shortage::Stretch& leg,
                    std::vector<Candidate>& candidates) {
    const auto step_split = [&](const Link& link) {
        return split(SplitKind::single_y, {Topic::step, leg.convoy.index, link.arc.index, link.depart}, link.pace, 0.5,
                     0.5, size_of(model.setting->problem, leg.convoy));
    };
    const std::size_t before = candidates.size();
    for (const Link* link : leg.links) {
        if (!link->moves()) continue;
        Choices taking = choices;
        apply(step_split(*link).sides[1], model.routes, taking);
        if (taking.open_links() < choices.open_links()) candidates.push_back(step_split(*link));
    }
    if (candidates.size() > before) return;
    // Where it waits aboard, it might yet drive a round.
    const std::vector<Link>& links = model.routes.convoys[leg.convoy].links;
    for (std::size_t index = 0; index < links.size(); ++index) {
        const auto waits_then = [&](const Link* own) { return !own->moves() && own->depart == links[index].depart; };
        if (links[index].moves() && choices.is_open(leg.convoy, index) && std::ranges::any_of(leg.links, waits_then))
            return candidates.push_back(step_split(links[index]));
    }
}

}  // namespace

std::vector<Candidate> route_splits(const Model& model, std::span<const double> values) {
    std::vector<Candidate> candidates;
    for (const ComponentId convoy : model.links.ids()) add_convoy_splits(model, convoy, values, candidates);
    return candidates;
}

std::vector<Candidate> count_splits(const Model& model, std::span<const double> values, Topic first, Topic last,
                                    double tolerance) {
    std::vector<Candidate> candidates;
    for (const auto& [subject, column] : model.tallies) {
        if (subject.topic < first || subject.topic > last) continue;
        if (std::abs(values[column] - std::round(values[column])) <= tolerance) continue;
        const bool of_convoy = subject.topic == Topic::convoy_vehicles || subject.topic == Topic::quantity;
        const double weight = of_convoy ? size_of(model.setting->problem, ComponentId(subject.owner)) : 0;
        const double floor = std::floor(values[column]);
        const double above = values[column] - floor;
        candidates.push_back(split(SplitKind::integer, subject, floor, 1 - above, above, weight));
    }
    return candidates;
}

std::vector<Candidate> shortage_splits(const Model& model, const Choices& choices, const Shortage& shortage,
                                       std::span<const double> values, std::span<const double> upper) {
    std::vector<Candidate> candidates;
    for (const Shortage::Stretch& leg : shortage.legs) add_leg_splits(model, choices, leg, candidates);
    if (!candidates.empty()) return candidates;
    for (const Subject& subject : shortage.counts) {
        const int column = model.column_of(subject);
        if (column >= 0 && upper[column] >= std::round(values[column]) + 1)
            candidates.push_back(split(SplitKind::integer, subject, std::round(values[column]), 0.5, 0.5, 0));
    }
    return candidates;
}

std::vector<Candidate> blind_splits(const Model& model, const Choices& choices) {
    std::vector<Candidate> candidates;
    for (const ComponentId convoy : model.links.ids()) {
        const ConvoyRoutes& routes = model.routes.convoys[convoy];
        std::vector<int> ways_out(routes.vertices);
        for (std::size_t index = 0; index < routes.links.size(); ++index)
            if (choices.is_open(convoy, index)) ++ways_out[routes.links[index].tail];
        for (std::size_t index = 0; index < routes.links.size(); ++index) {
            const Link& link = routes.links[index];
            if (!choices.is_open(convoy, index) || !link.moves() || ways_out[link.tail] < 2) continue;
            candidates.push_back(split(SplitKind::single_y, {Topic::step, convoy.index, link.arc.index, link.depart},
                                       link.pace, 0.5, 0.5, size_of(model.setting->problem, convoy)));
            break;
        }
    }
    return candidates;
}

Timetable round_to_timetable(const Model& model, std::span<const double> values, double quantile) {
    Timetable timetable;
    for (const ComponentId convoy : model.links.ids())
        timetable.push_back(round_convoy(model, convoy, values, quantile));
    return timetable;
}

}  // namespace muster::dpm
