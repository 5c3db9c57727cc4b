#include <fmt/format.h>

#include <array>
#include <map>

#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using namespace html;

constexpr const char* loaded_colour = "#2563b0";
constexpr const char* empty_colour = "#f0a94b";
constexpr const char* idle_colour = "#d3dae3";
constexpr const char* fixed_colour = "#7d8b9c";

struct FleetChange {
    double drawn = 0, loaded = 0, empty = 0;
};

std::string draw_fleet(const Asset& asset, double drawn, const std::map<Period, FleetChange>& changes, double end,
                       const std::optional<Clock>& clock) {
    // Each layer reaches to the top of its share, and the next covers its lower part.
    Series idle{"idle", {}, Series::Shape::area, idle_colour};
    Series empty{"running empty", {}, Series::Shape::area, empty_colour};
    Series loaded{"running loaded", {}, Series::Shape::area, loaded_colour};
    FleetChange now;
    const auto record = [&](double time) {
        idle.points.push_back({time, now.drawn});
        empty.points.push_back({time, now.loaded + now.empty});
        loaded.points.push_back({time, now.loaded});
    };
    for (const auto& [time, change] : changes) {
        now = {now.drawn + change.drawn, now.loaded + change.loaded, now.empty + change.empty};
        record(time);
    }
    record(end);
    Chart chart{.title = fmt::format("{}: {} drawn{}", shorten(asset.id, half_width / 2), readable(drawn),
                                     asset.count < infinity ? " of " + readable(asset.count) : ""),
                .x = {.label = clock ? "" : "period", .min = 0, .max = end, .ticks = time_ticks(clock, end, 9)},
                .y = {.label = "vehicles", .min = 0, .whole = drawn >= 1},
                .series = {idle, empty, loaded},
                .size = {half_width, 200}};
    // A pool far above what is drawn would only flatten the picture.
    if (asset.count <= 2 * drawn)
        chart.series.push_back(
            {"pool", {{0, asset.count}, {end, asset.count}}, Series::Shape::line, std::string(ink), true});
    return render(chart);
}

}  // namespace

std::vector<std::string> draw_fleets(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    Table<AssetId, std::map<Period, FleetChange>> changes(problem.assets.size());
    double end = 1;
    for (const replay::Draw& draw : replay.draws) changes[draw.asset][draw.time].drawn += draw.count;
    for (const replay::Run& run : replay.runs) {
        const auto state = run.loaded ? &FleetChange::loaded : &FleetChange::empty;
        changes[run.asset][run.depart].*state += run.count;
        changes[run.asset][run.arrive].*state -= run.count;
        end = std::max(end, run.arrive + 1.0);
    }
    const auto drawn = vehicles_drawn(replay);
    std::vector<std::string> pictures;
    for (const AssetId id : problem.assets.ids())
        if (drawn[id] > replay::tolerance)
            pictures.push_back(draw_fleet(problem.assets[id], drawn[id], changes[id], end, problem.clock));
    return pictures;
}

std::string draw_costs(const replay::Replay& replay) {
    constexpr double row_height = 28;
    constexpr double widest_name = 190;
    constexpr std::array parts{std::tuple{"fixed", &CostSplit::fixed, fixed_colour},
                               std::tuple{"loaded runs", &CostSplit::loaded, loaded_colour},
                               std::tuple{"empty runs", &CostSplit::empty, empty_colour}};
    const auto costs = costs_by_asset(replay);
    const CostSplit total = total_cost(replay);
    std::multimap<double, AssetId, std::greater<>> dearest_first;
    double left = 0;
    for (const AssetId id : costs.ids()) {
        if (costs[id].total() <= 0) continue;
        dearest_first.emplace(costs[id].total(), id);
        left = std::max(left, std::min(text_width(replay.problem.assets[id].id), widest_name) + 16);
    }
    Svg svg;
    double y = row_height / 2;
    for (const auto& [cost, id] : dearest_first) {
        const std::string& name = replay.problem.assets[id].id;
        svg.text({0, y}, shorten(name, widest_name), "", name);
        double x = left;
        for (const auto& [label, part, colour] : parts) {
            const double width = costs[id].*part / dearest_first.begin()->first * (full_width - left - 170);
            svg.rectangle({x, y - 9}, {width, 18}, fill(colour),
                          fmt::format("{}: {}", label, readable(costs[id].*part)));
            x += width;
        }
        svg.text({x + 8, y}, fmt::format("{} ({:.0f}%)", readable(cost), 100 * cost / total.total()), fill(soft_ink));
        y += row_height;
    }
    Legend legend(svg, {left, y}, full_width);
    for (const auto& [label, part, colour] : parts)
        legend.add_box(fmt::format("{}: {}", label, readable(total.*part)), fill(colour));
    if (total.dropped > 0) legend.add("and for convoys left behind: " + readable(total.dropped));
    return svg.finish({full_width, legend.bottom()}, "Cost by asset");
}

}  // namespace muster::report
