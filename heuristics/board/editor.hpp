#pragma once

#include <span>
#include <vector>

#include "muster/heuristics/board/dispatcher.hpp"
#include "muster/heuristics/board/trip_finder.hpp"

namespace muster::lns {

/// What a neighbourhood works with: it takes convoys out of a board and puts them back, or shifts services. Loads,
/// vehicles and times follow by themselves. After a step that returns false, the board must be undone.
class Editor {
public:
    Editor(Board& board, Random& random, const MoveTuning& tuning);

    [[nodiscard]] const Board& board() const { return board_; }
    [[nodiscard]] const Catalog& catalog() const { return catalog_; }
    Random& random() { return random_; }

    /// Starts a move, which is given up as soon as the weights put the board above `limit`.
    void begin(const Weights& weights, double limit);

    /// A service at random; one that breaks a rule is likelier.
    ServiceId any_service();
    /// One that runs a shared fleet. None if that is rare.
    ServiceId any_shared_service();
    /// The starts to which a service can be moved, as far as that is quickly seen.
    Window window_of(ServiceId service) { return {shifter_.earliest(service), shifter_.latest(service)}; }
    /// Takes out a convoy's whole trip. Like the next, it does nothing if some of the convoy is out already.
    void take_out(ComponentId convoy);
    /// Takes out the leg on which it rides a service, and so many legs before and after.
    void take_out(ComponentId convoy, ServiceId service, int before, int after);
    /// The same, for a random stretch of its trip.
    void take_out_around(ComponentId convoy, ServiceId service);
    /// Takes out up to so many convoys that could use a segment from one of these starts, and do not ride `except`.
    void take_out_users(SegmentId segment, Window starts, int convoys, ServiceId except = {});
    [[nodiscard]] int convoys_out() const { return static_cast<int>(out_.size()); }
    /// Until the move ends, a fleet seems to cost about a share of its price on this segment, for each convoy out.
    void favour(SegmentId segment, int fleet);
    /// Puts back all that is out, one convoy after the other, each by its cheapest way.
    bool put_back();
    /// Moves a service by up to so many periods, and pushes others out of its way.
    bool shift(ServiceId service, Period periods);

    /// Gives a convoy that has no rides its cheapest trip, as soon as it can go. Each fleet counts at so many times its
    /// cost, and at a rent (see Outlook).
    bool insert(ComponentId convoy, const std::vector<double>& dearness, double rent, bool pushes);
    /// Appends a job to a convoy's trip as it is, with all its vehicles missing.
    bool append(const Job& job);
    /// Gives a haul one vehicle more than its load needs.
    void enlarge(ServiceId service, int fleet);
    /// Looks for the vehicles that are missing anywhere.
    void supply_all();
    /// See Dispatcher::redispatch().
    std::vector<Demand> redispatch(int fleet) { return dispatcher_.redispatch(fleet); }

private:
    void draw_outlook(bool last);
    void remove_rides(ComponentId convoy, int first, int end);
    bool complete(ComponentId convoy);
    bool add_ride(const Job& job, int stage, int position, bool supplied);
    ServiceId service_for(const Job& job, int stage, bool pushes);
    void reload(ServiceId service, int fleet, bool supplied);
    void keep_lags(ComponentId convoy);
    void supply(ServiceId service);
    void find_missing_vehicles();

    Board& board_;
    const Catalog& catalog_;
    Random& random_;
    const MoveTuning& tuning_;
    Shifter shifter_;
    Dispatcher dispatcher_;
    TripFinder finder_;
    Outlook outlook_;
    double limit_ = infinity;
    int reach_ = 0;  ///< See Shifter::refresh().
    std::vector<ComponentId> out_;
};

}  // namespace muster::lns
