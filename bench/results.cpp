#include "muster/bench/results.hpp"

#include <algorithm>

#include "muster/bench/statistics.hpp"

namespace muster::bench {
namespace {

void add_if_new(std::vector<std::string>& names, const std::string& name) {
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

std::int64_t seed_of(const Record* record) { return record->id.seed; }

}  // namespace

Results::Results(const std::vector<Record>& records, const Campaign& campaign, const std::vector<Claim>& known)
    : time_shift(campaign.time_shift), node_shift(campaign.node_shift), best_(best_solutions(records, known)) {
    for (const Record& record : records) {
        add_if_new(cases, record.id.case_name());
        add_if_new(record.peer ? peers : configurations, record.id.configuration);
        if (record.peer || (record.entrant == EntrantKind::model && record.id.configuration != configurations.front()))
            add_if_new(mip_solvers, record.id.configuration);
        runs_[{record.id.case_name(), record.id.configuration}].push_back(&record);
    }
    for (auto& [key, seeds] : runs_) std::ranges::sort(seeds, {}, seed_of);
    for (const std::string& name : cases) {
        const auto like_baseline = [&](const std::string& configuration) {
            const Runs& own = runs(name, configuration);
            return !own.empty() && std::ranges::equal(own, runs(name, configurations.front()), {}, seed_of, seed_of);
        };
        if (!configurations.empty() && std::ranges::all_of(configurations, like_baseline))
            complete_cases.push_back(name);
    }
}

const Runs& Results::runs(const std::string& case_name, const std::string& configuration) const {
    const auto found = runs_.find({case_name, configuration});
    return found == runs_.end() ? none_ : found->second;
}

Runs Results::comparable_runs(const std::string& configuration) const {
    Runs all;
    for (const std::string& name : complete_cases)
        std::ranges::copy(runs(name, configuration), std::back_inserter(all));
    return all;
}

Runs Results::runs_solved_by_both(const std::string& configuration, const std::string& other) const {
    const Runs own = comparable_runs(configuration), theirs = comparable_runs(other);
    Runs solved;
    for (std::size_t run = 0; run < own.size(); ++run) {
        if (own[run]->solved() && theirs[run]->solved() && own[run]->has_counts() && theirs[run]->has_counts())
            solved.push_back(own[run]);
    }
    return solved;
}

double Results::mean_seconds(const Runs& runs) const {
    return shifted_geometric_mean(figures(runs, &Record::charged_seconds), time_shift);
}

double Results::mean_nodes(const Runs& runs) const {
    const auto nodes = [](const Record& record) { return static_cast<double>(record.result.nodes); };
    return shifted_geometric_mean(figures(runs, nodes), node_shift);
}

std::optional<double> Results::target_of(const Record& run) const {
    const auto best = best_.find(run.id.case_name());
    if (best == best_.end() || (run.result.delay && run.result.delay->worst != best->second.delay)) return std::nullopt;
    return best->second.value;
}

double Results::primal_gap(const Record& run) const {
    return primal_dual_gap({0, 0, run.standing().objective, target_of(run)});
}

double Results::primal_integral(const Record& run) const {
    std::vector<Plan::Progress> points = run.standing().trajectory;
    for (Plan::Progress& point : points) point.bound = target_of(run);
    return primal_dual_integral(points, run.charged_seconds());
}

double Results::mean_primal_integral(const Runs& runs) const {
    return mean(figures(runs, [this](const Record& run) { return primal_integral(run); }));
}

std::vector<double> figures(const Runs& runs, const std::function<double(const Record&)>& figure) {
    std::vector<double> values(runs.size());
    std::ranges::transform(runs, values.begin(), [&](const Record* record) { return figure(*record); });
    return values;
}

std::size_t count_solved(const Runs& runs) {
    return static_cast<std::size_t>(std::ranges::count_if(runs, &Record::solved));
}

}  // namespace muster::bench
