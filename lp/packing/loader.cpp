#include "muster/lp/packing/loader.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "muster/lp/packing/inquiry.hpp"

namespace muster::packing {
namespace {

std::size_t widest(std::span<const double> needs) { return std::ranges::max_element(needs) - needs.begin(); }

/// The vehicles of each class that pass all places, if every leg does too.
std::optional<std::vector<double>> counts_together(const Travel& travel) {
    if (std::ranges::count(travel.places, travel.places.front()) != std::ssize(travel.places)) return std::nullopt;
    std::vector<double> counts;
    for (const std::vector<double>& by_place : travel.vehicles) counts.push_back(std::ranges::min(by_place));
    return counts;
}

/// The counts to try of each class: 0, and then evenly up to its limit.
std::vector<std::vector<double>> grid_of(std::span<const double> limits, double points) {
    std::vector<double> steps(limits.begin(), limits.end());
    const auto size = [&] {
        return std::accumulate(steps.begin(), steps.end(), 1.0, [](double all, double one) { return all * (one + 1); });
    };
    while (size() > points && std::ranges::max(steps) > 0) {
        double& most = steps[widest(steps)];
        most = std::floor(most * 0.9);
    }
    std::vector<std::vector<double>> grid(limits.size());
    for (std::size_t k = 0; k < limits.size(); ++k) {
        for (int step = 0; step < steps[k]; ++step) grid[k].push_back(std::ceil(limits[k] * step / steps[k]));
        grid[k].push_back(limits[k]);
    }
    return grid;
}

template <class Entry, class Vehicles>
void keep_efficient(std::vector<Entry>& entries, Vehicles vehicles) {
    std::ranges::stable_sort(entries, {}, vehicles);
    std::vector<Entry> kept;
    for (Entry& entry : entries) {
        const auto no_worse = [&](const Entry& other) {
            return std::ranges::equal(std::invoke(vehicles, other), std::invoke(vehicles, entry), std::less_equal{});
        };
        if (std::ranges::none_of(kept, no_worse)) kept.push_back(std::move(entry));
    }
    entries = std::move(kept);
}

}  // namespace

Loader::Loader(const Problem& problem, const Tuner& tuner)
    : tuning_{tuner},
      packed_(problem.variant.packed_vehicles),
      ticks_per_cargo_((packed_ ? tuning_.packing_ticks : tuning_.summing_ticks) /
                       std::max(1.0, problem.components.count() / 4.0)) {}

Loader::~Loader() = default;

std::vector<double> Loader::needs(const Cargo& cargo) const {
    std::vector<double> needs;
    for (std::size_t k = 0; k < cargo.classes(); ++k) {
        needs.push_back(packed_ ? vehicles_of(pack(cargo.stowage[k], cargo.taken_by(k)))
                                : whole_vehicles_for(std::ranges::max(load_of(cargo.stowage[k], cargo.taken_by(k)))));
    }
    return needs;
}

Inquiry& Loader::fewest(const Cargo& cargo, std::span<const double> needs, std::vector<double> counts) {
    const std::size_t sought = widest(needs);
    double questions = 1;
    for (std::size_t k = 0; k < counts.size(); ++k) {
        counts[k] = k == sought ? 0 : std::min(counts[k], needs[k]);
        questions *= k == sought ? 1 : needs[k] + 1;
    }
    const std::int64_t ticks =
        std::llround(ticks_per_cargo_ / std::clamp<double>(questions, tuning_.least_questions, tuning_.most_questions));
    const std::scoped_lock lock(mutex_);
    auto& [kept, inquiries] = *known_.try_emplace(cargo).first;
    std::unique_ptr<Inquiry>& inquiry = inquiries[counts];
    if (!inquiry) inquiry = ask_fewest({kept, sought, std::move(counts), ticks, tuning_}, packed_);
    return *inquiry;
}

Inquiry& Loader::jointly(const Cargo& cargo, const Travel& travel) {
    const std::scoped_lock lock(mutex_);
    auto& [kept, inquiry] = *known_jointly_.try_emplace({cargo, travel}).first;
    if (!inquiry) inquiry = ask_jointly(kept.first, kept.second, tuning_);
    return *inquiry;
}

Fill Loader::favouring(const Cargo& cargo, std::size_t favourite) const {
    std::vector units(cargo.classes(), std::vector<double>(cargo.items()));
    for (std::size_t item = 0; item < cargo.items(); ++item) {
        std::size_t k = cargo.stowage[favourite][item].allowed ? favourite : 0;
        while (k + 1 < cargo.classes() && !cargo.stowage[k][item].allowed) ++k;
        units[k][item] = cargo.quantities[item];
    }
    if (!packed_) return summed_fill(cargo, std::move(units));
    std::vector<std::vector<Bin>> bins;
    for (std::size_t k = 0; k < cargo.classes(); ++k) bins.push_back(pack(cargo.stowage[k], units[k]));
    return packed_fill(cargo, std::move(bins));
}

Frontier Loader::frontier(const Cargo& cargo, std::span<const double> most, double points,
                          const StopToken& stop_token) {
    const std::vector<double> enough = needs(cargo);
    const std::size_t sought = widest(enough);
    std::vector<double> limits(cargo.classes());
    for (std::size_t k = 0; k < limits.size(); ++k)
        limits[k] = k == sought ? 0 : std::min(enough[k], std::floor(most[k]));
    const std::vector<std::vector<double>> grid = grid_of(limits, points);
    Frontier frontier;
    const double least_of_all = fewest(cargo, enough, limits).after(0).least;
    std::vector<std::size_t> at(grid.size());
    for (std::size_t turned = 0; turned < grid.size() && !stop_token.requested();) {
        // The answer at a point bounds all counts from the point before it, exclusive.
        std::vector<double> counts;
        std::vector<double> pattern;
        for (std::size_t k = 0; k < grid.size(); ++k) {
            counts.push_back(grid[k][at[k]]);
            pattern.push_back(at[k] > 0 ? grid[k][at[k] - 1] + 1 : 0);
        }
        frontier.sampled |= pattern != counts;
        pattern[sought] = least_of_all;
        const auto beats = [&](const Fill& fill) {
            return std::ranges::equal(fill.vehicles, pattern, std::less_equal{});
        };
        if (std::ranges::none_of(frontier.fills, beats)) {
            const Answer& answer = fewest(cargo, enough, counts).after(0);
            frontier.ticks += answer.ticks;
            pattern[sought] = std::max(answer.least, least_of_all);
            if (answer.fill) frontier.fills.push_back(*answer.fill);
            if (pattern[sought] <= std::min(most[sought], enough[sought]))
                frontier.patterns.push_back(std::move(pattern));
        }
        for (turned = 0; turned < grid.size() && ++at[turned] == grid[turned].size(); ++turned) at[turned] = 0;
    }
    for (std::size_t k = 0; k < cargo.classes(); ++k) frontier.fills.push_back(favouring(cargo, k));
    keep_efficient(frontier.patterns, std::identity());
    keep_efficient(frontier.fills, &Fill::vehicles);
    return frontier;
}

Fit Loader::fit(const Cargo& cargo, std::span<const double> counts, const Efforts* efforts) {
    const auto fits = [&](const Fill& fill) { return std::ranges::equal(fill.vehicles, counts, std::less_equal{}); };
    const std::vector<double> enough = needs(cargo);
    Inquiry& inquiry = fewest(cargo, enough, {counts.begin(), counts.end()});
    const Answer& answer = inquiry.after(efforts != nullptr ? efforts->slices(inquiry) : 0);
    Fit fit{.ruled_out = answer.least > counts[widest(enough)], .ticks = inquiry.after(0).ticks};
    if (answer.fill && fits(*answer.fill)) fit.fill = answer.fill;
    for (std::size_t k = 0; k < cargo.classes() && !fit.decided(); ++k) {
        if (Fill fill = favouring(cargo, k); fits(fill)) fit.fill = std::move(fill);
    }
    return fit;
}

Fit Loader::fit(const Cargo& cargo, const Travel& travel, const Efforts* efforts) {
    if (cargo.classes() == 0) return {.ruled_out = true};
    if (const auto counts = counts_together(travel)) return fit(cargo, *counts, efforts);
    Inquiry& inquiry = jointly(cargo, travel);
    const Answer& answer = inquiry.after(efforts != nullptr ? efforts->slices(inquiry) : 0);
    return {answer.fill, answer.least == infinity, inquiry.after(0).ticks};
}

std::int64_t Loader::persist(const Cargo& cargo, std::span<const double> counts, Efforts& efforts) {
    return fewest(cargo, needs(cargo), {counts.begin(), counts.end()}).persist(efforts);
}

std::int64_t Loader::persist(const Cargo& cargo, const Travel& travel, Efforts& efforts) {
    const auto counts = counts_together(travel);
    return counts ? persist(cargo, *counts, efforts) : jointly(cargo, travel).persist(efforts);
}

}  // namespace muster::packing
