#pragma once

#include <vector>

#include "muster/lp/plans/parties.hpp"

namespace muster::legs {

/// The splits of an LP solution that whole vehicles call for. With fractional vehicles there are none.
class WholeSplits {
public:
    /// All must outlive this. With `pooling` off, no convoy counts on meeting another half way.
    WholeSplits(const LegModel& model, const Domain& domain, const Flows& flows, std::vector<Candidate>& candidates,
                bool pooling = true);

    /// Of the numbers drawn, where rounding up would cost at least `least_cost` in LP units.
    void add_fleets(double least_cost);
    /// Of the numbers drawn; once those are whole, of mixed patterns and of the vehicles on the legs.
    void add_counts();
    /// For a solution that is feasible in time: the counts; once they are whole, vehicles that are proved not to hold
    /// their units; and last the handovers. With `doubts`, also vehicles for which no loading was found, which may lose
    /// plans.
    void add_all(const LegTimetable& timetable, bool doubts, Work& work);

private:
    void add_patterns();
    void add_vehicles();
    void add_integer(const Entry& entry, LegId leg = {});
    void add_shortage(const Party& party);
    [[nodiscard]] bool settle_company(const Party& party);

    const LegModel& model_;
    const LegNetwork& network_;
    const Domain& domain_;
    const Flows& flows_;
    std::vector<Candidate>& candidates_;
    bool whole_;
    Table<LegId, char> may_pool_;  ///< A leg's share of vehicles that others use too need not be whole.
};

}  // namespace muster::legs
