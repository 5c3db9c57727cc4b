#include <fmt/format.h>

#include <algorithm>

#include "muster/bench/statistics.hpp"
#include "muster/bench/tables.hpp"
#include "muster/support/numbers.hpp"

namespace muster::bench {
namespace {

/// A time or a ratio, of which time limits may have left only a bound.
struct Censored {
    double value = 0;
    bool may_be_higher = false, may_be_lower = false;

    [[nodiscard]] Cell cell() const {
        if (may_be_higher && may_be_lower) return "-";
        return {value, (may_be_higher ? ">= " : may_be_lower ? "<= " : "") + measure(value).text};
    }
};

Censored time_of(const Record& record) { return {record.charged_seconds(), !record.solved()}; }

Censored least(const std::vector<Censored>& all) {
    Censored result = std::ranges::min(all, {}, &Censored::value);
    result.may_be_lower = std::ranges::any_of(all, &Censored::may_be_lower);
    return result;
}

Censored geometric_mean(const std::vector<Censored>& all) {
    std::vector<double> values(all.size());
    std::ranges::transform(all, values.begin(), &Censored::value);
    return {shifted_geometric_mean(values, 0), std::ranges::any_of(all, &Censored::may_be_higher),
            std::ranges::any_of(all, &Censored::may_be_lower)};
}

/// Adds the row for one of our runs, and returns its ratio if every peer answered or ran out of time.
std::optional<Censored> add_row(const Results& results, const Record& ours, Sheet& sheet) {
    std::vector<Cell>& row =
        sheet.rows.emplace_back(std::vector<Cell>{ours.id.case_name(), whole(ours.id.seed), time_of(ours).cell()});
    std::vector<Censored> times;
    for (const std::string& peer : results.mip_solvers) {
        const Runs& runs = results.runs(ours.id.case_name(), peer);
        const auto run = std::ranges::find(runs, ours.id.seed, [](const Record* record) { return record->id.seed; });
        if (run == runs.end() || !(*run)->failure.empty()) {
            row.insert(row.end(), {run == runs.end() ? "-" : "failed", "-"});
            continue;
        }
        times.push_back(time_of(**run));
        row.insert(row.end(), {times.back().cell(), percent((*run)->result.gap)});
    }
    std::optional<Censored> ratio;
    if (times.size() == results.mip_solvers.size()) {
        const Censored faster = least(times);
        ratio = {faster.value / ours.charged_seconds(), faster.may_be_higher, !ours.solved()};
    }
    row.push_back(ratio ? ratio->cell() : "-");
    return ratio;
}

}  // namespace

Exhibit peer_table(const Results& results) {
    Exhibit table{"peers", "Peers", "", {}};
    if (results.mip_solvers.empty() || results.configurations.empty()) return table;
    const std::string& baseline = results.configurations.front();
    Sheet& sheet = table.sheet;
    sheet.header = {"case", "seed", baseline + " (s)"};
    for (const std::string& peer : results.mip_solvers) {
        const auto ran =
            std::ranges::find_if(results.cases, [&](const auto& name) { return !results.runs(name, peer).empty(); });
        const Record& run = *results.runs(*ran, peer).front();
        sheet.header.insert(sheet.header.end(), {(run.peer ? run.stamp.program : peer) + " (s)", "gap"});
    }
    sheet.header.emplace_back("ratio");

    std::vector<Censored> ratios;
    for (const std::string& name : results.cases) {
        for (const Record* ours : results.runs(name, baseline)) {
            const std::optional<Censored> ratio = add_row(results, *ours, sheet);
            if (ratio && ours->solved()) ratios.push_back(*ratio);
        }
    }
    table.note = fmt::format(
        "The ratio is the faster peer's time on the exported model over ours, so it comes from formulation and search "
        "together. A time after >= is that of a run that did not solve.{} On the {} of {} runs that {} solved and no "
        "peer failed",
        unsolved_note(results), ratios.size(), sheet.rows.size(), baseline);
    table.note += ratios.empty() ? ", there is no ratio."
                                 : fmt::format(": minimum ratio {}, geometric mean {}.", least(ratios).cell().text,
                                               geometric_mean(ratios).cell().text);
    return table;
}

}  // namespace muster::bench
