#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace muster::html {

struct Point {
    double x = 0, y = 0;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
inline double length_of(Point a) { return std::hypot(a.x, a.y); }
inline Point direction_of(Point a) { return 1 / std::max(length_of(a), 1e-9) * a; }
inline Point across(Point a) { return direction_of({-a.y, a.x}); }

/// The colours of text, of lesser text and of grid lines.
inline constexpr std::string_view ink = "#1c2733", soft_ink = "#5b6877", faint_ink = "#e2e7ed";
/// The colour of what is closed, late or left behind.
inline constexpr std::string_view alarm_colour = "#c2382e";

/// One of ten colours that are easy to tell apart; they repeat after that.
std::string_view palette(std::size_t index);

/// About how wide the text is at the usual size.
double text_width(std::string_view text);

/// The text, cut short with an ellipsis if it is wider than `width`.
std::string shorten(std::string_view text, double width);

// Attributes for the shapes below.
std::string fill(std::string_view colour);
std::string stroke(std::string_view colour, double width = 1);
inline constexpr const char* dashed = R"( stroke-dasharray="5 4")";
inline constexpr const char* centred = R"( text-anchor="middle")";
inline constexpr const char* flush_right = R"( text-anchor="end")";
inline constexpr const char* bold = R"( font-weight="600")";

/// A picture that needs no style sheet, so it serves both inside a page and as a file. `attributes` are markup;
/// all other text is escaped. A `tip` appears under the pointer.
class Svg {
public:
    void line(Point from, Point to, const std::string& attributes);
    void polyline(const std::vector<Point>& points, const std::string& attributes, std::string_view tip = {});
    void polygon(const std::vector<Point>& points, const std::string& attributes, std::string_view tip = {});
    /// A quadratic Bezier curve.
    void curve(Point from, Point control, Point to, const std::string& attributes, std::string_view tip = {});
    void rectangle(Point corner, Point size, const std::string& attributes, std::string_view tip = {});
    void circle(Point centre, double radius, const std::string& attributes, std::string_view tip = {});
    /// `at.y` is the middle of the line of text.
    void text(Point at, std::string_view words, const std::string& attributes = {}, std::string_view tip = {});
    /// What is drawn until end_group() takes these attributes.
    void begin_group(const std::string& attributes);
    void end_group();

    /// `label` is for those who cannot see the picture.
    [[nodiscard]] std::string finish(Point size, std::string_view label) const;

private:
    void add(std::string_view element, const std::string& attributes, std::string_view tip,
             std::string_view words = {});

    std::string markup_;
};

/// Lays out the keys of a legend in rows.
class Legend {
public:
    Legend(Svg& svg, Point start, double right) : svg_(svg), left_(start.x), right_(right), next_(start) {}

    /// Writes the label, and returns the centre of the place for its symbol, which may be 20 wide.
    Point add(std::string_view label);
    void add_line(std::string_view label, const std::string& attributes);
    void add_box(std::string_view label, const std::string& attributes);
    /// Where the next thing below the legend may start.
    [[nodiscard]] double bottom() const;

private:
    Svg& svg_;
    double left_, right_;
    Point next_;
};

}  // namespace muster::html
