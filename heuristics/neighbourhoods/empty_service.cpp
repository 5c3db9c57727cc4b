#include <vector>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// Takes all riders off a shared service, and a few other convoys out, which may make room for them.
bool empty_service(Editor& editor, int size) {
    const Board& board = editor.board();
    const ServiceId service = editor.any_shared_service();
    if (service == ServiceId()) return false;
    const bool whole_trips = editor.random().chance(0.5);
    for (const ComponentId rider : std::vector(board[service].riders)) {
        if (whole_trips) editor.take_out(rider);
        if (!whole_trips) editor.take_out_around(rider, service);
    }
    for (int more = 1; more < size && board.open_services() > 0; ++more) {
        const ServiceId other = editor.any_service();
        editor.take_out_around(board[other].riders.front(), other);
    }
    return editor.put_back();
}

}  // namespace muster::lns
