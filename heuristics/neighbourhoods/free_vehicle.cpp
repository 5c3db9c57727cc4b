#include <vector>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// String removal: follows one vehicle from a service on, forwards or back, and takes a convoy off each service that
/// it runs. That leaves it a long gap, or no work at all.
bool free_vehicle(Editor& editor, int size) {
    const Board& board = editor.board();
    Random& random = editor.random();
    std::vector<ServiceId> services{editor.any_service()};
    bool forwards = random.chance(0.5);
    for (int turns = 0; std::ssize(services) <= size && turns < 2;) {
        const std::vector<LinkId>& links = forwards ? board[services.back()].out : board[services.front()].in;
        const Link* link = links.empty() ? nullptr : &board[links[random.next() % links.size()]];
        if (link != nullptr && (forwards ? link->to : link->from).is_service()) {
            services.insert(forwards ? services.end() : services.begin(), (forwards ? link->to : link->from).service);
        } else {
            forwards = !forwards;
            ++turns;
        }
    }
    const bool all_riders = random.chance(0.3);
    for (const ServiceId service : services) {
        const std::vector<ComponentId> riders = board[service].riders;
        for (std::size_t rider = 0; rider < riders.size() && (all_riders || rider == 0); ++rider)
            editor.take_out_around(riders[all_riders ? rider : random.next() % riders.size()], service);
    }
    return editor.put_back();
}

}  // namespace muster::lns
