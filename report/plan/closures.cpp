#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "muster/report/dates.hpp"
#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using namespace html;

/// A closure ends when its last period does.
std::string closure_words(const Problem& problem, PeriodRange range) {
    const Period last = std::min(range.last, problem.horizon - 1);
    return span_words(problem.clock, range.first, problem.clock ? last + 1 : last);
}

/// Each arc with closures, together with its reverse if it is two-way.
std::vector<std::vector<ArcId>> closed_arcs(const Problem& problem) {
    std::vector<std::vector<ArcId>> rows;
    for (const ArcId id : problem.arcs.ids()) {
        if (problem.arcs[id].closed_during.empty()) continue;
        if (rows.empty() || problem.arcs[id].id != problem.arcs[rows.back().front()].id + ".back") rows.emplace_back();
        rows.back().push_back(id);
    }
    return rows;
}

}  // namespace

std::string describe_closures(const Problem& problem, const Arc& arc) {
    constexpr std::size_t most_named = 3;
    std::string words;
    for (std::size_t at = 0; at < std::min(most_named, arc.closed_during.size()); ++at)
        words += (at == 0 ? "" : "; ") + closure_words(problem, arc.closed_during[at]);
    if (arc.closed_during.size() > most_named)
        words += fmt::format("; and {} more times", arc.closed_during.size() - most_named);
    return words;
}

std::string draw_closures(const replay::Replay& replay) {
    constexpr double head = 24, row = 24, widest = 300, right_edge = full_width - 16;
    const Problem& problem = replay.problem;
    const std::vector<std::vector<ArcId>> rows = closed_arcs(problem);
    if (rows.empty()) return "";
    const auto label_of = [&](ArcId id) {
        const Arc& arc = problem.arcs[id];
        const std::string &from = problem.nodes[arc.from].id, &to = problem.nodes[arc.to].id;
        const bool tells_ends = arc.id.find(from) != std::string::npos || arc.id.find(to) != std::string::npos;
        return tells_ends ? arc.id : fmt::format("{} ({} \u2013 {})", arc.id, from, to);
    };
    double left = 70;
    for (const auto& arcs : rows) left = std::max(left, std::min(text_width(label_of(arcs.front())), widest) + 16);
    const auto x_of = [&](double period) {
        return left + std::clamp(period / problem.horizon, 0.0, 1.0) * (right_edge - left);
    };
    Table<ArcId, std::set<Period>> starts(problem.arcs.size());
    for (const replay::Run& run : replay.runs) starts[run.arc].insert(run.depart);

    Svg svg;
    const double bottom = head + row * static_cast<double>(rows.size());
    draw_time_axis(svg, problem.clock, problem.horizon, {left, head}, {right_edge, bottom});
    double y = head - row / 2;
    for (const auto& arcs : rows) {
        y += row;
        svg.text({0, y}, shorten(label_of(arcs.front()), widest), "", label_of(arcs.front()));
        for (const PeriodRange range : problem.arcs[arcs.front()].closed_during) {
            svg.rectangle({x_of(range.first), y - 8}, {x_of(range.last + 1.0) - x_of(range.first), 16},
                          fill(alarm_colour) + R"( opacity="0.7" rx="2")", "Closed " + closure_words(problem, range));
        }
        for (const ArcId id : arcs) {
            for (const Period period : starts[id])
                svg.circle(
                    {x_of(period + 0.5), y}, 3.5, fill(ink) + stroke("#fff"),
                    fmt::format("A run starts on {}: {}", problem.arcs[id].id, moment_words(problem.clock, period)));
        }
    }
    Legend legend(svg, {0, bottom + 22}, full_width);
    legend.add_box("closed", fill(alarm_colour) + R"( opacity="0.7")");
    if (!replay.runs.empty()) svg.circle(legend.add("a run starts"), 3.5, fill(ink));
    return svg.finish({full_width, legend.bottom()}, "When arcs are closed");
}

}  // namespace muster::report
