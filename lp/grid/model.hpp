#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "muster/lp/grid/loadings.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/network/timetable.hpp"

/// The time-indexed relaxation that docs/grid.md describes. Costs are in LP units.
namespace muster::grid {

/// An empty run between two places of a kind, which passes no other.
struct EmptyRun {
    int from = 0, to = 0;
    Period time = 0;
    double cost = 0;
};

struct Pool {
    int place = 0;
    Period ready = 0;
    double count = 0, fixed_cost = 0;
    AssetId asset{};
    std::vector<bool> reaches{};  ///< By place of its kind.
};

/// Assets that differ only in their pools. They have one flow of vehicles.
struct Fleet {
    int kind = 0;
    AssetId asset;
    std::vector<Pool> pools{};
    std::vector<EmptyRun> runs{};
};

/// Fleets that differ only in their running costs. A load may be spread over them in any proportion.
struct Kind {
    AssetId leader;
    std::vector<int> fleets{};
    std::vector<NodeId> places{};
    std::vector<Period> earliest{};  ///< When its first vehicle can be at each place.
    Usage measure{};                 ///< Weights of the dimensions, which add up to 1.
    std::vector<int> binding{};      ///< The dimensions that have a row where convoys share an arc.
    double need = 1;                 ///< The vehicles of a typical convoy.
};

/// A way on which one kind runs loaded, in any period.
struct Hop {
    int kind = 0, from = 0, to = 0;
    Period time = 0;
    /// The one arc on which the convoys share these vehicles, with a load row for each binding dimension. With -1 their
    /// needs add up, in one row.
    int shared_arc = -1;
    std::vector<double> costs;  ///< For each of the kind's fleets.
    int service = 0;

    auto operator<=>(const Hop&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

/// All the hops of one kind between two places.
struct Service {
    std::vector<int> hops{};
    /// Whether a plan runs a whole number of vehicles on them. Those that convoys share half way are split among them.
    bool whole = true;
};

/// A convoy's way from one of its stations to another, which may start from `first` to `last`.
struct Move {
    int from = 0, to = 0;
    Period time = 0, first = 0, last = 0;
    const Loading* loading = nullptr;
    const std::vector<int>* hops = nullptr;  ///< For each slot of the loading.
    legs::LegId leg{};                       ///< None if it is one arc,
    ArcId arc{};                             ///< which is this.
    const Closures* closures = nullptr;      ///< Null if there are none that the bound may count on.

    [[nodiscard]] int starts() const { return last - first + 1; }
    [[nodiscard]] bool open() const { return first <= last; }
    void close() { last = first - 1; }
    [[nodiscard]] bool closed_in(Period start) const { return closures != nullptr && closures->holds(start); }
};

struct TimedMove {
    int move = 0;
    Period start = 0;
};

/// Whether convoys may share vehicles that must be whole. Only the grid has the rows that such a search needs.
bool needs_links(const legs::LegNetwork& network);

/// Appends the Y that stand for a move.
void append_steps(const legs::LegNetwork& network, const Move& move, Period start, std::vector<Step>& steps);

/// A convoy's stations are its stops, and any other nodes at which its moves end. The stops come first, in their order.
struct Journey {
    struct Station {
        Period first = 0, last = 0;
    };

    std::vector<Station> stations;
    int destination = 0;
    std::vector<Move> moves;
    std::vector<NodeId> nodes;  ///< By station.

    [[nodiscard]] bool is_stop(int station) const { return station <= destination; }
};

/// Every plan gives a solution of this model that costs no more. Its size is linear in the convoys, and does not depend
/// on the horizon.
struct Model {
    /// Incomplete, and not to be used, if a stop was requested.
    Model(const legs::LegBase& base, const StopToken& stop_token);
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;

    [[nodiscard]] int load_rows(const Hop& hop) const {
        return hop.shared_arc < 0 ? 1 : static_cast<int>(kinds[hop.kind].binding.size());
    }
    /// The first period in which there can be vehicles for this option.
    [[nodiscard]] Period earliest(const Move& move, const Option& option) const;
    /// How many numbers it takes to price every period.
    [[nodiscard]] double cells() const;

    Period periods = 0;  ///< Up to the last arrival.
    std::vector<Kind> kinds;
    std::vector<Fleet> fleets;
    std::vector<Hop> hops;
    std::vector<Service> services;
    std::vector<Journey> journeys;  ///< By convoy.
    std::int64_t ticks = 0;         ///< The work of building it.

    /// What the moves point to.
    std::deque<Loading> loading_store;
    std::deque<std::vector<int>> hop_store;
};

}  // namespace muster::grid
