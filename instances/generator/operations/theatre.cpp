#include "muster/instances/generator/operations/theatre.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/instances/keywords.hpp"

namespace muster::generator {
namespace {

constexpr double shortest_arc = 10;

double detour(Mode mode) {
    if (mode == Mode::air) return 1;
    if (mode == Mode::sea) return 1.15;
    return mode == Mode::rail ? 1.25 : 1.2;
}

}  // namespace

void Surveyor::place(const std::string& id, NodeKind kind, int x, int y, int scatter) {
    theatre_.nodes.push_back({.id = id,
                              .kind = kind,
                              .x = x + random_.between(-scatter, scatter),
                              .y = y + random_.between(-scatter, scatter)});
}

void Surveyor::place_town(const std::string& id, const std::string& node, int nearest, int farthest) {
    int east = 0, north = 0;
    const auto in_range = [&](int square) { return square >= nearest * nearest && square <= farthest * farthest; };
    while (!in_range(east * east + north * north)) {
        east = random_.between(-farthest, farthest);
        north = random_.between(-farthest, farthest);
    }
    const NodeRecord& centre = node_named(node);
    place(id, NodeKind::terminal, static_cast<int>(centre.x.value_or(0)) + east,
          static_cast<int>(centre.y.value_or(0)) + north, 0);
    join(Mode::road, {id, node});
}

void Surveyor::join(Mode mode, const std::vector<std::string>& line, const std::vector<std::string>& closed_to) {
    for (std::size_t next = 1; next < line.size(); ++next) {
        const NodeRecord& from = node_named(line[next - 1]);
        const NodeRecord& to = node_named(line[next]);
        const double east = to.x.value_or(0) - from.x.value_or(0);
        const double north = to.y.value_or(0) - from.y.value_or(0);
        const double length = std::round(detour(mode) * std::sqrt(east * east + north * north));
        theatre_.arcs.push_back({.id = from.id + "-" + to.id + "-" + std::string(keyword(mode)),
                                 .from = from.id,
                                 .to = to.id,
                                 .mode = mode,
                                 .length = std::max(shortest_arc, length),
                                 .two_way = true,
                                 .closed_to_assets = closed_to});
    }
}

void Surveyor::perhaps_join(Mode mode, const std::vector<std::string>& line,
                            const std::vector<std::string>& closed_to) {
    if (random_.between(1, 3) > 1) join(mode, line, closed_to);
}

const NodeRecord& Surveyor::node_named(const std::string& id) const {
    return *std::ranges::find(theatre_.nodes, id, &NodeRecord::id);
}

AssetRecord pool_at(AssetRecord vehicle, const std::string& node) {
    vehicle.id = vehicle.group + " " + node;
    vehicle.location = node;
    return vehicle;
}

ItemRecord people(double quantity) { return {.name = "people", .quantity = quantity, .pax = true}; }

ItemRecord cargo(std::string name, double quantity, double weight, double volume) {
    return {.name = std::move(name), .quantity = quantity, .weight = weight, .volume = volume};
}

}  // namespace muster::generator
