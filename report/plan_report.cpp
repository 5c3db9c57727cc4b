#include "muster/report/plan_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/plan/checker.hpp"
#include "muster/plan/past.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/html/page.hpp"
#include "muster/report/plan/atlas.hpp"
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

/// `kind` is `alert` for what is wrong, and `notice` for what may be.
std::string box(const char* kind, const char* heading, const std::vector<std::string>& lines, const Problem& problem) {
    constexpr std::size_t most_lines = 20;
    if (lines.empty()) return "";
    std::string markup = fmt::format(R"(<div class="{}"><b>{}</b><ul>)", kind, heading);
    for (std::size_t i = 0; i < std::min(lines.size(), most_lines); ++i)
        markup += "<li>" + html::escape(with_dates(lines[i], problem.clock)) + "</li>";
    if (lines.size() > most_lines) markup += fmt::format("<li>and {} more</li>", lines.size() - most_lines);
    return markup + "</ul></div>\n";
}

std::string alerts(const Problem& problem, const Plan& plan, const Verdict& verdict) {
    std::vector<std::string> violations;
    std::vector<std::string> reasons;
    for (const Violation& violation : verdict.violations) violations.push_back(describe(violation));
    for (const Plan::Reason& reason : plan.reasons) reasons.push_back(reason.message);
    return box("alert", "This plan fails the check", violations, problem) +
           box("alert", "Why there is no plan", reasons, problem);
}

std::string notices(const Problem& problem, const Plan& plan) {
    return (plan.packing_fault.empty() ? "" : box("notice", "Not ready to be driven", {plan.packing_fault}, problem)) +
           box("notice", "Warnings", plan.warnings, problem);
}

std::string subtitle(const Problem& problem, const Plan& plan) {
    std::string text = "Deployment plan: " + describe_model(plan.options.variant) + ".";
    if (problem.clock) text += " Periods: " + describe_periods(*problem.clock) + ".";
    if (const auto now = now_of(plan)) text += " Planned anew from " + report::moment_words(plan.clock, *now) + ".";
    return text;
}

html::Tile delay_tile(const Problem& problem, const Plan& plan) {
    const Objective objective = objective_of(plan.options);
    // The stated delays are in the plan's own periods.
    const std::optional<Clock>& clock = plan.clock ? plan.clock : problem.clock;
    const std::string label = fmt::format("Worst {}", to_string(objective)),
                      bound = report::length_words(clock, plan.delay->bound);
    if (!plan.delay->worst) return {label, "-", "bound " + bound};
    return {label, report::length_words(clock, *plan.delay->worst),
            plan.delay->worst == plan.delay->bound ? "the least there is" : "bound " + bound};
}

std::string headline(const Replay& replay, const Plan& plan, const Verdict& verdict) {
    std::string note = replay.problem.variant.packed_vehicles ? "obeys rules 1-10" : "obeys rules 1-9";
    if (!plan.solved() || !verdict.passed()) note.clear();
    if (plan.stop != Plan::StopReason::finished) note = "stopped early: " + spaced(to_string(plan.stop));
    std::vector<html::Tile> tiles{{"Status", verdict.passed() ? std::string(to_string(plan.status)) : "broken", note}};
    if (plan.delay && plan.status != Plan::Status::infeasible) tiles.push_back(delay_tile(replay.problem, plan));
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
    const auto dropped = static_cast<double>(std::ranges::count(replay.dropped, 1)), all = 1.0 * replay.moves.count();
    tiles.push_back({"Convoys", dropped > 0 ? readable(all - dropped) + " of " + readable(all) : readable(all),
                     dropped < all ? "in by " + report::moment_words(replay.problem.clock, last_arrival) : ""});
    if (dropped > 0) tiles.push_back({"Left behind", readable(dropped), "for " + readable(verdict.cost.dropped)});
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
    return html::tall(picture) + download_link("Save as SVG", file_name, picture);
}

std::string table_of(const Replay& replay, const Sheet& sheet) {
    return html::table(without_blank_columns(with_dates_alone(sheet, replay.problem.clock)));
}

/// The convoys that are late or left behind, the worst first. Nothing if there are none.
std::optional<Section> shortfall_section(const Replay& replay, Objective objective) {
    const bool delays = objective != Objective::cost;
    if (!delays && std::ranges::count(replay.dropped, 1) == 0) return std::nullopt;
    Sheet sheet = report::list_convoys(replay, objective);
    std::erase_if(sheet.rows,
                  [&](const auto& row) { return !row.back().number || (delays && row.back().number == 0); });
    if (sheet.rows.empty()) return std::nullopt;
    std::ranges::stable_sort(sheet.rows, std::greater{}, [](const auto& row) { return row.back().number; });
    const std::string table = table_of(replay, sheet);
    if (!delays)
        return Section{"dropped", "Left behind",
                       paragraph("These convoys stay where they are, at their drop cost.") + table};
    const char* const due = objective == Objective::lateness ? "earliest" : "latest";
    return Section{"delays", "Delays",
                   paragraph(fmt::format("These convoys come after their {} arrival.", due)) + table};
}

std::string shared_part(const Replay& replay) {
    const Sheet sheet = report::list_shared_trips(replay);
    return sheet.rows.empty() ? "" : "<h3>Shared vehicles</h3>" + table_of(replay, sheet) + "<h3>All runs</h3>";
}

Section limits_section(const Replay& replay) {
    const report::Limits limits = report::list_limits(replay);
    if (limits.sheet.rows.empty())
        return {"limits", "Limits", paragraph("The plan uses no pool or capacity that has a limit.")};
    const std::string lead = limits.binding == 0
                                 ? "No pool or capacity binds. These come nearest."
                                 : fmt::format("The plan fills {}. Those that it comes nearest to filling follow.",
                                               counted(limits.binding, "limit"));
    return {"limits", "Limits", paragraph(lead) + table_of(replay, limits.sheet)};
}

std::vector<Section> schedule_sections(const Replay& replay, const Plan& plan) {
    const PlanTables tables = tabulate(replay.problem, retimed_for(replay.problem, plan).schedule);
    std::vector<Section> sections{
        {"vehicles", "Vehicles",
         paragraph("A vehicle is idle from its draw on whenever it stands at a node, with or without a load.") +
             html::grid(report::draw_fleets(replay))},
        {"cost", "Cost",
         paragraph("Each vehicle drawn costs a fixed sum, and each run costs by its length.") +
             report::draw_costs(replay) + table_of(replay, report::list_costs(replay)) +
             download_link("sourcing.csv", "sourcing.csv", to_csv(tables.sourcing))},
        limits_section(replay),
        {"loads", "Loads",
         paragraph("What rides on which asset, leg by leg, summed over its vehicles.") +
             table_of(replay, report::list_loads(replay)) +
             download_link("loads.csv", "loads.csv", to_csv(tables.loads))},
        {"movements", "Movements",
         paragraph("Every run of vehicles, arc by arc.") + shared_part(replay) + table_of(replay, tables.movements) +
             download_link("movements.csv", "movements.csv", to_csv(tables.movements))},
    };
    if (!tables.manifests.rows.empty())
        sections.insert(sections.begin(),
                        {"manifests", "Loading lists",
                         paragraph("What goes into each vehicle.") + table_of(replay, tables.manifests) +
                             download_link("manifests.csv", "manifests.csv", to_csv(tables.manifests))});
    if (!tables.rosters.rows.empty())
        sections.insert(sections.begin(),
                        {"rosters", "Rosters",
                         paragraph("Each vehicle's day. Vehicles with the same day share a row.") +
                             saveable(report::draw_rosters(replay.problem, rosters_of(replay)), "rosters.svg") +
                             table_of(replay, tables.rosters) +
                             download_link("rosters.csv", "rosters.csv", to_csv(tables.rosters))});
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

    const Objective objective = objective_of(plan.options);
    html::Page page{
        .title = problem.name.empty() ? "Deployment plan" : problem.name,
        .subtitle = subtitle(problem, plan),
        .lead_markup = alerts(problem, plan, verdict) + headline(replay, plan, verdict) + notices(problem, plan),
        .style = report::atlas_style,
        .script = report::atlas_script};
    if (plan.solved()) {
        page.sections.push_back(
            {"map", "Routes",
             paragraph("Scroll to zoom, and drag to pan. Point at a convoy to follow it, or pick some to see "
                       "only them on the whole page. Play shows who rides on what.") +
                 report::atlas(replay, true)});
        if (const auto section = shortfall_section(replay, objective)) page.sections.push_back(*section);
        page.sections.push_back({"timetable", "Timetable",
                                 saveable(report::draw_gantt(replay, objective), "timetable.svg") +
                                     table_of(replay, report::list_legs(replay))});
    } else {
        page.sections.push_back(
            {"map", "Network", paragraph("Scroll to zoom, and drag to pan.") + report::atlas(replay, false)});
    }
    if (const std::string picture = report::draw_closures(replay); !picture.empty()) {
        page.sections.push_back(
            {"closures", "Closures",
             paragraph("No run starts on an arc while it is closed. One that has started goes on.") +
                 saveable(picture, "closures.svg")});
    }
    if (plan.solved()) std::ranges::move(schedule_sections(replay, plan), std::back_inserter(page.sections));
    if (trace || plan.nodes > 0) page.sections.push_back(search_section(plan, trace));
    return html::render(page);
}

}  // namespace muster
