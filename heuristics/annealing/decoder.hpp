#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "muster/heuristics/annealing/job.hpp"

namespace muster::annealing {

/// The cost of some jobs, and how far they are from a plan: in periods of lateness and in missing vehicles.
struct Score {
    double cost = 0, violation = 0;
    double usage = 0;  ///< The periods for which vehicles run loaded, by their worth.
};

/// A serial schedule generation scheme. It takes jobs one by one, starts each as soon as its own start, its convoy, the
/// precedences and the vehicles allow, and gives it the idle vehicles that waste least. It draws only if none is near.
class Decoder {
public:
    /// Vehicles that are idle at a place from some period on.
    struct Idle {
        int place;
        Period since;
        double count;
    };
    /// A run of shared vehicles that later jobs may join.
    struct SharedRun {
        int path, fleet;
        Period start;
        double vehicles;
        Usage load;
    };
    /// What the jobs so far have left behind.
    struct State {
        Score score;
        std::vector<std::vector<Idle>> idle;  ///< By fleet.
        std::vector<double> left;             ///< In each pool.
        std::vector<double> drawn;            ///< By fleet.
        std::vector<SharedRun> runs;
    };
    /// Where a convoy is, and since when.
    struct Position {
        StopId stop;
        Period since = 0;
    };
    using Positions = Table<ComponentId, Position>;

    /// The vehicles to draw of each fleet, at most, as long as a job has another way.
    struct Ceiling {
        std::vector<double> vehicles;
        bool reloads = false;  ///< A job may move load to another fleet, as well as wait.
    };

    explicit Decoder(const Catalog& catalog) : catalog_(catalog) {}

    [[nodiscard]] State first_state() const;
    [[nodiscard]] Positions first_positions() const;
    /// Returns the job's true start. If its convoy is not at its stop, the cost becomes infinite.
    Period add(const Job& job, State& state, Positions& positions);
    /// The same, but it first changes the job so that it keeps under the ceiling, if its window allows that.
    Period add(Job& job, const Ceiling& ceiling, State& state, Positions& positions);
    /// The work so far.
    [[nodiscard]] std::int64_t ticks() const { return steps_ / steps_per_tick; }

private:
    static constexpr std::int64_t steps_per_tick = 900, steps_per_job = 30;

    Period soonest_start(const Job& job, const LegOption& leg, const Positions& positions) const;
    bool fit(Job& job, Period start, const Ceiling& ceiling, const State& state);
    double at_hand(const State& state, int fleet, int place, Period start, double ceiling, Period& next);
    bool reload(Job& job, std::size_t scarce) const;
    void run(const Job& job, Period start, State& state, Positions& positions);
    Period wait_for_vehicles(const State& state, int fleet, int place, Period start, double need);
    [[nodiscard]] double need_of(const Job& job, std::size_t k, Period start, const State& state) const;
    void share(const Job& job, std::size_t k, Period start, double added, State& state) const;
    void take_vehicles(State& state, const Job& job, std::size_t k, Period departure, double need);

    const Catalog& catalog_;
    std::int64_t steps_ = 0;
    std::vector<std::pair<Period, double>> supply_;
    std::vector<double> at_hand_;  ///< By fleet of a job's set.
};

/// Whether convoys that start one path together can be given the same vehicles of a fleet. Whole units cannot always be
/// spread over several pools.
inline bool merges_loads(const Catalog& catalog, const Fleet& fleet) {
    return fleet.shared && (!catalog.problem().variant.whole_vehicles || fleet.pools.size() == 1);
}

/// The vehicles for a merged load, which takes `apart` if it is not merged. Packed loads merge only into one vehicle,
/// where their sum is all that matters.
inline double vehicles_together(const Catalog& catalog, const Usage& load, double apart) {
    const Variant& variant = catalog.problem().variant;
    const double need = variant.whole_vehicles ? whole_vehicles_for(std::ranges::max(load)) : std::ranges::max(load);
    return variant.packed_vehicles && need > 1 ? apart : need;
}

}  // namespace muster::annealing
