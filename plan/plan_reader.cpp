#include "muster/instances/clock.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/json_field.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// Room for as many values as parse_json() takes.
constexpr std::size_t max_plan_bytes = std::size_t{256} << 20U;

template <class Read>
auto list_of(const JsonField& field, Read read_entry) {
    std::vector<decltype(read_entry(field))> entries;
    for (const JsonField& element : field.elements()) entries.push_back(read_entry(element));
    return entries;
}

/// Reads an enumeration whose values run from 0 to `last`.
template <class Enum>
Enum read_word(const JsonField& field, Enum last) {
    std::vector<std::string_view> words;
    for (int value = 0; value <= static_cast<int>(last); ++value) words.push_back(to_string(static_cast<Enum>(value)));
    return static_cast<Enum>(field.choice(words));
}

Plan::Setting read_setting(const JsonField& field) {
    if (field.is(JsonValue::Kind::boolean)) return field.boolean();
    if (field.is(JsonValue::Kind::text)) return field.text();
    if (field.absent()) return infinity;  // A limit that was not set.
    if (!field.is(JsonValue::Kind::number)) field.fail("must be text, a number, true, false or null");
    if (field.is_whole()) return field.whole_number();
    return field.number();
}

Plan::Options read_options(const JsonField& field) {
    Plan::Options options;
    for (const JsonField& option : field.members()) {
        if (option.key() == "fleet") {
            options.variant.unlimited_fleet = option.choice({"limited", "unlimited"}) == 1;
        } else if (option.key() == "sharing") {
            options.variant.share_all = option.choice({"instance", "all"}) == 1;
        } else if (option.key() == "vehicles") {
            const auto vehicles = option.choice({"fractional", "whole", "packed"});
            options.variant.whole_vehicles = vehicles >= 1;
            options.variant.packed_vehicles = vehicles == 2;
        } else {
            if (option.key() == "objective" && option.is(JsonValue::Kind::text))
                static_cast<void>(option.choice({objective_keywords.begin(), objective_keywords.end()}));
            options.settings[option.key()] = read_setting(option);
        }
    }
    return options;
}

Draw read_draw(const JsonField& field) {
    return {field["asset"].text(), field["time"].period(), field["count"].number()};
}

Run read_run(const JsonField& field) {
    return {field["asset"].text(),          field["arc"].text(),       field["depart"].period(),
            field["arrive"].period(),       field["loaded"].boolean(), field["count"].number(),
            field["convoy"].optional_text()};
}

Load read_load(const JsonField& field) {
    return {field["item"].text(), field["asset"].text(), field["quantity"].number()};
}

Move read_move(const JsonField& field) {
    return {field["arc"].text(), field["depart"].period(), field["arrive"].period(),
            list_of(field["loads"], read_load)};
}

Journey read_journey(const JsonField& field) { return {field["id"].text(), list_of(field["moves"], read_move)}; }

Parcel read_parcel(const JsonField& field) {
    return {field["component"].text(), field["item"].text(), field["quantity"].number()};
}

Manifest read_manifest(const JsonField& field) {
    return {field["asset"].text(),    field["arc"].text(),     field["depart"].period(),
            field["arrive"].period(), field["count"].number(), list_of(field["contents"], read_parcel)};
}

Plan::Incumbent read_incumbent(const JsonField& field) {
    return {field["objective"].number(), field["source"].optional_text(), field["seconds"].number(),
            field["nodes"].optional_count()};
}

Plan::Progress read_progress(const JsonField& field) {
    return {field["seconds"].number(), field["nodes"].optional_count(), field["objective"].optional_number(),
            field["bound"].optional_number()};
}

Plan::Milestones read_milestones(const JsonField& field) {
    if (field.absent()) return {};
    return {field["root"].optional_number(), field["gap_10"].optional_number(), field["gap_5"].optional_number(),
            field["gap_0"].optional_number(), field["res"].optional_number()};
}

std::string read_text(const JsonField& field) { return field.text(); }

std::optional<Plan::Delay> read_delay(const JsonField& field) {
    if (field.absent()) return std::nullopt;
    Plan::Delay delay;
    if (!field["worst"].absent()) delay.worst = field["worst"].period();
    if (!field["bound"].absent()) delay.bound = field["bound"].period();
    return delay;
}

Plan::Reason read_reason(const JsonField& field) {
    return {field["cause"].text(), field["message"].text(), list_of(field["components"], read_text)};
}

std::optional<Clock> read_clock(const JsonField& top) {
    const std::string start = top["start"].optional_text(), length = top["period_length"].optional_text();
    if (start.empty() || length.empty()) return std::nullopt;
    if (!parse_duration(length)) top["period_length"].fail("must be a length such as 30 min, 2 h or 1 day");
    const std::optional<Clock> clock = make_clock(start, length);
    if (!clock) top["start"].fail("must be a date such as 2026-03-02 06:00");
    return clock;
}

void read_result(const JsonField& top, Plan& plan) {
    plan.status = read_word(top["status"], Plan::Status::unknown);
    if (!top["stop"].absent()) plan.stop = read_word(top["stop"], Plan::StopReason::work_limit);
    plan.unbounded = !top["unbounded"].absent() && top["unbounded"].boolean();
    plan.objective = top["objective"].optional_number();
    plan.bound = top["bound"].optional_number();
    plan.gap = top["gap"].optional_number();
    plan.bound_source = top["bound_source"].optional_text();
    plan.fractional_bound = top["fractional_bound"].optional_number();
    plan.reasons = list_of(top["reasons"], read_reason);
    plan.schedule = {list_of(top["draws"], read_draw), list_of(top["runs"], read_run),
                     list_of(top["components"], read_journey), list_of(top["manifests"], read_manifest),
                     list_of(top["dropped"], read_text)};
    plan.delay = read_delay(top["delay"]);
    plan.packing_fault = top["packing_fault"].optional_text();
    for (const JsonField& variable : top["variables"].members())
        plan.variables.emplace_back(variable.key(), variable.number());
}

void read_history(const JsonField& top, Plan& plan) {
    plan.instance = top["instance"].optional_text();
    plan.version = top["version"].optional_text();
    plan.options = read_options(top["options"]);
    plan.warnings = list_of(top["warnings"], read_text);
    plan.clock = read_clock(top);
    plan.nodes = top["nodes"].optional_count();
    plan.abandoned_nodes = top["abandoned_nodes"].optional_count();
    plan.lp_iterations = top["lp_iterations"].optional_count();
    plan.seconds = top["seconds"].optional_number().value_or(0);
    plan.incumbents = list_of(top["incumbents"], read_incumbent);
    plan.trajectory = list_of(top["trajectory"], read_progress);
    if (const JsonField root = top["root"]; !root.absent())
        plan.root = {root["source"].optional_text(), root["bound"].optional_number(),
                     root["objective"].optional_number(), root["plan_source"].optional_text()};
    plan.milestones = read_milestones(top["milestones"]);
    for (const JsonField& counter : top["counters"].members()) plan.counters[counter.key()] = counter.whole_number();
}

}  // namespace

Plan parse_plan(std::string_view text, const std::string& source) {
    const JsonValue root = parse_json(decode_text(text, source), source);
    const JsonField top(root, source);
    if (top["format"].text() == "muster/1") top["format"].fail("this is an instance, where a plan is expected");
    static_cast<void>(top["format"].choice({plan_format}));
    Plan plan;
    read_result(top, plan);
    read_history(top, plan);
    return plan;
}

Plan read_plan(const std::filesystem::path& path) { return parse_plan(read_file(path, max_plan_bytes), path.string()); }

}  // namespace muster
