#pragma once

#include <cstddef>

/// What an instance may not exceed. Each limit is far above real use, and keeps reading quick and arithmetic safe.
namespace muster::limits {

inline constexpr std::size_t file_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t name_bytes = 200;

inline constexpr std::size_t nodes = 10'000;
inline constexpr std::size_t arcs = 200'000;
inline constexpr std::size_t assets = 1'000;
inline constexpr std::size_t components = 5'000;
inline constexpr std::size_t items = 100'000;  ///< Of all components together.
inline constexpr std::size_t precedence = 100'000;
inline constexpr std::size_t closures = 1'000'000;         ///< Of all arcs together; a daily one counts for each day.
inline constexpr std::size_t arc_asset_pairs = 4'000'000;  ///< Problem holds a table of them.

inline constexpr int periods = 100'000;           ///< The horizon, and every time and lag.
inline constexpr double run_periods = 1e6;        ///< length / speed, so that sums of times fit a Period.
inline constexpr double quantity = 1e9;           ///< Of an item, and any number of vehicles or seats.
inline constexpr double magnitude = 1e12;         ///< Any other number.
inline constexpr double least_magnitude = 1e-12;  ///< Any number but 0.
inline constexpr double run_cost = 1e15;          ///< length * cost; CLP asserts on costs of 1e25.

}  // namespace muster::limits
