#include "muster/report/html/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "muster/support/numbers.hpp"

namespace muster::html {
namespace {

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
double round_step(double rough) {
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    for (const double factor : {1.0, 2.0, 5.0})
        if (factor * power >= rough) return factor * power;
    return 10 * power;
}

/// The range of an axis and its ticks.
class Scale {
public:
    Scale(const Chart& chart, const Axis& axis, double Point::*coordinate, double tick_count)
        : logarithmic_(axis.logarithmic) {
        for (const Series& series : chart.series) {
            for (const Point& point : series.points) include(point.*coordinate);
        }
        if (low_ > high_) low_ = high_ = 0;
        if (axis.min && drawable(*axis.min)) low_ = warp(*axis.min);
        if (axis.max && drawable(*axis.max)) high_ = warp(*axis.max);
        const double size = std::max(std::abs(low_), std::abs(high_));
        if (high_ - low_ <= 1e-9 * size) {
            const double margin = logarithmic_ || size == 0 || axis.whole ? 1 : 0.01 * size;
            high_ = low_ + margin;
            if (!axis.min && low_ != 0) low_ -= margin;
        }
        if (logarithmic_) {
            choose_logarithmic_ticks(tick_count);
            return;
        }
        // The y axis runs from tick to tick, so that no line lies along the frame's edge by chance.
        if (coordinate == &Point::y) {
            const double step = std::max(round_step((high_ - low_) / tick_count), axis.whole ? 1.0 : 0.0);
            if (!axis.min) low_ = std::floor(low_ / step) * step;
            if (!axis.max) high_ = std::ceil(high_ / step - 1e-6) * step;
            tick_count = (high_ - low_) / step + 0.01;
        }
        marks = ticks(low_, high_, tick_count, axis.whole);
    }

    /// From 0 at the start of the axis to 1 at its end.
    [[nodiscard]] double share(double value) const {
        return drawable(value) ? std::clamp((warp(value) - low_) / (high_ - low_), 0.0, 1.0) : 0;
    }

    [[nodiscard]] std::string label(double value) const {
        const double size = logarithmic_ ? value : std::max(std::abs(low_), std::abs(high_));
        if (value == 0) return "0";
        if (size >= 1e9 && size < 1e13) return fmt::format("{:.10g}G", value / 1e9);
        if (size >= 1e6 && size < 1e9) return fmt::format("{:.10g}M", value / 1e6);
        if (size >= 1e4 && size < 1e6) return fmt::format("{:.10g}k", value / 1e3);
        return fmt::format("{:.10g}", value);
    }

    std::vector<double> marks;

private:
    [[nodiscard]] bool drawable(double value) const { return std::abs(value) < 1e300 && (!logarithmic_ || value > 0); }
    [[nodiscard]] double warp(double value) const { return logarithmic_ ? std::log10(value) : value; }

    void include(double value) {
        if (!drawable(value)) return;
        low_ = std::min(low_, warp(value));
        high_ = std::max(high_, warp(value));
    }

    void choose_logarithmic_ticks(double count) {
        const double decades = high_ - low_;
        if (decades < 0.7) {
            marks = ticks(std::pow(10.0, low_), std::pow(10.0, high_), count, false);
            return;
        }
        const bool between_powers = 3 * decades <= count + 1;
        for (const double power : ticks(between_powers ? std::floor(low_) : low_, high_, count, true))
            for (const double factor : {1.0, 2.0, 5.0}) {
                const double value = factor * std::pow(10.0, power);
                if ((factor == 1 || between_powers) && warp(value) >= low_ - 1e-9 && warp(value) <= high_ + 1e-9)
                    marks.push_back(value);
            }
    }

    bool logarithmic_;
    double low_ = infinity, high_ = -infinity;
};

class Plot {
public:
    explicit Plot(const Chart& chart)
        : chart_(chart),
          x_(chart, chart.x, &Point::x, chart.size.x / 70),
          y_(chart, chart.y, &Point::y, std::max(3.0, chart.size.y / 55)),
          top_(chart.title.empty() ? 12 : 34),
          right_(chart.size.x - 18),
          bottom_(chart.size.y - (chart.x.label.empty() ? 24 : 42)) {
        for (const double mark : y_.marks) left_ = std::max(left_, text_width(y_.label(mark)) + 12);
        if (!chart.y.label.empty()) left_ += 20;
    }

    std::string draw() {
        draw_axes();
        Legend legend(svg_, {left_, chart_.size.y + 8}, right_);
        for (std::size_t i = 0; i < chart_.series.size(); ++i) {
            const Series& series = chart_.series[i];
            svg_.begin_group(series.curve < 0 ? "" : fmt::format(R"( data-curve="{}")", series.curve));
            draw_series(series, series.colour.empty() ? palette(i) : std::string_view(series.colour), legend);
            svg_.end_group();
        }
        const bool named =
            std::ranges::any_of(chart_.series, [](const Series& series) { return !series.name.empty(); });
        return svg_.finish({chart_.size.x, named ? legend.bottom() + 2 : chart_.size.y}, chart_.title);
    }

private:
    [[nodiscard]] double across(double x) const { return left_ + x_.share(x) * (right_ - left_); }
    [[nodiscard]] double down(double y) const { return bottom_ - y_.share(y) * (bottom_ - top_); }

    void draw_axes() {
        const std::string soft = fill(soft_ink);
        if (!chart_.title.empty())
            svg_.text({left_, 13}, shorten(chart_.title, 0.9 * (right_ - left_)),
                      std::string(bold) + R"( font-size="13")");
        for (const double mark : y_.marks) {
            svg_.line({left_, down(mark)}, {right_, down(mark)}, stroke(faint_ink));
            svg_.text({left_ - 7, down(mark)}, y_.label(mark), soft + flush_right);
        }
        std::vector<Tick> marks = chart_.x.ticks;
        for (const double mark : marks.empty() ? x_.marks : std::vector<double>{})
            marks.push_back({mark, x_.label(mark)});
        for (const auto& [mark, label] : marks) {
            svg_.line({across(mark), bottom_}, {across(mark), bottom_ + 4}, stroke(soft_ink));
            svg_.text({across(mark), bottom_ + 14}, label, soft + centred);
        }
        svg_.line({left_, bottom_}, {right_, bottom_}, stroke(soft_ink));
        svg_.text({(left_ + right_) / 2, bottom_ + 32}, chart_.x.label, soft + centred);
        svg_.text({-(top_ + bottom_) / 2, 10}, chart_.y.label, soft + centred + R"svg( transform="rotate(-90)")svg");
    }

    [[nodiscard]] std::vector<Point> path_of(const Series& series) const {
        const bool steps = series.shape == Series::Shape::steps || series.shape == Series::Shape::area;
        std::vector<Point> path;
        for (const Point& point : series.points) {
            if (!std::isfinite(point.x) || !std::isfinite(point.y)) continue;
            if (steps && !path.empty()) path.push_back({across(point.x), path.back().y});
            path.push_back({across(point.x), down(point.y)});
        }
        return path;
    }

    void draw_series(const Series& series, std::string_view colour, Legend& legend) {
        std::vector<Point> path = path_of(series);
        const bool named = !series.name.empty();
        if (series.shape == Series::Shape::area) {
            if (!path.empty()) path.insert(path.end(), {{path.back().x, bottom_}, {path.front().x, bottom_}});
            svg_.polygon(path, fill(colour), series.name);
            if (named) legend.add_box(series.name, fill(colour));
        } else if (series.shape == Series::Shape::dots) {
            for (const Point& point : path) svg_.circle(point, 3.5, fill(colour) + stroke("#fff"), series.name);
            if (named) svg_.circle(legend.add(series.name), 3.5, fill(colour));
        } else {
            const std::string pen = series.dashed ? stroke(colour, 1.5) + dashed : stroke(colour, 2);
            svg_.polyline(path, pen, series.name);
            if (series.curve < 0 && named) legend.add_line(series.name, pen);
            if (series.curve < 0) return;
            draw_markers(path, series.curve, colour);
            if (!named) return;
            svg_.begin_group(R"( class="key")");
            const Point key = legend.add(series.name);
            svg_.line({key.x - 10, key.y}, {key.x + 10, key.y}, pen);
            draw_marker(key, series.curve, colour);
            svg_.end_group();
        }
    }

    /// One of five shapes, filled or hollow.
    void draw_marker(Point at, int curve, std::string_view colour) {
        constexpr std::array<std::pair<int, double>, 5> shapes{{{12, 0}, {4, 0.5}, {3, 0}, {4, 0}, {3, 0.5}}};
        const auto [corners, turn] = shapes.at(curve % shapes.size());
        std::vector<Point> points;
        for (int corner = 0; corner < corners; ++corner) {
            const double angle = 2 * std::numbers::pi * (corner + turn) / corners;
            const double radius = corners > 4 ? 3.6 : 5;
            points.push_back({at.x + radius * std::sin(angle), at.y - radius * std::cos(angle)});
        }
        svg_.polygon(points, fill(curve / shapes.size() % 2 == 0 ? colour : "#fff") + stroke(colour, 1.3));
    }

    /// At even steps across, which differ between curves so that those which coincide still show.
    void draw_markers(const std::vector<Point>& path, int curve, std::string_view colour) {
        constexpr double spacing = 110, offset = 11;
        double x = left_ + offset * (1 + curve % 10);
        for (std::size_t i = 1; i < path.size(); ++i) {
            while (x < path[i].x) {
                const double part = (x - path[i - 1].x) / (path[i].x - path[i - 1].x);
                if (x >= path[i - 1].x)
                    draw_marker({x, path[i - 1].y + part * (path[i].y - path[i - 1].y)}, curve, colour);
                x += spacing;
            }
        }
    }

    const Chart& chart_;
    Scale x_, y_;
    double left_ = 34, top_, right_, bottom_;
    Svg svg_;
};

}  // namespace

std::string render(const Chart& chart) { return Plot(chart).draw(); }

std::vector<double> ticks(double min, double max, double count, bool whole) {
    if (max <= min) return {min};
    const double step = std::max(round_step((max - min) / count), whole ? 1.0 : 0.0);
    // The margin keeps a tick at either end from being lost to rounding.
    constexpr double margin = 1e-6;
    const double first = std::ceil(min / step - margin);
    std::vector<double> marks;
    for (int i = 0; i <= count + 1 && first + i <= max / step + margin; ++i) marks.push_back((first + i) * step);
    return marks;
}

}  // namespace muster::html
