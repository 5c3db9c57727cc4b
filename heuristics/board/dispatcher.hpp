#pragma once

#include <utility>
#include <vector>

#include "muster/heuristics/board/shifter.hpp"
#include "muster/heuristics/tuning.hpp"

namespace muster::lns {

/// Gives services their vehicles. It changes only the links near a service, except in redispatch().
class Dispatcher {
public:
    Dispatcher(Board& board, Shifter& shifter, const MoveTuning& tuning)
        : board_(board), catalog_(board.catalog()), shifter_(shifter), partners_(tuning.partners) {}

    /// Brings a haul as many of its missing vehicles as it can, by cheapest insertion into the links that have time for
    /// it. That may push other services, but not this one.
    void supply(ServiceId service, int fleet);
    /// Takes so many vehicles off a haul's links. They go straight from their previous service to their next.
    void release(ServiceId service, int fleet, double vehicles);
    /// Lets the vehicles of each new link swap their next services with those of another link, where that saves cost.
    void exchange();
    /// Forgets which links are new.
    void settle() { fresh_.clear(); }
    /// Replaces all of a fleet's links by the cheapest for the services' times: a minimum-cost flow.
    /// Returns its dual prices at the departures.
    std::vector<Demand> redispatch(int fleet);

private:
    struct Candidate {
        double cost;
        LinkEnd from, to;
        double count;
    };
    struct Fresh {
        int fleet;
        LinkEnd from, to;
    };

    void send(int fleet, const LinkEnd& from, const LinkEnd& to, double vehicles);
    /// When a link's vehicles would be free, and on call, at today's times.
    [[nodiscard]] std::pair<Period, Period> times_of(int fleet, const LinkEnd& from, const LinkEnd& to) const;
    /// The periods by which vehicles would be too late, at today's times.
    [[nodiscard]] Period delay(int fleet, const LinkEnd& from, const LinkEnd& to) const;
    /// Pushes either end until vehicles are in time.
    bool make_time(int fleet, const LinkEnd& from, const LinkEnd& to, ServiceId pinned);
    void exchange(const Fresh& fresh);

    Board& board_;
    const Catalog& catalog_;
    Shifter& shifter_;
    std::size_t partners_;
    std::vector<Candidate> candidates_, before_, after_;
    std::vector<Fresh> fresh_;
};

}  // namespace muster::lns
