#include "muster/lp/branching/drawing.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "muster/lp/clp/drawing.hpp"
#include "muster/network/decision_type.hpp"

namespace muster::legs {
namespace {

/// Finds the columns of an LP that a decision is about.
class ColumnFinder {
public:
    ColumnFinder(const LegModel& model, const LabelledLp& lp) : network_(model.network) {
        const LinearProgram& program = lp.simplex.program();
        for (int at = 0; at < std::ssize(lp.model_columns); ++at) {
            const int column = lp.model_columns[at];
            of_model_column_[column].push_back(at);
            if (program.upper[at] == 0 || column < model.first_leg_column() || column >= model.first_loan()) continue;
            if (column < model.first_handover()) {
                of_leg_[model.leg_column(column).leg.index].push_back(at);
            } else {
                of_event_[model.handover(column).timing.first].push_back(at);
                of_event_[model.handover(column).timing.then].push_back(at);
            }
        }
        int at = program.columns() - static_cast<int>(lp.tours.size());
        for (const std::vector<LegId>& tour : lp.tours) {
            for (const LegId leg : tour)
                if (program.upper[at] > 0) of_leg_[leg.index].push_back(at);
            ++at;
        }
    }

    [[nodiscard]] std::vector<int> columns_of(const Decision& decision) const {
        using namespace decided;
        const int index = decision.first;
        std::set<int> found;
        switch (decision.type - decision.type % 2) {
            case visit:
                add_legs(network_.stops[StopId(index)].in, found);
                [[fallthrough]];
            case many:
                add_legs(network_.stops[StopId(index)].out, found);
                break;
            case leg:
                add(of_leg_, index, found);
                break;
            case hop:
                add_hop(network_.legs[LegId(index)], found);
                break;
            case together:
                add_legs({network_.meetings[MeetingId(index)].one, network_.meetings[MeetingId(index)].other}, found);
                break;
            case joined:
                for (const std::vector<LegId>& legs : network_.encounters[EncounterId(index)].legs)
                    add_legs(legs, found);
                break;
            case kept:
                add_event(decision.first, found);
                add_event(decision.second, found);
                break;
            default:
                add(of_model_column_, index, found);
        }
        return {found.begin(), found.end()};
    }

private:
    using Index = std::map<int, std::vector<int>>;

    static void add(const Index& index, int key, std::set<int>& found) {
        if (const auto entry = index.find(key); entry != index.end())
            found.insert(entry->second.begin(), entry->second.end());
    }

    void add_legs(const std::vector<LegId>& legs, std::set<int>& found) const {
        for (const LegId leg : legs) add(of_leg_, leg.index, found);
    }

    void add_hop(const Leg& leg, std::set<int>& found) const {
        for (const LegId other : network_.stops[leg.from].out)
            if (leg.same_hop(network_.legs[other])) add(of_leg_, other.index, found);
    }

    void add_event(Event event, std::set<int>& found) const {
        if (event == time_zero) return;
        const ConvoyStop& stop = network_.stops[network_.stop_of[event]];
        add_legs(event == stop.arrival ? stop.in : stop.out, found);
        add(of_event_, event, found);
    }

    const LegNetwork& network_;
    Index of_model_column_, of_leg_, of_event_;
};

}  // namespace

LpGraph graph_of(const LegModel& model, const LabelledLp& lp, std::span<const Candidate> candidates) {
    LpGraph graph = muster::graph_of(lp.simplex, model.transport().cost_unit);
    const ColumnFinder finder(model, lp);
    for (const Candidate& candidate : candidates)
        graph.candidate_columns.push_back(finder.columns_of(candidate.sides[1]));
    return graph;
}

}  // namespace muster::legs
