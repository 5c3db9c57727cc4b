#include "muster/report/plan/links.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using html::Point;

constexpr Point map_margin{70, 44};
/// The least leaves room to zoom into a flat network.
constexpr double least_map_height = 480, most_map_height = 600;

bool grazes_a_node(const Curve& curve, const Layout& layout) {
    constexpr double clearance = 14;
    constexpr int samples = 60;
    for (const Point spot : layout.spot) {
        const auto near = [&](Point at) { return std::abs(at.x - spot.x) + std::abs(at.y - spot.y) < clearance; };
        if (near(curve.from) || near(curve.to)) continue;
        for (int step = 1; step < samples; ++step)
            if (near(curve.at(1.0 * step / samples))) return true;
    }
    return false;
}

/// Parts the modes between two places, and bows flights, sea lanes and links that would seem to call at a node.
void bend_links(const Problem& problem, MapGeometry& map) {
    std::map<std::pair<NodeId, NodeId>, std::vector<double>> free_bows;
    for (Link& link : map.links) {
        const Arc& arc = problem.arcs[link.arcs.front()];
        const std::pair<NodeId, NodeId> ends = std::minmax(map.layout.place[arc.from], map.layout.place[arc.to]);
        const Point from = map.layout.spot[ends.first], to = map.layout.spot[ends.second];
        const double length = length_of(to - from);
        const Point sideways = std::clamp(0.2 * length, std::min(40.0, 0.4 * length), 80.0) * across(to - from);
        const auto bowed = [&](double bow) { return Curve{from, 0.5 * (from + to) + bow * sideways, to}; };
        const bool on_land = link.mode != Mode::air && link.mode != Mode::sea;
        // There are more bows than modes, so one is always left.
        auto& bows = free_bows.try_emplace(ends, std::vector{0.0, -1.0, 1.0, -0.5, 0.5, -1.5, 1.5}).first->second;
        auto chosen = std::ranges::find_if(bows, [&](double bow) {
            return (on_land || bow != 0) &&
                   (map.links.size() >= crowd_of_links || !grazes_a_node(bowed(bow), map.layout));
        });
        if (chosen == bows.end()) chosen = bows.begin();
        link.curve = bowed(*chosen);
        bows.erase(chosen);
    }
}

}  // namespace

MapGeometry::MapGeometry(const replay::Replay& replay)
    : layout(lay_out(replay.problem, Point{map_width, most_map_height} - 2 * map_margin)),
      size{map_width, std::max(least_map_height, layout.size.y + 2 * map_margin.y)},
      link_of(replay.problem.arcs.size(), -1) {
    const Problem& problem = replay.problem;
    for (Point& spot : layout.spot) spot = spot + 0.5 * (size - layout.size);
    std::map<std::tuple<NodeId, NodeId, Mode>, std::vector<ArcId>> grouped;
    for (const ArcId id : problem.arcs.ids()) {
        const Arc& arc = problem.arcs[id];
        const auto [first, second] = std::minmax(layout.place[arc.from], layout.place[arc.to]);
        if (first != second) grouped[{first, second, arc.mode}].push_back(id);
    }
    for (const auto& [key, arcs] : grouped) {
        for (const ArcId id : arcs) link_of[id] = static_cast<int>(links.size());
        links.push_back({.mode = std::get<Mode>(key), .arcs = arcs});
    }
    for (const replay::Run& run : replay.runs)
        if (link_of[run.arc] >= 0) links[link_of[run.arc]].empty_runs |= !run.loaded && run.count > replay::tolerance;
    for (const ComponentId id : problem.components.ids())
        for (const replay::Move& move : replay.moves[id])
            if (link_of[move.arc] >= 0) links[link_of[move.arc]].moves.emplace_back(id, &move);
    bend_links(problem, *this);
}

}  // namespace muster::report
