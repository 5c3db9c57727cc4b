#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "muster/plan/words.hpp"
#include "muster/report/html/chart.hpp"
#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using namespace html;

template <class Moments, class Clock>
std::string draw_convergence(const Moments& moments, Clock clock, const std::string& title, const std::string& unit,
                             double width) {
    Series incumbent{"incumbent", {}, Series::Shape::steps, std::string(palette(1))};
    Series bound{"bound", {}, Series::Shape::steps, std::string(palette(0))};
    Series found{"", {}, Series::Shape::dots, incumbent.colour};
    for (const auto& moment : moments) {
        const auto x = static_cast<double>(moment.*clock);
        // Any plan costs at least 0. That bound says nothing, and would squeeze the rest of the picture.
        if (moment.bound > 0) bound.points.push_back({x, *moment.bound});
        if (!moment.objective) continue;
        incumbent.points.push_back({x, *moment.objective});
        if (found.points.empty() || found.points.back().y != *moment.objective)
            found.points.push_back({x, *moment.objective});
    }
    return render(Chart{title, {.label = unit, .min = 0}, {.label = "cost"}, {bound, incumbent, found}, {width, 280}});
}

std::string_view fate_colour(std::string_view fate) {
    // In the order of the palette.
    constexpr std::array<std::string_view, 7> fates{"branched",  "pruned",    "solved", "infeasible",
                                                    "tightened", "handed_on", "failed"};
    return palette(static_cast<std::size_t>(std::ranges::find(fates, fate) - fates.begin()));
}

/// Gives each leaf one column, and sets each parent over the middle of its leaves. `y` is the depth.
std::vector<Point> arrange_tree(const std::vector<TraceDigest::TreeNode>& tree) {
    std::vector<double> leaves(tree.size());
    for (std::size_t i = tree.size(); i-- > 0;) {
        leaves[i] = std::max(leaves[i], 1.0);
        if (tree[i].parent) leaves[*tree[i].parent] += leaves[i];
    }
    std::vector<Point> places;
    std::vector<double> next_column(tree.size());
    double next_root_column = 0;
    for (std::size_t i = 0; i < tree.size(); ++i) {
        double& column = tree[i].parent ? next_column[*tree[i].parent] : next_root_column;
        places.push_back({column + leaves[i] / 2, tree[i].parent ? places[*tree[i].parent].y + 1 : 0});
        next_column[i] = column;
        column += leaves[i];
    }
    for (Point& place : places) place.x /= next_root_column;
    return places;
}

std::string describe_node(const TraceDigest::TreeNode& node) {
    return fmt::format("{}\n{} in {}{}", node.decision.empty() ? "root" : node.decision, node.fate, node.relaxation,
                       node.bound ? ", bound " + readable(*node.bound) : "");
}

}  // namespace

std::string draw_bounds(const std::vector<Plan::Progress>& trajectory, double width) {
    return draw_convergence(trajectory, &Plan::Progress::seconds, "Bounds over time", "seconds", width);
}

std::string draw_bounds(const TraceDigest& trace, double width) {
    return draw_convergence(trace.bounds, &TraceDigest::Bounds::ticks, "Bounds over counted work", "ticks", width);
}

std::string draw_tree(const TraceDigest& trace) {
    constexpr double left = 40;
    constexpr double top = 30;
    std::vector<Point> places = arrange_tree(trace.tree);
    double depth = 0;
    for (const Point& place : places) depth = std::max(depth, place.y);
    const double level = std::min(36.0, 480 / std::max(depth, 1.0));
    for (Point& place : places) place = {left + place.x * (full_width - left - 8), top + place.y * level};

    Svg svg;
    svg.text({0, 8}, "depth", fill(soft_ink));
    for (const double mark : ticks(0, depth, 10, true)) {
        svg.line({left - 8, top + mark * level}, {full_width, top + mark * level}, stroke(faint_ink));
        svg.text({left - 14, top + mark * level}, readable(mark), fill(soft_ink) + flush_right);
    }
    for (std::size_t i = 0; i < places.size(); ++i)
        if (const auto& parent = trace.tree[i].parent) svg.line(places[*parent], places[i], stroke("#aab4c0", 0.8));
    const double radius = std::clamp(700.0 / static_cast<double>(places.size() + 1), 1.8, 5.0);
    for (std::size_t i = 0; i < places.size(); ++i)
        svg.circle(places[i], radius, fill(fate_colour(trace.tree[i].fate)), describe_node(trace.tree[i]));

    Legend legend(svg, {left, top + depth * level + 26}, full_width);
    for (const auto& [fate, count] : trace.fates)
        svg.circle(legend.add(fmt::format("{}: {}", spaced(fate), readable(static_cast<double>(count)))), 5,
                   fill(fate_colour(fate)));
    return svg.finish({full_width, legend.bottom()}, "Search tree");
}

}  // namespace muster::report
