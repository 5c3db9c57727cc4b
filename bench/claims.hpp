#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "muster/bench/record.hpp"

namespace muster::bench {

/// Relative. Catalogues of optima print six digits or so, and other solvers have tolerances of their own.
inline constexpr double rounded_tolerance = 1e-5;

/// One thing that a run or a `.solu` file says about a case.
struct Claim {
    enum class Kind { solution, bound, infeasible, delay_bound };

    std::string case_name;
    Kind kind = Kind::solution;
    double value = 0;
    std::string source;
    bool rounded = false;  ///< From a file or another solver, so less exact than our own figures.
    /// With a delay objective, a run's solution has this worst delay, and its bound holds for plans that have it. A
    /// file speaks of the plans with the least.
    std::optional<Period> delay{};
    const Record* run = nullptr;
};

/// Reads the lines `=opt=`, `=best=`, `=bestdual=`, `=inf=`, `=feas=` and `=unkn=` of MIPLIB's format. A solution of
/// unknown value has the value NaN. Throws InputError with the line.
std::vector<Claim> read_solu(const std::filesystem::path& path);

/// A sentence for each bound or proof of infeasibility that a solution of the same case refutes.
std::vector<std::string> contradictions(const std::vector<Record>& records, const std::vector<Claim>& known);

/// Fails each run of an entrant whose bound or proof is so refuted.
void disqualify(std::vector<Record>& records, const std::vector<Claim>& known);

/// The best solution of each case that has one of known value: that of the least delay, and then of the best objective.
std::map<std::string, Claim> best_solutions(const std::vector<Record>& records, const std::vector<Claim>& known);

/// A `.solu` file with the best solution and bound of each case, run or known. Others' bounds are not taken on trust.
std::string format_solu(const std::vector<Record>& records, const std::vector<Claim>& known);

}  // namespace muster::bench
