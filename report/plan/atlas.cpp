#include "muster/report/plan/atlas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "muster/report/dates.hpp"
#include "muster/report/html/page.hpp"
#include "muster/report/plan/links.hpp"
#include "muster/report/plan/pictures.hpp"
#include "muster/report/plan/trips.hpp"
#include "muster/support/json.hpp"

namespace muster::report {
namespace {

std::string json_quoted(std::string_view text) {
    return to_json(JsonValue{.kind = JsonValue::Kind::text, .text = std::string(text)});
}

template <class Range, class Write>
std::string json_list(const Range& range, Write write) {
    std::string text;
    for (const auto& element : range) text += (text.empty() ? "" : ",") + write(element);
    return '[' + text + ']';
}

std::string json_point(html::Point point) { return fmt::format("[{:.7g},{:.7g}]", point.x, point.y); }

/// What the script needs to know. It names the fields where it reads them.
std::string atlas_data(const replay::Replay& replay, const MapGeometry& map) {
    const Problem& problem = replay.problem;
    const auto node = [&](NodeId id) {
        return fmt::format("[{},{},{},{}]", json_quoted(problem.nodes[id].id), json_point(map.layout.spot[id]),
                           map.layout.place[id].index, replay::handles_loads(problem.nodes[id]));
    };
    const auto link = [&](const Link& each) {
        std::vector<PeriodRange> closed;
        for (const ArcId id : each.arcs) std::ranges::copy(problem.arcs[id].closed_during, std::back_inserter(closed));
        return fmt::format(
            "[{},{}]", json_list(std::array{each.curve.from, each.curve.control, each.curve.to}, json_point),
            json_list(closed, [](PeriodRange range) { return fmt::format("[{},{}]", range.first, range.last); }));
    };
    const auto convoy = [&](ComponentId id) {
        const Component& component = problem.components[id];
        return fmt::format("[{},{},{}]", json_quoted(component.id), component.origin.index,
                           component.destination.index);
    };
    const auto trip = [&](const Trip& each) {
        const Arc& arc = problem.arcs[each.arc];
        return fmt::format("[{},{},{},{},{},{},{},{}]", each.depart, each.arrive, arc.from.index, arc.to.index,
                           map.link_of[each.arc], json_quoted(colour_of(arc.mode)), json_quoted(each.vehicles),
                           json_list(each.convoys, [](ComponentId id) { return std::to_string(id.index); }));
    };
    return fmt::format(
        R"({{"size":{},"clock":{},"nodes":{},"links":{},"convoys":{},"trips":{}}})", json_point(map.size),
        problem.clock ? fmt::format("[{},{}]", problem.clock->start, problem.clock->period_seconds) : "null",
        json_list(problem.nodes.ids(), node), json_list(map.links, link), json_list(problem.components.ids(), convoy),
        json_list(trips_of(replay), trip));
}

std::string player(const replay::Replay& replay) {
    Period end = 1;
    for (const replay::Run& run : replay.runs) end = std::max(end, std::min(run.arrive, replay.problem.horizon));
    std::string ticks;
    for (const html::Tick& tick : time_ticks(replay.problem.clock, end, 12))
        ticks +=
            fmt::format(R"(<span style="left:{:.2f}%">{}</span>)", 100 * tick.value / end, html::escape(tick.label));
    return fmt::format(
        R"(<div class="player"><button class="play">Play</button><div class="track">)"
        R"(<input type="range" min="0" max="{}" value="0" aria-label="Time"><div>{}</div></div><output></output>)"
        R"(<select aria-label="Speed"><option value="0.25">&#188;&#215;</option><option value="1" selected>1&#215;</option>)"
        R"(<option value="4">4&#215;</option></select><button class="stop" disabled>All routes</button></div>)",
        end, ticks);
}

}  // namespace

std::string atlas(const replay::Replay& replay, bool with_plan) {
    const MapGeometry geometry(replay);
    const std::string picture = draw_map(replay, geometry);
    std::vector<std::string> convoys;
    for (const Component& component : replay.problem.components) convoys.push_back(component.id);
    return fmt::format(
        R"(<div class="atlas" data-plan="{}"><div class="view" tabindex="0">{}<div class="zoom">)"
        R"(<button class="in" aria-label="Zoom in">+</button><button class="out" aria-label="Zoom out">&#8722;</button>)"
        R"(<button class="fit" aria-label="Show the whole map">Fit</button></div></div>{}</div>{})",
        html::escape(atlas_data(replay, geometry)), picture,
        with_plan ? "<aside>" + html::picker("Pick convoys", convoys) + R"(<div class="moment"></div></aside>)" +
                        player(replay)
                  : "",
        html::download_link("Save as SVG", "map.svg", picture));
}

}  // namespace muster::report
