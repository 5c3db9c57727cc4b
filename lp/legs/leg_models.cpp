#include "muster/lp/legs/leg_models.hpp"

#include <utility>

namespace muster::legs {

LegModels::LegModels(std::shared_ptr<const Transport> transport, const Techniques& techniques,
                     const StopToken& stop_token)
    : network_(std::move(transport), stop_token),
      by_asset_(network_, Families(network_, false), techniques, stop_token) {
    if (Families families(network_, techniques.families); families.merges())
        by_family_.emplace(network_, std::move(families), techniques, stop_token);
    if (network_.problem().variant.whole_vehicles && techniques.loading_patterns) {
        Techniques no_patterns = techniques;
        no_patterns.loading_patterns = false;
        by_item_.emplace(network_, by_asset_.families, no_patterns, stop_token);
    }
}

}  // namespace muster::legs
