#include <fmt/format.h>

#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "muster/instances/clock.hpp"
#include "muster/instances/keywords.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/plan/labels.hpp"
#include "muster/report/plan/layout.hpp"
#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using namespace html;

constexpr Point margin{90, 44};
constexpr double tallest = 560;
constexpr double widest_label = 150;
/// With more convoys than this, their numbers would hide the routes.
constexpr int most_badges = 16;
/// Among so many links, there is no keeping clear of them.
constexpr std::size_t crowd_of_links = 500;

Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
double length_of(Point a) { return std::hypot(a.x, a.y); }
Point direction_of(Point a) { return 1 / std::max(length_of(a), 1e-9) * a; }
Point across(Point a) { return direction_of({-a.y, a.x}); }

struct Curve {
    Point from, control, to;

    [[nodiscard]] Point at(double t) const { return (1 - t) * (1 - t) * from + 2 * t * (1 - t) * control + t * t * to; }
    [[nodiscard]] Curve shifted(double offset) const {
        const Point shift = offset * across(to - from);
        return {from + shift, control + shift, to + shift};
    }
};

/// All arcs of one mode between two places, either way, are drawn as one link.
using LinkKey = std::tuple<NodeId, NodeId, Mode>;

struct Link {
    Curve curve;
    std::string tip;
    bool empty_runs = false;
    std::set<bool> directions;  ///< Of its arcs: true for along the curve.
    std::vector<std::pair<ComponentId, const replay::Move*>> moves;
};

void draw_symbol(Svg& svg, Point at, NodeKind kind, const std::string& tip) {
    if (kind == NodeKind::terminal) {
        svg.rectangle(at - Point{8, 8}, {16, 16}, fill(ink) + stroke("#fff", 2) + R"( rx="3")", tip);
    } else if (kind == NodeKind::transfer) {
        svg.circle(at, 8, fill("#fff") + stroke(ink, 3), tip);
    } else if (kind == NodeKind::junction) {
        svg.circle(at, 4.5, fill(soft_ink) + stroke("#fff", 1.5), tip);
    } else {
        svg.rectangle(at - Point{7, 7}, {14, 14}, fill(palette(0)) + stroke("#fff", 1.5) + R"( rx="3")", tip);
        svg.text(at - Point{0, 0.6}, "P", fill("#fff") + centred + bold + R"( font-size="10")", tip);
    }
}

void draw_arrow(Svg& svg, Point tip_at, Point heading, const std::string& tip) {
    const Point base = tip_at - 11 * heading;
    svg.polygon({tip_at, base + 5 * across(heading), base + 3 * heading, base - 5 * across(heading)},
                fill(soft_ink) + stroke("#fff", 0.8), tip);
}

class Map {
public:
    explicit Map(const replay::Replay& replay)
        : problem_(replay.problem),
          routed_(!replay.runs.empty()),
          layout_(lay_out(problem_, {full_width - 2 * margin.x, tallest})) {
        for (Point& spot : layout_.spot) spot = spot + Point{(full_width - layout_.size.x) / 2, margin.y};
        for (const Arc& arc : problem_.arcs)
            if (Link* link = link_of(arc)) {
                link->tip += fmt::format("{}{}: {}, length {}", link->tip.empty() ? "" : "\n", arc.id,
                                         keyword(arc.mode), readable(arc.length));
                link->directions.insert(layout_.place[arc.from] < layout_.place[arc.to]);
            }
        for (const replay::Run& run : replay.runs)
            if (Link* link = link_of(problem_.arcs[run.arc]))
                link->empty_runs |= !run.loaded && run.count > replay::tolerance;
        for (const ComponentId id : problem_.components.ids())
            for (const replay::Move& move : replay.moves[id])
                if (Link* link = link_of(problem_.arcs[move.arc])) link->moves.emplace_back(id, &move);
        bend_links();
    }

    std::string draw() {
        for (const auto& [key, link] : links_) draw_link(link, std::get<Mode>(key));
        for (const auto& [key, link] : links_) draw_routes(link, false);
        for (const auto& [key, link] : links_) draw_one_way(link);
        for (const auto& [key, link] : links_) draw_routes(link, true);
        draw_nodes();
        const double height = draw_legend(layout_.size.y + 2 * margin.y + 10);
        return svg_.finish({full_width, height}, "Map of the network and the routes");
    }

private:
    /// Null for an arc between a node and its own parking lot.
    Link* link_of(const Arc& arc) {
        const auto [first, second] = std::minmax(layout_.place[arc.from], layout_.place[arc.to]);
        return first == second ? nullptr : &links_[{first, second, arc.mode}];
    }

    [[nodiscard]] bool grazes_a_node(const Curve& curve) const {
        constexpr double clearance = 14;
        constexpr int samples = 60;
        if (links_.size() >= crowd_of_links) return false;
        for (const Point spot : layout_.spot) {
            const auto near = [&](Point at) { return std::abs(at.x - spot.x) + std::abs(at.y - spot.y) < clearance; };
            if (near(curve.from) || near(curve.to)) continue;
            for (int step = 1; step < samples; ++step)
                if (near(curve.at(1.0 * step / samples))) return true;
        }
        return false;
    }

    /// Parts the modes between two places, and bows flights, sea lanes and links that would seem to call at a node.
    void bend_links() {
        std::map<std::pair<NodeId, NodeId>, std::vector<double>> free_bows;
        for (auto& [key, link] : links_) {
            const Point from = layout_.spot[std::get<0>(key)];
            const Point to = layout_.spot[std::get<1>(key)];
            const Point sideways = std::clamp(0.2 * length_of(to - from), 40.0, 80.0) * across(to - from);
            const auto bowed = [&](double bow) { return Curve{from, 0.5 * (from + to) + bow * sideways, to}; };
            const bool on_land = std::get<Mode>(key) != Mode::air && std::get<Mode>(key) != Mode::sea;
            // There are more bows than modes, so one is always left.
            auto& bows = free_bows
                             .try_emplace({std::get<0>(key), std::get<1>(key)},
                                          std::vector{0.0, -1.0, 1.0, -0.5, 0.5, -1.5, 1.5})
                             .first->second;
            auto chosen = std::ranges::find_if(
                bows, [&](double bow) { return (on_land || bow != 0) && !grazes_a_node(bowed(bow)); });
            if (chosen == bows.end()) chosen = bows.begin();
            link.curve = bowed(*chosen);
            bows.erase(chosen);
        }
    }

    void draw_link(const Link& link, Mode mode) {
        const Curve& curve = link.curve;
        const std::string pen = link.empty_runs && link.moves.empty()
                                    ? stroke(colour_of(mode), 2) + dashed
                                    : stroke(colour_of(mode), 1.3) + (routed_ ? R"( opacity="0.3")" : "");
        svg_.curve(curve.from, curve.control, curve.to, pen, link.tip);
    }

    /// An arrowhead just before the node that a one-way link leads to.
    void draw_one_way(const Link& link) {
        if (link.directions.size() != 1) return;
        const Curve curve =
            *link.directions.begin() ? link.curve : Curve{link.curve.to, link.curve.control, link.curve.from};
        const double along = std::max(0.6, 1 - 20 / std::max(1.0, length_of(curve.to - curve.from)));
        draw_arrow(svg_, curve.at(along), direction_of(curve.at(along) - curve.at(along - 0.01)), link.tip);
    }

    /// Draws one strand for each convoy on the link; or, once all strands are down, the marks that go on top.
    void draw_routes(const Link& link, bool marks) {
        const auto count = static_cast<double>(link.moves.size());
        const double spacing = std::min(4.5, 18 / std::max(count, 1.0));
        double position = 0;
        for (const auto& [id, move] : link.moves) {
            const Arc& arc = problem_.arcs[move->arc];
            const Curve strand = link.curve.shifted((position - (count - 1) / 2) * spacing);
            const double span = std::max(1.0, length_of(strand.to - strand.from));
            const double along = 0.5 + (position++ - (count - 1) / 2) * 34 / span;
            svg_.begin_group(link_to(id));
            if (!marks)
                svg_.curve(
                    strand.from, strand.control, strand.to, stroke(colour_of(arc.mode), std::max(1.0, spacing - 1.3)),
                    fmt::format("{}: {}, periods {} to {}", problem_.components[id].id, arc.id,
                                period_text(problem_.clock, move->depart), period_text(problem_.clock, move->arrive)));
            else if (34 * count + 24 < span && problem_.components.count() <= most_badges)
                draw_mark(strand, along, arc, id);
            svg_.end_group();
        }
    }

    /// The convoy's number, with an arrowhead for its direction.
    void draw_mark(const Curve& strand, double along, const Arc& arc, ComponentId id) {
        const double forward = layout_.place[arc.from] < layout_.place[arc.to] ? 1 : -1;
        const Point heading = forward * direction_of(strand.at(along + 0.01) - strand.at(along));
        const Point at = strand.at(along) - 4 * heading;
        const Point base = at + 7 * heading;
        svg_.polygon({at + 18 * heading, base + 7 * across(heading), base - 7 * across(heading)},
                     fill(colour_of(arc.mode)) + stroke("#fff"));
        draw_badge(svg_, at, id, colour_of(arc.mode));
    }

    void draw_nodes() {
        Labels labels({full_width, layout_.size.y + 2 * margin.y - 10});
        for (const auto& [key, link] : links_)
            for (int step = 1; step < 40 && links_.size() < crowd_of_links; ++step)
                labels.avoid(link.curve.at(step / 40.0),
                             length_of(link.curve.to - link.curve.from) / 400 * (link.moves.empty() ? 1 : 6));
        for (const NodeId id : problem_.nodes.ids()) {
            const Node& node = problem_.nodes[id];
            const Point spot = layout_.spot[id] + (layout_.place[id] == id ? Point{} : Point{13, -13});
            draw_symbol(svg_, spot, node.kind, fmt::format("{} ({})", node.id, keyword(node.kind)));
            labels.reserve(spot, node.kind == NodeKind::junction ? Point{4, 4} : Point{8, 8});
        }
        // On a crowded map the lesser nodes, and then all, are named only under the pointer.
        for (const bool major : {true, false})
            for (const NodeId id : problem_.nodes.ids())
                if (layout_.place[id] == id && replay::handles_loads(problem_.nodes[id]) == major &&
                    problem_.nodes.count() <= (major ? 200 : 60))
                    draw_label(id, major, labels);
    }

    void draw_label(NodeId id, bool major, Labels& labels) {
        const std::string& name = problem_.nodes[id].id;
        const std::string label = shorten(name, widest_label);
        const Point half{text_width(label) * (major ? 0.54 : 0.5) + 2, 8};
        const Point spot = layout_.spot[id];
        std::optional<Point> centre = labels.place(spot, half, major ? 12 : 8);
        for (int ring = 1; ring <= 3 && major && !centre; ++ring) {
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
        svg_.line({0, top - 16}, {full_width, top - 16}, stroke(faint_ink));
        Legend legend(svg_, {0, top}, full_width);
        std::set<Mode> modes;
        std::set<NodeKind> kinds;
        for (const Arc& arc : problem_.arcs) modes.insert(arc.mode);
        for (const Node& node : problem_.nodes) kinds.insert(node.kind);
        for (const Mode mode : modes) legend.add_line(keyword(mode), stroke(colour_of(mode), 3.2));
        if (routed_) {
            legend.add_line("empty runs only", stroke(soft_ink, 2) + dashed);
            legend.add_line("unused", stroke(soft_ink, 1.3) + R"( opacity="0.3")");
        }
        if (std::ranges::any_of(links_, [](const auto& entry) { return entry.second.directions.size() == 1; }))
            draw_arrow(svg_, legend.add("one-way") + Point{6, 0}, {1, 0}, "");
        for (const NodeKind kind : kinds) draw_symbol(svg_, legend.add(keyword(kind)), kind, "");
        if (layout_.automatic) legend.add("(automatic layout)");

        if (!routed_ || problem_.components.count() > most_badges) return legend.bottom();
        Legend convoys(svg_, {0, legend.bottom() + 14}, full_width);
        for (const ComponentId id : problem_.components.ids()) {
            svg_.begin_group(link_to(id));
            draw_badge(svg_, convoys.add(shorten(problem_.components[id].id, 2 * widest_label)), id, soft_ink);
            svg_.end_group();
        }
        return convoys.bottom();
    }

    const Problem& problem_;
    bool routed_;
    Layout layout_;
    std::map<LinkKey, Link> links_;
    Svg svg_;
};

}  // namespace

std::string draw_map(const replay::Replay& replay) { return Map(replay).draw(); }

}  // namespace muster::report
