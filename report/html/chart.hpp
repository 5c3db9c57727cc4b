#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/report/html/svg.hpp"

namespace muster::html {

struct Tick {
    double value = 0;
    std::string label;
};

struct Axis {
    std::string label{};
    std::optional<double> min{}, max{};  ///< Where absent, fitted to the data. Points beyond are drawn at the edge.
    bool logarithmic = false;
    bool whole = false;         ///< Ticks fall on whole numbers only.
    std::vector<Tick> ticks{};  ///< Of the x axis, in place of round numbers.
};

struct Series {
    enum class Shape {
        line,
        steps,  ///< Each y holds until the next x.
        area,   ///< Steps, filled down to the axis. Later series cover earlier ones.
        dots,
    };

    std::string name;           ///< For the legend; none if empty.
    std::vector<Point> points;  ///< By rising x. Those that are not finite are skipped.
    Shape shape = Shape::line;
    std::string colour{};  ///< From the palette if empty.
    bool dashed = false;
    /// From 0 on, it picks a marker, and a click in the legend hides all series of a page that have this number.
    int curve = -1;
};

struct Chart {
    std::string title{};
    Axis x{}, y{};
    std::vector<Series> series{};
    Point size{720, 340};  ///< Without the legend, which goes below.
};

/// An SVG picture, for a page or for a file of its own.
std::string render(const Chart& chart);

/// Round numbers from `min` to `max`, about `count` of them at most.
std::vector<double> ticks(double min, double max, double count, bool whole);

}  // namespace muster::html
