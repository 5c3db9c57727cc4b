#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/instances/clock.hpp"

namespace muster::io {

/// Reads the entries of `closed_during` that are not a pair of periods. Throws InputError with the cause alone.
///
/// A closure that ends at a clock time is over at that time: 22:00-06:00 closes the periods that begin from 22:00 on
/// and before 06:00. One that ends with a period, or with a date alone, includes it.
class ClosureReader {
public:
    struct Closure {
        std::vector<PeriodRange> periods;  ///< One range for each day of a daily form; none if outside the horizon.
        std::string text;                  ///< In a form that needs no other date to be understood.
        bool dated = false;                ///< Whether it needs the clock.
    };

    ClosureReader(std::optional<Clock> clock, Period horizon, DayOrder order)
        : clock_(clock), horizon_(horizon), order_(order) {}

    /// `3-5`, `7`, `from 12`, `22:00-06:00`, `2026-03-03`, `2026-03-03 10:00 to 14:00`, or several of them between
    /// commas or semicolons.
    [[nodiscard]] std::vector<Closure> read(std::string_view text) const;
    /// Each end is a period, a date or a time. An empty `last` leaves the arc closed for good.
    [[nodiscard]] Closure read(std::string_view first, std::string_view last) const;

private:
    [[nodiscard]] Closure daily(const Moment& from, const Moment& until) const;
    [[nodiscard]] std::vector<PeriodRange> periods_between(std::int64_t from, std::int64_t until) const;
    void require_effect(const Closure& closure, std::int64_t from, std::int64_t until) const;

    std::optional<Clock> clock_;
    Period horizon_;
    DayOrder order_;
};

/// For a table's cell: `3 to 5`, which a spreadsheet does not take for a date as it does `3-5`.
std::string closure_text(PeriodRange range);

}  // namespace muster::io
