#include "muster/report/plan_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/clock.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/html/page.hpp"
#include "muster/report/plan/pictures.hpp"
#include "muster/report/plan/rosters.hpp"
#include "muster/report/plan/sheets.hpp"
#include "muster/report/tables.hpp"

namespace muster {
namespace {

using html::download_link;
using html::paragraph;
using html::Section;
using replay::Replay;

std::string alert(const std::string& heading, const std::vector<std::string>& lines) {
    constexpr std::size_t most_lines = 20;
    std::string markup = R"(<div class="alert"><b>)" + html::escape(heading) + "</b><ul>";
    for (std::size_t i = 0; i < std::min(lines.size(), most_lines); ++i)
        markup += "<li>" + html::escape(lines[i]) + "</li>";
    if (lines.size() > most_lines) markup += fmt::format("<li>and {} more</li>", lines.size() - most_lines);
    return markup + "</ul></div>\n";
}

std::string alerts(const Plan& plan, const Verdict& verdict) {
    std::vector<std::string> violations;
    std::vector<std::string> reasons;
    for (const Violation& violation : verdict.violations) violations.push_back(describe(violation));
    for (const Plan::Reason& reason : plan.reasons) reasons.push_back(reason.message);
    return (violations.empty() ? "" : alert("This plan fails the check", violations)) +
           (plan.packing_fault.empty() ? "" : alert("Not ready to be driven", {plan.packing_fault})) +
           (reasons.empty() ? "" : alert("Why there is no plan", reasons)) +
           (plan.warnings.empty() ? "" : alert("Warnings", plan.warnings));
}

std::string headline(const Replay& replay, const Plan& plan, const Verdict& verdict) {
    std::string note = replay.problem.variant.packed_vehicles ? "obeys rules 1-10" : "obeys rules 1-9";
    if (!plan.solved() || !verdict.passed()) note.clear();
    if (plan.stop != Plan::StopReason::finished) note = "stopped early: " + spaced(to_string(plan.stop));
    std::vector<html::Tile> tiles{{"Status", verdict.passed() ? std::string(to_string(plan.status)) : "broken", note}};
    if (plan.solved())
        tiles.push_back({"Cost", readable(verdict.cost.total()),
                         plan.fractional_bound ? "fractional bound " + readable(*plan.fractional_bound) : ""});
    if (plan.bound)
        tiles.push_back({"Bound", readable_bound(*plan.bound, plan.objective, plan.gap),
                         plan.gap ? "gap " + percentage(*plan.gap) : ""});
    if (!plan.solved()) return html::tiles(tiles);

    Period last_arrival = 0;
    for (const auto& moves : replay.moves)
        if (!moves.empty()) last_arrival = std::max(last_arrival, moves.back().arrive);
    tiles.push_back({"Convoys", readable(replay.moves.count()),
                     fmt::format("all in by period {}", period_text(replay.problem.clock, last_arrival))});
    double vehicles = 0;
    double pools = 0;
    for (const double drawn : vehicles_drawn(replay)) {
        vehicles += drawn;
        pools += drawn > replay::tolerance ? 1 : 0;
    }
    tiles.push_back({"Vehicles drawn", readable(vehicles), "from " + counted(pools, "pool")});
    return html::tiles(tiles);
}

std::string saveable(const std::string& picture, std::string_view file_name) {
    return picture + download_link("Save as SVG", file_name, picture);
}

Section limits_section(const Replay& replay) {
    const report::Limits limits = report::list_limits(replay);
    if (limits.sheet.rows.empty())
        return {"limits", "Limits", paragraph("The plan uses no pool or capacity that has a limit.")};
    const std::string lead = limits.binding == 0
                                 ? "No pool or capacity binds. These come nearest."
                                 : fmt::format("The plan fills {}. Those that it comes nearest to filling follow.",
                                               counted(limits.binding, "limit"));
    return {"limits", "Limits", paragraph(lead) + html::table(dated(limits.sheet, replay.problem.clock))};
}

std::vector<Section> schedule_sections(const Replay& replay, const Plan& plan) {
    const PlanTables tables = tabulate(replay.problem, retimed_for(replay.problem, plan).schedule);
    std::vector<Section> sections{
        {"vehicles", "Vehicles",
         paragraph("A vehicle is idle from its draw on whenever it stands at a node, with or without a load.") +
             html::grid(report::draw_fleets(replay))},
        {"cost", "Cost",
         paragraph("Each vehicle drawn costs a fixed sum, and each run costs by its length.") +
             report::draw_costs(replay) + html::table(report::list_costs(replay)) +
             download_link("sourcing.csv", "sourcing.csv", to_csv(tables.sourcing))},
        limits_section(replay),
        {"loads", "Loads",
         paragraph("What rides on which asset, leg by leg, summed over its vehicles.") +
             html::table(dated(report::list_loads(replay), replay.problem.clock)) +
             download_link("loads.csv", "loads.csv", to_csv(tables.loads))},
        {"movements", "Movements",
         paragraph("Every run of vehicles, arc by arc.") + html::table(tables.movements) +
             download_link("movements.csv", "movements.csv", to_csv(tables.movements))},
    };
    if (!tables.manifests.rows.empty())
        sections.insert(sections.begin(),
                        {"manifests", "Loading lists",
                         paragraph("What goes into each vehicle.") + html::table(tables.manifests) +
                             download_link("manifests.csv", "manifests.csv", to_csv(tables.manifests))});
    if (!tables.rosters.rows.empty())
        sections.insert(
            sections.begin(),
            {"rosters", "Rosters",
             paragraph("Each vehicle's day. Vehicles with the same day share a row.") +
                 saveable(report::draw_rosters(replay.problem, rosters_of(replay)), "rosters.svg") +
                 html::table(tables.rosters) + download_link("rosters.csv", "rosters.csv", to_csv(tables.rosters))});
    return sections;
}

std::string tree_part(const TraceDigest& trace) {
    std::int64_t all = 0;
    for (const auto& [fate, count] : trace.fates) all += count;
    if (all == 0) return paragraph("The trace holds no tree node.");
    const std::string shown =
        all == std::ssize(trace.tree)
            ? ""
            : fmt::format("The first {} of {} tree nodes. ", readable(static_cast<double>(trace.tree.size())),
                          readable(static_cast<double>(all)));
    return "<h3>Search tree</h3>" + paragraph(shown + "Point at a tree node for its decision and its bound.") +
           report::draw_tree(trace);
}

Section search_section(const Plan& plan, const std::optional<TraceDigest>& trace) {
    std::string markup =
        paragraph(fmt::format("{} and {} in {} s.{}", counted(static_cast<double>(plan.nodes), "tree node"),
                              counted(static_cast<double>(plan.lp_iterations), "LP iteration"), readable(plan.seconds),
                              plan.bound_source.empty() ? "" : " The bound comes from " + plan.bound_source + "."));
    std::vector<std::string> parts;
    const auto has_value = [](const Plan::Progress& point) { return point.objective || point.bound.value_or(0) > 0; };
    if (std::ranges::count_if(plan.trajectory, has_value) > 1)
        parts.push_back(report::draw_bounds(plan.trajectory, report::half_width));
    if (trace && !trace->bounds.empty()) parts.push_back(report::draw_bounds(*trace, report::half_width));
    if (!plan.incumbents.empty()) parts.push_back(html::table(report::list_incumbents(plan)));
    return {"search", "Search", markup + html::grid(parts) + (trace ? tree_part(*trace) : "")};
}

}  // namespace

std::string render_report(const Problem& problem, const Plan& plan, const std::optional<TraceDigest>& trace) {
    const Verdict verdict = check(problem, plan);
    replay::Violations ignored;
    const Replay replay = replay::resolve(problem, retimed_for(problem, plan).schedule, ignored);

    html::Page page{problem.name.empty() ? "Deployment plan" : problem.name,
                    "Deployment plan: " + describe_model(plan.options.variant) + ".",
                    alerts(plan, verdict) + headline(replay, plan, verdict)};
    if (plan.solved()) {
        std::vector<std::string> convoys(problem.components.size());
        std::ranges::transform(problem.components, convoys.begin(), &Component::id);
        page.sections.push_back(
            {"map", "Routes",
             paragraph("Point at a convoy to follow it. Pick some to see only them in the pictures and the tables.") +
                 html::picker("Pick convoys", convoys) + saveable(report::draw_map(replay), "map.svg")});
        page.sections.push_back({"timetable", "Timetable",
                                 saveable(report::draw_gantt(replay), "timetable.svg") +
                                     html::table(dated(report::list_legs(replay), problem.clock))});
        for (Section& section : schedule_sections(replay, plan)) page.sections.push_back(std::move(section));
    } else {
        page.sections.push_back({"map", "Network", saveable(report::draw_map(replay), "map.svg")});
    }
    if (trace || plan.nodes > 0) page.sections.push_back(search_section(plan, trace));
    return html::render(page);
}

}  // namespace muster
