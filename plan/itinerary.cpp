#include "muster/plan/itinerary.hpp"

#include <map>

#include "muster/plan/words.hpp"

namespace muster::replay {
namespace {

bool rides(const Move& move, AssetId asset) {
    return std::ranges::any_of(move.loads, [&](const Load& load) { return load.asset == asset && load.quantity > 0; });
}

bool same_trip(const Move& move, ArcId arc, Period depart, Period arrive) {
    return move.arc == arc && move.depart == depart && move.arrive == arrive;
}

bool has_company(const Replay& replay, const Move& move, AssetId asset) {
    for (const auto& moves : replay.moves)
        for (const Move& other : moves)
            if (&other != &move && same_trip(other, move.arc, move.depart, move.arrive) && rides(other, asset))
                return true;
    return false;
}

}  // namespace

std::vector<Leg> legs_of(const Replay& replay, ComponentId component) {
    const Problem& problem = replay.problem;
    const std::span<const Move> moves = replay.moves[component];
    std::vector<Leg> legs;
    std::size_t first = 0;
    for (std::size_t last = 0; last < moves.size(); ++last) {
        const Arc& arc = problem.arcs[moves[last].arc];
        if (last + 1 < moves.size() && !is_stop(problem, problem.components[component], arc.to)) continue;
        legs.push_back({problem.arcs[moves[first].arc].from, arc.to, moves[first].depart, moves[last].arrive, arc.mode,
                        moves.subspan(first, last + 1 - first)});
        first = last + 1;
    }
    return legs;
}

std::string describe_way(const Problem& problem, const Leg& leg) {
    std::string way;
    for (const Move& move : leg.moves.subspan(1)) {
        const std::string& id = problem.nodes[problem.arcs[move.arc].from].id;
        if (id == problem.nodes[leg.from].id + ".parking" || id == problem.nodes[leg.to].id + ".parking") continue;
        way += (way.empty() ? "" : ", ") + id;
    }
    return way;
}

std::string describe_vehicles(const Replay& replay, ComponentId component, const Move& move) {
    const auto& assets = replay.problem.assets;
    std::map<AssetId, double> counts;
    for (const Run& run : replay.runs)
        if (run.loaded && same_trip(move, run.arc, run.depart, run.arrive) &&
            (assets[run.asset].shared ? rides(move, run.asset) : run.convoy == component))
            counts[run.asset] += run.count;
    std::string text;
    for (const auto& [asset, count] : counts) {
        if (count <= tolerance) continue;
        text += (text.empty() ? "" : ", ") + readable(count) + " " + assets[asset].id;
        if (assets[asset].shared && has_company(replay, move, asset)) text += " (shared)";
    }
    return text;
}

}  // namespace muster::replay
