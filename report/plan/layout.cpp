#include "muster/report/plan/layout.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <set>

#include "muster/support/random.hpp"

namespace muster::report {
namespace {

using Position = std::complex<double>;
using Distances = Table<NodeId, double>;

/// Each node keeps its distance to its neighbours and to this many landmarks, so the work is linear in the network.
/// In a smaller network every node is a landmark.
constexpr std::size_t most_landmarks = 150;
constexpr int sweeps = 150;

Table<NodeId, NodeId> places_of(const Problem& problem) {
    std::map<std::string, NodeId> served;
    for (const NodeId id : problem.nodes.ids()) served[problem.nodes[id].id + ".parking"] = id;
    Table<NodeId, NodeId> places;
    for (const NodeId id : problem.nodes.ids()) {
        const auto found = served.find(problem.nodes[id].id);
        const bool lot = found != served.end() && problem.nodes[id].kind == NodeKind::parking &&
                         problem.nodes[found->second].kind != NodeKind::parking;
        places.push_back(lot ? found->second : id);
    }
    return places;
}

/// Stress majorisation: moves each free node in turn to where its wanted distances are best kept.
class Arranger {
public:
    Arranger(const Problem& problem, const Table<NodeId, NodeId>& places)
        : positions(places.size()), neighbours_(places.size()), pinned_(places.size()) {
        for (const NodeId id : problem.nodes.ids()) {
            if (places[id] != id) continue;
            nodes_.push_back(id);
            const Node& node = problem.nodes[id];
            pinned_[id] = node.x && node.y;
            if (pinned_[id]) positions[id] = {*node.x, -*node.y};
        }
        double total = 0;
        for (const Arc& arc : problem.arcs) total += arc.length;
        for (const Arc& arc : problem.arcs) {
            // The root evens the lengths out, so that short arcs leave room for labels.
            const double length = 0.5 + (total > 0 ? std::sqrt(arc.length / total * problem.arcs.count()) : 0);
            join(places[arc.from], places[arc.to], length);
            join(places[arc.to], places[arc.from], length);
        }
    }

    [[nodiscard]] bool complete() const {
        return std::ranges::all_of(nodes_, [&](NodeId id) { return pinned_[id]; });
    }

    /// Returns whether any given coordinates were kept.
    bool arrange() {
        choose_landmarks();
        const bool anchored = scale_pinned();
        start(anchored);
        for (int sweep = 0; sweep < sweeps; ++sweep)
            for (const NodeId id : nodes_)
                if (!pinned_[id]) positions[id] = best_position(id);
        if (!anchored) lay_flat();
        return anchored;
    }

    Table<NodeId, Position> positions;

private:
    void join(NodeId from, NodeId to, double length) {
        if (from == to) return;
        double& shortest = neighbours_[from].try_emplace(to, length).first->second;
        shortest = std::min(shortest, length);
    }

    [[nodiscard]] Distances distances_from(NodeId source) const {
        Distances distances(positions.size(), infinity);
        std::set<std::pair<double, NodeId>> queue{{0, source}};
        double farthest = 0;
        while (!queue.empty()) {
            const auto [distance, node] = queue.extract(queue.begin()).value();
            if (distances[node] < infinity) continue;
            distances[node] = farthest = distance;
            for (const auto& [next, length] : neighbours_[node])
                if (distances[next] == infinity) queue.emplace(distance + length, next);
        }
        // What cannot be reached is set a little beyond the rest.
        for (double& distance : distances) distance = std::min(distance, farthest + 1.5);
        return distances;
    }

    /// Each landmark is the node farthest from those before it.
    void choose_landmarks() {
        Distances nearest = distances_from(nodes_.front());
        while (landmarks_.size() < std::min(most_landmarks, nodes_.size())) {
            const NodeId next = *std::ranges::max_element(nodes_, {}, [&](NodeId id) { return nearest[id]; });
            const Distances& distances = landmarks_.emplace_back(next, distances_from(next)).second;
            for (const NodeId id : nodes_)
                nearest[id] = landmarks_.size() == 1 ? distances[id] : std::min(nearest[id], distances[id]);
        }
    }

    /// Brings the given coordinates to the scale of the wanted distances. One point alone anchors nothing.
    bool scale_pinned() {
        const auto first = std::ranges::find_if(nodes_, [&](NodeId id) { return pinned_[id]; });
        if (first == nodes_.end()) return false;
        const Distances distances = distances_from(*first);
        const Position origin = positions[*first];
        double given = 0;
        double wanted = 0;
        for (const NodeId id : nodes_)
            if (pinned_[id]) given += std::abs(positions[id] - origin), wanted += distances[id];
        for (const NodeId id : nodes_) {
            pinned_[id] = pinned_[id] && given > 0;
            if (pinned_[id]) positions[id] = (positions[id] - origin) / given * wanted;
        }
        return given > 0;
    }

    void start(bool anchored) {
        Random random(1);
        const auto distance = [&](std::size_t landmark, NodeId id) {
            return landmarks_[landmark % landmarks_.size()].second[id];
        };
        for (const NodeId id : nodes_) {
            if (pinned_[id]) continue;
            positions[id] = Position{random.fraction(), random.fraction()} * 0.1;
            if (!anchored)
                positions[id] += Position(distance(0, id) - distance(1, id), distance(2, id) - distance(3, id)) / 2.0;
        }
    }

    [[nodiscard]] Position best_position(NodeId id) const {
        Position sum;
        double weights = 0;
        const auto keep = [&](NodeId other, double distance) {
            const Position away = positions[id] - positions[other];
            const double apart = std::sqrt(std::norm(away));
            if (apart == 0) return;
            const double weight = 1 / (distance * distance);
            sum += weight * (positions[other] + away * (distance / apart));
            weights += weight;
        };
        for (const auto& [other, distances] : landmarks_) keep(other, distances[id]);
        if (landmarks_.size() < nodes_.size())
            for (const auto& [other, length] : neighbours_[id]) keep(other, length);
        return weights > 0 ? sum / weights : positions[id];
    }

    /// Turns the long axis of the drawing horizontal, with the first node on the left.
    void lay_flat() {
        Position centre;
        for (const NodeId id : nodes_) centre += positions[id] / static_cast<double>(nodes_.size());
        Position spread;
        for (const NodeId id : nodes_) spread += (positions[id] - centre) * (positions[id] - centre);
        Position turn = std::polar(1.0, -std::arg(spread) / 2);
        if (((positions[nodes_.front()] - centre) * turn).real() > 0) turn = -turn;
        for (const NodeId id : nodes_) positions[id] *= turn;
    }

    std::vector<NodeId> nodes_;
    Table<NodeId, std::map<NodeId, double>> neighbours_;
    Table<NodeId, bool> pinned_;
    std::vector<std::pair<NodeId, Distances>> landmarks_;
};

}  // namespace

Layout lay_out(const Problem& problem, html::Point frame) {
    Layout layout{places_of(problem), {}, {}};
    if (problem.nodes.empty()) return layout;
    Arranger arranger(problem, layout.place);
    layout.automatic = !arranger.complete();
    const bool true_to_scale = !layout.automatic || arranger.arrange();

    html::Point low{infinity, infinity};
    html::Point high{-infinity, -infinity};
    for (const NodeId place : layout.place) {
        const Position at = arranger.positions[place];
        low = {std::min(low.x, at.real()), std::min(low.y, at.imag())};
        high = {std::max(high.x, at.real()), std::max(high.y, at.imag())};
    }
    const double unit = std::max({(high.x - low.x) / frame.x, (high.y - low.y) / frame.y, 1e-300});
    // A drawing that owes nothing to geography may be widened to use the page.
    const double x_unit = true_to_scale ? unit : std::max((high.x - low.x) / frame.x, unit / 2);
    for (const NodeId place : layout.place) {
        const Position at = arranger.positions[place];
        layout.spot.push_back({(at.real() - low.x) / x_unit, (at.imag() - low.y) / unit});
    }
    layout.size = {(high.x - low.x) / x_unit, (high.y - low.y) / unit};
    return layout;
}

}  // namespace muster::report
