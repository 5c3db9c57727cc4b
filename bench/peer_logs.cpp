#include "muster/bench/peer_logs.hpp"

#include <charconv>
#include <cmath>

#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

using Status = Plan::Status;

/// Solvers write a missing value as 1e20 or more.
constexpr double largest_value = 1e19;
/// Cbc rounds its bound to three decimals.
constexpr double cbc_bound_rounding = 5e-4;

std::optional<double> number_after(std::string_view log, std::string_view key) {
    std::string_view text = text_after(log, key);
    if (text.starts_with('+')) text.remove_prefix(1);
    double number = 0;
    const bool read = std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
    return read && std::abs(number) < largest_value ? std::optional(number) : std::nullopt;
}

std::int64_t count_after(std::string_view log, std::string_view key) {
    return std::llround(number_after(log, key).value_or(0));
}

}  // namespace

std::string_view text_after(std::string_view log, std::string_view key) {
    const std::size_t at = log.rfind(key);
    if (at == std::string_view::npos) return {};
    log.remove_prefix(at + key.size());
    return trim(log.substr(0, log.find('\n')));
}

PeerLog read_cbc_log(const std::string& log) {
    PeerLog said;
    said.seconds = number_after(log, "\nTime (Wallclock seconds):");  // Unlike the total, without reading the model.
    if (!said.seconds) said.seconds = number_after(log, "(Wallclock seconds):");
    said.nodes = count_after(log, "Enumerated nodes:");
    said.lp_iterations = count_after(log, "Total iterations:");
    said.objective = number_after(log, "\nObjective value:");
    if (const auto bound = number_after(log, "\nLower bound:")) said.bound = *bound - cbc_bound_rounding;

    const std::string_view result = text_after(log, "\nResult - ");
    const auto says = [&](const char* words) { return log.find(words) != std::string::npos; };
    if (result.starts_with("Optimal")) {
        said.status = Status::optimal;
        if (!said.bound) said.bound = said.objective;
    } else if (result.starts_with("Stopped")) {
        said.status = said.objective ? Status::feasible : Status::unknown;
    } else if (result.ends_with("infeasible") || says("Problem is infeasible") || says("says infeasible")) {
        said = {Status::infeasible, {}, {}, said.seconds, said.nodes, said.lp_iterations};
    } else if (const auto value = number_after(log, "\nOptimal objective"); value && result.empty()) {
        said = {Status::optimal, value, value, said.seconds};  // The model had no integer column.
    }
    return said;
}

PeerLog read_highs_log(const std::string& log) {
    PeerLog said;
    const std::size_t start = log.rfind("\nSolving report");
    std::string_view status;
    if (start != std::string::npos) {
        const std::string_view report = std::string_view(log).substr(start);
        status = text_after(report, "\n  Status ");
        said = {{},
                number_after(report, "\n  Primal bound"),
                number_after(report, "\n  Dual bound"),
                number_after(report, "\n  Timing"),
                count_after(report, "\n  Nodes"),
                count_after(report, "\n  LP iterations")};
    } else {  // The model had no integer column.
        status = text_after(log, "\nModel status        :");
        said.seconds = number_after(log, "\nHiGHS run time      :");
        if (status == "Optimal") said.objective = said.bound = number_after(log, "\nObjective value     :");
    }
    if (status == "Optimal") said.status = Status::optimal;
    if (log.find("Parser reached timeout") != std::string::npos) said.status = Status::unknown;
    // The DPM's costs are not negative, so it is never unbounded.
    if (status == "Infeasible" || status == "Primal infeasible or unbounded") said.status = Status::infeasible;
    if (status == "Time limit reached") said.status = said.objective ? Status::feasible : Status::unknown;
    return said;
}

PeerLog read_scip_log(const std::string& log) {
    PeerLog said{{},
                 number_after(log, "\nPrimal Bound       :"),
                 number_after(log, "\nDual Bound         :"),
                 number_after(log, "\nSolving Time (sec) :"),
                 count_after(log, "\nSolving Nodes      :")};
    const std::string_view status = text_after(log, "\nSCIP Status        :");
    if (status.ends_with("[optimal solution found]") || status.ends_with("[gap limit reached]"))
        said.status = Status::optimal;
    if (status.ends_with("[infeasible]") || status.ends_with("[infeasible or unbounded]"))
        said.status = Status::infeasible;
    if (status.ends_with("[time limit reached]")) said.status = said.objective ? Status::feasible : Status::unknown;
    return said;
}

PeerLog read_solver_output(const std::string& log, const std::string& solution) {
    for (const PeerLog& said : {read_highs_log(log), read_cbc_log(log), read_scip_log(log)}) {
        if (said.status) return said;
    }
    std::string_view top = solution;
    for (const std::string_view heading : {"Model status", "solution status:"}) {
        if (top.starts_with(heading)) top = trim(top.substr(heading.size()));
    }
    const std::string status = lower_case(top.substr(0, top.find('\n')));
    PeerLog said;
    if (status.starts_with("optimal") || status.starts_with("gap limit")) said.status = Status::optimal;
    if (status.starts_with("infeasible") || status.starts_with("integer infeasible")) said.status = Status::infeasible;
    return said;
}

}  // namespace muster::bench
