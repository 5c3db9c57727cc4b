#pragma once

#include <cstdint>
#include <vector>

#include "muster/lp/grid/kernels.hpp"
#include "muster/lp/grid/proof.hpp"

namespace muster::grid {

/// A move of a journey, with one option for each part of its loading.
struct Choice {
    int move = 0;
    std::vector<int> options;

    auto operator<=>(const Choice&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

Option needs_of(const Move& move, const Choice& choice);

/// One convoy's cheapest trips at valid prices: shortest paths over its stations and periods.
class Trips {
public:
    Trips(const Model& model, const Region& region, const Prices& prices, int convoy, const Kernels& kernels);

    /// Infinity if the convoy has no trip.
    [[nodiscard]] double least() const { return to_go_[cell(0, first_)]; }
    /// The least cost of being at a station by this period.
    [[nodiscard]] double so_far(int station, Period time) const { return so_far_[cell(station, time)]; }
    [[nodiscard]] const Prices& prices() const { return prices_; }
    /// The cheapest trip that has this move,
    [[nodiscard]] double through(int move) const { return through_[move].first; }
    /// or this choice.
    [[nodiscard]] double through(const Choice& choice);
    /// The choices of the former.
    [[nodiscard]] std::vector<Choice> trip_through(int move);
    /// The periods in which the move can start on a trip that costs less than `most`. Lowers `least_excluded` to the
    /// cheapest trip that this leaves out.
    [[nodiscard]] PeriodRange starts_below(int move, double most, double& least_excluded);
    [[nodiscard]] const Journey& journey() const { return journey_; }
    [[nodiscard]] std::int64_t ticks() const;

private:
    [[nodiscard]] std::size_t cell(int station, Period time) const { return station * span_ + (time - first_); }
    [[nodiscard]] double cost(int move, Period start) const {
        return costs_[offsets_[move] + (start - journey_.moves[move].first)];
    }
    [[nodiscard]] double through(int move, Period start) const {
        const Move& way = journey_.moves[move];
        return so_far_[cell(way.from, start)] + cost(move, start) + to_go_[cell(way.to, start + way.time)];
    }
    void list_offers(const Move& move, std::span<const Option> options);
    [[nodiscard]] Choice choice_at(int move, Period start);
    void find_labels(bool forwards);

    const Model& model_;
    const Prices& prices_;
    const Journey& journey_;
    int convoy_;
    const Kernels& kernels_;
    Period first_ = 0;
    std::size_t span_ = 1;
    std::vector<std::size_t> offsets_;
    std::vector<double> costs_, so_far_, to_go_;
    std::vector<std::pair<double, Period>> through_;  ///< With the move's start.
    std::vector<Offer> offers_;
    std::vector<Charge> charges_;
    std::int64_t operations_ = 0;
};

}  // namespace muster::grid
