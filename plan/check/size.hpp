#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "muster/instances/problem.hpp"

namespace muster::replay {

inline constexpr std::array<const char*, 4> measures{"weight", "volume", "lane length", "seats"};

/// An amount of each of `measures`.
struct Size {
    std::array<double, measures.size()> amounts{};

    void add(const Size& other, double times) {
        for (std::size_t i = 0; i < amounts.size(); ++i) amounts[i] += times * other.amounts[i];
    }
    [[nodiscard]] double largest() const { return std::ranges::max(amounts); }
    [[nodiscard]] const char* largest_measure() const {
        return measures[static_cast<std::size_t>(std::ranges::max_element(amounts) - amounts.begin())];
    }
};

/// What one unit of an item takes, as shares of one vehicle.
Size share_of_vehicle(const Problem& problem, const Item& item, const Asset& asset);

/// Why the item may not ride the asset, or null if it may.
const char* objection(const Item& item, AssetId id, const Asset& asset, const Size& share);

/// The least share of one of the asset's vehicles that any unit takes in any measure, and at most 1.
double smallest_share(const Problem& problem, AssetId asset);

}  // namespace muster::replay
