#include "muster/lp/packing/repacking.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

constexpr std::int64_t exchanges_per_tick = 120;
/// A vehicle with more kinds of item has enough to exchange unit for unit.
constexpr std::size_t most_paired_items = 8;
/// At a dead end the weights of its overloads grow by this factor, and all others fade towards 1 by that.
constexpr double weight_growth = 1.3, weight_fading = 0.99;
constexpr double most_weight = 1e4;

bool overloaded(const Usage& load) { return std::ranges::max(load) > 1 + tolerance::round_off; }

}  // namespace

inline double Repacking::Vehicle::penalty(const Usage& with) const {
    double sum = 0;
    for (int d = 0; d < dimensions; ++d) {
        const double over = with[d] - (1 + tolerance::round_off);
        sum += over > 0 ? weights[d] * over : 0;
    }
    return sum;
}

void Repacking::advance(std::int64_t ticks) {
    steps_ = 0;
    std::vector<Vehicle*> full;
    while (steps_ < ticks * exchanges_per_tick && !answer_.settled(question_)) {
        if (started_from_ != answer_.found(question_)) start();
        if (vehicles_.empty()) break;
        full.clear();
        for (Vehicle& vehicle : vehicles_) {
            if (overloaded(vehicle.load)) full.push_back(&vehicle);
        }
        steps_ += 10 + std::ssize(vehicles_);
        if (full.empty()) {
            offer();
        } else {
            relieve(*full[random_.next() % full.size()]);
        }
    }
    answer_.ticks += 1 + steps_ / exchanges_per_tick;
}

void Repacking::start() {
    started_from_ = answer_.found(question_);
    const std::size_t sought = question_.sought;
    std::vector<double> loose = cargo_.quantities;
    if (answer_.fill) {
        unlisted_ = answer_.fill->bins;
        std::ranges::stable_sort(unlisted_[sought], std::greater{}, [&](const Bin& bin) {
            return std::ranges::max(load_of(cargo_.stowage[sought], bin.units));
        });
        loose = take_bins(unlisted_[sought], 1).front().units;
    } else {
        // The hard part is then what the class sought refuses.
        const std::vector<double> easy = cargo_.taken_by(sought);
        unlisted_.assign(cargo_.classes(), {});
        unlisted_[sought] = pack(cargo_.stowage[sought], easy);
        for (std::size_t item = 0; item < loose.size(); ++item) loose[item] -= easy[item];
    }
    for (std::size_t k = 0; k < cargo_.classes(); ++k) {
        const double spare = question_.counts[k] - vehicles_of(unlisted_[k]);
        if (k != sought && spare > 0) unlisted_[k].push_back({spare, std::vector<double>(cargo_.items())});
    }
    list_vehicles();
    spread(loose);
}

/// One of each kind of bin in turn, the emptiest first.
void Repacking::list_vehicles() {
    vehicles_.clear();
    const auto list = [&](std::size_t k, Bin& bin) {
        if (bin.count == 0 || std::ssize(vehicles_) == question_.tuning.listed_vehicles) return;
        --bin.count;
        Vehicle& vehicle = vehicles_.emplace_back(Vehicle{k});
        for (int item = 0; item < std::ssize(bin.units); ++item) {
            if (bin.units[item] > 0) vehicle.units.emplace_back(item, bin.units[item]);
        }
        steps_ += std::ssize(bin.units);
        refresh(vehicle);
    };
    for (std::ptrdiff_t listed = -1; std::exchange(listed, std::ssize(vehicles_)) < std::ssize(vehicles_);) {
        for (std::size_t k = 0; k < cargo_.classes(); ++k)
            std::for_each(unlisted_[k].rbegin(), unlisted_[k].rend(), [&](Bin& bin) { list(k, bin); });
    }
}

/// Puts each unit where it adds least overload. Lists no vehicle if one fits nowhere.
void Repacking::spread(const std::vector<double>& loose) {
    constexpr double most_portions = 100;
    for (const std::size_t item : largest_first(cargo_.stowage[question_.sought])) {
        for (double left = loose[item]; left > 0;) {
            const double units = std::min(left, std::ceil(loose[item] / most_portions));
            Vehicle* best = nullptr;
            double least = infinity;
            for (Vehicle& vehicle : vehicles_) {
                const Stowage& unit = cargo_.stowage[vehicle.vehicle_class][item];
                Usage load = vehicle.load;
                add_units(load, unit.usage, units);
                const double rise = vehicle.penalty(load) - vehicle.penalty(vehicle.load);
                if (unit.allowed && rise < least) std::tie(best, least) = std::pair(&vehicle, rise);
            }
            steps_ += 2 * std::ssize(vehicles_);
            if (best == nullptr) return vehicles_.clear();
            add(*best, static_cast<int>(item), units);
            refresh(*best);
            left -= units;
        }
    }
}

void Repacking::relieve(Vehicle& vehicle) {
    const double own_penalty = vehicle.penalty(vehicle.load);
    double best_gain = own_penalty * tolerance::zero;
    Vehicle* partner = nullptr;
    Handful given;
    Handful taken;
    const std::size_t offset = random_.next() % vehicles_.size();
    for (std::size_t index = 0; index < vehicles_.size(); ++index) {
        Vehicle& other = vehicles_[(index + offset) % vehicles_.size()];
        const double before = own_penalty + other.penalty(other.load);
        if (&other == &vehicle || before <= best_gain) continue;
        const bool alike = other.vehicle_class == vehicle.vehicle_class;
        steps_ += std::ssize(vehicle.handfuls) * std::ssize(other.handfuls) * (alike ? 1 : 2);
        for (const Handful& out : std::span(vehicle.handfuls).subspan(1)) {
            Usage here = vehicle.load;
            Usage there = other.load;
            add_units(here, out.usage, -1);
            add_units(there, alike ? out.usage : usage_on(other.vehicle_class, out), 1);
            for (const Handful& in : other.handfuls) {
                Usage other_load = there;
                Usage own_load = here;
                add_units(other_load, in.usage, -1);
                add_units(own_load, alike ? in.usage : usage_on(vehicle.vehicle_class, in), 1);
                const double gain = before - vehicle.penalty(own_load) - other.penalty(other_load);
                if (gain > best_gain) std::tie(best_gain, partner, given, taken) = std::tuple(gain, &other, out, in);
            }
        }
    }
    if (partner != nullptr) {
        for (const auto& [item, units] :
             {std::pair(given.first, 1), {given.second, 1}, {taken.first, -1}, {taken.second, -1}}) {
            add(vehicle, item, -units);
            add(*partner, item, units);
        }
        refresh(vehicle);
        return refresh(*partner);
    }
    for (Vehicle& each : vehicles_) {
        for (int d = 0; d < dimensions; ++d) {
            double& weight = each.weights[d];
            if (each.load[d] <= 1 + tolerance::round_off) {
                weight = 1 + (weight - 1) * weight_fading;
            } else if (&each == &vehicle) {
                weight = std::min(weight * weight_growth, most_weight);
            }
        }
    }
}

void Repacking::add(Vehicle& vehicle, int item, double units) {
    if (item == no_item) return;
    auto held = std::ranges::find(vehicle.units, item, &std::pair<int, double>::first);
    if (held == vehicle.units.end()) held = vehicle.units.insert(held, {item, 0});
    if ((held->second += units) == 0) vehicle.units.erase(held);
    steps_ += 2;
}

void Repacking::refresh(Vehicle& vehicle) {
    vehicle.load = {};
    vehicle.handfuls.assign(1, {});
    for (const auto& [item, units] : vehicle.units) {
        add_units(vehicle.load, cargo_.stowage[vehicle.vehicle_class][item].usage, units);
        vehicle.handfuls.push_back({item});
        if (vehicle.units.size() > most_paired_items) continue;
        for (const auto& [other, others] : vehicle.units) {
            if (other > item || (other == item && others > 1)) vehicle.handfuls.push_back({item, other});
        }
    }
    for (Handful& handful : vehicle.handfuls) handful.usage = usage_on(vehicle.vehicle_class, handful);
    steps_ += 3 * std::ssize(vehicle.handfuls);
}

Usage Repacking::usage_on(std::size_t vehicle_class, const Handful& handful) const {
    Usage usage{};
    for (const int item : {handful.first, handful.second}) {
        if (item == no_item) continue;
        const Stowage& unit = cargo_.stowage[vehicle_class][item];
        if (!unit.allowed) return {infinity};
        add_units(usage, unit.usage, 1);
    }
    return usage;
}

void Repacking::offer() {
    std::vector<std::vector<Bin>> bins(cargo_.classes());
    for (std::size_t k = 0; k < bins.size(); ++k) {
        for (const Bin& bin : unlisted_[k]) add_bin(bins[k], bin);
    }
    for (const Vehicle& vehicle : vehicles_) {
        Bin bin{1, std::vector<double>(cargo_.items())};
        for (const auto& [item, units] : vehicle.units) bin.units[item] = units;
        add_bin(bins[vehicle.vehicle_class], std::move(bin));
    }
    steps_ += std::ssize(vehicles_) * std::ssize(cargo_.quantities);
    answer_.offer(question_, packed_fill(cargo_, std::move(bins)));
}

}  // namespace muster::packing
