#include "muster/lp/branching/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/keywords.hpp"
#include "muster/lp/branching/subject.hpp"
#include "muster/network/decision_type.hpp"
#include "muster/plan/words.hpp"

namespace muster::legs {
namespace {

class Words {
public:
    explicit Words(const LegModel& model) : model_(model), network_(model.network), problem_(model.problem()) {}

    [[nodiscard]] std::string of(const Decision& decision) const {
        using namespace decided;
        const bool yes = decision.type % 2 == 0;
        const int index = decision.first;
        switch (decision.type - decision.type % 2) {
            case visit:
                return fmt::format("{} {} {}", convoy(StopId(index)), yes ? "stops at" : "avoids",
                                   place(StopId(index)));
            case leg:
            case hop:
                return fmt::format("{} {} {}", convoy(network_.legs[LegId(index)].from), yes ? "goes" : "does not go",
                                   way(LegId(index), decision.type < hop));
            case kept:
                return timing(timing_of(decision), yes);
            case together: {
                const auto [one, other] = network_.meetings[MeetingId(index)];
                return fmt::format("{} and {} go {} {}", convoy(network_.legs[one].from),
                                   convoy(network_.legs[other].from), way(one, false), yes ? "together" : "apart");
            }
            case joined: {
                const auto& [one, other] = network_.encounters[EncounterId(index)].legs;
                return fmt::format("{} {} {} {} {}", convoy(network_.legs[one.front()].from), way(one.front(), false),
                                   yes ? "joins" : "does not join", convoy(network_.legs[other.front()].from),
                                   way(other.front(), false));
            }
            case many:
                return fmt::format("{} needs {} {} {} from {}", convoy(StopId(index)), yes ? "at least" : "fewer than",
                                   decision.value, asset(AssetId(decision.second)), place(StopId(index)));
            default:
                return fmt::format("{} {} {}", yes ? "at least" : "at most", decision.value, column(index));
        }
    }

private:
    [[nodiscard]] const std::string& convoy(StopId stop) const {
        return problem_.components[network_.stops[stop].convoy].id;
    }
    [[nodiscard]] const std::string& place(StopId stop) const { return problem_.nodes[network_.stops[stop].node].id; }
    [[nodiscard]] const std::string& asset(AssetId id) const { return problem_.assets[id].id; }

    [[nodiscard]] std::string way(LegId id, bool with_path) const {
        const Leg& path = network_.legs[id];
        std::string words = fmt::format("from {} to {} by {}", place(path.from), place(path.to), keyword(path.mode));
        if (!with_path) return words;
        words += " over";
        for (const Stride& stride : path.strides) words += " " + problem_.arcs[stride.arc].id;
        return words + " in " + counted(path.timing.lag, "period");
    }

    [[nodiscard]] std::string event(Event which) const {
        const StopId stop = network_.stop_of[which];
        return fmt::format("{} {} {}", convoy(stop), which == network_.stops[stop].arrival ? "reaches" : "leaves",
                           place(stop));
    }

    [[nodiscard]] std::string timing(const Timing& wanted, bool holds) const {
        const auto [first, then, lag] = holds ? wanted : Timing{wanted.then, wanted.first, 1 - wanted.lag};
        if (first == then) return "what cannot happen";
        if (first == time_zero) return fmt::format("{} after {}", event(then), lag - 1);
        if (then == time_zero) return fmt::format("{} by {}", event(first), -lag);
        if (lag < 0) return fmt::format("{} at most {} after {}", event(first), counted(-lag, "period"), event(then));
        return fmt::format("{} at least {} after {}", event(then), counted(lag, "period"), event(first));
    }

    [[nodiscard]] std::string column(int index) const {
        if (index < model_.first_leg_column()) return asset(AssetId(index - network_.stops.count())) + " drawn";
        if (index < model_.first_handover()) {
            const Carriage& carriage = model_.carriages[model_.leg_column(index).carriages.front().index];
            return fmt::format("{} with {} {}", asset(carriage.asset), convoy(network_.legs[carriage.leg].from),
                               way(carriage.leg, false));
        }
        const auto& [vehicles, when, cheaper_from, path] = model_.handover(index);
        return fmt::format("{} from {} to where {}", asset(vehicles),
                           when.first == time_zero ? "the pool" : "where " + event(when.first), event(when.then));
    }

    const LegModel& model_;
    const LegNetwork& network_;
    const Problem& problem_;
};

/// The event that a decision is about, with what else it names.
Event event_of(const LegModel& model, const Decision& decision, Meaning& meaning) {
    using namespace decided;
    const LegNetwork& network = model.network;
    const auto by_leg = [&](LegId id, LegId other = {}) {
        meaning.arc = network.legs[id].strides.front().arc.index;
        meaning.next_place = network.stops[network.legs[id].to].node.index;
        if (other != LegId()) meaning.other_convoy = network.convoy_of(network.legs[other]).index;
        return network.legs[id].timing.first;
    };
    const int index = decision.first;
    switch (decision.type - decision.type % 2) {
        case many:
            meaning.asset = decision.second;
            return network.stops[StopId(index)].departure;
        case visit:
            return network.stops[StopId(index)].event();
        case leg:
        case hop:
            return by_leg(LegId(index));
        case together:
            return by_leg(network.meetings[MeetingId(index)].one, network.meetings[MeetingId(index)].other);
        case joined:
            return by_leg(network.encounters[EncounterId(index)].legs[0].front(),
                          network.encounters[EncounterId(index)].legs[1].front());
        case kept:
            if (index == time_zero) meaning.period = static_cast<int>(decision.value);
            if (index != time_zero) meaning.other_convoy = network.stops[network.stop_of[index]].convoy.index;
            return decision.second;
        default:
            break;
    }
    if (index >= model.first_handover()) {
        meaning.asset = model.handover(index).asset.index;
        return model.handover(index).timing.then;
    }
    if (index < model.first_leg_column()) {
        meaning.asset = index - network.stops.count();
        return time_zero;
    }
    meaning.asset = model.carriages[model.leg_column(index).carriages.front().index].asset.index;
    return by_leg(model.leg_column(index).leg);
}

}  // namespace

std::string describe(const LegModel& model, const Decision& decision) { return Words(model).of(decision); }

Meaning explain(const LegModel& model, const Domain& domain, const Flows& flows, std::span<const Entry> reduced_costs,
                const Candidate& candidate) {
    const Decision& up = candidate.sides[1];
    Meaning meaning{.value = candidate.distance[0] / (candidate.distance[0] + candidate.distance[1])};
    if (up.type == decided::lower) {
        const auto column = std::ranges::find(flows.support, up.first, &Entry::index);
        meaning.value = column != flows.support.end() ? column->value : 0;
    }
    add_stakes(model, domain, flows, up, meaning);
    const Event event = event_of(model, up, meaning);
    const StopId stop = model.network.stop_of[event];
    double least = infinity;
    for (const auto& [column, cost] : reduced_costs) {
        if (event == time_zero && column == up.first) least = cost;
        if (event == time_zero || column < model.first_leg_column() || column >= model.first_handover()) continue;
        const LegColumn& role = model.leg_column(column);
        if (role.takes_leg && model.network.legs[role.leg].from == stop && flows.taken[role.leg] == 0 && cost > 0)
            least = std::min(least, cost);
    }
    meaning.reduced_cost = least < infinity ? least : 0;
    if (event == time_zero) return meaning;
    meaning.convoy = model.network.stops[stop].convoy.index;
    meaning.place = model.network.stops[stop].node.index;
    meaning.earliest = domain.times().earliest(event);
    meaning.latest = domain.times().latest(event);
    return meaning;
}

}  // namespace muster::legs
