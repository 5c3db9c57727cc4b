#pragma once

/// How far floating point and the LP solver may be trusted. Unlike a tuning value, a tolerance decides whether an
/// answer is right, so `--set` cannot change it. The checker has its own, so that one wrong value cannot fool both.
namespace muster::tolerance {

// Arithmetic. Each is relative to the terms, unless it says otherwise.

/// Between a decimal and its double, or a sum of a few doubles and the truth: a few units in the last place.
inline constexpr double last_digits = 1e-15;
/// What a long sum or a change of units may lose. Usages are rounded to this, so a unit that just fits still does.
inline constexpr double round_off = 1e-12;
/// What is left of data that should cancel, as when a load just fills a pool: ten times the rounding of a usage.
inline constexpr double data = 1e-11;
/// Keeps a quotient that is whole in decimals, such as 2.1 / 0.7, from being rounded up to the next period.
inline constexpr double quotient = 1e-9;
/// Absolute. Stands in for a zero in a divisor or a product. Its square is still above zero.
inline constexpr double tiny = 1e-100;

// Amounts: vehicles, units, shares of an item, and the values of an LP's columns. Each is absolute.

/// Less is left out of a plan. Even a convoy of a thousandth of a vehicle then passes the checker.
inline constexpr double dust = 1e-10;
/// Less is noise. It is far below the checker's tolerance, so that ignoring it breaks no rule.
inline constexpr double zero = 1e-9;
/// By how much a load may exceed its room and still fit: what CLP allows itself on a row.
inline constexpr double room = 1e-7;
/// By how much an LP's solution may break a row or a bound before it is refused: ten times CLP's aim.
inline constexpr double feasibility = 1e-6;
/// A value this near a whole number is whole, and is not branched on. No less would do, given `feasibility`.
inline constexpr double integer = 1e-6;
/// How far another solver's solution, which was printed and read back, may be from a bound or a whole number.
inline constexpr double foreign = 1e-5;

// Costs and bounds. Each is relative to the cost, or to its terms where they may cancel.

/// A reduced cost, or a ray's contradiction, must be beyond this to count. Less might be round-off in the data.
inline constexpr double proof = 1e-10;
/// What the simplex method leaves of a reduced cost or a duality gap: CLP's 1e-7 on costs near 1024, doubled.
inline constexpr double dual = 2e-10;
/// Between one LP's bound and the cost of its own solution. A plan this near a bound meets it.
inline constexpr double cost = 1e-9;
/// Taken off a bound that is summed without an LP, for the rounding of its patterns and long sums.
inline constexpr double bound_safety = 1e-8;
/// Between two LPs' costs for one solution, each of which keeps its rows only to `room`.
inline constexpr double cost_between_lps = 1e-7;
/// What a cost may move when values are rounded by `integer`. A bound that rises by less has not risen.
inline constexpr double rounded_cost = 1e-6;

}  // namespace muster::tolerance
