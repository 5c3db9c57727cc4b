#include "muster/bench/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>

#include "muster/plan/json_field.hpp"
#include "muster/plan/plan_file.hpp"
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

}  // namespace

std::string RunId::case_name() const {
    return instance + (variant.unlimited_fleet ? "+unlimited" : "") + (variant.share_all ? "+share_all" : "") +
           (variant.whole_vehicles ? std::string("+") + vehicles_keyword(variant) : "") +
           (objective != "cost" ? "+" + objective : "");
}

std::string RunId::name() const {
    return fmt::format("{}.{}.{}", file_name_part(case_name()), file_name_part(configuration), seed);
}

void Record::take(Plan plan) {
    result = std::move(plan);
    result.schedule = {.draws = {}, .runs = {}, .journeys = {}, .dropped = result.schedule.dropped};
    result.variables = {};
    result.samples = {};
}

const Plan& Record::standing() const {
    static const Plan nothing;
    return failure.empty() ? result : nothing;
}

double Record::first_plan_seconds() const {
    return standing().incumbents.empty() ? infinity : result.incumbents.front().seconds;
}

bool has_least_delay(const Plan& plan) { return !plan.delay || plan.delay->worst == plan.delay->bound; }

bool Record::solved() const {
    const bool proved = result.status == Plan::Status::optimal || result.status == Plan::Status::infeasible;
    return failure.empty() && (proved || result.unbounded);
}

double Record::charged_seconds() const {
    return solved() || result.stop == Plan::StopReason::work_limit ? result.seconds : time_limit;
}

bool Record::has_counts() const {
    const bool told = entrant != EntrantKind::plan || result.nodes > 0 || result.lp_iterations > 0;
    return failure.empty() && told && !result.counters.contains("killed");
}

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
           fmt::format(R"("entrant": {}, )", record.entrant == EntrantKind::none   ? "null"
                                             : record.entrant == EntrantKind::plan ? R"("plan")"
                                                                                   : R"("model")") +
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
    const auto& settings = record.result.options.settings;
    if (settings.contains("objective")) record.id.objective = top["result"]["options"]["objective"].text();
    if (!top["entrant"].absent())
        record.entrant = top["entrant"].choice({"plan", "model"}) == 0 ? EntrantKind::plan : EntrantKind::model;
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

}  // namespace muster::bench
