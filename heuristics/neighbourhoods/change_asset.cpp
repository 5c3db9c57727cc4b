#include <vector>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// Takes all riders off a shared service, and offers them another asset or path at a share of its price: between the
/// same stops or, in a larger move, from or to another stop.
bool change_asset(Editor& editor, int size) {
    const Board& board = editor.board();
    const Catalog& catalog = editor.catalog();
    const ServiceId service = editor.any_shared_service();
    if (service == ServiceId()) return false;
    const std::vector<ComponentId> riders = board[service].riders;
    const LegOption& old = catalog.legs[board.trip(riders.front())[board.position(riders.front(), service)].leg];
    const std::vector<LegId>& legs = catalog.network().convoys[riders.front()].legs;
    const LegOption* chosen = nullptr;
    int choices = 0;
    for (const LegId id : legs) {
        const LegOption& leg = catalog.legs[id];
        const int stops_kept = (leg.from == old.from ? 1 : 0) + (leg.to == old.to ? 1 : 0);
        if (stops_kept == (size > 2 ? 1 : 2) && !leg.loadings.empty() && leg.course->shared &&
            editor.random().between(0, choices++) == 0)
            chosen = &leg;
    }
    board.add_steps(4 * std::ssize(legs));
    if (chosen == nullptr) return false;
    const int fleet = chosen->any_fleet(editor.random());
    if (chosen == &old && board[service].haul(fleet) != nullptr) return false;
    for (const ComponentId rider : riders) editor.take_out(rider, service, size / 2, size / 2);
    editor.favour(chosen->course->stages.front().segment, fleet);
    return editor.put_back();
}

}  // namespace muster::lns
