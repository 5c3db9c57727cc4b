#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

/// Finds the periods of a plan on the clock of an instance whose `start` or `period_length` may differ. Unless both
/// have a clock, periods stay as they are.
class Retiming {
public:
    Retiming(const std::optional<Clock>& plan, const std::optional<Clock>& instance);

    [[nodiscard]] bool changes() const { return seconds(0) != 0 || from_.period_seconds != to_.period_seconds; }
    /// The instance's period in which a period of the plan begins. It is negative before the instance's start.
    [[nodiscard]] Period floor(Period period) const;
    /// The first that begins no sooner.
    [[nodiscard]] Period ceil(Period period) const { return floor(period) + (is_exact(period) ? 0 : 1); }
    /// Whether one of the instance's periods begins at the same moment.
    [[nodiscard]] bool is_exact(Period period) const { return seconds(period) % to_.period_seconds == 0; }
    [[nodiscard]] bool is_always_exact() const { return is_exact(0) && is_exact(1); }

    /// The schedule with each time replaced by its floor().
    [[nodiscard]] Schedule retimed(Schedule schedule) const;
    /// Names the first time of a schedule that is not exact. Empty if all are.
    [[nodiscard]] std::string fault(const Schedule& schedule) const;
    /// "2026-03-03 17:00, which lies between two periods...", for a period that is not exact.
    [[nodiscard]] std::string between_periods(Period period) const;

private:
    /// Since the instance's start.
    [[nodiscard]] std::int64_t seconds(Period period) const {
        return from_.start + period * from_.period_seconds - to_.start;
    }

    Clock from_, to_;
};

/// A plan in the periods of a problem, for showing the two together.
Plan retimed_for(const Problem& problem, Plan plan);

/// Tells the user how a plan's times are taken, if its clock is not the instance's. Empty if it is.
std::string note_on_clocks(const std::optional<Clock>& plan, const std::optional<Clock>& instance);

/// "2 h each, from 2026-03-02 06:00".
std::string describe_periods(const Clock& clock);

}  // namespace muster
