#pragma once

#include <span>
#include <vector>

#include "muster/heuristics/board/offers.hpp"

namespace muster::lns {

/// A convoy's run over one leg: when it starts, and how it is loaded.
struct Job {
    LegId leg;
    Period start = 0;
    Mix mix{};
};

/// Finds a convoy's cheapest way through a board, by A* over its stops and periods.
class TripFinder {
public:
    TripFinder(const Board& board, Shifter& shifter, Random& random, const MoveTuning& tuning)
        : board_(board),
          catalog_(board.catalog()),
          shifter_(shifter),
          random_(random),
          offers_(board, shifter, random, tuning) {}

    /// The part of a trip that is wanted.
    struct Request {
        ComponentId convoy;
        StopId from, to;
        Period ready = 0, due = never;  ///< At `from`, and at `to`.
        Period not_before = 0;          ///< At `to`.
        double most = infinity;         ///< A trip that seems dearer is of no use.
    };
    /// Empty if there is none. It avoids the stops of the rides that the convoy has. It holds until the next call.
    std::span<const Job> find(const Request& request, const Outlook& outlook);

private:
    struct Option {
        LegId leg;
        int from, to;  ///< Positions among the convoy's stops.
        double factor;
        double least;                          ///< An estimate of its cost, on the low side.
        int first_offer = -1, end_offer = -1;  ///< In `known_`, once they have been asked for.
    };
    /// An arrival at a stop; or with no offer yet, the wish to take an option from the arrival `parent`.
    struct Label {
        double cost;
        int parent, option, offer;
        Period time;
    };
    struct Stop {
        double cost_to_go = infinity;
        Period time_to_go = never;
        Period reached = never;  ///< The soonest so far. Later arrivals cost no less.
        int first_option = 0, end_option = 0;
    };

    void list_options(const Request& request, const Outlook& outlook);
    [[nodiscard]] double least_cost(const LegOption& leg, Period earliest, Period latest);
    void add(const Label& label, double cost_to_go);
    void leave(int label, int stop);
    void take(const Label& wish, const Request& request, const Outlook& outlook);
    void write_trip(int label, const Request& request, const Outlook& outlook);

    const Board& board_;
    const Catalog& catalog_;
    Shifter& shifter_;
    Random& random_;
    Offers offers_;
    std::vector<Option> options_;
    std::vector<Offer> known_;
    std::vector<Stop> stops_;
    std::vector<Label> labels_;
    std::vector<std::pair<double, int>> queue_;
    std::vector<Job> trip_;
};

}  // namespace muster::lns
