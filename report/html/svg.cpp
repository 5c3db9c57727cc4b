#include "muster/report/html/svg.hpp"

#include <fmt/format.h>

#include <array>

#include "muster/report/html/page.hpp"

namespace muster::html {
namespace {

constexpr double font_size = 12;
constexpr double legend_row = 20;

/// By the first byte of a UTF-8 character: those from U+3000 on are mostly twice as wide as Latin letters.
double width_of(unsigned char byte) {
    if ((byte & 0xc0U) == 0x80) return 0;
    if (byte >= 0xe3) return font_size;
    return font_size * (byte >= 'A' && byte <= 'Z' ? 0.7 : 0.55);
}

std::string points_of(const std::vector<Point>& points) {
    std::string list;
    std::string last;
    for (const Point& point : points) {
        std::string next = fmt::format("{:.1f},{:.1f} ", point.x, point.y);
        if (next != last) list += next;
        last = std::move(next);
    }
    return R"( points=")" + list + '"';
}

}  // namespace

std::string_view palette(std::size_t index) {
    constexpr std::array colours{"#2563b0", "#e07b1a", "#1f9470", "#c2382e", "#8455b8",
                                 "#3fa9d4", "#8c6240", "#d1609f", "#8a9a1b", "#56616e"};
    return colours[index % colours.size()];
}

double text_width(std::string_view text) {
    double width = 0;
    for (const char byte : text) width += width_of(static_cast<unsigned char>(byte));
    return width;
}

std::string shorten(std::string_view text, double width) {
    if (text_width(text) <= width) return std::string(text);
    std::string kept;
    width -= font_size;
    for (const char byte : text) {
        const double step = width_of(static_cast<unsigned char>(byte));
        if (step > 0 && step > width) break;
        width -= step;
        kept += byte;
    }
    return kept + "\u2026";
}

std::string fill(std::string_view colour) { return fmt::format(R"( fill="{}")", escape(colour)); }

std::string stroke(std::string_view colour, double width) {
    return fmt::format(R"( stroke="{}" stroke-width="{:g}")", escape(colour), width);
}

void Svg::line(Point from, Point to, const std::string& attributes) { polyline({from, to}, attributes); }

void Svg::polyline(const std::vector<Point>& points, const std::string& attributes, std::string_view tip) {
    add("polyline", points_of(points) + fill("none") + attributes, tip);
}

void Svg::polygon(const std::vector<Point>& points, const std::string& attributes, std::string_view tip) {
    add("polygon", points_of(points) + attributes, tip);
}

void Svg::curve(Point from, Point control, Point to, const std::string& attributes, std::string_view tip) {
    // With digits to spare, since a map is zoomed.
    add("path",
        fmt::format(R"( d="M{:.7g},{:.7g} Q{:.7g},{:.7g} {:.7g},{:.7g}" fill="none"{})", from.x, from.y, control.x,
                    control.y, to.x, to.y, attributes),
        tip);
}

void Svg::rectangle(Point corner, Point size, const std::string& attributes, std::string_view tip) {
    add("rect",
        fmt::format(R"( x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"{})", corner.x, corner.y,
                    std::max(size.x, 0.0), std::max(size.y, 0.0), attributes),
        tip);
}

void Svg::circle(Point centre, double radius, const std::string& attributes, std::string_view tip) {
    add("circle", fmt::format(R"( cx="{:.1f}" cy="{:.1f}" r="{:.1f}"{})", centre.x, centre.y, radius, attributes), tip);
}

void Svg::text(Point at, std::string_view words, const std::string& attributes, std::string_view tip) {
    add("text", fmt::format(R"( x="{:.1f}" y="{:.1f}"{})", at.x, at.y + 0.35 * font_size, attributes), tip, words);
}

void Svg::begin_group(const std::string& attributes) { markup_ += "<g" + attributes + ">\n"; }

void Svg::end_group() { markup_ += "</g>\n"; }

std::string Svg::finish(Point size, std::string_view label) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
        R"(role="img" aria-label="{2}" font-family="Helvetica, Arial, sans-serif" font-size="{3}" fill="{4}" )"
        R"(stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>)"
        "\n{5}</svg>\n",
        size.x, size.y, escape(label), font_size, ink, markup_);
}

void Svg::add(std::string_view element, const std::string& attributes, std::string_view tip, std::string_view words) {
    const std::string content = escape(words) + (tip.empty() ? "" : "<title>" + escape(tip) + "</title>");
    markup_ += content.empty() ? fmt::format("<{}{}/>\n", element, attributes)
                               : fmt::format("<{0}{1}>{2}</{0}>\n", element, attributes, content);
}

Point Legend::add(std::string_view label) {
    constexpr double symbol = 26;
    constexpr double gap = 16;
    const std::string shown = shorten(label, right_ - left_ - symbol);
    const double width = symbol + text_width(shown);
    if (next_.x > left_ && next_.x + width > right_) next_ = {left_, next_.y + legend_row};
    const Point centre{next_.x + 10, next_.y};
    svg_.text({next_.x + symbol, next_.y}, shown, fill(soft_ink), shown == label ? "" : label);
    next_.x += width + gap;
    return centre;
}

void Legend::add_line(std::string_view label, const std::string& attributes) {
    const Point at = add(label);
    svg_.line({at.x - 10, at.y}, {at.x + 10, at.y}, attributes);
}

void Legend::add_box(std::string_view label, const std::string& attributes) {
    const Point at = add(label);
    svg_.rectangle({at.x - 8, at.y - 5}, {18, 10}, attributes + R"( rx="2")");
}

double Legend::bottom() const { return next_.y + legend_row / 2; }

}  // namespace muster::html
