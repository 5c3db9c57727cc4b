#include "muster/report/plan/rosters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan/pictures.hpp"
#include "muster/report/plan/trips.hpp"

namespace muster::report {
namespace {

using namespace html;

std::string contents_of(const Problem& problem, const replay::Duty& duty) {
    std::string words;
    for (const auto& [id, item, quantity] : duty.contents)
        words += fmt::format("{}{} {}", words.empty() ? "" : ", ", readable(quantity),
                             problem.components[id].items[item].name);
    return words;
}

class RosterChart {
public:
    RosterChart(const Problem& problem, std::span<const replay::Roster> rosters)
        : problem_(problem),
          rosters_(rosters.first(std::min(rosters.size(), most_rows))),
          hidden_(rosters.size() - rosters_.size()) {
        for (const replay::Roster& roster : rosters_) {
            left_ = std::max(left_, std::min(text_width(name_of(problem, roster)), widest_label) + 16);
            if (!roster.duties.empty()) end_ = std::max(end_, roster.duties.back().arrive + 1.0);
        }
    }

    std::string draw() {
        const double bottom = head + row * static_cast<double>(rosters_.size());
        draw_time_axis(svg_, problem_.clock, end_, {left_, head}, {full_width - 16, bottom});
        double y = head + row / 2;
        for (const replay::Roster& roster : rosters_) draw_row(roster, std::exchange(y, y + row));
        Legend legend(svg_, {0, bottom + 22}, full_width);
        legend.add_box("carries a convoy, with its name or number and its colour", fill(palette(0)));
        legend.add_box("carries several", fill(ink));
        legend.add_line("runs empty", stroke(soft_ink, 2) + dashed);
        legend.add_line("stands", stroke(soft_ink, 0.5));
        if (hidden_ > 0) legend.add(fmt::format("{} more rows are in the table", hidden_));
        return svg_.finish({full_width, legend.bottom()}, "Vehicles passing from convoy to convoy");
    }

private:
    static constexpr std::size_t most_rows = 400;
    static constexpr double head = 24, row = 21, bar = 16, widest_label = 190;

    [[nodiscard]] double x_of(double period) const {
        return left_ + std::clamp(period / end_, 0.0, 1.0) * (full_width - 16 - left_);
    }

    void draw_row(const replay::Roster& roster, double y) {
        const std::string name = name_of(problem_, roster);
        svg_.text({0, y}, shorten(name, widest_label), "", name);
        Period since = roster.drawn;
        for (const replay::Duty& duty : roster.duties) {
            svg_.line({x_of(since), y}, {x_of(duty.depart), y}, stroke(soft_ink, 0.5));
            draw_duty(duty, y);
            since = duty.arrive;
        }
    }

    void draw_duty(const replay::Duty& duty, double y) {
        const std::string way = fmt::format("{} to {}, {}", problem_.nodes[duty.from].id, problem_.nodes[duty.to].id,
                                            span_words(problem_.clock, duty.depart, duty.arrive));
        const double x = x_of(duty.depart);
        const double width = std::max(2.0, x_of(duty.arrive) - x - 1);
        if (duty.convoys.empty())
            return svg_.polyline({{x, y}, {x + width, y}}, stroke(soft_ink, 2) + dashed, "Empty from " + way);
        const std::string tip =
            fmt::format("{}: {}\n{}", convoy_names(problem_, duty.convoys), way, contents_of(problem_, duty));
        std::string links, numbers;
        for (const ComponentId id : duty.convoys) {
            links += fmt::format("{}{}", links.empty() ? "" : " ", id.index);
            numbers += fmt::format("{}{}", numbers.empty() ? "" : "+", id.index + 1);
        }
        const bool shared = duty.convoys.size() > 1;
        svg_.begin_group(R"( data-link=")" + links + '"');
        svg_.rectangle({x, y - bar / 2}, {width, bar},
                       fill(shared ? ink : palette(duty.convoys.front().index)) + R"( rx="2")", tip);
        const std::array labels{convoy_names(problem_, duty.convoys), numbers,
                                shared ? fmt::format("{} convoys", duty.convoys.size()) : numbers};
        const auto label =
            std::ranges::find_if(labels, [&](const std::string& words) { return text_width(words) + 3 <= width; });
        if (label != labels.end()) svg_.text({x + 2.5, y}, *label, fill("#fff") + R"( font-size="11")", tip);
        svg_.end_group();
    }

    const Problem& problem_;
    std::span<const replay::Roster> rosters_;
    std::size_t hidden_;
    double left_ = 70, end_ = 1;
    Svg svg_;
};

}  // namespace

std::string name_of(const Problem& problem, const replay::Roster& roster) {
    const std::string name = fmt::format("{} {:.0f}", problem.assets[roster.asset].id, roster.first);
    return roster.count > 1 ? fmt::format("{}-{:.0f}", name, roster.first + roster.count - 1) : name;
}

Sheet list_rosters(const Problem& problem, std::span<const replay::Roster> rosters) {
    Sheet sheet{{"vehicles", "count", "depart", "arrive", "state", "from", "to", "convoys", "contents of each"}};
    for (const replay::Roster& roster : rosters) {
        const std::string name = name_of(problem, roster);
        const std::string& home = problem.nodes[problem.assets[roster.asset].location].id;
        sheet.rows.push_back({name, roster.count, roster.drawn, roster.drawn, "drawn", home, home, "", ""});
        for (const replay::Duty& duty : roster.duties)
            sheet.rows.push_back({name, roster.count, duty.depart, duty.arrive,
                                  duty.convoys.empty() ? "empty" : "loaded", problem.nodes[duty.from].id,
                                  problem.nodes[duty.to].id, convoy_names(problem, duty.convoys),
                                  contents_of(problem, duty)});
    }
    return sheet;
}

Sheet list_manifests(const Problem& problem, std::span<const replay::Roster> rosters) {
    std::multimap<std::pair<ComponentId, Period>, std::vector<Cell>> rows;
    for (const replay::Roster& roster : rosters) {
        for (const replay::Duty& duty : roster.duties) {
            for (const auto& [id, item, quantity] : duty.contents) {
                const Component& component = problem.components[id];
                rows.emplace(std::pair(id, duty.depart),
                             std::vector<Cell>{component.id, duty.depart, duty.arrive, problem.nodes[duty.from].id,
                                               problem.nodes[duty.to].id, name_of(problem, roster), roster.count,
                                               component.items[item].name, quantity});
            }
        }
    }
    Sheet sheet{{"component", "depart", "arrive", "from", "to", "vehicles", "count", "item", "units in each"}};
    for (auto& [key, row] : rows) sheet.rows.push_back(std::move(row));
    return sheet;
}

std::string draw_rosters(const Problem& problem, std::span<const replay::Roster> rosters) {
    return RosterChart(problem, rosters).draw();
}

}  // namespace muster::report
