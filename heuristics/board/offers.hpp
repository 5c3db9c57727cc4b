#pragma once

#include <optional>
#include <vector>

#include "muster/heuristics/board/outlook.hpp"
#include "muster/heuristics/board/shifter.hpp"
#include "muster/heuristics/tuning.hpp"
#include "muster/network/restriction.hpp"
#include "muster/support/random.hpp"

namespace muster::lns {

/// What a leg would add to a board's cost, from any start in some periods.
struct Offer {
    Period first = 0, last = 0;
    double cost = 0;
    Mix mix{};
    std::optional<Period> running{};  ///< The start of a service that the convoy would join.
};

/// Prices a leg over time. Room on a running service is free. Other vehicles cost their detour from the links that have
/// time for the leg, or their draw. That changes only where a link or a service comes into reach or goes out of it.
class Offers {
public:
    Offers(const Board& board, Shifter& shifter, Random& random, const MoveTuning& tuning)
        : board_(board),
          catalog_(board.catalog()),
          shifter_(shifter),
          random_(random),
          most_links_(tuning.priced_links),
          most_loadings_(tuning.priced_loadings) {}

    /// Starts on a convoy that travels within these periods. The board must then stay as it is.
    void begin(Window periods);
    /// Appends offers, in order of time, that cover these starts.
    void list(const LegOption& leg, Window starts, const Outlook& outlook, std::vector<Offer>& offers);
    /// The overflow that the offer's own loaded vehicles would cause from this start.
    [[nodiscard]] double overflow_of(const LegOption& leg, const Offer& offer, Period start) const;

private:
    /// A link with time to spare, stretched as far as it goes.
    struct Gap {
        int from, to;
        Period since, until;
        double cost, count;
        bool drawn;
    };
    /// The vehicles of a link, and the starts for which they have time.
    struct Supply {
        Period first, last;
        double cost, count;
        bool drawn;
    };
    /// What one fleet of the leg's set can bring.
    struct Source {
        int fleet = 0;
        double most = 0;  ///< That any loading needs.
        double room = 0, fine = 0, running = 0, part = 1;
        std::vector<Supply> supplies;  ///< The cheapest first.
        /// As of one start:
        std::vector<const Supply*> at_hand;
        double idle = 0, all = 0, rate = 0;
        Period changes = 0;

        void advance(Period start);
        [[nodiscard]] double cost(double vehicles) const;
    };
    /// A service on one of the leg's stages.
    struct Lift {
        ServiceId service;
        int stage;
        Period first, last;
    };

    const std::vector<Gap>& gaps_of(int fleet);
    void choose_loadings(const LegOption& leg);
    void list_supplies(const LegOption& leg, Window starts, const Outlook& outlook, std::size_t k);
    void list_lifts(const LegOption& leg, Window starts);
    /// Sets `needs_` to the vehicles that a loading adds from this start. Returns the start of a service that it joins.
    std::optional<Period> find_needs(const LegOption& leg, std::size_t loading, Period start);
    void consider_mixtures(const LegOption& leg, std::size_t loading, Offer& best);

    const Board& board_;
    const Catalog& catalog_;
    Shifter& shifter_;
    Random& random_;
    std::size_t most_links_, most_loadings_;
    Window periods_;
    std::vector<std::vector<Gap>> gaps_;  ///< By fleet,
    std::vector<char> listed_;            ///< once they have been asked for.
    std::size_t fleets_ = 0;
    std::vector<std::uint8_t> loadings_;
    std::vector<Source> sources_;
    std::vector<Lift> lifts_;
    std::vector<double> added_;  ///< The vehicles that a lift needs more, by lift, loading and fleet.
    std::vector<double> needs_;
};

/// An estimate of the vehicles that a fleet has to add to a service for one more load, which needs `alone` by itself.
double vehicles_to_add(const Catalog& catalog, const Service& service, int fleet, Usage load, double alone);

}  // namespace muster::lns
