#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "muster/network/timetable.hpp"
#include "muster/network/transport.hpp"

namespace muster {

/// States holds in the terms of an ordinary problem.
///
/// A convoy needs no vehicles at a stop and loads afresh there, so each hop of a held convoy becomes a component of its
/// own, a *part*, which has the hop's times as its window and finds all other arcs closed. Two freedoms are left:
/// - A hop that comes to a node a second time could be cut short. It goes through a private copy of that node.
/// - A step at a slow pace could be made faster. It takes a private copy of the arc, which has that pace alone.
/// A copy would keep others from joining the convoy, so a hop whose vehicles may be shared gets none.
///
/// No plan that keeps the walks is lost. But in a plan of this problem a convoy may leave later instead of waiting on
/// the way, a hop without copies may use those freedoms, and a node and its copy may together be too full.
class HeldProblem {
public:
    /// `held` has no steps for the convoys that are free. With `for_plans`, every detour gets its copies. That may
    /// lose plans in which others join it, but no plan counts on vehicles that the detour would keep busy.
    HeldProblem(const Transport& original, const Timetable& held, bool for_plans);

    [[nodiscard]] const Problem& problem() const { return problem_; }

    /// A schedule of the original in this problem's names. The held convoys must be on the arcs of their walks.
    [[nodiscard]] Schedule split(Schedule schedule) const;
    /// The reverse.
    [[nodiscard]] Schedule joined(Schedule schedule) const;

private:
    /// What one step of a walk has become. A round trip from a stop on vehicles that may be shared has no part.
    struct Image {
        std::string part, arc;
        std::string tag{};   ///< Ends the names of the part's items.
        std::string link{};  ///< The arc of no length by which vehicles get from a copied stop to the stop itself.
    };

    void add_hop(const Transport& original, ComponentId id, std::span<const Step> hop, bool last);
    /// The hop's arcs, with copies in place of the nodes that it has seen before.
    std::vector<ArcId> unrolled(std::span<const Step> hop);
    /// An arc of the hop, or its copy, that cannot be run faster than the step.
    ArcId at_pace(const Transport& original, ComponentId id, const Step& step, ArcId arc);
    std::string add_link(ArcId last, NodeId stop);
    void close_other_arcs(int public_arcs);
    /// An original name from any of this problem's.
    [[nodiscard]] std::string unmarked(const std::string& name) const { return name.substr(0, name.rfind(mark_)); }
    [[nodiscard]] std::string marked(const std::string& name, std::size_t number) const {
        return name + mark_ + std::to_string(number);
    }

    Problem problem_;
    bool for_plans_;
    std::string mark_;                                  ///< Sets off the ending of a new name. No original name has it.
    std::map<std::string, std::vector<Image>> images_;  ///< By the held component's id, for each step.
    std::map<std::vector<ArcId>, std::size_t> paths_;   ///< The parts' paths, numbered.
    std::map<ComponentId, std::vector<ArcId>> path_of_;
    std::map<std::pair<ArcId, Period>, ArcId> slow_copies_;  ///< By the arc and the pace.
};

}  // namespace muster
