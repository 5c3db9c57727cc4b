#include "muster/plan/past.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <tuple>

#include "muster/instances/clock.hpp"
#include "muster/instances/limits.hpp"
#include "muster/plan/check/replay.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// What happens, to which asset, on which arc, from when to when, and for which convoy and item.
using Happening = std::tuple<char, std::string, std::string, Period, Period, std::string, std::string>;

void add_up(const Schedule& schedule, double sign, std::map<Happening, double>& sums) {
    for (const Draw& draw : schedule.draws) sums[{'d', draw.asset, "", draw.time, 0, "", ""}] += sign * draw.count;
    for (const Run& run : schedule.runs)
        sums[{run.loaded ? 'l' : 'e', run.asset, run.arc, run.depart, run.arrive, "", ""}] += sign * run.count;
    for (const Journey& journey : schedule.journeys) {
        for (const Move& move : journey.moves) {
            for (const Load& load : move.loads)
                sums[{'m', load.asset, move.arc, move.depart, move.arrive, journey.component, load.item}] +=
                    sign * load.quantity;
        }
    }
}

std::optional<Moment> moment_of_now(std::string_view text, const std::optional<Clock>& clock,
                                    std::optional<Period> horizon) {
    try {
        return parse_moment(with_years(text, clock.value_or(Clock()), clock ? horizon : std::nullopt));
    } catch (const InputError& error) {
        throw InputError(fmt::format("--now: {}", error.what()));
    }
}

}  // namespace

Period read_now(std::string_view text, const std::optional<Clock>& clock, std::optional<Period> horizon) {
    text = trim(text);
    std::int64_t period = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), period);
    if (error == std::errc() && end == text.data() + text.size()) {
        if (period < 0) throw InputError(fmt::format("--now: must be at least 0, not {}", period));
    } else {
        const std::optional<Moment> moment = moment_of_now(text, clock, horizon);
        if (!moment || !moment->day)
            throw InputError(fmt::format(
                "--now: expected a period such as 12, or a date such as 2026-03-02 18:00, not {}", in_quotes(text)));
        if (!clock) throw InputError("--now: a date needs an instance with `start` and `period_length`; give a period");
        const std::int64_t seconds = moment->seconds() - clock->start;
        period = seconds / clock->period_seconds + (seconds % clock->period_seconds > 0 ? 1 : 0);
    }
    return static_cast<Period>(std::clamp<std::int64_t>(period, -1, limits::periods + 1));
}

std::optional<Period> now_of(const Plan& plan) {
    const auto setting = plan.options.settings.find("now");
    if (setting == plan.options.settings.end()) return std::nullopt;
    try {
        const auto text = [](const auto& value) { return fmt::format("{}", value); };
        return std::max(0, read_now(std::visit(text, setting->second), plan.clock));
    } catch (const InputError&) {
        return std::nullopt;  // Another program may mean something else by it.
    }
}

Schedule past_of(Schedule schedule, Period now) {
    const auto is_to_come = [now](const auto& entry) { return entry.depart >= now; };
    std::erase_if(schedule.draws, [now](const Draw& draw) { return draw.time >= now; });
    std::erase_if(schedule.runs, is_to_come);
    std::erase_if(schedule.manifests, is_to_come);
    for (Journey& journey : schedule.journeys) std::erase_if(journey.moves, is_to_come);
    std::erase_if(schedule.journeys, [](const Journey& journey) { return journey.moves.empty(); });
    schedule.dropped.clear();
    return schedule;
}

bool same_past(const Schedule& one, const Schedule& other, Period now) {
    std::map<Happening, double> differences;
    add_up(past_of(one, now), 1, differences);
    add_up(past_of(other, now), -1, differences);
    return std::ranges::all_of(differences,
                               [](const auto& entry) { return std::abs(entry.second) <= replay::tolerance; });
}

}  // namespace muster
