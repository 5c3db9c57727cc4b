#include "muster/bench/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "muster/bench/statistics.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

/// A run that got less than this share of one core had to wait for it. Shorter runs are mostly start-up.
constexpr double least_cpu_share = 0.8, least_judged_seconds = 0.5;

bool was_starved(const Record& record) {
    // An entrant may be waiting for anything, such as a licence.
    return record.entrant == EntrantKind::none && record.wall_seconds > least_judged_seconds &&
           record.cpu_seconds.value_or(infinity) < least_cpu_share * record.wall_seconds;
}

double highest(const Runs& runs, const std::function<double(const Record&)>& figure) {
    return runs.empty() ? infinity : std::ranges::max(figures(runs, figure));
}

/// The highest that was measured.
Cell memory_cell(const Runs& runs) {
    std::optional<double> peak;
    for (const Record* run : runs) peak = std::max(peak, run->peak_megabytes);
    return whole(peak);
}

double gap_of(const Record& record) {
    const Plan& result = record.standing();
    if (record.solved()) return result.gap.value_or(0);
    return has_least_delay(result) ? result.gap.value_or(infinity) : infinity;
}

double integral_of(const Record& record) {
    return primal_dual_integral(record.standing().trajectory, record.charged_seconds());
}

double pivots_of(const Record& record) { return static_cast<double>(record.result.lp_iterations); }

double probes_of(const Record& record) {
    const auto counter = record.result.counters.find("probing_lps");
    return counter == record.result.counters.end() ? 0 : static_cast<double>(counter->second);
}

std::string status_of(const Runs& runs) {
    std::map<std::string_view, int> counts;
    for (const Record* record : runs) ++counts[record->status()];
    if (counts.size() == 1) return std::string(counts.begin()->first);
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [status, count] : counts) parts.push_back(fmt::format("{} {}", count, status));
    return joined(parts, ", ");
}

/// The worst delay, and its bound where that is lower.
Cell delay_cell(const Plan& result) {
    if (!result.delay || !result.delay->worst) return "-";
    Cell cell = whole(*result.delay->worst);
    if (!has_least_delay(result)) cell.text += fmt::format(" (>= {})", result.delay->bound);
    return cell;
}

/// For a column that only some campaigns need.
void drop_if_idle(Sheet& sheet, const std::string& heading) {
    const auto column = std::ranges::find(sheet.header, heading) - sheet.header.begin();
    const auto idle = [&](const std::vector<Cell>& row) { return (row.begin() + column)->text == "-"; };
    if (std::ranges::all_of(sheet.rows, idle)) sheet.erase_column(column);
}

std::vector<Cell> case_row(const Results& results, const Runs& runs, const Runs& baseline) {
    const Record& first = *runs.front();
    const Record& worst = *std::ranges::max(
        runs, {}, [&](const Record* run) { return std::pair(gap_of(*run), results.primal_gap(*run)); });
    const Plan& result = worst.standing();
    return {first.id.case_name(),
            first.id.configuration,
            status_of(runs),
            delay_cell(result),
            result.schedule.dropped.empty() ? "-" : whole(result.schedule.dropped.size()),
            cost(result.objective),
            cost(result.bound),
            percent(gap_of(worst)),
            std::ranges::all_of(runs, &Record::has_counts) ? whole(results.mean_nodes(runs)) : "-",
            measure(shifted_geometric_mean(figures(runs, &Record::first_plan_seconds), results.time_shift)),
            first.peer ? "-" : measure(results.mean_primal_integral(runs)),
            time_cell(results, runs),
            first.peer ? "-" : measure(results.mean_seconds(runs) / results.mean_seconds(baseline)),
            memory_cell(runs)};
}

std::vector<Cell> summary_row(const Results& results, const std::string& configuration) {
    const std::string& baseline = results.configurations.front();
    const Runs all = results.comparable_runs(configuration);
    const Runs both = results.runs_solved_by_both(configuration, baseline),
               beside = results.runs_solved_by_both(baseline, configuration);
    // Where the baseline solved none of them, there is nothing to compare with, but still something to show.
    const Runs counted = both.empty() ? results.runs_solved_by_both(configuration, configuration) : both;
    const auto mean_count = [&](const Runs& runs, double (*figure)(const Record&)) {
        return shifted_geometric_mean(figures(runs, figure), results.node_shift);
    };
    return {configuration,
            fraction(count_solved(all), all.size()),
            measure(results.mean_seconds(all)),
            measure(results.mean_seconds(all) / results.mean_seconds(results.comparable_runs(baseline))),
            measure(mean(figures(all, &Record::charged_seconds)) * static_cast<double>(all.size())),
            whole(both.size()),
            whole(results.mean_nodes(counted)),
            measure(results.mean_nodes(both) / results.mean_nodes(beside)),
            whole(mean_count(counted, pivots_of)),
            measure(mean_count(both, pivots_of) / mean_count(beside, pivots_of)),
            whole(mean_count(counted, probes_of)),
            measure(mean(figures(all, integral_of))),
            percent(highest(all, gap_of)),
            memory_cell(all)};
}

/// One difference a case, since the seeds of one case are not independent samples.
std::pair<SignedRankTest, SignedRankTest> test_pair(const Results& results, const std::string& first,
                                                    const std::string& second) {
    std::vector<double> times, nodes;
    for (const std::string& name : results.complete_cases) {
        const Runs &one = results.runs(name, first), &other = results.runs(name, second);
        times.push_back(std::log(results.mean_seconds(one) + results.time_shift) -
                        std::log(results.mean_seconds(other) + results.time_shift));
        const auto counted = [](const Record* run) { return run->solved() && run->has_counts(); };
        if (!std::ranges::all_of(one, counted) || !std::ranges::all_of(other, counted)) continue;
        nodes.push_back(std::log(results.mean_nodes(one) + results.node_shift) -
                        std::log(results.mean_nodes(other) + results.node_shift));
    }
    return {signed_rank_test(times), signed_rank_test(nodes)};
}

/// A run's arguments without those that name its model and seed.
std::string shared_arguments(const Record& record) {
    std::vector<std::string> words = record.stamp.arguments;
    for (const char* flag : {"--fleet", "--sharing", "--vehicles", "--seed"}) {
        const auto at = std::ranges::find(words, flag);
        if (words.end() - at >= 2) words.erase(at, at + 2);
    }
    return joined(words, " ");
}

std::string listed(const std::set<std::string>& names) { return joined({names.begin(), names.end()}, "; "); }

std::vector<std::string> contestants(const Results& results) {
    std::vector<std::string> names = results.configurations;
    names.insert(names.end(), results.peers.begin(), results.peers.end());
    return names;
}

}  // namespace

Cell time_cell(const Results& results, const Runs& runs) {
    Cell cell = measure(results.mean_seconds(runs));
    if (runs.empty() || std::ranges::all_of(runs, [](const Record* run) { return !run->failure.empty(); })) return "-";
    if (count_solved(runs) < runs.size()) cell.text.insert(0, ">= ");
    return cell;
}

Cell p_value(double value) { return {value, fmt::format("{:.2g}", value)}; }

std::string unsolved_note(const Results& results) {
    bool at_work_limit = false, at_time_limit = false, of_peers = false;
    for (const std::string& configuration : contestants(results)) {
        for (const std::string& name : results.cases) {
            for (const Record* run : results.runs(name, configuration)) {
                if (run->solved()) continue;
                (run->result.stop == Plan::StopReason::work_limit ? at_work_limit : at_time_limit) = true;
                of_peers = of_peers || run->peer;
            }
        }
    }
    std::string note;
    if (at_work_limit)
        note += " A run that its work limit ended counts at the time that it took, not at its time limit.";
    if (at_time_limit) {
        note += fmt::format(" {} run that did not solve counts at its time limit.", at_work_limit ? "Any other" : "A");
    }
    if (of_peers) note += " A peer that gave up sooner counts at its own time.";
    return note;
}

Exhibit case_table(const Results& results) {
    Sheet sheet{{"case", "configuration", "status", "delay", "left behind", "objective", "bound", "gap", "nodes",
                 "first plan (s)", "primal integral (s)", "time (s)", "time ratio", "memory (MB)"}};
    const std::vector<std::string> names = contestants(results);
    for (const std::string& name : results.cases) {
        for (const std::string& configuration : names) {
            const Runs& runs = results.runs(name, configuration);
            if (!runs.empty()) sheet.rows.push_back(case_row(results, runs, results.runs(name, names.front())));
        }
    }
    for (const char* heading : {"delay", "left behind"}) drop_if_idle(sheet, heading);
    return {
        "cases", "Cases",
        "Over the seeds: the objective, bound and gap of the run with the worst gap; the highest memory; the shifted "
        "geometric means of nodes and times; the mean primal integral. The ratio is to the first configuration." +
            unsolved_note(results),
        sheet};
}

Exhibit summary_table(const Results& results) {
    Exhibit table{"summary",
                  "Summary",
                  "",
                  {{"configuration", "solved", "time (s)", "time ratio", "total (s)", "both solved", "nodes",
                    "node ratio", "pivots", "pivot ratio", "probing LPs", "integral (s)", "worst gap", "memory (MB)"}}};
    if (results.complete_cases.empty()) return table;
    for (const std::string& name : results.configurations) table.sheet.rows.push_back(summary_row(results, name));
    const std::string& baseline = results.configurations.front();
    table.note = fmt::format(
        "Time is the geometric mean with a shift of {} s over all {} runs.{} Nodes, pivots and probing LPs are "
        "geometric means with a shift of {}, over the runs that both this "
        "configuration and {} solved. Ratios are to the latter. The integral is the mean primal-dual integral.",
        results.time_shift, results.comparable_runs(baseline).size(), unsolved_note(results), results.node_shift,
        baseline);
    if (const std::size_t left_out = results.cases.size() - results.complete_cases.size(); left_out > 0) {
        table.note += fmt::format(" Cases left out because some of their runs are missing: {}.", left_out);
    }
    return table;
}

Exhibit pair_table(const Results& results) {
    Sheet sheet{{"A", "B", "A faster", "B faster", "p", "p (Holm)", "A fewer nodes", "B fewer nodes", "p", "p (Holm)"}};
    const std::vector<std::string>& names = results.configurations;
    for (auto first = names.begin(); first != names.end() && !results.complete_cases.empty(); ++first) {
        for (auto second = first + 1; second != names.end(); ++second) {
            std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{*first, *second});
            const auto [time, nodes] = test_pair(results, *first, *second);
            for (const SignedRankTest& test : {time, nodes}) {
                row.insert(row.end(), {whole(test.negative), whole(test.positive), p_value(test.p_value), Cell()});
            }
        }
    }
    for (std::size_t column = 0; column < sheet.header.size(); ++column) {
        if (sheet.header[column] != "p") continue;
        std::vector<double> raw(sheet.rows.size());
        std::ranges::transform(sheet.rows, raw.begin(), [&](const auto& row) { return *row[column].number; });
        const std::vector<double> adjusted = holm_adjusted(raw);
        for (std::size_t row = 0; row < raw.size(); ++row) sheet.rows[row][column + 1] = p_value(adjusted[row]);
    }
    return {"pairs", "Pairs",
            "Counts of cases, and two-sided Wilcoxon signed-rank tests on the log ratios of the cases' shifted means, "
            "before and after Holm's correction for the number of pairs. Nodes are compared only on cases that both "
            "solved with every seed." +
                unsolved_note(results),
            sheet};
}

std::string busy_warning(const Results& results) {
    std::ptrdiff_t starved = 0;
    for (const std::string& configuration : contestants(results)) {
        for (const std::string& name : results.cases)
            starved += std::ranges::count_if(results.runs(name, configuration),
                                             [](const Record* run) { return was_starved(*run); });
    }
    return starved > 0 ? fmt::format("THE MACHINE WAS BUSY: {} of the runs had to wait for a core. ", starved) : "";
}

Exhibit setup_table(const Results& results) {
    Sheet sheet{{"configuration", "program", "flags"}};
    std::set<std::string> machines, seeds;

    for (const std::string& configuration : contestants(results)) {
        std::set<std::string> programs;
        std::string flags;
        for (const std::string& name : results.cases) {
            for (const Record* run : results.runs(name, configuration)) {
                if (flags.empty()) flags = shared_arguments(*run);
                if (run->peer || run->entrant != EntrantKind::none) programs.insert(run->stamp.program);
                if (!run->result.version.empty()) programs.insert("Muster " + run->result.version);
                machines.insert(fmt::format("{}, {} cores, {}, {} at a time", run->machine.processor,
                                            run->machine.cores, run->machine.system, run->jobs));

                seeds.insert(std::to_string(run->id.seed));
            }
        }
        sheet.rows.push_back({configuration, listed(programs), flags});
    }
    const std::string note = busy_warning(results) + fmt::format("Cases: {}. Seeds: {}. Run on: {}.",
                                                                 results.cases.size(), seeds.size(), listed(machines));
    return {"setup", "Setup", note, sheet};
}

std::vector<Exhibit> all_tables(const Results& results, bool with_paper_tables) {
    std::vector<Exhibit> tables{setup_table(results), case_table(results), pair_table(results)};
    if (with_paper_tables) std::ranges::move(paper_tables(results), std::back_inserter(tables));
    tables.push_back(peer_table(results));
    tables.push_back(plan_table(results));
    tables.push_back(summary_table(results));
    std::erase_if(tables, [](const Exhibit& table) { return table.sheet.rows.empty(); });
    return tables;
}

}  // namespace muster::bench
