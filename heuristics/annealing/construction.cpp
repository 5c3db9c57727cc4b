#include "muster/heuristics/annealing/construction.hpp"

#include <algorithm>
#include <utility>

#include "muster/heuristics/annealing/decoder.hpp"
#include "muster/heuristics/annealing/moves.hpp"
#include "muster/heuristics/annealing/occupancy.hpp"

namespace muster::annealing {
namespace {

/// The trips that a convoy tries: always, and while none of them fits.
constexpr int usual_tries = 4, most_tries = 24;
constexpr int most_attempts = 4;

std::vector<ComponentId> by_deadline(const Catalog& catalog) {
    Table<ComponentId, Period> deadlines(catalog.convoys(), 0);
    for (const LegOption& leg : catalog.legs) {
        if (leg.first && leg.earliest <= leg.latest)
            deadlines[leg.convoy] = std::max(deadlines[leg.convoy], leg.latest);
    }
    std::vector<ComponentId> order;
    for (const ComponentId convoy : deadlines.ids()) order.push_back(convoy);
    std::ranges::stable_sort(order, {}, [&](ComponentId convoy) { return deadlines[convoy]; });
    return order;
}

/// One pass over the convoys.
class Builder {
public:
    /// `surcharges` are by fleet, for each vehicle on a leg.
    Builder(const Catalog& catalog, const std::vector<double>& surcharges, bool eager, Random& random)
        : catalog_(catalog),
          surcharges_(surcharges),
          eager_(eager),
          decoder_(catalog),
          moves_(catalog, random),
          occupancy_(catalog),
          state_(decoder_.first_state()),
          positions_(decoder_.first_positions()) {}

    /// False if the convoy found no route.
    bool add(ComponentId convoy) {
        const Decoder::Position origin = positions_[convoy];
        Trip best;
        std::pair least(infinity, infinity);
        for (int tries = 0; tries < (least.first > state_.score.violation ? most_tries : usual_tries); ++tries) {
            if (!moves_.start_afresh(convoy, tries < usual_tries - 1, trip_)) continue;
            trial_ = state_;
            for (Job& job : trip_) {
                if (eager_) job.start = 0;
                if (tries < usual_tries || tries % 2 == 0) load_cheaply(job);
                trial_.score.cost += surcharge(job);
            }
            decode(trip_, trial_);
            for (const Job& job : trip_) occupancy_.add(job, -1);
            positions_[convoy] = origin;
            ++tries_;
            if (const std::pair score(trial_.score.violation, trial_.score.cost); score < least) {
                least = score;
                best = trip_;
            }
        }
        decode(best, state_);
        jobs.insert(jobs.end(), best.begin(), best.end());
        return !best.empty();
    }

    [[nodiscard]] double violation() const { return state_.score.violation; }
    [[nodiscard]] std::int64_t ticks() const { return decoder_.ticks() + tries_; }

    [[nodiscard]] bool ran_out(const Fleet& fleet) const {
        return std::ranges::all_of(
            fleet.pools, [&](const Pool& pool) { return state_.left[pool.index] < std::max(1.0, 0.02 * pool.count); });
    }

    Sequence jobs;

private:
    [[nodiscard]] double surcharge(const Job& job) const {
        const LoadingSet& set = *catalog_.legs[job.leg].set;
        double sum = 0;
        for (std::size_t k = 0; k < set.fleets.size(); ++k) sum += job.vehicles(set, k) * surcharges_[set.fleets[k]];
        return sum;
    }

    void load_cheaply(Job& job) const {
        const LegOption& leg = catalog_.legs[job.leg];
        double least = infinity;
        for (std::size_t index = 0; index < leg.set->loadings.size(); ++index) {
            const Job loaded{job.leg, job.start, static_cast<std::uint8_t>(index), static_cast<std::uint8_t>(index)};
            double cost = surcharge(loaded);
            for (std::size_t k = 0; k < leg.costs.size(); ++k)
                cost += loaded.vehicles(*leg.set, k) * (leg.costs[k] + catalog_.fleets[leg.set->fleets[k]].worth);
            if (cost < std::exchange(least, std::min(least, cost))) job = loaded;
        }
    }

    void decode(Trip& trip, Decoder::State& state) {
        for (Job& job : trip) {
            job.start = decoder_.add(job, state, positions_);
            state.score.violation += occupancy_.add(job, 1);
        }
    }

    const Catalog& catalog_;
    const std::vector<double>& surcharges_;
    bool eager_;
    Decoder decoder_;
    Moves moves_;
    Occupancy occupancy_;
    Decoder::State state_, trial_;
    Decoder::Positions positions_;
    Trip trip_;
    std::int64_t tries_ = 0;
};

}  // namespace

Sequence construct(const Catalog& catalog, bool eager, Random& random, const StopToken& stop_token,
                   std::int64_t& ticks) {
    const std::vector<ComponentId> order = by_deadline(catalog);
    std::vector<double> surcharges(catalog.fleets.size());
    Sequence best;
    double least = infinity;
    for (int attempt = 0; attempt < most_attempts && least > 0; ++attempt) {
        Builder builder(catalog, surcharges, eager, random);
        const bool routed = std::ranges::all_of(
            order, [&](ComponentId convoy) { return !stop_token.requested() && builder.add(convoy); });
        ticks += builder.ticks();
        if (routed && builder.violation() < least) {
            least = builder.violation();
            best = std::move(builder.jobs);
        }
        for (std::size_t fleet = 0; fleet < surcharges.size(); ++fleet) {
            if (builder.ran_out(catalog.fleets[fleet]))
                surcharges[fleet] = 2 * surcharges[fleet] + 4 * (catalog.fleets[fleet].worth + 1);
        }
    }
    std::ranges::stable_sort(best, {}, &Job::start);
    return best;
}

}  // namespace muster::annealing
