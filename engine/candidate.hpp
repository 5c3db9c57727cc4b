#pragma once

#include <array>
#include <cstdint>

namespace muster {

/// One restriction on a tree node. Only the relaxation that made it can read it.
struct Decision {
    std::int32_t type = 0, first = 0, second = 0;
    double value = 0;

    bool operator==(const Decision&) const = default;
};

/// What a split is about. In a deployment problem, all but `integer` restrict the component-unity variables Y.
enum class SplitKind : std::uint8_t {
    integer,      ///< A variable of a plain MIP, a number of vehicles or an item quantity: round down, or up.
    single_y,     ///< A convoy starts on this arc, or this leg, in this period, or does not.
    leg,          ///< A convoy takes this leg or arc, or does not.
    visit,        ///< A convoy stops at this transfer node, or does not.
    time_window,  ///< A convoy leaves or arrives by this period, or after it.
    order,        ///< One convoy's arrival is early enough for another's departure, or is not.
    sharing,      ///< Two convoys travel together, or do not.
};

/// A two-way split of a tree node. Every solution in the node lies on at least one side.
struct Candidate {
    SplitKind kind = SplitKind::integer;
    std::uint64_t key = 0;  ///< Names what is split, the same in every tree node. Pseudocosts are kept by key.
    double violation = 0;   ///< How far the relaxed solution is from both sides, from 0 to 0.5.
    double weight = 0;      ///< How much is at stake: the size of the convoy, or the cost of the variable.
    std::array<Decision, 2> sides{};       ///< Down and up.
    std::array<double, 2> distance{1, 1};  ///< How far each side moves the relaxed solution. Above 0.
    int preferred = 1;                     ///< The side that a dive should take.
};

}  // namespace muster
