#include <fmt/format.h>

#include <set>

#include "muster/instances/keywords.hpp"
#include "muster/plan/itinerary.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan/pictures.hpp"

namespace muster::report {
namespace {

using namespace html;

constexpr double top = 24, right = full_width - 16, widest_name = 190, bar_height = 18;
constexpr std::string_view window_colour = "#dde7f3";
constexpr const char* pale = R"( opacity="0.35")";

class Gantt {
public:
    Gantt(const replay::Replay& replay, Objective objective)
        : replay_(replay),
          problem_(replay.problem),
          objective_(objective),
          row_height_(problem_.components.count() > 15 ? 26 : 38) {
        for (const auto& moves : replay.moves)
            if (!moves.empty()) end_ = std::max(end_, std::min(moves.back().arrive + 1.0, problem_.horizon - 1.0));
        for (const Component& component : problem_.components) {
            left_ = std::max(left_, std::min(text_width(component.id), widest_name) + 48);
            end_ = std::max(end_, static_cast<double>(std::min(component.latest_arrival + 1, problem_.horizon - 1)));
        }
    }

    std::string draw() {
        const double bottom = top + row_height_ * problem_.components.count();
        draw_time_axis(svg_, problem_.clock, end_, {left_, top}, {right, bottom});
        for (const ComponentId id : problem_.components.ids()) draw_row(id);
        for (const Precedence& precedence : problem_.precedence) draw_precedence(precedence);
        return svg_.finish({full_width, draw_legend(bottom + 22)}, "Convoys against their arrival windows");
    }

private:
    [[nodiscard]] double x_of(double period) const {
        return left_ + std::clamp(period / end_, 0.0, 1.0) * (right - left_);
    }
    [[nodiscard]] double y_of(ComponentId id) const { return top + (id.index + 0.5) * row_height_; }

    void draw_span(double from, double to, double y, double height, const std::string& attributes,
                   const std::string& tip) {
        svg_.rectangle({x_of(from), y - height / 2}, {std::max(2.0, x_of(to) - x_of(from)), height}, attributes, tip);
    }

    void draw_start(Point at, const std::string& tip) {
        svg_.polygon({{at.x - 7, at.y - 5}, {at.x, at.y}, {at.x - 7, at.y + 5}}, fill(soft_ink), tip);
    }

    void draw_arrival(Point at, const std::string& tip) {
        svg_.polygon({{at.x - 6, at.y}, {at.x, at.y - 6}, {at.x + 6, at.y}, {at.x, at.y + 6}},
                     fill(ink) + stroke("#fff"), tip);
    }

    void draw_row(ComponentId id) {
        const Component& component = problem_.components[id];
        const double y = y_of(id);
        svg_.begin_group(link_to(id));
        draw_badge(svg_, {10, y}, id, soft_ink);
        svg_.text({26, y}, shorten(component.id, widest_name), "",
                  fmt::format("{}: {} to {}", component.id, name(component.origin), name(component.destination)));
        draw_span(component.earliest_arrival, component.latest_arrival, y, row_height_ - 4,
                  fill(window_colour) + R"( rx="4")",
                  "Arrival window: " + during(component.earliest_arrival, component.latest_arrival));
        if (replay_.dropped[id] != 0) {
            svg_.text({x_of(component.earliest_departure) + 6, y},
                      "left behind, for " + readable(component.drop_cost.value_or(0)), fill(alarm_colour) + bold);
        }
        draw_start({x_of(component.earliest_departure), y},
                   fmt::format("Earliest departure: {}", when(component.earliest_departure)));
        Period since = component.earliest_departure;
        for (const replay::Leg& leg : legs_of(replay_, id)) {
            if (leg.depart > since)
                draw_span(since, leg.depart, y, 1.5, fill(soft_ink),
                          fmt::format("Waits at {}, {}", name(leg.from), during(since, leg.depart)));
            draw_leg(id, leg);
            since = leg.arrive;
        }
        if (!replay_.moves[id].empty()) {
            const Period delay = delay_of(component, objective_, since);
            if (delay > 0)
                draw_span(since - delay, since, y + bar_height / 2 + 2, 3, fill(alarm_colour),
                          "Delay: " + length_words(problem_.clock, delay));
            draw_arrival({x_of(since), y}, "Arrival: " + when(since));
        }
        svg_.end_group();
    }

    void draw_leg(ComponentId id, const replay::Leg& leg) {
        const double y = y_of(id);
        const std::string paint = fill(colour_of(leg.mode));
        const std::string tip =
            fmt::format("{} to {} by {}, {}\n{}", name(leg.from), name(leg.to), keyword(leg.mode),
                        during(leg.depart, leg.arrive), describe_vehicles(replay_, id, leg.moves.front()));
        std::vector<std::pair<Period, Period>> stretches{{leg.depart, leg.arrive}};
        for (std::size_t i = 1; i < leg.moves.size(); ++i) {
            const Period halt = leg.moves[i - 1].arrive;
            const replay::Move& move = leg.moves[i];
            if (move.depart <= halt) continue;
            draw_span(
                halt, move.depart, y, bar_height, paint + pale,
                fmt::format("Waits aboard at {}, {}", name(problem_.arcs[move.arc].from), during(halt, move.depart)));
            stretches.back().second = halt;
            stretches.emplace_back(move.depart, leg.arrive);
        }
        for (const auto& [from, to] : stretches) draw_span(from, to, y, bar_height, paint, tip);
        svg_.line({x_of(leg.depart), y - bar_height / 2}, {x_of(leg.depart), y + bar_height / 2}, stroke("#fff", 1.5));

        const auto width = [&](const auto& stretch) { return x_of(stretch.second) - x_of(stretch.first); };
        const auto widest = std::ranges::max(stretches, {}, width);
        const double room = width(widest) - 12;
        std::string label = fmt::format("{} \u2192 {}", name(leg.from), name(leg.to));
        if (text_width(label) > room) label = "\u2192 " + name(leg.to);
        if (room > std::min(text_width(label), 50.0))
            svg_.text({x_of(widest.first) + 6, y}, shorten(label, room), fill("#fff") + R"( font-size="11.5")", tip);
    }

    void draw_precedence(const Precedence& precedence) {
        const auto& first = replay_.moves[precedence.first];
        const auto& then = replay_.moves[precedence.then];
        if (first.empty() || then.empty()) return;
        const Point from{x_of(first.back().arrive), y_of(precedence.first)};
        const Point to{x_of(then.back().arrive), y_of(precedence.then)};
        const std::string most =
            precedence.max_lag ? " and at most " + length_words(problem_.clock, *precedence.max_lag) : "";
        svg_.curve(from, {std::max(from.x, to.x) + 14, (from.y + to.y) / 2}, to, stroke(ink, 1.3) + dashed,
                   fmt::format("{} arrives at least {}{} after {}", problem_.components[precedence.then].id,
                               length_words(problem_.clock, precedence.min_lag), most,
                               problem_.components[precedence.first].id));
    }

    /// Returns its lower edge.
    double draw_legend(double y) {
        Legend legend(svg_, {0, y}, full_width);
        std::set<Mode> modes;
        for (const auto& moves : replay_.moves)
            for (const replay::Move& move : moves) modes.insert(problem_.arcs[move.arc].mode);
        for (const Mode mode : modes) legend.add_box(keyword(mode), fill(colour_of(mode)));
        if (!modes.empty()) {
            legend.add_box("waits aboard", fill(colour_of(*modes.begin())) + pale);
            legend.add_line("waits unloaded", stroke(soft_ink, 1.5));
            draw_arrival(legend.add("arrival"), "");
            if (!problem_.precedence.empty()) legend.add_line("precedence", stroke(ink, 1.3) + dashed);
        }
        const Point start = legend.add("earliest departure");
        draw_start({start.x + 8, start.y}, "");
        legend.add_box("arrival window", fill(window_colour));
        if (objective_ != Objective::cost) legend.add_line("delay", stroke(alarm_colour, 3));
        return legend.bottom();
    }

    [[nodiscard]] std::string when(Period period) const { return moment_words(problem_.clock, period); }
    [[nodiscard]] std::string during(Period from, Period to) const { return span_words(problem_.clock, from, to); }
    [[nodiscard]] const std::string& name(NodeId node) const { return problem_.nodes[node].id; }

    const replay::Replay& replay_;
    const Problem& problem_;
    Objective objective_;
    double row_height_, left_ = 70, end_ = 1;
    Svg svg_;
};

}  // namespace

void draw_time_axis(Svg& svg, const std::optional<Clock>& clock, double end, Point top_left, Point bottom_right) {
    const double length = bottom_right.x - top_left.x;
    const std::vector<Tick> marks = time_ticks(clock, end, length / 50);
    const auto x_of = [&](const Tick& tick) { return top_left.x + tick.value / end * length; };
    for (const Tick& tick : marks)
        svg.line({x_of(tick), top_left.y - 4}, {x_of(tick), bottom_right.y}, stroke(faint_ink));
    svg.line(top_left, {top_left.x, bottom_right.y},
             stroke(palette(0), 1.5) + fmt::format(R"( visibility="hidden" data-cursor="{} {:.1f}")", end, length));
    svg.begin_group(R"( class="axis")");
    svg.rectangle({0, -1}, {full_width, top_left.y - 3}, fill("#fff"));
    if (!clock) svg.text({top_left.x - 16, top_left.y - 14}, "period", fill(soft_ink) + flush_right);
    for (const Tick& tick : marks)
        svg.text({std::min(x_of(tick), full_width - text_width(tick.label) / 2), top_left.y - 14}, tick.label,
                 fill(soft_ink) + centred);
    svg.end_group();
}

std::string draw_gantt(const replay::Replay& replay, Objective objective) { return Gantt(replay, objective).draw(); }

}  // namespace muster::report
