#pragma once

#include <span>
#include <string_view>

#include "muster/heuristics/board/editor.hpp"

namespace muster::lns {

/// One way to change a board.
struct Neighbourhood {
    std::string_view name, help;
    /// Makes a random move of about this size, which is 1 or more. False if it found none; the board is then undone.
    bool (*move)(Editor& editor, int size);
};

/// All that the search uses.
std::span<const Neighbourhood> neighbourhoods();

bool move_related_convoys(Editor& editor, int size);
bool empty_service(Editor& editor, int size);
bool fill_service(Editor& editor, int size);
bool open_service(Editor& editor, int size);
bool change_asset(Editor& editor, int size);
bool shift_service(Editor& editor, int size);
bool free_vehicle(Editor& editor, int size);

}  // namespace muster::lns
