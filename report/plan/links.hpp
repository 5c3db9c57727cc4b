#pragma once

#include <utility>
#include <vector>

#include "muster/plan/check/replay.hpp"
#include "muster/report/plan/layout.hpp"

namespace muster::report {

struct Curve {
    html::Point from, control, to;

    [[nodiscard]] html::Point at(double t) const {
        return (1 - t) * (1 - t) * from + 2 * t * (1 - t) * control + t * t * to;
    }
};

/// All arcs of one mode between two places, either way, which a map draws as one line.
struct Link {
    Mode mode = Mode::road;
    Curve curve{};
    std::vector<ArcId> arcs{};
    bool empty_runs = false;
    std::vector<std::pair<ComponentId, const replay::Move*>> moves{};
};

/// Where everything goes on the map of a plan.
struct MapGeometry {
    /// The Replay must outlive it.
    explicit MapGeometry(const replay::Replay& replay);

    /// Whether the arc runs the way that its link's curve does.
    [[nodiscard]] bool is_forward(const Arc& arc) const { return layout.place[arc.from] < layout.place[arc.to]; }

    Layout layout;     ///< With its spots in the picture.
    html::Point size;  ///< Of the picture.
    std::vector<Link> links;
    Table<ArcId, int> link_of;  ///< -1 for an arc between a node and its own parking lot.
};

/// Among so many links, there is no keeping clear of them.
inline constexpr std::size_t crowd_of_links = 500;

}  // namespace muster::report
