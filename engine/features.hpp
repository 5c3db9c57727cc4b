#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

/// What a split is about. Each index is into the Problem's table of that kind, and -1 where it does not apply.
struct Meaning {
    int convoy = -1;
    int other_convoy = -1;  ///< Of an order or a meeting.
    int place = -1;         ///< The node at which the convoy stops, or from which it sets out.
    int next_place = -1;    ///< The end of a leg or an arc.
    int arc = -1;           ///< The first, for a leg.
    int asset = -1;
    int period = -1;    ///< The first of the later side; or that of a single Y.
    int variable = -1;  ///< The column of a plain MIP.
    /// What the relaxed solution has: the part of the convoy on the upper side, or the value of the integer.
    double value = 0;
    /// In money: the least above 0 among the convoy's unused ways out of the place; else that of the integer's column.
    double reduced_cost = 0;
    int earliest = 0, latest = 0;  ///< The window of the convoy at the place, or the bounds of a plain MIP's integer.
    std::string text{};            ///< The upper side, as the trace words it.

    // Of the legs that the split names, or that begin or end at its stop or its events. 0 outside the LPs on legs.
    // The first four are means over the legs that the solution uses.
    double from_origin = 0, to_destination = 0;  ///< 1 for a convoy's first leg, and for its last.
    double pooled = 0;                           ///< 1 for a leg on which convoys may share vehicles.
    double duration = 0;                         ///< In periods.
    int open_legs = 0, used_legs = 0;
    double vehicles = 0;
    double stake = 0;           ///< The worth of those vehicles, as a part of that on all legs.
    double handover_stake = 0;  ///< The same of vehicles that pass from one leg to the next at its events.
};

/// The columns of NodeView::features(). New ones will come last.
inline constexpr std::array<std::string_view, 34> feature_names{"is_integer",
                                                                "is_single_y",
                                                                "is_leg",
                                                                "is_visit",
                                                                "is_time_window",
                                                                "is_order",
                                                                "is_sharing",
                                                                "violation",
                                                                "weight",
                                                                "distance_down",
                                                                "distance_up",
                                                                "prefers_up",
                                                                "value",
                                                                "reduced_cost",
                                                                "window",
                                                                "position",
                                                                "estimate_down",
                                                                "estimate_up",
                                                                "pseudocost_score",
                                                                "observations",
                                                                "depth",
                                                                "gap",
                                                                "room",
                                                                "candidates",
                                                                "default_tier",
                                                                "from_origin",
                                                                "to_destination",
                                                                "pooled",
                                                                "duration",
                                                                "open_legs",
                                                                "used_legs",
                                                                "vehicles",
                                                                "stake",
                                                                "handover_stake"};

using Features = std::vector<double>;

}  // namespace muster
