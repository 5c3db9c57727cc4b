#include "muster/bench/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>
#include <sstream>

#include "muster/bench/statistics.hpp"
#include "muster/plan/json_field.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/report/sheet.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

constexpr std::string_view record_format = "muster-run/1";

std::string json_text(std::string text) {
    // A failure quotes another program's output, which need not be UTF-8.
    if (!is_utf8(text))
        std::ranges::replace_if(
            text, [](unsigned char code) { return code >= 0x80; }, '?');
    return to_json(JsonValue{.kind = JsonValue::Kind::text, .text = std::move(text)});
}

std::string json_number(std::optional<double> number) { return number ? fmt::format("{}", *number) : "null"; }

std::string on_one_line(const std::string& json) {
    std::istringstream lines(json);
    std::string flat;
    for (std::string line; std::getline(lines, line);) flat += trim(line);
    return flat;
}

Cell cell(std::optional<double> number) { return number ? Cell(*number) : Cell(); }
Cell count(std::int64_t number) { return static_cast<double>(number); }

std::vector<std::pair<std::string, Cell>> csv_columns(const Record& record, const std::set<std::string>& counters) {
    const Plan& result = record.result;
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
        {"version", record.peer ? record.stamp.program : "Muster " + result.version},
        {"host", record.machine.host},
        {"failure", record.failure}};
    for (const std::string& name : counters) {
        const auto counter = result.counters.find(name);
        columns.emplace_back(name, counter == result.counters.end() ? Cell() : count(counter->second));
    }
    return columns;
}

}  // namespace

std::string RunId::case_name() const {
    return instance + (variant.unlimited_fleet ? "+unlimited" : "") + (variant.share_all ? "+share_all" : "") +
           (variant.whole_vehicles ? std::string("+") + vehicles_keyword(variant) : "");
}

std::string RunId::name() const {
    return fmt::format("{}.{}.{}", file_name_part(case_name()), file_name_part(configuration), seed);
}

bool Record::solved() const {
    const bool proved = result.status == Plan::Status::optimal || result.status == Plan::Status::infeasible;
    return failure.empty() && (proved || result.unbounded);
}

double Record::charged_seconds() const {
    return solved() || result.stop == Plan::StopReason::work_limit ? result.seconds : time_limit;
}

bool Record::has_counts() const { return failure.empty() && !result.counters.contains("killed"); }

std::string_view Record::status() const {
    if (!failure.empty()) return "failed";
    return result.unbounded ? "unbounded" : to_string(result.status);
}

std::string file_name_part(std::string_view text) {
    std::string part;
    for (const char letter : text) {
        const auto code = static_cast<unsigned char>(letter);
        const bool plain = code >= 0x80 || std::isalnum(code) != 0 || letter == '_' || letter == '-' || letter == '+';
        part += plain ? std::string(1, letter) : fmt::format("%{:02X}", code);
    }
    return part;
}

std::string format_record(const Record& record) {
    std::vector<std::string> arguments = record.stamp.arguments;
    std::ranges::transform(arguments, arguments.begin(), json_text);
    const Machine& machine = record.machine;
    return fmt::format(R"({{"format": "{}", "instance": {}, "configuration": {}, "seed": {}, )", record_format,
                       json_text(record.id.instance), json_text(record.id.configuration), record.id.seed) +
           fmt::format(R"("arguments": [{}], "instance_digest": {}, "program": {}, )", joined(arguments, ", "),
                       json_text(record.stamp.instance_digest), json_text(record.stamp.program)) +
           fmt::format(R"("peer": {}, "maximise": {}, "time_limit": {}, "jobs": {}, )", record.peer, record.maximise,
                       record.time_limit, record.jobs) +
           fmt::format(R"("machine": {{"host": {}, "processor": {}, "system": {}, "cores": {}}}, )",
                       json_text(machine.host), json_text(machine.processor), json_text(machine.system),
                       machine.cores) +
           fmt::format(R"("wall_seconds": {}, "cpu_seconds": {}, "peak_megabytes": {}, )", record.wall_seconds,
                       json_number(record.cpu_seconds), json_number(record.peak_megabytes)) +
           fmt::format(R"("failure": {}, "result": {}}})", record.failure.empty() ? "null" : json_text(record.failure),
                       on_one_line(format_plan(record.result))) +
           '\n';
}

Record parse_record(std::string_view text, const std::string& source) {
    const JsonValue root = parse_json(decode_text(text, source), source);
    const JsonField top(root, source);
    static_cast<void>(top["format"].choice({record_format}));
    if (top["result"].absent()) top["result"].fail("is missing");

    Record record;
    record.result = parse_plan(to_json(*root.find("result")), source);
    record.id = {top["instance"].text(), record.result.options.variant, top["configuration"].text(),
                 top["seed"].whole_number()};
    record.stamp = {{}, top["instance_digest"].text(), top["program"].text()};
    for (const JsonField& argument : top["arguments"].elements()) record.stamp.arguments.push_back(argument.text());
    record.peer = top["peer"].boolean();
    record.maximise = top["maximise"].boolean();
    record.time_limit = top["time_limit"].number();
    if (record.time_limit < 0 || record.result.seconds < 0) top.fail("holds a negative time");
    record.jobs = top["jobs"].whole_number();
    const JsonField machine = top["machine"];
    record.machine = {machine["host"].text(), machine["processor"].text(), machine["system"].text(),
                      static_cast<int>(machine["cores"].whole_number())};
    record.wall_seconds = top["wall_seconds"].number();
    // Release 1.1 wrote a memory of 0 where it had measured neither.
    if (!top["peak_megabytes"].absent() && top["peak_megabytes"].number() > 0) {
        record.cpu_seconds = top["cpu_seconds"].number();
        record.peak_megabytes = top["peak_megabytes"].number();
    }
    record.failure = top["failure"].optional_text();
    return record;
}

std::string format_csv(const std::vector<Record>& records) {
    std::set<std::string> counters;
    for (const Record& record : records) {
        for (const auto& [name, count] : record.result.counters) counters.insert(name);
    }
    Sheet sheet;
    for (const auto& column : csv_columns({}, counters)) sheet.header.push_back(column.first);
    for (const Record& record : records) {
        std::vector<Cell>& row = sheet.rows.emplace_back();
        for (const auto& column : csv_columns(record, counters)) row.push_back(column.second);
    }
    return to_csv(sheet);
}

}  // namespace muster::bench
