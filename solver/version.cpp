#include "muster/solver/solve.hpp"

namespace muster {

std::string_view version() { return MUSTER_VERSION; }

}  // namespace muster
