#include "muster/instances/generator/geography.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/instances/keywords.hpp"

namespace muster::generator {
namespace {

constexpr int map_height = 480;

struct Point {
    int x, y;
};

/// A part of the map.
struct Region {
    int west, east;
    int south = 0, north = map_height;
};

/// Two nodes, by their positions.
struct Link {
    int squared_length;
    std::size_t from, to;

    auto operator<=>(const Link&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads <=>
};

int squared_distance(Point from, Point to) {
    return (from.x - to.x) * (from.x - to.x) + (from.y - to.y) * (from.y - to.y);
}

/// Whether two points lie strictly on opposite sides of the line through `from` and `to`.
bool separates(Point from, Point to, Point first, Point second) {
    const auto side = [&](Point point) {
        return std::int64_t{to.x - from.x} * (point.y - from.y) - std::int64_t{to.y - from.y} * (point.x - from.x);
    };
    return side(first) * side(second) < 0;
}

/// The `position`-th of `count` equal strips of a region, from south to north.
Region strip(int west, int east, int position, int count) {
    return {west, east, map_height * position / count, map_height * (position + 1) / count};
}

class Cartographer {
public:
    Cartographer(const Recipe& recipe, Random random) : recipe_(recipe), random_(random) {}

    Instance draw() {
        for (int at = 0; at < origin_count; ++at)
            place(origin_id(at), NodeKind::terminal, strip(0, 130, at, origin_count));
        for (int at = 0; at < recipe_.destinations; ++at) {
            place(destination_id(at), NodeKind::terminal, strip(900, 1000, at, recipe_.destinations));
        }
        add_line_haul();
        while (std::ssize(points_) < recipe_.nodes) place_junction();
        add_roads(recipe_.arcs - line_haul_arcs(recipe_.transfer_points));
        return map_;
    }

private:
    /// Takes the loneliest of a few random points, which spreads the nodes without putting them on a grid.
    void place(const std::string& id, NodeKind kind, Region region) {
        constexpr int tries = 6;
        Point best{};
        int most_room = -1;
        for (int attempt = 0; attempt < tries; ++attempt) {
            const Point point{random_.between(region.west, region.east), random_.between(region.south, region.north)};
            int room = std::numeric_limits<int>::max();
            for (const Point other : points_) room = std::min(room, squared_distance(point, other));
            if (room > most_room) {
                most_room = room;
                best = point;
            }
        }
        points_.push_back(best);
        map_.nodes.push_back({.id = id, .kind = kind, .x = best.x, .y = best.y});
    }

    void place_junction() { place(fmt::format("J{}", ++junctions_), NodeKind::junction, {150, 880}); }

    /// The railway calls at every transfer point but, if there are more than two, the last: that one is a port.
    void add_line_haul() {
        const std::size_t hub = points_.size();
        const int stations = std::max(2, recipe_.transfer_points - 1);
        for (int at = 0; at < stations; ++at) {
            const int west = 170 + 580 * at / (stations - 1);
            place(transfer_id(at), NodeKind::transfer, {west, west + 70, 160, 360});
            if (at > 0) add_arc(points_.size() - 2, points_.size() - 1, Mode::rail, true);
        }
        if (stations < recipe_.transfer_points) place(transfer_id(stations), NodeKind::transfer, {760, 850, 0, 80});
        add_arc(hub, points_.size() - 1, Mode::sea, true);
    }

    void add_arc(std::size_t from, std::size_t to, Mode mode, bool two_way) {
        const int winding = mode == Mode::sea ? random_.between(120, 135) : random_.between(105, 125);
        const std::string& tail = map_.nodes[from].id;
        const std::string& head = map_.nodes[to].id;
        map_.arcs.push_back({.id = fmt::format("{}-{}-{}", keyword(mode), tail, head),
                             .from = tail,
                             .to = head,
                             .mode = mode,
                             .length = std::sqrt(squared_distance(points_[from], points_[to])) * winding / 100,
                             .two_way = two_way});
    }

    /// A shortest spanning tree, then roads between neighbours, then those that cross no other, then any; each kind
    /// shortest first.
    void add_roads(int arcs) {
        std::vector<Link> links;
        for (std::size_t to = 0; to < points_.size(); ++to) {
            for (std::size_t from = 0; from < to; ++from)
                links.push_back({squared_distance(points_[from], points_[to]), from, to});
        }
        std::sort(links.begin(), links.end());
        const auto build_where = [&](const auto& wanted) {
            std::vector<Link> left;
            for (const Link& link : links) {
                if (arcs > 0 && wanted(link)) {
                    add_arc(link.from, link.to, Mode::road, arcs > 1);
                    roads_.push_back(link);
                    arcs -= 2;
                } else {
                    left.push_back(link);
                }
            }
            links = left;
        };
        std::vector<std::size_t> part(points_.size());
        std::iota(part.begin(), part.end(), 0);
        build_where([&](const Link& link) {
            const std::size_t first = part[link.from];
            const std::size_t second = part[link.to];
            if (first != second) std::replace(part.begin(), part.end(), first, second);
            return first != second;
        });
        build_where([&](const Link& link) { return joins_neighbours(link); });
        build_where([&](const Link& link) { return !crosses_a_road(link); });
        build_where([](const Link& /*link*/) { return true; });
    }

    /// No node lies in the circle that has the link as its diameter. Such links (the Gabriel graph) never cross.
    [[nodiscard]] bool joins_neighbours(const Link& link) const {
        return std::none_of(points_.begin(), points_.end(), [&](Point point) {
            return squared_distance(point, points_[link.from]) + squared_distance(point, points_[link.to]) <
                   link.squared_length;
        });
    }

    [[nodiscard]] bool crosses_a_road(const Link& link) const {
        return std::any_of(roads_.begin(), roads_.end(), [&](const Link& road) {
            return separates(points_[link.from], points_[link.to], points_[road.from], points_[road.to]) &&
                   separates(points_[road.from], points_[road.to], points_[link.from], points_[link.to]);
        });
    }

    const Recipe& recipe_;
    Random random_;
    Instance map_;
    std::vector<Point> points_;
    std::vector<Link> roads_;
    int junctions_ = 0;
};

}  // namespace

std::string origin_id(int position) { return fmt::format("S{}", position + 1); }
std::string destination_id(int position) { return fmt::format("D{}", position + 1); }
std::string transfer_id(int position) { return fmt::format("T{}", position + 1); }

int line_haul_arcs(int transfer_points) { return 2 * std::max(2, transfer_points - 1); }

Instance draw_map(const Recipe& recipe, Random random) { return Cartographer(recipe, random).draw(); }

Instance scaled(Instance map, double scale) {
    for (NodeRecord& node : map.nodes) {
        node.x = std::round(node.x.value_or(0) * scale);
        node.y = std::round(node.y.value_or(0) * scale);
    }
    for (ArcRecord& arc : map.arcs) arc.length = std::max(1.0, std::round(arc.length * scale));
    return map;
}

}  // namespace muster::generator
