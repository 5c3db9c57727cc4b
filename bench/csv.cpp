#include <set>

#include "muster/bench/statistics.hpp"
#include "muster/bench/tables.hpp"

namespace muster::bench {
namespace {

Cell cell(std::optional<double> number) { return number ? Cell(*number) : Cell(); }
Cell count(std::int64_t number) { return static_cast<double>(number); }

std::vector<std::pair<std::string, Cell>> csv_columns(const Record& record, const Results& results,
                                                      const std::set<std::string>& counters) {
    const Plan& result = record.standing();
    const Variant& variant = record.id.variant;
    const double integral = primal_dual_integral(result.trajectory, record.charged_seconds());
    std::vector<std::pair<std::string, Cell>> columns{
        {"instance", record.id.instance},
        {"fleet", variant.unlimited_fleet ? "unlimited" : "limited"},
        {"sharing", variant.share_all ? "all" : "instance"},
        {"vehicles", vehicles_keyword(variant)},
        {"configuration", record.id.configuration},
        {"seed", count(record.id.seed)},
        {"status", std::string(record.status())},
        {"stop", std::string(record.failure.empty() ? to_string(result.stop) : "")},
        {"objective", cell(result.objective)},
        {"bound", cell(result.bound)},
        {"gap", cell(result.gap)},
        {"nodes", record.has_counts() ? count(result.nodes) : Cell()},
        {"lp_iterations", record.has_counts() ? count(result.lp_iterations) : Cell()},
        {"seconds", result.seconds},
        {"time_limit", record.time_limit},
        {"wall_seconds", record.wall_seconds},
        {"cpu_seconds", cell(record.cpu_seconds)},
        {"peak_megabytes", cell(record.peak_megabytes)},
        {"primal_dual_integral", record.peer ? Cell() : Cell(integral)},
        {"version",
         record.peer || record.entrant != EntrantKind::none ? record.stamp.program : "Muster " + result.version},
        {"host", record.machine.host},
        {"failure", record.failure},
        {"primal_integral", record.peer ? Cell() : Cell(results.primal_integral(record))},
        {"primal_gap", result.objective ? Cell(results.primal_gap(record)) : Cell()},
        {"goal", record.id.objective},
        {"worst_delay", result.delay ? cell(result.delay->worst) : Cell()},
        {"dropped", result.objective ? count(std::ssize(result.schedule.dropped)) : Cell()}};
    for (const std::string& name : counters) {
        const auto counter = result.counters.find(name);
        columns.emplace_back(name, counter == result.counters.end() ? Cell() : count(counter->second));
    }
    return columns;
}

}  // namespace

Sheet run_sheet(const std::vector<Record>& records, const Results& results) {
    std::set<std::string> counters;
    for (const Record& record : records) {
        for (const auto& [name, count] : record.result.counters) counters.insert(name);
    }
    Sheet sheet;
    for (const auto& column : csv_columns({}, results, counters)) sheet.header.push_back(column.first);
    for (const Record& record : records) {
        std::vector<Cell>& row = sheet.rows.emplace_back();
        for (const auto& column : csv_columns(record, results, counters)) row.push_back(column.second);
    }
    return sheet;
}

}  // namespace muster::bench
