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
    int completed_bins = tune("packing.completed-bins", 60, 0, 200,
                              "The most vehicles for which the first try at a packing includes bin completion");
    int slice_ticks = tune("packing.slice-ticks", 100'000, 100, 1'000'000'000,
                           "What an undecided packing gets each time that its tree node comes back");
    int listed_vehicles =
        tune("packing.listed-vehicles", 400, 1, 1'000'000, "The most vehicles between which local search moves units");
    int cut_ticks = tune("packing.cut-ticks", 20'000, 0, 1'000'000'000, "The most to spend on finding one packing cut");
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

/// The items of some convoys, one convoy after the other, with a class for each of these assets. A class that has
/// an owner takes only that convoy's items.
Cargo cargo_of(const Transport& transport, std::span<const ComponentId> convoys, std::span<const AssetId> assets,
               std::span<const ComponentId> owners = {});

/// One way to load all of a cargo.
struct Fill {
    std::vector<double> vehicles;            ///< By class.
    std::vector<std::vector<double>> units;  ///< The same, then by item.
    std::vector<std::vector<Bin>> bins{};    ///< By class. Empty unless vehicles are packed.
};

/// Adds vehicles, to those with the same contents if there are any. Empty ones are left out.
void add_bin(std::vector<Bin>& bins, Bin bin);

/// On the fewest whole vehicles that hold each class's sum.
Fill summed_fill(const Cargo& cargo, std::vector<std::vector<double>> units);
Fill packed_fill(const Cargo& cargo, std::vector<std::vector<Bin>> bins);

/// Where the items of a cargo travel, if not all together. A place is an arc in one period at one pace, or a node in
/// one period. Each unit stays in its vehicle through all the places of its leg.
struct Travel {
    std::vector<int> leg_of;                    ///< By item.
    std::vector<std::vector<int>> places;       ///< By leg.
    std::vector<std::vector<char>> apart;       ///< By two legs: whether they are ever in different places at once.
    std::vector<std::vector<double>> vehicles;  ///< By class, then by place.

    auto operator<=>(const Travel&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

/// A value for one unit of each item. No vehicle of a class holds more value than its `most`.
struct Prices {
    std::vector<double> values, most;
};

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
