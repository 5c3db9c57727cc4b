#include "muster/lp/packing/bin_completion.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

constexpr std::int64_t completion_steps_per_tick = 60;
/// The numbers that it may keep, to know the remainders that have failed.
constexpr std::size_t most_remembered = 1U << 21U;

/// By falling size on the class where each item is smallest.
std::vector<std::size_t> hardest_first(const Cargo& cargo) {
    std::vector<Stowage> smallest(cargo.items(), {false, {infinity}});
    for (const std::vector<Stowage>& of_class : cargo.stowage) {
        for (std::size_t item = 0; item < cargo.items(); ++item) {
            const Stowage& unit = of_class[item];
            if (unit.allowed && std::ranges::max(unit.usage) < std::ranges::max(smallest[item].usage))
                smallest[item] = unit;
        }
    }
    return largest_first(smallest);
}

}  // namespace

Travel all_together(const Cargo& cargo, std::span<const double> counts) {
    Travel travel{std::vector<int>(cargo.items()), {{0}}, {{0}}, {}};
    for (const double count : counts) travel.vehicles.push_back({count});
    return travel;
}

BinCompletion::BinCompletion(const Cargo& cargo, Travel travel, Prices prices)
    : cargo_(cargo),
      travel_(std::move(travel)),
      prices_(std::move(prices)),
      order_(hardest_first(cargo)),
      left_(cargo.quantities),
      loads_(travel_.vehicles.front().size()),
      passed_(loads_.size()),
      barred_(travel_.places.size()) {}

std::int64_t BinCompletion::advance(std::int64_t ticks) {
    steps_ = 0;
    if (!std::exchange(started_, true)) open_vehicle();
    while (!found_ && !vehicles_.empty() && steps_ < ticks * completion_steps_per_tick) refill();
    return 1 + steps_ / completion_steps_per_tick;
}

std::vector<std::vector<Bin>> BinCompletion::bins() const {
    std::vector<std::vector<Bin>> bins(cargo_.classes());
    for (const Vehicle& vehicle : vehicles_) {
        std::vector<double> units(cargo_.items());
        for (const Taken& taken : vehicle.taken) units[order_[taken.rank]] = taken.units;
        add_bin(bins[vehicle.vehicle_class], {1, std::move(units)});
    }
    return bins;
}

void BinCompletion::open_vehicle() {
    const auto first = std::ranges::find_if(order_, [&](std::size_t item) { return left_[item] > 0; });
    found_ = first == order_.end();
    if (found_ || !may_fit()) return;
    std::vector<double> remainder = left_;
    for (const std::vector<double>& by_place : travel_.vehicles)
        remainder.insert(remainder.end(), by_place.begin(), by_place.end());
    steps_ += 20 + std::ssize(remainder);
    if (tried_.contains(remainder)) return;
    if (tried_.size() * remainder.size() < most_remembered) tried_.insert(std::move(remainder));
    vehicles_.push_back({0, static_cast<std::size_t>(first - order_.begin())});
}

void BinCompletion::refill() {
    Vehicle& vehicle = vehicles_.back();
    std::size_t rank = vehicle.first_rank;
    if (!vehicle.taken.empty()) {
        Taken& last = vehicle.taken.back();
        rank = last.rank + 1;
        ++left_[order_[last.rank]];
        if (--last.units == 0) vehicle.taken.pop_back();
        if (vehicle.taken.empty()) {
            ++vehicle.vehicle_class;
            return;
        }
    }
    if (vehicle.vehicle_class == cargo_.classes()) {
        vehicles_.pop_back();
        if (vehicles_.empty()) return;
        weigh();
        return use_places(-1);
    }
    weigh();
    if (vehicle.taken.empty() && fitting(order_[rank]) == 0) {
        ++vehicle.vehicle_class;
        return;
    }
    take_from(rank);
    if (has_room_for_more()) return;
    const std::size_t depth = vehicles_.size();
    use_places(1);
    open_vehicle();
    if (vehicles_.size() == depth) use_places(-1);
}

void BinCompletion::take_from(std::size_t rank) {
    steps_ += static_cast<std::int64_t>(order_.size() - rank);
    for (; rank < order_.size(); ++rank) {
        const double units = fitting(order_[rank]);
        if (units == 0) continue;
        vehicles_.back().taken.push_back({rank, units});
        left_[order_[rank]] -= units;
        put(order_[rank], units);
    }
}

/// A unit that fits, and takes the vehicle nowhere new, could as well move here from any other vehicle.
bool BinCompletion::has_room_for_more() {
    return std::ranges::any_of(order_, [&](std::size_t item) {
        ++steps_;
        return fitting(item) > 0 && std::ranges::all_of(travel_.places[travel_.leg_of[item]],
                                                        [&](int place) { return passed_[place] != 0; });
    });
}

void BinCompletion::use_places(double count) {
    std::vector<double>& vehicles = travel_.vehicles[vehicles_.back().vehicle_class];
    for (std::size_t place = 0; place < passed_.size(); ++place) vehicles[place] -= passed_[place] != 0 ? count : 0;
}

void BinCompletion::weigh() {
    const Vehicle& vehicle = vehicles_.back();
    std::ranges::fill(loads_, Usage{});
    std::ranges::fill(passed_, 0);
    for (int leg = 0; leg < std::ssize(barred_); ++leg) barred_[leg] = can_run(vehicle.vehicle_class, leg) ? 0 : 1;
    for (const Taken& taken : vehicle.taken) put(order_[taken.rank], taken.units);
    steps_ += 2 + std::ssize(loads_);
}

void BinCompletion::put(std::size_t item, double units) {
    const int leg = travel_.leg_of[item];
    for (const int place : travel_.places[leg]) {
        add_units(loads_[place], cargo_.stowage[vehicles_.back().vehicle_class][item].usage, units);
        passed_[place] = 1;
        ++steps_;
    }
    for (std::size_t other = 0; other < barred_.size(); ++other) {
        if (travel_.apart[leg][other] != 0) barred_[other] = 1;
    }
}

bool BinCompletion::can_run(std::size_t vehicle_class, int leg) const {
    return std::ranges::all_of(travel_.places[leg],
                               [&](int place) { return travel_.vehicles[vehicle_class][place] > 0; });
}

double BinCompletion::fitting(std::size_t item) const {
    const Stowage& unit = cargo_.stowage[vehicles_.back().vehicle_class][item];
    double units = unit.allowed && barred_[travel_.leg_of[item]] == 0 ? left_[item] : 0;
    for (const int place : travel_.places[travel_.leg_of[item]]) {
        if (units > 0) units = std::min(units, units_that_fit(unit.usage, loads_[place]));
    }
    return units;
}

/// In each place and dimension, with each unit on the class where it takes least.
bool BinCompletion::may_fit() {
    steps_ += static_cast<std::int64_t>(cargo_.items() * cargo_.classes());
    if (!holds_value()) return false;
    std::vector<Usage> loads(loads_.size());
    for (std::size_t item = 0; item < cargo_.items(); ++item) {
        if (left_[item] == 0) continue;
        Usage least{infinity, infinity, infinity, infinity};
        for (std::size_t k = 0; k < cargo_.classes(); ++k) {
            if (!cargo_.stowage[k][item].allowed || !can_run(k, travel_.leg_of[item])) continue;
            for (int d = 0; d < dimensions; ++d) least[d] = std::min(least[d], cargo_.stowage[k][item].usage[d]);
        }
        for (const int place : travel_.places[travel_.leg_of[item]]) add_units(loads[place], least, left_[item]);
    }
    for (std::size_t place = 0; place < loads.size(); ++place) {
        double vehicles = 0;
        for (const std::vector<double>& by_place : travel_.vehicles) vehicles += by_place[place];
        if (whole_vehicles_for(std::ranges::max(loads[place])) > vehicles) return false;
    }
    return true;
}

bool BinCompletion::holds_value() const {
    if (prices_.values.empty()) return true;
    double room = 0;
    for (std::size_t k = 0; k < cargo_.classes(); ++k) room += travel_.vehicles[k].front() * prices_.most[k];
    return std::inner_product(left_.begin(), left_.end(), prices_.values.begin(), 0.0) <= room * (1 + tolerance::cost);
}

}  // namespace muster::packing
