#include "muster/plan/retiming.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "muster/instances/clock.hpp"

namespace muster {
namespace {

/// Far outside any horizon, and small enough for sums and differences of periods.
constexpr std::int64_t farthest_period = 100'000'000;

/// Calls `visit` with each time of a schedule, and the kind and the name of what happens then.
template <class AnySchedule, class Visit>
void for_each_time(AnySchedule& schedule, const Visit& visit) {
    const auto both = [&](auto& entry, const char* kind, const std::string& name) {
        visit(entry.depart, kind, name);
        visit(entry.arrive, kind, name);
    };
    for (auto& journey : schedule.journeys) {
        for (auto& move : journey.moves) both(move, "move", journey.component);
    }
    for (auto& run : schedule.runs) both(run, "run", run.asset);
    for (auto& draw : schedule.draws) visit(draw.time, "draw", draw.asset);
    for (auto& manifest : schedule.manifests) both(manifest, "manifest", manifest.asset);
}

}  // namespace

Retiming::Retiming(const std::optional<Clock>& plan, const std::optional<Clock>& instance) {
    if (!plan || !instance) return;
    from_ = *plan;
    to_ = *instance;
}

Period Retiming::floor(Period period) const {
    if (!changes()) return period;
    const std::int64_t found =
        seconds(period) / to_.period_seconds - (seconds(period) % to_.period_seconds < 0 ? 1 : 0);
    return static_cast<Period>(std::clamp(found, -farthest_period, farthest_period));
}

Schedule Retiming::retimed(Schedule schedule) const {
    for_each_time(schedule,
                  [&](Period& time, const char* /*kind*/, const std::string& /*name*/) { time = floor(time); });
    return schedule;
}

std::string Retiming::fault(const Schedule& schedule) const {
    std::string text;
    for_each_time(schedule, [&](Period time, const char* kind, const std::string& name) {
        if (text.empty() && !is_exact(time))
            text = fmt::format("a {} of '{}' has the time {}", kind, name, between_periods(time));
    });
    return text;
}

std::string Retiming::between_periods(Period period) const {
    return fmt::format("{}, which lies between two of the instance's periods ({})", moment_text(from_, period),
                       describe_periods(to_));
}

Plan retimed_for(const Problem& problem, Plan plan) {
    plan.schedule = Retiming(plan.clock, problem.clock).retimed(std::move(plan.schedule));
    plan.clock = problem.clock;
    return plan;
}

std::string note_on_clocks(const std::optional<Clock>& plan, const std::optional<Clock>& instance) {
    if (!plan && !instance) return "";
    if (!plan || !instance)
        return fmt::format("Only the {} has dates, so times go by their periods.", plan ? "plan" : "instance");
    if (!Retiming(plan, instance).changes()) return "";
    return fmt::format("The plan's periods are {}, and the instance's {}, so times go by the clock.",
                       describe_periods(*plan), describe_periods(*instance));
}

std::string describe_periods(const Clock& clock) {
    return fmt::format("{} each, from {}", duration_text(clock.period_seconds), moment_text(clock.start));
}

}  // namespace muster
