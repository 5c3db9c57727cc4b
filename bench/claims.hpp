#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "muster/bench/record.hpp"

namespace muster::bench {

/// One thing that a run or a `.solu` file says about a case.
struct Claim {
    enum class Kind { solution, bound, infeasible };

    std::string case_name;
    Kind kind = Kind::solution;
    double value = 0;
    std::string source;
    bool rounded = false;  ///< From a file or a peer, so less exact than our own figures.
};

/// Reads the lines `=opt=`, `=best=`, `=bestdual=`, `=inf=`, `=feas=` and `=unkn=` of MIPLIB's format. A solution of
/// unknown value has the value NaN. Throws InputError with the line.
std::vector<Claim> read_solu(const std::filesystem::path& path);

/// A sentence for each bound or proof of infeasibility that a solution of the same case refutes.
std::vector<std::string> contradictions(const std::vector<Record>& records, const std::vector<Claim>& known);

/// A `.solu` file with the best solution and bound of each case, run or known. Peers' bounds are not taken on trust.
std::string format_solu(const std::vector<Record>& records, const std::vector<Claim>& known);

}  // namespace muster::bench
