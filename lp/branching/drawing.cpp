#include "muster/lp/branching/drawing.hpp"

#include <map>
#include <set>

#include "muster/lp/branching/subject.hpp"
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
        const Subject subject = subject_of(network_, decision);
        std::set<int> found;
        for (const LegId leg : subject.legs) add(of_leg_, leg.index, found);
        for (const Event event : subject.events) add(of_event_, event, found);
        if (decision.type == decided::lower) add(of_model_column_, decision.first, found);
        return {found.begin(), found.end()};
    }

private:
    using Index = std::map<int, std::vector<int>>;

    static void add(const Index& index, int key, std::set<int>& found) {
        if (const auto entry = index.find(key); entry != index.end())
            found.insert(entry->second.begin(), entry->second.end());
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
