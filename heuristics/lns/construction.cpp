#include "muster/heuristics/lns/construction.hpp"

#include <algorithm>
#include <vector>

namespace muster::lns {
namespace {

/// High enough that no convoy goes without vehicles for the sake of its cost.
constexpr double fine_in_construction = 1000;
/// Pushing services that are tied to each other may fail. The last try pushes none.
constexpr int tries_for_a_trip = 3;

/// If a fleet runs out, the construction starts again with that fleet dearer, so many times.
constexpr int most_constructions = 6;
constexpr double rise_in_dearness = 1.6;
/// A vehicle that runs loaded for the whole horizon counts this part of its fixed cost more.
constexpr double rent_in_construction = 1;

std::optional<Board> construct_once(const Catalog& catalog, const std::vector<double>& dearness,
                                    const MoveTuning& tuning, Random& random, const StopToken& stop_token) {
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
            if (editor.insert(convoy, dearness, rent_in_construction / catalog.problem().horizon,
                              tries < tries_for_a_trip))
                break;
            board.undo(mark);
            if (tries == tries_for_a_trip) return std::nullopt;
        }
        board.commit();
        if (stop_token.requested()) return std::nullopt;
    }
    return board;
}

/// The fleet that the most services lack, or -1.
int scarcest_fleet(const Board& board) {
    const std::vector<Fleet>& fleets = board.catalog().fleets;
    std::vector<int> shortages(fleets.size());
    for (const Service& service : board.services()) {
        for (const Haul& haul : service.hauls) shortages[haul.fleet] += haul.missing > 0 ? 1 : 0;
    }
    const auto most = std::ranges::max_element(shortages);
    return *most > 0 ? static_cast<int>(most - shortages.begin()) : -1;
}

}  // namespace

std::optional<Board> construct(const Catalog& catalog, const MoveTuning& tuning, Random& random,
                               const StopToken& stop_token) {
    std::vector<double> dearness(catalog.fleets.size(), 1);
    std::optional<Board> best;
    std::int64_t steps = 0;
    for (int tries = 0; tries < most_constructions; ++tries) {
        std::optional<Board> board = construct_once(catalog, dearness, tuning, random, stop_token);
        if (!board) break;
        steps += board->steps();
        const int fleet = scarcest_fleet(*board);
        if (!best || board->violation() < best->violation()) best = std::move(board);
        if (fleet < 0) break;
        dearness[fleet] *= rise_in_dearness;
    }
    if (best) best->add_steps(steps - best->steps());
    return best;
}

}  // namespace muster::lns
