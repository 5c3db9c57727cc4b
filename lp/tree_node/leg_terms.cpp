#include "muster/lp/tree_node/leg_terms.hpp"

#include <fmt/format.h>

#include <limits>

namespace muster::legs {
namespace {

/// As in `R1:2 R5:1`, or `R1:2 R5:1+3` if it waits 3 periods for R5.
std::string path_word(const Problem& problem, const Leg& leg) {
    std::string word;
    for (const Stride& stride : leg.strides) {
        word += fmt::format("{}{}:{}", word.empty() ? "" : " ", problem.arcs[stride.arc].id, stride.time);
        if (stride.wait > 0) word += fmt::format("+{}", stride.wait);
    }
    return word;
}

template <class Range, class Test>
int position_where(const Range& range, Test test) {
    const auto found = std::ranges::find_if(range, test);
    if (found == range.end()) throw NoStoredForm();
    return static_cast<int>(found - range.begin());
}

struct TermWriter {
    const LegModel& model;
    StoredDecision& words;
    const LegNetwork& network = model.network;
    const Problem& problem = model.problem();

    void asset(AssetId id) { words.push_back(problem.assets[id].id); }

    void stop(StopId id) {
        words.push_back(problem.components[network.stops[id].convoy].id);
        words.push_back(problem.nodes[network.stops[id].node].id);
    }

    void event(Event which) {
        if (which == time_zero) return words.push_back("zero");
        const StopId id = network.stop_of[which];
        words.emplace_back(which == network.stops[id].arrival ? "reaches" : "leaves");
        stop(id);
    }

    void leg(LegId id) {
        const Leg& path = network.legs[id];
        stop(path.from);
        words.push_back(problem.nodes[network.stops[path.to].node].id);
        words.push_back(path_word(problem, path));
    }

    void vehicles(int column) {
        if (column < network.stops.count() || column >= model.first_loan()) throw NoStoredForm();
        if (column < model.first_leg_column()) {
            words.emplace_back("drawn");
            asset(AssetId(column - network.stops.count()));
        } else if (column < model.first_handover()) {
            if (model.leg_column(column).carriages.empty()) throw NoStoredForm();
            const Carriage& carriage = model.carriages[model.leg_column(column).carriages.front().index];
            words.emplace_back("loaded");
            asset(carriage.asset);
            leg(carriage.leg);
        } else {
            const Handover& handover = model.handover(column);
            words.emplace_back("empty");
            asset(handover.asset);
            event(handover.timing.first);
            event(handover.timing.then);
            words.push_back(number_word(handover.timing.lag));
        }
    }
};

struct TermReader {
    const LegModel& model;
    WordReader& words;
    const LegNetwork& network = model.network;
    const Problem& problem = model.problem();

    AssetId asset() { return AssetId(words.position_in(problem.assets, &Asset::id)); }
    NodeId node() { return NodeId(words.position_in(problem.nodes, &Node::id)); }

    StopId stop() {
        const Convoy& convoy = network.convoys[ComponentId(words.position_in(problem.components, &Component::id))];
        const NodeId place = node();
        for (int position = 0; position < convoy.stops(); ++position) {
            if (network.stops[convoy.stop(position)].node == place) return convoy.stop(position);
        }
        throw NoStoredForm();
    }

    Event event() {
        const std::string& verb = words.word();
        if (verb == "zero") return time_zero;
        const ConvoyStop& at = network.stops[stop()];
        const Event found = verb == "reaches" ? at.arrival : verb == "leaves" ? at.departure : no_event;
        if (found == no_event) throw NoStoredForm();
        return found;
    }

    LegId leg() {
        const std::vector<LegId>& out = network.stops[stop()].out;
        const NodeId to = node();
        const std::string& path = words.word();
        return out[position_where(out, [&](LegId id) {
            return network.stops[network.legs[id].to].node == to && path_word(problem, network.legs[id]) == path;
        })];
    }

    int meeting() {
        const LegId one = leg(), other = leg();
        return position_where(network.meetings, [&](const Meeting& at) { return at.one == one && at.other == other; });
    }

    int encounter() {
        const LegId one = leg(), other = leg();
        return position_where(network.encounters, [&](const Encounter& at) {
            return at.legs[0].front() == one && at.legs[1].front() == other;
        });
    }

    int vehicles() {
        const std::string& what = words.word();
        const AssetId of = asset();
        if (what == "drawn") return model.drawn_column(of);
        if (what == "loaded") {
            const LegId on = leg();
            return model.first_leg_column() + position_where(model.leg_columns, [&](const LegColumn& column) {
                       return column.leg == on && !column.takes_leg && column.carriages.size() == 1 &&
                              model.carriages[column.carriages.front().index].asset == of;
                   });
        }
        if (what != "empty") throw NoStoredForm();
        const Timing timing{event(), event(), words.whole(0, std::numeric_limits<int>::max())};
        return model.first_handover() + position_where(model.handovers, [&](const Handover& handover) {
                   return handover.asset == of && handover.timing.first == timing.first &&
                          handover.timing.then == timing.then && handover.timing.lag == timing.lag;
               });
    }
};

}  // namespace

void write_term(const LegModel& model, Term term, int index, StoredDecision& words) {
    TermWriter write{model, words};
    switch (term) {
        case Term::nothing:
            return;
        case Term::asset:
            return write.asset(AssetId(index));
        case Term::stop:
            return write.stop(StopId(index));
        case Term::event:
            return write.event(index);
        case Term::leg_if_any:
            words.emplace_back(LegId(index) == LegId() ? "anywhere" : "on");
            if (LegId(index) == LegId()) return;
            [[fallthrough]];
        case Term::leg:
            return write.leg(LegId(index));
        case Term::meeting:
            write.leg(model.network.meetings[MeetingId(index)].one);
            return write.leg(model.network.meetings[MeetingId(index)].other);
        case Term::encounter:
            for (const std::vector<LegId>& hop : model.network.encounters[EncounterId(index)].legs)
                write.leg(hop.front());
            return;
        case Term::vehicles:
            return write.vehicles(index);
    }
}

int read_term(const LegModel& model, Term term, WordReader& words) {
    TermReader read{model, words};
    switch (term) {
        case Term::nothing:
            break;
        case Term::asset:
            return read.asset().index;
        case Term::stop:
            return read.stop().index;
        case Term::event:
            return read.event();
        case Term::leg_if_any:
            return (words.word() == "on" ? read.leg() : LegId()).index;
        case Term::leg:
            return read.leg().index;
        case Term::meeting:
            return read.meeting();
        case Term::encounter:
            return read.encounter();
        case Term::vehicles:
            return read.vehicles();
    }
    return 0;
}

}  // namespace muster::legs
