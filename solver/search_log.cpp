#include "muster/solver/search_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace muster {
namespace {

constexpr int lines_between_headings = 30;
constexpr std::string_view columns = "{:1}{:>9} {:>8} {:>13} {:<13} {:>13} {:<9} {:>8} {:>8}";

std::string gap_text(double gap) {
    constexpr double widest = 9.9995;
    if (gap == infinity) return "-";
    return gap < widest ? fmt::format("{:.2f}%", 100 * gap) : "large";
}

/// A long search writes more rarely, so that its log stays readable.
double pause_after(double seconds) { return std::clamp(seconds / 10, 1.0, 3.0); }

}  // namespace

std::string cost_text(double cost) { return std::isfinite(cost) ? fmt::format("{:.10g}", cost + 0.0) : "-"; }

void SearchLog::on_progress(const Progress& progress) {
    const bool root = !root_shown_ && progress.nodes > 0;
    if (!context_.options.log || (!root && progress.seconds < next_line_)) return;
    root_shown_ = progress.nodes > 0;
    write(' ', progress, bound_source());
}

void SearchLog::on_incumbent(const Solution& solution, const Progress& progress) {
    incumbent_source_ = solution.source;
    if (context_.options.log) write('*', progress, bound_source());
}

void SearchLog::finish(const SearchResult& result) {
    if (result.incumbent) incumbent_source_ = result.incumbent->source;
    const Progress& end = result.progress;
    const bool shown = lines_ > 0 && end.nodes == last_.nodes && end.open_nodes == last_.open_nodes &&
                       end.bound == last_.bound && end.objective == last_.objective;
    if (!shown) write(' ', end, result.bound_source);
    if (result.failed_nodes > 0) {
        context_.say(
            fmt::format("warning: {} tree nodes were left unsearched after numerical trouble; the bound "
                        "allows for them",
                        result.failed_nodes));
    }
    if (result.given_up_nodes > 0 && result.status != SearchStatus::optimal) {
        context_.say(fmt::format("warning: the search gave up on {} of its tree nodes; the bound allows for them",
                                 result.given_up_nodes));
    }
    if (context_.options.cutoff && result.status == SearchStatus::unknown && result.stop == StopReason::finished &&
        result.failed_nodes == 0 && end.bound >= sign_ * *context_.options.cutoff) {
        context_.say("No plan is as good as the cutoff.");
    }
    report_replay(result.speedups);
    context_.say("\n");
}

void SearchLog::report_replay(const std::vector<SpeedupEstimate>& estimates) const {
    // A shorter search says little.
    if (estimates.empty() || estimates.front().seconds * estimates.front().timed_speedup < 1) return;
    std::string line = "Estimated speed-up, by a replay of the measured times:";
    for (const SpeedupEstimate& estimate : estimates)
        line += fmt::format(" {:.2f} on {} threads ({:.2f} s),", estimate.timed_speedup, estimate.threads,
                            estimate.seconds);
    line.back() = '.';
    context_.say(line);
    constexpr int many_threads = 8;
    if (context_.threads >= many_threads && context_.options.width == 0)
        context_.say(fmt::format("--width {} would make work for all these threads from the start.", context_.threads));
}

void SearchLog::write(char mark, const Progress& progress, const std::string& bound_source) {
    if (lines_++ % lines_between_headings == 0) {
        context_.say(
            fmt::format(columns, "", "Nodes", "Open", "Incumbent", "Found by", "Bound", "From", "Gap", "Time"));
    }
    context_.say(fmt::format(columns, mark, progress.nodes, progress.open_nodes, cost_text(sign_ * progress.objective),
                             incumbent_source_, cost_text(sign_ * progress.bound),
                             std::isfinite(progress.bound) ? bound_source : "", gap_text(progress.gap()),
                             fmt::format("{:.2f}s", progress.seconds)));
    last_ = progress;
    next_line_ = progress.seconds + pause_after(progress.seconds);
}

std::string SearchLog::bound_source() const {
    if (search_ != nullptr) return search_->result().bound_source;
    return context_.options.method == "search" ? "rel" : context_.options.method;
}

}  // namespace muster
