#include "muster/lp/dpm/decisions.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace muster::dpm {
namespace {

constexpr int topics = static_cast<int>(Topic::stay) + 1;

/// In every period a convoy is on one link, so taking a step rules out all that overlaps it or ends before it.
void apply_step(const Side& side, const Routes& routes, Choices& choices) {
    const Step step{ArcId(side.subject.place), side.subject.detail, static_cast<Period>(side.value)};
    choices.close_if(routes, ComponentId(side.subject.owner), [&](const Link& link) {
        if (link.arc == step.arc && link.depart == step.depart && link.pace == step.pace) return !side.up;
        return side.up && link.depart < step.depart + step.pace &&
               (link.arrive() > step.depart || link.head == arrived);
    });
}

/// A convoy leaves and enters a stop at most once, so taking an arc rules out the others there.
void apply_arc(const Side& side, const Routes& routes, Choices& choices) {
    const ComponentId convoy(side.subject.owner);
    const ArcId arc(side.subject.place);
    if (!side.up) return choices.close_if(routes, convoy, [&](const Link& link) { return link.arc == arc; });
    for (const Link& taken : routes.convoys[convoy].links) {
        if (taken.arc != arc) continue;
        choices.close_if(routes, convoy, [&](const Link& link) {
            return link.arc != arc && (link.leaves(taken.from) || link.enters(taken.to));
        });
        if (taken.from_stop && taken.from != routes.convoys[convoy].links.front().from)
            choices.require(convoy, taken.from);
        if (taken.to_stop && taken.head != arrived) choices.require(convoy, taken.to);
        return;
    }
}

std::string count_in_words(const Problem& problem, const Subject& subject) {
    const int assets = problem.assets.count();
    const auto asset = [&](int index) { return problem.assets[AssetId(index)].id; };
    if (subject.topic == Topic::drawn) return fmt::format("{} drawn", asset(subject.owner));
    if (subject.topic == Topic::draw) return fmt::format("{} drawn at {}", asset(subject.owner), subject.detail);
    if (subject.topic == Topic::stay)
        return fmt::format("{} staying at {} in {}", asset(subject.owner), problem.nodes[NodeId(subject.place)].id,
                           subject.detail);
    if (subject.topic == Topic::empty_run || subject.topic == Topic::loaded_run) {
        const bool loaded = subject.topic == Topic::loaded_run;
        return fmt::format("{} {} on {} at {}", asset(subject.owner), loaded ? "loaded" : "empty",
                           problem.arcs[ArcId(subject.place)].id, loaded ? subject.detail / assets : subject.detail);
    }
    const Component& convoy = problem.components[ComponentId(subject.owner)];
    const std::string item =
        subject.topic == Topic::quantity ? convoy.items[subject.detail / assets].name + " on " : "";
    return fmt::format("of {}'s {}{} from {}", convoy.id, item, asset(subject.detail % assets),
                       problem.nodes[NodeId(subject.place)].id);
}

}  // namespace

Decision Side::encode() const {
    const int type = (subject.owner * topics + static_cast<int>(subject.topic)) * 2 + (up ? 1 : 0);
    return {type, subject.place, subject.detail, value};
}

Side Side::decode(const Decision& decision) {
    const auto topic = static_cast<Topic>(decision.type / 2 % topics);
    return {
        {topic, decision.type / 2 / topics, decision.first, decision.second}, decision.type % 2 == 1, decision.value};
}

bool depends_on_ways(const Decision& decision) {
    // A loaded run may carry nothing, and is then only a slow way.
    const Topic topic = Side::decode(decision).subject.topic;
    return topic >= Topic::loaded_run && topic != Topic::quantity;
}

void apply(const Decision& decision, const Routes& routes, Choices& choices) {
    const Side side = Side::decode(decision);
    const ComponentId convoy(side.subject.owner);
    const NodeId stop(side.subject.place);
    switch (side.subject.topic) {
        case Topic::departure:
        case Topic::arrival:
            return choices.close_if(routes, convoy, [&](const Link& link) {
                const Period time = link.time_of({convoy, stop, side.subject.topic == Topic::departure});
                return time >= 0 && (time > side.value) != side.up;
            });
        case Topic::visit:
            if (side.up) return choices.require(convoy, stop);
            return choices.close_if(routes, convoy, [&](const Link& link) { return link.enters(stop); });
        case Topic::step:
            return apply_step(side, routes, choices);
        case Topic::arc:
            return apply_arc(side, routes, choices);
        default:
            return;
    }
}

bool bounds_for(const Model& model, const Choices& choices, std::span<const Decision> decisions,
                std::vector<Simplex::BoundChange>& bounds) {
    const auto at_least = [&](const Subject& subject, double least) {
        const int column = model.column_of(subject);
        if (column >= 0) bounds.push_back({column, least, infinity});
        return column >= 0;
    };
    for (const ComponentId convoy : model.links.ids()) {
        for (std::size_t link = 0; link < model.links[convoy].size(); ++link)
            if (!choices.is_open(convoy, link)) bounds.push_back({model.links[convoy][link].y, 0, 0});
        for (const NodeId stop : choices.required(convoy))
            if (!at_least({Topic::visit, convoy.index, stop.index}, 1)) return false;
    }
    for (const Decision& decision : decisions) {
        const Side side = Side::decode(decision);
        if (side.subject.topic < Topic::arc) continue;
        if (side.up && !at_least(side.subject, side.value + 1)) return false;
        if (const int column = model.column_of(side.subject); !side.up && column >= 0)
            bounds.push_back({column, 0, side.value});
    }
    return true;
}

std::vector<Decision> decisions_of(const Timetable& timetable) {
    std::vector<Decision> decisions;
    for (const ComponentId convoy : timetable.ids()) {
        for (const auto& [arc, depart, pace] : timetable[convoy]) {
            decisions.push_back(Side{{Topic::step, convoy.index, arc.index, depart}, true, 1.0 * pace}.encode());
        }
    }
    return decisions;
}

Meaning explain(const Model& model, const Choices& choices, std::span<const double> reduced_costs,
                const Candidate& candidate) {
    const Problem& problem = model.setting->problem;
    const auto [subject, up, value] = Side::decode(candidate.sides[1]);
    const Topic topic = subject.topic;
    const bool of_convoy = topic < Topic::drawn || topic == Topic::convoy_vehicles || topic == Topic::quantity;
    Meaning meaning{.value = candidate.distance[0] + (topic >= Topic::drawn ? value : 0)};
    (of_convoy ? meaning.convoy : meaning.asset) = subject.owner;
    if (of_convoy && topic >= Topic::drawn) meaning.asset = subject.detail % problem.assets.count();
    if (topic == Topic::step || topic == Topic::arc || topic == Topic::loaded_run || topic == Topic::empty_run) {
        meaning.arc = subject.place;
        meaning.place = problem.arcs[ArcId(subject.place)].from.index;
        meaning.next_place = problem.arcs[ArcId(subject.place)].to.index;
    } else if (of_convoy || topic == Topic::stay) {
        meaning.place = subject.place;
    }
    if (topic <= Topic::arrival) meaning.period = static_cast<int>(value) + 1;
    if (topic == Topic::step || topic >= Topic::empty_run) meaning.period = subject.detail;
    if (!of_convoy) return meaning;

    const ComponentId convoy(subject.owner);
    const std::vector<Link>& links = model.routes.convoys[convoy].links;
    meaning.earliest = problem.horizon;
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Link& link = links[index];
        if (!link.moves() || !choices.is_open(convoy, index) ||
            (topic == Topic::arrival ? link.to : link.from).index != meaning.place)
            continue;
        const Period time = topic == Topic::arrival ? link.arrive() : link.depart;
        meaning.earliest = std::min(meaning.earliest, time);
        meaning.latest = std::max(meaning.latest, time);
        const double cost = reduced_costs[model.links[convoy][index].y];
        if (cost > 0 && (meaning.reduced_cost == 0 || cost < meaning.reduced_cost)) meaning.reduced_cost = cost;
    }
    meaning.earliest = std::min(meaning.earliest, meaning.latest);
    return meaning;
}

std::string in_words(const Problem& problem, const Decision& decision) {
    const auto [subject, up, value] = Side::decode(decision);
    if (subject.topic >= Topic::drawn)
        return fmt::format("{} {} {}", up ? "at least" : "at most", up ? value + 1 : value,
                           count_in_words(problem, subject));
    const std::string& convoy = problem.components[ComponentId(subject.owner)].id;
    if (subject.topic == Topic::arc || subject.topic == Topic::step) {
        const std::string when =
            subject.topic == Topic::step ? fmt::format(" at {}, pace {}", subject.detail, value) : "";
        return fmt::format("{} {} {}{}", convoy, up ? "takes" : "avoids", problem.arcs[ArcId(subject.place)].id, when);
    }
    const std::string& stop = problem.nodes[NodeId(subject.place)].id;
    if (subject.topic == Topic::visit) return fmt::format("{} {} {}", convoy, up ? "stops at" : "avoids", stop);
    return fmt::format("{} {} {} {} {}", convoy, subject.topic == Topic::departure ? "leaves" : "reaches", stop,
                       up ? "after" : "by", value);
}

}  // namespace muster::dpm
