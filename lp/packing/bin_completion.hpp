#pragma once

#include <set>
#include <vector>

#include "muster/lp/packing/cargo.hpp"

namespace muster::packing {

/// One leg with one place, and these vehicles of each class.
Travel all_together(const Cargo& cargo, std::span<const double> counts);

/// Decides whether a cargo packs, by trying every packing. The next vehicle takes a unit of the largest item left, and
/// is then filled in every way that leaves room for no more. It can be stopped after any step, and go on later.
///
/// A vehicle may hold units of several legs unless they are apart. It counts in all the places of those legs.
class BinCompletion {
public:
    /// The cargo must outlive it. Prices are for a cargo that is all together, and only shorten the search.
    BinCompletion(const Cargo& cargo, Travel travel, Prices prices = {});

    /// Works for about so many ticks, or until it has decided. Returns the ticks that it took.
    std::int64_t advance(std::int64_t ticks);

    [[nodiscard]] bool found() const { return found_; }
    /// It is proved that there is no packing.
    [[nodiscard]] bool exhausted() const { return started_ && !found_ && vehicles_.empty(); }
    /// Those found, by class.
    [[nodiscard]] std::vector<std::vector<Bin>> bins() const;

private:
    /// Units of the item that has this rank by size.
    struct Taken {
        std::size_t rank = 0;
        double units = 0;
    };

    struct Vehicle {
        std::size_t vehicle_class = 0, first_rank = 0;
        std::vector<Taken> taken{};
    };

    /// Goes on to the next vehicle, unless what is left cannot fit or has failed before.
    void open_vehicle();
    /// Gives the last vehicle its next contents, or drops it if it has had them all.
    void refill();
    void take_from(std::size_t rank);
    [[nodiscard]] bool has_room_for_more();
    /// Takes the last vehicle out of the places of its legs, or gives it back.
    void use_places(double count);
    /// Works out the loads of the last vehicle.
    void weigh();
    void put(std::size_t item, double units);
    [[nodiscard]] bool can_run(std::size_t vehicle_class, int leg) const;
    [[nodiscard]] double fitting(std::size_t item) const;
    [[nodiscard]] bool may_fit();
    [[nodiscard]] bool holds_value() const;

    const Cargo& cargo_;
    Travel travel_;  ///< With the vehicles that are left, the last one among them.
    Prices prices_;
    std::vector<std::size_t> order_;
    std::vector<double> left_;
    std::vector<Vehicle> vehicles_;
    std::vector<Usage> loads_;  ///< Of the last vehicle, by place,
    std::vector<char> passed_;  ///< whether it passes each place,
    std::vector<char> barred_;  ///< and the legs that it cannot take.
    std::set<std::vector<double>> tried_;
    bool started_ = false, found_ = false;
    std::int64_t steps_ = 0;
};

}  // namespace muster::packing
