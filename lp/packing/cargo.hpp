#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "muster/network/packing.hpp"

namespace muster::packing {

struct PackingTuning {
    Tuner tune{};
    double packing_ticks = tune("packing.packed-ticks", 1e6, 1e3, 1e12,
                                "For all the patterns of one cargo on packed vehicles, with up to four convoys");
    double summing_ticks = tune("packing.whole-ticks", 4e5, 1e3, 1e12, "The same on whole vehicles");
    int least_questions =
        tune("packing.least-shares", 16, 1, 64, "One pattern gets at most those ticks divided by this");
    int most_questions =
        tune("packing.most-shares", 256, 64, 1'000'000, "One pattern gets at least those ticks divided by this");
    int quick_patience = tune("packing.quick-patience", 3, 1, 30, "Tree nodes of a knapsack that seeks a good load");
    int full_patience = tune("packing.full-patience", 300, 31, 1'000'000,
                             "Tree nodes of a knapsack that is to prove that there is no better");
    int completed_bins =
        tune("packing.completed-bins", 60, 0, 200, "The most vehicles for which bin completion is tried");
    int ticks_per_plan = tune("packing.manifest-ticks", 400'000, 1000, 2'000'000'000,
                              "For all the legs of one plan whose packings are not known");
};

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
    PackingTuning tuning{};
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
