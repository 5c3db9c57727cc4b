#include "muster/heuristics/default_search.hpp"

#include "muster/heuristics/local_search.hpp"
#include "muster/lp/legs/knob.hpp"
#include "muster/lp/legs/leg_search.hpp"

namespace muster {

SearchParts make_default_search(const std::shared_ptr<const Transport>& transport, const Techniques& techniques,
                                const Stop& stop) {
    const auto model = std::make_shared<const legs::LegModel>(transport, techniques, stop);
    if (stop.requested()) return {};
    SearchParts parts{legs::make_relaxation(model, model->root, true), {}};
    if (techniques.local_search)
        parts.companions.emplace_back(
            make_local_search(model),
            CompanionBudget{knob("LSSHARE", 0.1), static_cast<std::int64_t>(knob("LSDELAY", 50000)), 1});
    return parts;
}

}  // namespace muster
