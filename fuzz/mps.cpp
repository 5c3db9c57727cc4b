#include "muster/lp/mip/mps.hpp"

#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace muster::fuzz;
    const auto program = unless_refused([&] { return muster::parse_mps(as_text(data, size), "mps"); });
    if (!program) return 0;
    // Judging a solution reads every bound and element, so the sanitizers see any index that is out of range.
    const std::vector<double> zeros(program->column_names.size());
    muster::find_fault(*program, zeros);
    require(muster::objective_of(*program, zeros) == program->constant, "its costs are finite");
    return 0;
}
