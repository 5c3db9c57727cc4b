#pragma once

#include <compare>
#include <map>
#include <memory>
#include <optional>

#include "muster/plan/check/replay.hpp"
#include "muster/solver/question.hpp"

namespace muster {

/// Where a past leaves the vehicles and the convoys. The past must have passed check_past().
struct Situation {
    /// Vehicles of one asset that are at a node from one period on, which is `now` or later.
    struct Place {
        AssetId asset;
        NodeId node;
        Period time = 0;

        auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
    };

    enum class Stage {
        at_stop,  ///< At its origin or a transfer node, or on its last arc there.
        aboard,   ///< The same at any other node, so it keeps its vehicles.
        arrived,  ///< The same at its destination.
    };

    struct Convoy {
        Stage stage = Stage::at_stop;
        NodeId node;
        Period time = 0;  ///< Of its arrival there, but not before `now` unless it has `arrived`.
    };

    Situation(std::shared_ptr<const Transport> source, Past happened);

    [[nodiscard]] const Problem& problem() const { return transport->problem; }
    /// The last move of a convoy that has left.
    [[nodiscard]] const replay::Move& last_move(ComponentId id) const { return replayed.moves[id].back(); }

    std::shared_ptr<const Transport> transport;
    Past past;
    replay::Replay replayed;
    std::map<Place, double> vehicles;                       ///< Those that have been drawn, loaded or not.
    std::map<std::pair<AssetId, NodeId>, double> standing;  ///< The part of them that came before `now`.
    Table<AssetId, double> undrawn;
    Table<ComponentId, Convoy> convoys;
};

/// A count of vehicles without the rounding of the sums that gave it. It errs on the high side.
double without_rounding(double vehicles);

}  // namespace muster
