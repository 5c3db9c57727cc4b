#include <array>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

std::span<const Neighbourhood> neighbourhoods() {
    static constexpr std::array all{
        Neighbourhood{"related-convoys", "Replans convoys that are near in place and time", move_related_convoys},
        Neighbourhood{"empty-service", "Finds other ways for all that ride a service", empty_service},
        Neighbourhood{"fill-service", "Replans convoys that could join a service", fill_service},
        Neighbourhood{"open-service", "Offers a new service cheaply to convoys that could share it", open_service},
        Neighbourhood{"change-asset", "Gives a service and its convoys another asset or path", change_asset},
        Neighbourhood{"shift-service", "Moves a service in time, with all aboard", shift_service},
        Neighbourhood{"free-vehicle", "Replans the services that one vehicle runs in turn", free_vehicle},
    };
    return all;
}

}  // namespace muster::lns
