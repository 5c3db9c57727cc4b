#include "muster/cli/methods.hpp"

namespace muster {

std::vector<MethodEntry> methods() {
    return {{"search", "Branch and bound on the leg relaxation, with DPM-RES and DPM-REL beside it"},
            {"rel-res", "The paper's scheme: DPM-REL for a bound, DPM-RES for a plan, then the DPM from both"},
            {"dpm", "Branch and bound on the time-expanded model"}};
}

}  // namespace muster
