#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "muster/plan/plan.hpp"

namespace muster::bench {

/// What a peer's log says. Nothing in it has been checked.
struct PeerLog {
    std::optional<Plan::Status> status;  ///< Absent if the log has no verdict.
    std::optional<double> objective, bound, seconds;
    std::int64_t nodes = 0, lp_iterations = 0;
};

PeerLog read_cbc_log(const std::string& log);
PeerLog read_highs_log(const std::string& log);
PeerLog read_scip_log(const std::string& log);
/// For any solver: one of those logs, or else the status at the top of a solution file of Cbc, HiGHS or SCIP.
PeerLog read_solver_output(const std::string& log, const std::string& solution);

/// The rest of the last line that holds `key`.
std::string_view text_after(std::string_view log, std::string_view key);

}  // namespace muster::bench
