#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <utility>

#include "muster/engine/relaxation.hpp"
#include "muster/heuristics/annealing/chain.hpp"
#include "muster/heuristics/strategies.hpp"

namespace muster::annealing {

/// One run of one strategy. It goes on in slices, and touches nothing that another run does.
class HeuristicRun {
public:
    HeuristicRun(std::size_t index, const Strategy& chosen, Sequence start, std::int64_t length, std::uint64_t seed)
        : strategy_index(index), strategy(chosen), start_(std::move(start)), length_(length), random_(seed) {}

    struct Setting {
        const std::deque<Catalog>& catalogs;  ///< By level of caution.
        const Prices& prices;
        double best;  ///< The cost of the best plan, in money.
        bool polishing;
        const StopToken& stop_token;
    };
    /// Works for about `ticks`, or to its end. Returns a plan that is better than the best, if it finds one.
    std::optional<Solution> advance(const Setting& setting, std::int64_t ticks, Work& work);

    [[nodiscard]] bool finished() const { return spent >= length_; }

    std::size_t strategy_index;
    Strategy strategy;
    std::int64_t spent = 0, polishing_ticks = 0;
    double cost = infinity;    ///< Of its best plan, in money.
    Sequence jobs;             ///< Of that plan, unless an LP made it.
    bool lacked_room = false;  ///< The vehicles of a good timetable did not fit the capacities.

private:
    [[nodiscard]] std::int64_t search_ticks() const;
    std::unique_ptr<Chain> make_chain(const Setting& setting);
    std::optional<Solution> realise(const Setting& setting, bool last, Work& work);
    std::optional<Solution> search_neighbourhoods(const Setting& setting, std::int64_t ticks, Work& work);

    Sequence start_;
    std::int64_t length_;
    Random random_;
    std::unique_ptr<Chain> chain_;
    double realised_ = infinity;  ///< The chain's estimate of the timetable that was last made a plan.
};

}  // namespace muster::annealing
