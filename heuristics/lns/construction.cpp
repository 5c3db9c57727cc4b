#include "muster/heuristics/lns/construction.hpp"

#include <algorithm>
#include <vector>

namespace muster::lns {
namespace {

/// High enough that no convoy goes without vehicles for the sake of its cost.
constexpr double fine_in_construction = 20;
/// Pushing services that are tied to each other may fail. The last try pushes none.
constexpr int tries_for_a_trip = 3;

}  // namespace

std::optional<Board> construct(const Catalog& catalog, double rent, const MoveTuning& tuning, Random& random,
                               const StopToken& stop_token) {
    std::vector<std::pair<Period, ComponentId>> order;
    for (const ComponentId convoy : catalog.network().convoys.ids()) {
        Period last_start = 0;
        for (const LegId leg : catalog.out[catalog.network().convoys[convoy].origin])
            last_start = std::max(last_start, catalog.legs[leg].latest);
        order.emplace_back(last_start, convoy);
    }
    std::ranges::sort(order);
    Board board(catalog);
    Editor editor(board, random, tuning);
    for (const auto& [last_start, convoy] : order) {
        for (int tries = 1;; ++tries) {
            const Board::Mark mark = board.mark();
            editor.begin({.fine = fine_in_construction}, infinity);
            if (editor.insert(convoy, rent / catalog.problem().horizon, tries < tries_for_a_trip)) break;
            board.undo(mark);
            if (tries == tries_for_a_trip) return std::nullopt;
        }
        board.commit();
        if (stop_token.requested()) return std::nullopt;
    }
    return board;
}

}  // namespace muster::lns
