#include <fmt/format.h>

#include <cmath>
#include <set>

#include "muster/instances/keywords.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan/labels.hpp"
#include "muster/report/plan/links.hpp"
#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using namespace html;

constexpr double widest_label = 150;
/// With more convoys than this, their numbers would hide the routes.
constexpr int most_badges = 16;

/// For a group that keeps its size when the map zooms, and moves with this point.
std::string pinned_to(Point at) { return fmt::format(R"( data-pin="{:.7g} {:.7g}")", at.x, at.y); }

void draw_symbol(Svg& svg, Point at, NodeKind kind, const std::string& tip) {
    if (kind == NodeKind::terminal) {
        svg.rectangle(at - Point{7, 7}, {14, 14}, fill(ink) + stroke("#fff", 1.5) + R"( rx="3")", tip);
    } else if (kind == NodeKind::transfer) {
        svg.circle(at, 6.5, fill("#fff") + stroke(ink, 2.5), tip);
    } else if (kind == NodeKind::junction) {
        svg.circle(at, 4, fill(soft_ink) + stroke("#fff", 1.5), tip);
    } else {
        svg.rectangle(at - Point{6, 6}, {12, 12}, fill(soft_ink) + stroke("#fff") + R"( rx="3")", tip);
        svg.text(at - Point{0, 0.9}, "P", fill("#fff") + centred + bold + R"( font-size="9")", tip);
    }
}

void draw_arrow(Svg& svg, Point tip_at, Point heading, const std::string& tip) {
    const Point base = tip_at - 11 * heading;
    svg.polygon({tip_at, base + 5 * across(heading), base + 3 * heading, base - 5 * across(heading)},
                fill(soft_ink) + stroke("#fff", 0.8), tip);
}

void draw_no_entry(Svg& svg, Point at, const std::string& tip) {
    svg.circle(at, 7, fill(alarm_colour) + stroke("#fff", 1.5), tip);
    svg.rectangle(at - Point{4.5, 1.3}, {9, 2.6}, fill("#fff"), tip);
}

class Map {
public:
    Map(const replay::Replay& replay, const MapGeometry& geometry)
        : problem_(replay.problem), routed_(!replay.runs.empty()), map_(geometry), layout_(geometry.layout) {}

    std::string draw() {
        svg_.begin_group(R"( class="network")");
        for (const Link& link : map_.links) draw_link(link);
        svg_.begin_group(R"( class="routes")");
        for (const Link& link : map_.links) draw_routes(link, false);
        svg_.end_group();
        for (const Link& link : map_.links) draw_one_way(link);
        svg_.begin_group(R"( class="marks")");
        for (const Link& link : map_.links) draw_routes(link, true);
        svg_.end_group();
        draw_nodes();
        for (const Link& link : map_.links) draw_closure(link);
        svg_.end_group();
        return svg_.finish({map_width, draw_legend(map_.size.y + 16)}, "Map of the network and the routes");
    }

private:
    [[nodiscard]] std::string tip_of(const Link& link) const {
        std::string tip;
        for (const ArcId id : link.arcs) {
            const Arc& arc = problem_.arcs[id];
            tip += fmt::format("{}{}: {}, length {}", tip.empty() ? "" : "\n", arc.id, keyword(arc.mode),
                               readable(arc.length));
        }
        return tip;
    }

    void draw_link(const Link& link) {
        const Curve& curve = link.curve;
        const std::string pen = link.empty_runs && link.moves.empty()
                                    ? stroke(colour_of(link.mode), 2) + dashed + R"( class="routes")"
                                    : stroke(colour_of(link.mode), 1.3) + (routed_ ? R"( opacity="0.3")" : "");
        svg_.curve(curve.from, curve.control, curve.to, pen, tip_of(link));
    }

    /// An arrowhead just before the node that a one-way link leads to.
    void draw_one_way(const Link& link) {
        std::set<bool> directions;
        for (const ArcId id : link.arcs) directions.insert(map_.is_forward(problem_.arcs[id]));
        if (directions.size() != 1) return;
        const Curve curve =
            *directions.begin() ? link.curve : Curve{link.curve.to, link.curve.control, link.curve.from};
        const double along = std::max(0.6, 1 - 20 / std::max(1.0, length_of(curve.to - curve.from)));
        svg_.begin_group(pinned_to(curve.at(along)));
        draw_arrow(svg_, curve.at(along), direction_of(curve.at(along) - curve.at(along - 0.01)), tip_of(link));
        svg_.end_group();
        one_way_ = true;
    }

    void draw_closure(const Link& link) {
        std::string tip;
        for (const ArcId id : link.arcs) {
            const Arc& arc = problem_.arcs[id];
            if (!arc.closed_during.empty())
                tip +=
                    fmt::format("{}{} is closed {}", tip.empty() ? "" : "\n", arc.id, describe_closures(problem_, arc));
        }
        if (tip.empty()) return;
        // Off the middle, where the convoys' numbers are.
        const Point at = link.curve.at(0.35);
        svg_.begin_group(pinned_to(at) + fmt::format(R"( data-closed="{}")", map_.link_of[link.arcs.front()]));
        draw_no_entry(svg_, at, tip);
        svg_.end_group();
        closures_ = true;
    }

    /// Draws one strand for each convoy on the link; or, once all strands are down, the marks that go on top.
    void draw_routes(const Link& link, bool marks) {
        const Curve& curve = link.curve;
        const auto count = static_cast<double>(link.moves.size());
        const double spacing = std::min(4.0, 11 / std::max(count, 1.0));
        const double span = std::max(1.0, length_of(curve.to - curve.from));
        if (marks && (34 * count + 24 >= span || problem_.components.count() > most_badges)) return;
        double position = -(count + 1) / 2;
        for (const auto& [id, move] : link.moves) {
            const Arc& arc = problem_.arcs[move->arc];
            const Point shift = ++position * spacing * across(curve.to - curve.from);
            svg_.begin_group(link_to(id) +
                             fmt::format(R"svg( transform="translate({:.1f} {:.1f})")svg", shift.x, shift.y));
            if (marks) {
                draw_mark(curve, 0.5 + position * 34 / span, arc, id);
            } else {
                svg_.curve(curve.from, curve.control, curve.to,
                           stroke(colour_of(arc.mode), std::max(1.3, spacing - 0.9)),
                           fmt::format("{}: {}, {}", problem_.components[id].id, arc.id,
                                       span_words(problem_.clock, move->depart, move->arrive)));
            }
            svg_.end_group();
        }
    }

    /// The convoy's number, with an arrowhead for its direction.
    void draw_mark(const Curve& curve, double along, const Arc& arc, ComponentId id) {
        const Point heading = (map_.is_forward(arc) ? 1 : -1) * direction_of(curve.at(along + 0.01) - curve.at(along));
        const Point at = curve.at(along) - 4 * heading;
        const Point base = at + 7 * heading;
        svg_.begin_group(pinned_to(curve.at(along)));
        svg_.polygon({at + 18 * heading, base + 7 * across(heading), base - 7 * across(heading)},
                     fill(colour_of(arc.mode)) + stroke("#fff"));
        draw_badge(svg_, at, id, colour_of(arc.mode));
        svg_.end_group();
    }

    void draw_nodes() {
        Labels labels(map_.size);
        for (const Link& link : map_.links)
            for (int step = 1; step < 40 && map_.links.size() < crowd_of_links; ++step)
                labels.avoid(link.curve.at(step / 40.0),
                             length_of(link.curve.to - link.curve.from) / 400 * (link.moves.empty() ? 1 : 6));
        for (const NodeId id : problem_.nodes.ids()) {
            const Node& node = problem_.nodes[id];
            const Point spot = layout_.spot[id] + (layout_.place[id] == id ? Point{} : Point{10, -10});
            svg_.begin_group(pinned_to(layout_.spot[id]));
            draw_symbol(svg_, spot, node.kind, fmt::format("{} ({})", node.id, keyword(node.kind)));
            svg_.end_group();
            labels.reserve(spot, node.kind == NodeKind::junction ? Point{4, 4} : Point{7, 7});
        }
        // On a crowded map the lesser nodes, and then all, are named only under the pointer or when it is zoomed.
        svg_.begin_group(R"( class="names")");
        for (const bool major : {true, false})
            for (const NodeId id : problem_.nodes.ids())
                if (layout_.place[id] == id && replay::handles_loads(problem_.nodes[id]) == major &&
                    problem_.nodes.count() <= (major ? 200 : 60))
                    draw_label(id, major, labels);
        svg_.end_group();
    }

    void draw_label(NodeId id, bool major, Labels& labels) {
        const std::string& name = problem_.nodes[id].id;
        const std::string label = shorten(name, widest_label);
        const Point half{text_width(label) * (major ? 0.54 : 0.5) + 2, 8};
        const Point spot = layout_.spot[id];
        std::optional<Point> centre = labels.place(spot, half, major ? 12 : 8);
        for (int ring = 1; ring <= 2 && major && !centre; ++ring) {
            centre = labels.place(spot, half, 12 + 18 * ring);
            if (!centre) continue;
            const Point edge{std::clamp(spot.x, centre->x - half.x, centre->x + half.x),
                             std::clamp(spot.y, centre->y - half.y, centre->y + half.y)};
            svg_.line(spot + 9 * direction_of(edge - spot), edge, stroke(ink, 0.7));
        }
        if (centre)
            svg_.text(*centre, label,
                      (major ? bold : fill(soft_ink)) + centred + stroke("#fff", 3.5) + R"( paint-order="stroke")",
                      name);
    }

    /// Returns its lower edge.
    double draw_legend(double top) {
        svg_.line({0, top - 16}, {map_width, top - 16}, stroke(faint_ink));
        Legend legend(svg_, {8, top}, map_width);
        std::set<Mode> modes;
        std::set<NodeKind> kinds;
        for (const Arc& arc : problem_.arcs) modes.insert(arc.mode);
        for (const Node& node : problem_.nodes) kinds.insert(node.kind);
        for (const Mode mode : modes) legend.add_line(keyword(mode), stroke(colour_of(mode), 3.2));
        if (routed_) {
            legend.add_line("empty runs only", stroke(soft_ink, 2) + dashed);
            legend.add_line("unused", stroke(soft_ink, 1.3) + R"( opacity="0.3")");
        }
        if (one_way_) draw_arrow(svg_, legend.add("one-way") + Point{6, 0}, {1, 0}, "");
        if (closures_) draw_no_entry(svg_, legend.add("closed at times"), "");
        for (const NodeKind kind : kinds) draw_symbol(svg_, legend.add(keyword(kind)), kind, "");
        if (layout_.automatic) legend.add("(automatic layout)");

        if (!routed_ || problem_.components.count() > most_badges) return legend.bottom() + 6;
        Legend convoys(svg_, {8, legend.bottom() + 14}, map_width);
        for (const ComponentId id : problem_.components.ids()) {
            svg_.begin_group(link_to(id));
            draw_badge(svg_, convoys.add(shorten(problem_.components[id].id, 2 * widest_label)), id, soft_ink);
            svg_.end_group();
        }
        return convoys.bottom() + 6;
    }

    const Problem& problem_;
    bool routed_, one_way_ = false, closures_ = false;
    const MapGeometry& map_;
    const Layout& layout_;
    Svg svg_;
};

}  // namespace

std::string draw_map(const replay::Replay& replay, const MapGeometry& geometry) { return Map(replay, geometry).draw(); }

}  // namespace muster::report
