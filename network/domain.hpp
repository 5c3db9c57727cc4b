#pragma once

#include <cstdint>
#include <vector>

#include "muster/engine/candidate.hpp"
#include "muster/network/leg_network.hpp"

namespace muster::legs {

/// The decisions of the leg relaxation. In each pair of opposites, every plan obeys at least one.
namespace decide {
Decision visit(StopId stop, bool yes);
Decision take_leg(LegId leg, bool yes);
/// The convoy takes a leg between the same stops as `leg`, and in its mode.
Decision take_hop(LegId leg, bool yes);
/// Yes: both events happen, and the timing holds. No: if both happen, it does not hold.
Decision keep(const Timing& timing, bool yes);
Decision meet(MeetingId meeting, bool yes);
/// Whether the two convoys have their loads on the same vehicles somewhere on these hops.
Decision meet(EncounterId encounter, bool yes);
/// For whole vehicles: a column of the leg model is at least, or at most, this much.
Decision at_least(int column, double value);
Decision at_most(int column, double value);
/// The same for a column of a leg's vehicles, of which there are some only if the convoy takes the leg.
Decision at_least(int column, double value, LegId leg);
/// Yes: the convoy leaves the stop by a whole pattern with at least `count` of the asset's class. No: it does not.
Decision load_with(StopId stop, AssetId asset, double count, bool yes);
}  // namespace decide

struct ColumnBound {
    int column = 0;
    double lower = 0, upper = infinity;
};

/// On the vehicles of one class in the pattern by which a convoy leaves a stop.
struct PatternBound {
    StopId stop;
    AssetId asset;  ///< The first of the class.
    double lower = 0, upper = infinity;
};

/// What a tree node leaves open: which stops, legs and meetings are possible, and when.
class Domain {
public:
    /// All that the problem's windows and precedences allow, before propagate().
    explicit Domain(const LegNetwork& network);

    void apply(const Decision& decision);
    /// Draws the consequences of the decisions so far. False if no plan is left.
    bool propagate();

    [[nodiscard]] const LegNetwork& network() const { return *network_; }
    [[nodiscard]] const TemporalNetwork& times() const { return times_; }

    [[nodiscard]] bool open(LegId leg) const { return open_[leg] != 0; }
    [[nodiscard]] bool open(MeetingId meeting) const;
    [[nodiscard]] bool open(EncounterId encounter) const;
    [[nodiscard]] bool decided(EncounterId encounter) const { return encounters_[encounter] != 0; }
    [[nodiscard]] bool possible(StopId stop) const { return times_.possible(network_->stops[stop].event()); }
    [[nodiscard]] bool certain(StopId stop) const { return times_.certain(network_->stops[stop].event()); }
    /// Whether the convoy must take this leg, or with `any_path`, one of its hop.
    [[nodiscard]] bool forced(LegId leg, bool any_path) const;
    /// Whether both convoys must take their hops of the encounter.
    [[nodiscard]] bool settled(EncounterId encounter) const;
    /// Whether a convoy can visit the first of its stops and later the second.
    [[nodiscard]] bool may_precede(StopId first, StopId then) const;
    [[nodiscard]] const std::vector<ColumnBound>& column_bounds() const { return column_bounds_; }
    [[nodiscard]] const std::vector<PatternBound>& pattern_bounds() const { return pattern_bounds_; }
    /// For another model, which numbers its columns otherwise from `first` on. It only leaves more open.
    void forget_columns(int first);
    /// The work of one propagation, in ticks.
    [[nodiscard]] std::int64_t ticks() const;

private:
    bool confirm(StopId stop);
    bool exclude(StopId stop);
    bool close(LegId leg);
    void join(EncounterId id);
    void take(LegId chosen, bool any_path, bool yes);
    bool close_unfit_legs(const Convoy& convoy);
    void measure_travel(const Convoy& convoy);
    bool order_stops(const Convoy& convoy);
    bool follow_legs(StopId id, bool arriving);
    [[nodiscard]] Period soonest_end(const Leg& leg) const;
    bool follow_closures(const ConvoyStop& stop, bool arriving);

    const LegNetwork* network_;
    TemporalNetwork times_;
    Table<LegId, char> open_;
    Table<MeetingId, char> apart_;
    Table<EncounterId, signed char> encounters_;  ///< 1 if it happens, -1 if it does not.
    std::vector<ColumnBound> column_bounds_;
    std::vector<PatternBound> pattern_bounds_;
    /// By stop, then by the position of another stop of its convoy: the least time on legs between them.
    std::vector<Period> travel_;

    int most_stops_ = 0;
    std::vector<Timing> scratch_;

    [[nodiscard]] std::size_t travel_cell(StopId from, StopId to) const;
};

}  // namespace muster::legs
