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
/// own, a *part*, which has the hop's times as its window and finds all other arcs closed. A hop that comes to a node a
/// second time could still be cut short. It goes through a private copy of that node instead, unless its vehicles may
/// be shared: then the copy would keep others from joining it, and the detour is left open, but not forced.
///
/// No plan that keeps the holds is lost. But a plan of this problem may skip such a detour, or overfill a copied node.
class HeldProblem {
public:
    /// `held` has no steps for the convoys that are free.
    HeldProblem(const Transport& original, const Timetable& held);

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
    std::string add_link(ArcId last, NodeId stop);
    void close_other_arcs(int public_arcs);
    /// An original name from any of this problem's.
    [[nodiscard]] std::string unmarked(const std::string& name) const { return name.substr(0, name.rfind(mark_)); }
    [[nodiscard]] std::string marked(const std::string& name, std::size_t number) const {
        return name + mark_ + std::to_string(number);
    }

    Problem problem_;
    std::string mark_;                                  ///< Sets off the ending of a new name. No original name has it.
    std::map<std::string, std::vector<Image>> images_;  ///< By the held component's id, for each step.
    std::map<std::vector<ArcId>, std::size_t> paths_;   ///< The parts' paths, numbered.
    std::map<ComponentId, std::vector<ArcId>> path_of_;
};

}  // namespace muster
