#include <algorithm>
#include <vector>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {
namespace {

/// The periods that a vehicle of one service would lose if it ran the other before, after or in its place.
Period distance_between(const Board& board, const Service& one, const Service& other) {
    const Catalog& catalog = board.catalog();
    const Segment& here = catalog.segments[one.segment];
    const Segment& there = catalog.segments[other.segment];
    Period least = catalog.problem().horizon;
    for (const Haul& haul : one.hauls) {
        const Fleet& fleet = catalog.fleets[haul.fleet];
        least = std::min({least, std::abs(other.start - one.end) + fleet.reach(here.head, there.tail).time,
                          std::abs(one.start - other.end) + fleet.reach(there.head, here.tail).time,
                          std::abs(one.start - other.start) + fleet.reach(here.tail, there.tail).time});
    }
    board.add_steps(25);
    return least;
}

}  // namespace

/// Shaw's related removal: each further convoy is on the nearest of a few random services.
bool move_related_convoys(Editor& editor, int size) {
    const Board& board = editor.board();
    const int choices = editor.random().between(1, 8);
    std::vector<ServiceId> services{editor.any_service()};
    while (std::ssize(services) < size) {
        std::pair nearest(never, ServiceId());
        for (int choice = 0; choice < choices; ++choice) {
            const ServiceId other = editor.any_service();
            if (std::ranges::count(services, other) == 0 || nearest.second == ServiceId())
                nearest = std::min(nearest, {distance_between(board, board[services.front()], board[other]), other});
        }
        services.push_back(nearest.second);
    }
    for (const ServiceId service : services) {
        const std::vector<ComponentId>& riders = board[service].riders;
        if (!riders.empty()) editor.take_out_around(riders[editor.random().next() % riders.size()], service);
    }
    return editor.put_back();
}

}  // namespace muster::lns
