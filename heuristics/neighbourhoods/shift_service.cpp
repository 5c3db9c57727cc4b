
#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// Seldom changes the cost by itself, but lets vehicles make other connections, and eases capacities.
bool shift_service(Editor& editor, int size) {
    constexpr int steps_in_the_horizon = 50;
    const Period most = size * (1 + editor.catalog().problem().horizon / steps_in_the_horizon);
    const Period periods = editor.random().between(1, most);
    return editor.shift(editor.any_service(), editor.random().chance(0.5) ? periods : -periods);
}

}  // namespace muster::lns
