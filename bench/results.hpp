#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "muster/bench/campaign.hpp"
#include "muster/bench/claims.hpp"
#include "muster/bench/record.hpp"

namespace muster::bench {

/// The runs of one configuration on one case, one for each seed.
using Runs = std::vector<const Record*>;

/// A campaign's records, arranged for comparison. They must outlive this object.
class Results {
public:
    /// Of the campaign, only the shifts are used.
    Results(const std::vector<Record>& records, const Campaign& campaign, const std::vector<Claim>& known = {});

    /// Each in order of first appearance, so that the first configuration is the baseline. Entrants count as
    /// configurations.
    std::vector<std::string> cases, configurations, peers;
    /// The entrants that solve the exported model, but for the baseline, and then the peers.
    std::vector<std::string> mip_solvers;
    /// The cases on which all of our configurations ran with the same seeds. Statistics use no others.
    std::vector<std::string> complete_cases;
    double time_shift, node_shift;

    /// By rising seed. Empty if there are none.
    [[nodiscard]] const Runs& runs(const std::string& case_name, const std::string& configuration) const;
    /// The runs on the complete cases, in the same order for each of our configurations.
    [[nodiscard]] Runs comparable_runs(const std::string& configuration) const;
    /// Of those, the ones whose case and seed both it and the other configuration solved, and have counts for.
    [[nodiscard]] Runs runs_solved_by_both(const std::string& configuration, const std::string& other) const;

    [[nodiscard]] double mean_seconds(const Runs& runs) const;
    [[nodiscard]] double mean_nodes(const Runs& runs) const;

    /// The distance of a run's objective from the best known, as primal_dual_gap() measures it. It is 1 without a plan,
    /// and for a plan with more delay than the best.
    [[nodiscard]] double primal_gap(const Record& run) const;
    /// The integral of that gap over the run's charged time (Berthold, Operations Research Letters 41, 2013).
    [[nodiscard]] double primal_integral(const Record& run) const;
    [[nodiscard]] double mean_primal_integral(const Runs& runs) const;

private:
    /// The best known objective, unless the run's plan has more delay than that one.
    [[nodiscard]] std::optional<double> target_of(const Record& run) const;

    std::map<std::string, Claim> best_;
    std::map<std::pair<std::string, std::string>, Runs> runs_;
    Runs none_;
};

/// A figure of each run.
std::vector<double> figures(const Runs& runs, const std::function<double(const Record&)>& figure);

std::size_t count_solved(const Runs& runs);

}  // namespace muster::bench
