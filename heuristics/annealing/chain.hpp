#pragma once

#include <cmath>
#include <cstdint>
#include <memory>

#include "muster/heuristics/annealing/job.hpp"
#include "muster/heuristics/annealing/price_grid.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::annealing {

/// How one run of simulated annealing cools. Temperatures are parts of the mean cost of a convoy.
struct Cooling {
    std::int64_t ticks = 0;
    double hot = 0, cold = 0;
    /// At first, the vehicles' loaded time counts this many times as much as the cost. A fleet's size changes only with
    /// its peak, and so does not show which moves lead towards a smaller one.
    double usage = 0;

    [[nodiscard]] double at(std::int64_t spent) const { return hot * std::pow(cold / hot, done(spent) * done(spent)); }
    [[nodiscard]] double usage_at(std::int64_t spent) const {
        constexpr double end = 0.85;
        return usage * std::pow(std::max(0.0, 1 - done(spent) / end), 2);
    }
    [[nodiscard]] double done(std::int64_t spent) const {
        return static_cast<double>(spent) / static_cast<double>(ticks);
    }
};

/// One run of simulated annealing, which goes on in slices.
class Chain {
public:
    virtual ~Chain() = default;

    /// Works until ticks() reaches `until`.
    virtual void advance(std::int64_t until, const StopToken& stop_token) = 0;
    [[nodiscard]] virtual std::int64_t ticks() const = 0;

    Sequence best;                ///< The cheapest timetable so far that breaks no rule it knows of; or none.
    double best_cost = infinity;  ///< An estimate, in LP units.
};

/// Costs each timetable with the Decoder, so a move takes time in proportion to the convoys. With `eager`, every job
/// starts as soon as it can and moves change their order, as in project scheduling. Otherwise moves change their
/// starts, and most of them let the next jobs start sooner, and make them wait or reload rather than enlarge a fleet.
std::unique_ptr<Chain> make_decoding_chain(const Catalog& catalog, Sequence start, bool eager, const Cooling& cooling,
                                           std::uint64_t seed);

/// Takes one convoy out at a time, and puts it back where the idle spells of the vehicles have room for it and its use
/// of them is cheapest. A move takes about the same time however many convoys there are. `prices` come from
/// LagrangianBound.
std::unique_ptr<Chain> make_reinsertion_chain(const Catalog& catalog, const Sequence& start, const Prices& prices,
                                              const Cooling& cooling, std::uint64_t seed);

}  // namespace muster::annealing
