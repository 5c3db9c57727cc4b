#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/bench/statistics.hpp"
#include "muster/bench/tables.hpp"

namespace muster::bench {
namespace {

/// The default of `--gap`, by which two optimal plans may differ.
constexpr double best_plan_gap = 1e-4;

/// Wilcoxon's test on the cases' mean primal integrals.
SignedRankTest test_integrals(const Results& results, const std::string& configuration, const std::string& baseline) {
    std::vector<double> differences;
    for (const std::string& name : results.complete_cases) {
        differences.push_back(
            std::log(results.mean_primal_integral(results.runs(name, configuration)) + results.time_shift) -
            std::log(results.mean_primal_integral(results.runs(name, baseline)) + results.time_shift));
    }
    return signed_rank_test(differences);
}

}  // namespace

Exhibit plan_table(const Results& results) {
    Sheet sheet{{"configuration", "with a plan", "best", "mean primal gap", "worst primal gap", "first plan (s)",
                 "primal integral (s)", "integral ratio", "p"}};
    for (const std::string& name : results.configurations) {
        const Runs all = results.comparable_runs(name);
        if (all.empty()) continue;
        Runs planned;
        std::ranges::copy_if(all, std::back_inserter(planned),
                             [](const Record* run) { return run->standing().objective.has_value(); });
        const auto gaps = figures(planned, [&](const Record& run) { return results.primal_gap(run); });
        const std::string& baseline = results.configurations.front();
        const double integral = results.mean_primal_integral(all);
        sheet.rows.push_back(
            {name, fraction(planned.size(), all.size()),
             whole(std::ranges::count_if(gaps, [](double gap) { return gap <= best_plan_gap; })), percent(mean(gaps)),
             gaps.empty() ? "-" : percent(std::ranges::max(gaps)),
             measure(shifted_geometric_mean(figures(planned, &Record::first_plan_seconds), results.time_shift)),
             measure(integral), measure(integral / results.mean_primal_integral(results.comparable_runs(baseline))),
             name == baseline ? "-" : p_value(test_integrals(results, name, baseline).p_value)});
    }
    return {
        "plans", "Plans",
        fmt::format("How good the plans are, and how soon they come, proved or not. The primal gap is the distance "
                    "to the best known plan of the case; within {}%, a plan counts as best. The gaps and the first "
                    "plan are over the runs with a plan. The primal integral is the mean over all runs of that gap, "
                    "1 while there is no plan, integrated up to the proof or the limit. The ratio and Wilcoxon's p "
                    "compare it with the first configuration's.",
                    100 * best_plan_gap),
        sheet};
}

}  // namespace muster::bench
