#include <fmt/format.h>

#include <cmath>

#include "muster/instances/clock.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/support/files.hpp"
#include "muster/support/json.hpp"

namespace muster {
namespace {

/// Text that is already JSON.
struct Encoded {
    std::string text;
};

using Members = std::vector<std::pair<std::string_view, Encoded>>;

Encoded encode(std::string_view text) {
    return {to_json(JsonValue{.kind = JsonValue::Kind::text, .text = std::string(text)})};
}
Encoded encode(const char* text) { return encode(std::string_view(text)); }
Encoded encode(bool value) { return {value ? "true" : "false"}; }
Encoded encode(int value) { return {std::to_string(value)}; }
Encoded encode(std::int64_t value) { return {std::to_string(value)}; }
/// Adding zero turns -0 into 0.
Encoded encode(double value) { return {std::isfinite(value) ? fmt::format("{}", value + 0.0) : "null"}; }
Encoded encode(const std::optional<double>& value) { return encode(value.value_or(infinity)); }
Encoded encode_or_null(const std::string& text) { return text.empty() ? Encoded{"null"} : encode(text); }

/// What goes before the first entry, between two, and after the last.
struct Layout {
    std::string_view open, between, close;
};
constexpr Layout one_line{"", ", ", ""};
constexpr Layout top_level{"\n ", ",\n ", "\n"};
constexpr Layout second_level{"\n  ", ",\n  ", "\n "};
constexpr Layout fourth_level{"\n    ", ",\n    ", "\n  "};

template <class Entries, class Encode>
std::string join(const Entries& entries, const Layout& layout, Encode encode_entry) {
    std::string text;
    for (const auto& entry : entries)
        text.append(text.empty() ? layout.open : layout.between) += encode_entry(entry).text;
    return text.empty() ? text : text.append(layout.close);
}

template <class Entries, class Encode>
Encoded list(const Entries& entries, const Layout& layout, Encode encode_entry) {
    return {"[" + join(entries, layout, encode_entry) + "]"};
}

Encoded object(const Members& members, const Layout& layout = one_line) {
    const auto member = [](const auto& pair) { return Encoded{encode(pair.first).text + ": " + pair.second.text}; };
    return {"{" + join(members, layout, member) + "}"};
}

template <class Pairs>
Members members_of(const Pairs& pairs) {
    Members members;
    members.reserve(pairs.size());
    for (const auto& [name, value] : pairs) members.emplace_back(name, encode(value));
    return members;
}

Encoded encode_options(const Plan::Options& options) {
    Members members{{"fleet", encode(options.variant.unlimited_fleet ? "unlimited" : "limited")},
                    {"sharing", encode(options.variant.share_all ? "all" : "instance")},
                    {"vehicles", encode(vehicles_keyword(options.variant))}};
    for (const auto& [name, setting] : options.settings)
        if (name != "fleet" && name != "sharing" && name != "vehicles")
            members.emplace_back(name, std::visit([](const auto& value) { return encode(value); }, setting));
    return object(members);
}

using OptionalClock = std::optional<Clock>;

/// With a clock, the periods are given as dates too.
Encoded timed_object(Members members, Period depart, Period arrive, const OptionalClock& clock) {
    if (clock) {
        members.emplace_back("depart_at", encode(moment_text(*clock, depart)));
        members.emplace_back("arrive_at", encode(moment_text(*clock, arrive)));
    }
    return object(members);
}

template <class Entry>
Encoded timed_list(const std::vector<Entry>& entries, const Layout& layout, const OptionalClock& clock,
                   Encoded (*encode_entry)(const Entry&, const OptionalClock&)) {
    return list(entries, layout, [&](const Entry& entry) { return encode_entry(entry, clock); });
}

Encoded encode_texts(const std::vector<std::string>& texts, const Layout& layout) {
    return list(texts, layout, [](const std::string& text) { return encode(text); });
}

Encoded encode_draw(const Draw& draw, const OptionalClock& clock) {
    Members members{{"asset", encode(draw.asset)}, {"time", encode(draw.time)}, {"count", encode(draw.count)}};
    if (clock) members.emplace_back("time_at", encode(moment_text(*clock, draw.time)));
    return object(members);
}

Encoded encode_run(const Run& run, const OptionalClock& clock) {
    Members members{{"asset", encode(run.asset)},   {"arc", encode(run.arc)},       {"depart", encode(run.depart)},
                    {"arrive", encode(run.arrive)}, {"loaded", encode(run.loaded)}, {"count", encode(run.count)}};
    if (!run.convoy.empty()) members.emplace_back("convoy", encode(run.convoy));
    return timed_object(std::move(members), run.depart, run.arrive, clock);
}

Encoded encode_load(const Load& load) {
    return object({{"item", encode(load.item)}, {"asset", encode(load.asset)}, {"quantity", encode(load.quantity)}});
}

Encoded encode_move(const Move& move, const OptionalClock& clock) {
    return timed_object({{"arc", encode(move.arc)},
                         {"depart", encode(move.depart)},
                         {"arrive", encode(move.arrive)},
                         {"loads", list(move.loads, one_line, encode_load)}},
                        move.depart, move.arrive, clock);
}

Encoded encode_journey(const Journey& journey, const OptionalClock& clock) {
    return object(
        {{"id", encode(journey.component)}, {"moves", timed_list(journey.moves, fourth_level, clock, encode_move)}});
}

Encoded encode_parcel(const Parcel& parcel) {
    return object({{"component", encode(parcel.component)},
                   {"item", encode(parcel.item)},
                   {"quantity", encode(parcel.quantity)}});
}

Encoded encode_manifest(const Manifest& manifest) {
    return object({{"asset", encode(manifest.asset)},
                   {"arc", encode(manifest.arc)},
                   {"depart", encode(manifest.depart)},
                   {"arrive", encode(manifest.arrive)},
                   {"count", encode(manifest.count)},
                   {"contents", list(manifest.contents, one_line, encode_parcel)}});
}

Encoded encode_incumbent(const Plan::Incumbent& incumbent) {
    return object({{"objective", encode(incumbent.objective)},
                   {"source", encode(incumbent.source)},
                   {"seconds", encode(incumbent.seconds)},
                   {"nodes", encode(incumbent.nodes)}});
}

Encoded encode_progress(const Plan::Progress& progress) {
    return object({{"seconds", encode(progress.seconds)},
                   {"nodes", encode(progress.nodes)},
                   {"objective", encode(progress.objective)},
                   {"bound", encode(progress.bound)}});
}

Encoded encode_milestones(const Plan::Milestones& milestones) {
    return object({{"root", encode(milestones.root)},
                   {"gap_10", encode(milestones.gap_10)},
                   {"gap_5", encode(milestones.gap_5)},
                   {"gap_0", encode(milestones.gap_0)},
                   {"res", encode(milestones.res)}});
}

Encoded encode_root(const Plan::Root& root) {
    return object({{"source", encode(root.source)},
                   {"bound", encode(root.bound)},
                   {"objective", encode(root.objective)},
                   {"plan_source", encode_or_null(root.plan_source)}});
}

Encoded encode_delay(const Plan::Delay& delay) {
    return object({{"worst", delay.worst ? encode(*delay.worst) : Encoded{"null"}}, {"bound", encode(delay.bound)}});
}

Encoded encode_reason(const Plan::Reason& reason) {
    return object({{"cause", encode(reason.cause)},
                   {"message", encode(reason.message)},
                   {"components", encode_texts(reason.components, one_line)}});
}

}  // namespace

std::string format_plan(const Plan& plan) {
    Members members{{"format", encode(plan_format)},
                    {"status", encode(to_string(plan.status))},
                    {"stop", encode(to_string(plan.stop))},
                    {"unbounded", encode(plan.unbounded)},
                    {"objective", encode(plan.objective)},
                    {"bound", encode(plan.bound)},
                    {"gap", encode(plan.gap)},
                    {"delay", plan.delay ? encode_delay(*plan.delay) : Encoded{"null"}},
                    {"bound_source", encode_or_null(plan.bound_source)},
                    {"fractional_bound", encode(plan.fractional_bound)},
                    {"root", plan.root ? encode_root(*plan.root) : Encoded{"null"}},
                    {"nodes", encode(plan.nodes)},
                    {"abandoned_nodes", encode(plan.abandoned_nodes)},
                    {"lp_iterations", encode(plan.lp_iterations)},
                    {"seconds", encode(plan.seconds)},
                    {"instance", encode(plan.instance)},
                    {"version", encode(plan.version)},
                    {"options", encode_options(plan.options)},
                    {"reasons", list(plan.reasons, second_level, encode_reason)},
                    {"draws", timed_list(plan.schedule.draws, second_level, plan.clock, encode_draw)},
                    {"runs", timed_list(plan.schedule.runs, second_level, plan.clock, encode_run)},
                    {"components", timed_list(plan.schedule.journeys, second_level, plan.clock, encode_journey)},
                    {"dropped", encode_texts(plan.schedule.dropped, second_level)},
                    {"milestones", encode_milestones(plan.milestones)},
                    {"counters", object(members_of(plan.counters))},
                    {"incumbents", list(plan.incumbents, second_level, encode_incumbent)},
                    {"trajectory", list(plan.trajectory, second_level, encode_progress)}};
    if (plan.options.variant.packed_vehicles || !plan.schedule.manifests.empty())
        members.emplace_back("manifests", list(plan.schedule.manifests, second_level, encode_manifest));
    if (!plan.packing_fault.empty()) members.emplace_back("packing_fault", encode(plan.packing_fault));
    if (!plan.warnings.empty()) members.emplace_back("warnings", encode_texts(plan.warnings, second_level));
    if (plan.clock) {
        members.emplace_back("start", encode(moment_text(plan.clock->start)));
        members.emplace_back("period_length", encode(duration_text(plan.clock->period_seconds)));
    }
    if (!plan.variables.empty()) members.emplace_back("variables", object(members_of(plan.variables), second_level));
    return object(members, top_level).text + "\n";
}

std::string format_samples(const Plan& plan) {
    std::string text;
    for (const Sample& sample : plan.samples) {
        text += '"';
        for (const char letter : sample.name) text.append(letter == '"' ? 2 : 1, letter);
        text += fmt::format("\",{}", sample.node);
        for (const double value : sample.values) text += fmt::format(",{}", value);
        text += '\n';
    }
    return text;
}

void write_plan(const std::filesystem::path& path, const Plan& plan) { write_file(path, format_plan(plan)); }

}  // namespace muster
