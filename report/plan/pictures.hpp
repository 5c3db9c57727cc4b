#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "muster/plan/check/replay.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/plan.hpp"
#include "muster/report/html/svg.hpp"
#include "muster/report/trace_file.hpp"

/// The pictures of the plan report, each as SVG.
namespace muster::report {

struct MapGeometry;

/// Of a picture that spans the page, of one that takes half of it, and of the map, which has a list beside it.
inline constexpr double full_width = 1160, half_width = 568, map_width = 860;

inline std::string_view colour_of(Mode mode) {
    constexpr std::size_t orange = 1, green = 2, purple = 4, blue = 0, light_blue = 5;
    return html::palette(std::vector{orange, green, purple, blue, light_blue}.at(static_cast<std::size_t>(mode)));
}

/// The attribute that makes a convoy stand out in every picture while the pointer is on it in one.
inline std::string link_to(ComponentId convoy) { return " data-link=\"" + std::to_string(convoy.index) + '"'; }

/// The convoy's number in a ring, by which the map and the Gantt chart both know it.
inline void draw_badge(html::Svg& svg, html::Point at, ComponentId convoy, std::string_view colour) {
    svg.circle(at, 8, html::fill("#fff") + html::stroke(colour, 1.5));
    svg.text(
        {at.x, at.y - 0.6}, std::to_string(convoy.index + 1),
        std::string(html::centred) + html::bold + (convoy.index < 99 ? R"( font-size="10")" : R"( font-size="7.5")"));
}

/// Grid lines for the periods from 0 to `end`, with labels above them, and a line that shows where the map's
/// player stands.
void draw_time_axis(html::Svg& svg, const std::optional<Clock>& clock, double end, html::Point top_left,
                    html::Point bottom_right);

/// The network, with each convoy's route in the colours of its modes.
std::string draw_map(const replay::Replay& replay, const MapGeometry& geometry);

/// When each arc is closed, and when runs start on it. Empty if none is ever closed.
std::string draw_closures(const replay::Replay& replay);
/// The first few of an arc's closures, in words.
std::string describe_closures(const Problem& problem, const Arc& arc);

/// The convoys against their arrival windows, with the delays that the objective counts.
std::string draw_gantt(const replay::Replay& replay, Objective objective);

/// For each asset that is drawn, its vehicles loaded, empty and idle over time.
std::vector<std::string> draw_fleets(const replay::Replay& replay);

/// Fixed, loaded and empty cost by asset.
std::string draw_costs(const replay::Replay& replay);

/// The incumbent and the bound, against the clock or against counted work.
std::string draw_bounds(const std::vector<Plan::Progress>& trajectory, double width);
std::string draw_bounds(const TraceDigest& trace, double width);

std::string draw_tree(const TraceDigest& trace);

}  // namespace muster::report
