#include "muster/bench/plots.hpp"

#include <algorithm>
#include <cmath>

#include "muster/bench/statistics.hpp"
#include "muster/support/numbers.hpp"

namespace muster::bench {
namespace {

using Shape = html::Series::Shape;

/// Shorter times are noise, and a logarithmic axis has to start somewhere.
constexpr double shortest_plotted_seconds = 1e-3;
constexpr html::Point plot_size{560, 300};

/// `cost_of` is infinite for a run that does not count.
Plot profile(const Results& results, std::string what, const char* share,
             const std::function<double(const Record&)>& cost_of) {
    std::vector<std::vector<double>> costs;
    for (const std::string& configuration : results.configurations) {
        costs.push_back(figures(results.comparable_runs(configuration), cost_of));
    }
    const auto profiles = performance_profiles(costs);
    double widest = 2;
    for (const auto& steps : profiles) widest = std::max(widest, 1.2 * steps.back().ratio);

    html::Chart chart{.title = "Performance profile: " + what,
                      .x = {"factor of the best", 1, widest, true},
                      .y = {share, 0, 100},
                      .size = plot_size};
    for (std::size_t index = 0; index < profiles.size(); ++index) {
        html::Series& series = chart.series.emplace_back(html::Series{results.configurations[index], {}, Shape::steps});
        series.curve = static_cast<int>(index);
        for (const ProfileStep& step : profiles[index]) series.points.push_back({step.ratio, 100 * step.share});
        series.points.push_back({widest, series.points.back().y});
    }
    std::ranges::replace(what, ' ', '-');
    return {"profile-" + what, chart};
}

double gap_at(const Record& record, double seconds) {
    if (record.solved() && seconds >= record.result.seconds) return 0;
    const std::vector<Plan::Progress>& points = record.standing().trajectory;
    const auto next = std::ranges::upper_bound(points, seconds, {}, &Plan::Progress::seconds);
    return next == points.begin() ? 1 : primal_dual_gap(*std::prev(next));
}

Plot mean_gap(const Results& results) {
    constexpr int samples = 120;
    double end = 10 * shortest_plotted_seconds;
    for (const std::string& configuration : results.configurations) {
        for (const Record* run : results.comparable_runs(configuration))
            end = std::max(end, 1.1 * run->charged_seconds());
    }
    html::Chart chart{.title = "Mean gap over all runs",
                      .x = {"seconds", shortest_plotted_seconds, end, true},
                      .y = {"gap (%)", 0, 100},
                      .size = plot_size};
    for (const std::string& configuration : results.configurations) {
        const Runs runs = results.comparable_runs(configuration);
        html::Series& series = chart.series.emplace_back(html::Series{configuration, {}});
        series.curve = static_cast<int>(chart.series.size()) - 1;
        for (int sample = 0; sample <= samples; ++sample) {
            const double seconds = shortest_plotted_seconds *
                                   std::pow(end / shortest_plotted_seconds, static_cast<double>(sample) / samples);
            double sum = 0;
            for (const Record* run : runs) sum += gap_at(*run, seconds);
            series.points.push_back({seconds, 100 * sum / static_cast<double>(runs.size())});
        }
    }
    return {"mean-gap", chart};
}

/// Thinned, so that a bound which moves in every round does not swell the page.
std::vector<html::Point> history(const Plan& result, std::optional<double> Plan::Progress::*value,
                                 std::optional<double> last) {
    constexpr double least_step = 1.02;
    std::vector<html::Point> points;
    for (const Plan::Progress& point : result.trajectory) {
        // A search starts from the trivial bound 0, which would squeeze all the rest into the top of the plot.
        if (!(point.*value) || (points.empty() && *(point.*value) == 0)) continue;
        const double seconds = std::max(point.seconds, shortest_plotted_seconds);
        if (points.empty() || seconds > least_step * points.back().x) points.push_back({seconds, 0});
        points.back().y = *(point.*value);
    }
    if (last) points.push_back({std::max(result.seconds, shortest_plotted_seconds), *last});
    return points;
}

Plot convergence(const Results& results, const std::string& case_name) {
    html::Chart chart{.title = case_name, .x = {"seconds", {}, {}, true}, .y = {"objective"}, .size = plot_size};
    for (std::size_t index = 0; index < results.configurations.size(); ++index) {
        const std::string& configuration = results.configurations[index];
        const Runs& runs = results.runs(case_name, configuration);
        if (runs.empty()) continue;
        const Plan& result = runs.front()->standing();
        if (!result.objective && !result.bound) continue;
        const std::string colour(html::palette(index));
        const auto curve = static_cast<int>(index);
        chart.series.push_back({configuration, history(result, &Plan::Progress::objective, result.objective),
                                Shape::steps, colour, false, curve});
        chart.series.push_back(
            {"", history(result, &Plan::Progress::bound, result.bound), Shape::steps, colour, true, curve});
        if (!result.objective) continue;
        // A run whose only plan came at its end has no line to show.
        chart.series.push_back({"",
                                {{std::max(result.seconds, shortest_plotted_seconds), *result.objective}},
                                Shape::dots,
                                colour,
                                false,
                                curve});
    }
    return {"convergence-" + file_name_part(case_name), chart};
}

}  // namespace

std::vector<Plot> profile_plots(const Results& results) {
    const auto time = [](const Record& run) {
        return run.solved() ? std::max(run.result.seconds, shortest_plotted_seconds) : infinity;
    };
    const auto nodes = [](const Record& run) {
        return run.solved() && run.has_counts() ? std::max(static_cast<double>(run.result.nodes), 1.0) : infinity;
    };
    const auto integral = [&](const Record& run) {
        return run.solved() || run.standing().objective
                   ? std::max(results.primal_integral(run), shortest_plotted_seconds)
                   : infinity;
    };
    return {profile(results, "time", "runs solved (%)", time), profile(results, "nodes", "runs solved (%)", nodes),
            profile(results, "primal integral", "runs (%)", integral)};
}

std::vector<Plot> convergence_plots(const Results& results) {
    std::vector<Plot> plots;
    if (!results.complete_cases.empty()) plots.push_back(mean_gap(results));
    for (const std::string& name : results.cases) {
        if (Plot plot = convergence(results, name); !plot.chart.series.empty()) plots.push_back(std::move(plot));
    }
    return plots;
}

}  // namespace muster::bench
