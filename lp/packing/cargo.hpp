#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "muster/network/packing.hpp"

namespace muster::packing {

/// Whole units to be put on some classes of vehicle.
struct Cargo {
    std::vector<std::vector<Stowage>> stowage;  ///< Of one unit, by class and then by item.
    std::vector<double> quantities;

    [[nodiscard]] std::size_t classes() const { return stowage.size(); }
    [[nodiscard]] std::size_t items() const { return quantities.size(); }
    /// The quantities of the items that a class takes.
    [[nodiscard]] std::vector<double> taken_by(std::size_t vehicle_class) const;

    auto operator<=>(const Cargo&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

/// The items of some convoys, one convoy after the other, with a class for each of these assets.
Cargo cargo_of(const Transport& transport, std::span<const ComponentId> convoys, std::span<const AssetId> assets);

/// One way to load all of a cargo.
struct Fill {
    std::vector<double> vehicles;            ///< By class.
    std::vector<std::vector<double>> units;  ///< The same, then by item.
    std::vector<std::vector<Bin>> bins{};    ///< By class. Empty unless vehicles are packed.
};

/// On the fewest whole vehicles that hold each class's sum.
Fill summed_fill(const Cargo& cargo, std::vector<std::vector<double>> units);
Fill packed_fill(const Cargo& cargo, std::vector<std::vector<Bin>> bins);

/// How few vehicles of the class `sought` will do, beside given numbers of the others?
struct Question {
    const Cargo& cargo;
    std::size_t sought;
    std::vector<double> counts;  ///< By class. That of `sought` is ignored.
    std::int64_t ticks;          ///< About as much as the answer may take.
};

struct Answer {
    double least = 0;  ///< Proved. Infinity if no number will do.
    std::optional<Fill> fill{};
    std::int64_t ticks = 0;

    /// What the fill takes of the class sought.
    [[nodiscard]] double found(const Question& question) const {
        return fill ? fill->vehicles[question.sought] : infinity;
    }
    [[nodiscard]] bool settled(const Question& question) const { return found(question) <= least; }
    /// Keeps a fill if it is within the counts and better.
    void offer(const Question& question, Fill other);
    /// Takes in a bound that was worked out in floating point.
    void raise(double bound);
};

}  // namespace muster::packing
