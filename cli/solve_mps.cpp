#include "muster/cli/solve.hpp"
#include "muster/support/error.hpp"

namespace muster {

Plan solve_mps(const std::filesystem::path& file, const SolveOptions& /*options*/) {
    throw InputError(file.string() + ": this build cannot read MPS files");
}

}  // namespace muster
