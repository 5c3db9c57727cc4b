#include <vector>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// Takes all riders off a shared service, and offers them another leg at a share of its price: one between the same
/// stops or, in a larger move, one that keeps either stop.
bool change_asset(Editor& editor, int size) {
    const Board& board = editor.board();
    const Catalog& catalog = editor.catalog();
    const ServiceId service = editor.any_shared_service();
    if (service == ServiceId()) return false;
    const std::vector<ComponentId> riders = board[service].riders;
    const LegId old = board.trip(riders.front())[board.position(riders.front(), service)].leg;
    LegId chosen;
    int choices = 0;
    for (const LegId id : catalog.network().convoys[riders.front()].legs) {
        const LegOption& leg = catalog.legs[id];
        const int stops_kept = (leg.from == catalog.legs[old].from ? 1 : 0) + (leg.to == catalog.legs[old].to ? 1 : 0);
        if (stops_kept == (size > 2 ? 1 : 2) && id != old && !leg.loadings.empty() && leg.course->shared &&
            editor.random().between(0, choices++) == 0)
            chosen = id;
    }
    board.add_steps(4 * std::ssize(catalog.network().convoys[riders.front()].legs));
    if (chosen == LegId()) return false;
    for (const ComponentId rider : riders) editor.take_out(rider, service, size / 2, size / 2);
    editor.favour(catalog.legs[chosen].course->stages.front().segment,
                  editor.random().fraction() / editor.convoys_out());
    return editor.put_back();
}

}  // namespace muster::lns
