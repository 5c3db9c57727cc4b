#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "muster/bench/statistics.hpp"
#include "muster/bench/tables.hpp"
#include "muster/support/numbers.hpp"

namespace muster::bench {
namespace {

// CPU seconds from Akgün and Tansel, Computers & Operations Research 34 (2007) 1158-1176, one line a problem: root,
// 10%, 5% and 0%; then, in Tables 5 and 6, DPM-RES and the total. They are only ever printed.
constexpr std::array table_4{
    "10.42 - - 48.67",         "267.22 3623.99 - 4536.65", "2511.03 - - 5182.31",
    "11980.34 none none none", "none none none none",
};
constexpr std::array table_5{
    "10.64 348.21 373.37 405.91 7.69 413.60", "67.94 - - 792.12 8.56 800.68",        "47.25 - 54.40 197.17 4.64 201.81",
    "92.48 - 97.88 553.61 5.63 559.24",       "112.92 - 115.437 574.10 4.28 578.38", "80.67 - - 115.60 3.91 119.51",
    "314.23 - - 362.34 5.08 367.42",          "456.25 - - 514.73 6.97 521.70",       "344.76 - - 457.54 12.90 470.44",
    "609.78 - - 612.36 23.94 636.30",         "176.60 - - 472.06 6.68 478.74",       "567.06 - - 854.23 5.78 860.01",
    "562.66 - - 565.47 12.07 577.54",         "554.52 - - 557.93 22.35 580.28",      "805.44 - - 1035.90 45.27 1081.17",
};
constexpr std::array table_6{
    "12.834 961.50 1098.66 1404.79 5.76 1410.55",
    "96.55 - - 1270.85 7.21 1278.06",
    "109.75 115.42 - 499.82 3.45 503.27",
    "86.27 98.36 - 572.47 4.43 576.90",
    "153.95 156.39 - 965.26 6.87 972.13",
    "130.17 - - 182.10 11.07 193.17",
    "498.36 - - 519.33 16.02 535.35",
    "918.48 - - 935.56 28.07 963.63",
    "836.21 - - 881.91 46.44 928.35",
    "1169.78 - - 1203.05 98.48 1301.53",
    "253.70 - - 2983.39 21.99 3005.38",
    "1597.69 - - 3755.53 31.44 3786.97",
    "2881.34 - - 3959.07 46.57 4005.64",
    "2238.60 - - 2310.08 84.79 2394.87",
    "2276.52 - - 2375.29 191.33 2566.62",
};

struct PaperTable {
    int number = 0;
    std::string method, fleet;
    std::span<const char* const> published;
};

/// The runs of the first configuration that uses this method.
Runs runs_of(const Results& results, const std::string& case_name, const std::string& method) {
    const auto uses_method = [&](const Record* record) {
        const auto& settings = record->result.options.settings;
        return settings.contains("method") && settings.at("method") == Plan::Setting(method);
    };
    for (const std::string& configuration : results.configurations) {
        const Runs& runs = results.runs(case_name, configuration);
        if (std::ranges::any_of(runs, uses_method)) return runs;
    }
    return {};
}

Cell milestone(const Results& results, const Runs& runs, std::optional<double> Plan::Milestones::*which) {
    const auto seconds =
        figures(runs, [&](const Record& run) { return (run.result.milestones.*which).value_or(infinity); });
    const double mean = shifted_geometric_mean(seconds, results.time_shift);
    return mean < infinity ? measure(mean) : "none";
}

/// How far DPM-REL's bound is below the best plan of any run.
Cell rel_gap(const Results& results, const std::string& case_name, const Runs& runs) {
    double best = infinity;
    for (const std::string& configuration : results.configurations) {
        for (const Record* run : results.runs(case_name, configuration))
            best = std::min(best, run->standing().objective.value_or(infinity));
    }
    const std::optional<Plan::Root>& root = runs.front()->result.root;
    if (!root || !root->bound || best == infinity) return "none";
    const double gap = std::max(0.0, 1 - *root->bound / best);
    return {gap, fmt::format("{:.2f}%", 100 * gap)};
}

/// `set` is the first letter of the instances' names.
Exhibit paper_table(const Results& results, const PaperTable& table, char set) {
    using Milestones = Plan::Milestones;
    const bool with_res = table.method == "rel-res";
    std::vector<std::string> columns{"root", "10%", "5%", "0%"};
    if (with_res) columns.insert(columns.end(), {"RES", "total"});
    Sheet sheet{{"problem"}};
    for (const std::string& column : columns) sheet.header.push_back("paper " + column);
    sheet.header.insert(sheet.header.end(), columns.begin(), columns.end());
    if (with_res) sheet.header.emplace_back("REL's gap");
    sheet.header.emplace_back("default method");

    int problem = 0;
    for (const char* published : table.published) {
        const std::string name =
            fmt::format("{}{:02}{}", set, ++problem, table.fleet == "unlimited" ? "+unlimited" : "");
        const Runs runs = runs_of(results, name, table.method);
        if (runs.empty()) continue;
        std::vector<Cell>& row = sheet.rows.emplace_back(1, whole(problem));
        for (const std::string& time : split_words(published)) {
            row.push_back(time == "-" || time == "none" ? Cell(time) : Cell(std::stod(time), time));
        }
        for (const auto which : {&Milestones::root, &Milestones::gap_10, &Milestones::gap_5, &Milestones::gap_0}) {
            row.push_back(milestone(results, runs, which));
        }
        if (with_res)
            row.insert(row.end(), {milestone(results, runs, &Milestones::res), time_cell(results, runs),
                                   rel_gap(results, name, runs)});
        row.push_back(time_cell(results, runs_of(results, name, "search")));
    }
    return {fmt::format("table-{}", table.number),
            fmt::format("The paper's Table {}: --method {}, {} fleet", table.number, table.method, table.fleet),
            "OTHER DATA ON OTHER HARDWARE: the paper's columns are CPU seconds of CPLEX 9.0 on a 1.5 GHz Pentium 4 "
            "(Akgün and Tansel, 2007), on the authors' instances; ours are wall seconds on reconstructions of the same "
            "sizes. Each is the time at which the root was solved or the gap reached. A dash is a gap that the paper's "
            "search jumped over; none is one not reached in time (8 hours in the paper).",
            sheet};
}

}  // namespace

std::vector<Exhibit> paper_tables(const Results& results) {
    std::vector<Exhibit> tables;
    for (const PaperTable& table :
         {PaperTable{4, "dpm", "unlimited", table_4}, PaperTable{5, "rel-res", "unlimited", table_5},
          PaperTable{6, "rel-res", "limited", table_6}}) {
        tables.push_back(paper_table(results, table, 'l'));
        if (tables.back().sheet.rows.empty()) tables.back() = paper_table(results, table, 'p');
    }
    return tables;
}

}  // namespace muster::bench
