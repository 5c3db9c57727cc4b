#pragma once

#include <vector>

#include "muster/lp/packing/cargo.hpp"
#include "muster/support/random.hpp"

namespace muster::packing {

/// Narrows an answer from above by guided local search. It spreads the units of the best fill's emptiest vehicle over
/// the others, and then lowers their overloads by exchanges of up to two units for up to two. Where no exchange helps
/// an overloaded vehicle, its overload weighs more from then on, which drives the overload elsewhere.
class Repacking {
public:
    /// The question and the answer must outlive it.
    Repacking(const Question& question, Answer& answer)
        : question_(question), cargo_(question.cargo), answer_(answer) {}

    /// Works for about so many ticks, or until the answer is settled.
    void advance(std::int64_t ticks);

private:
    static constexpr int no_item = -1;

    /// None, one or two units of a vehicle.
    struct Handful {
        int first = no_item, second = no_item;
        Usage usage{};
    };

    struct Vehicle {
        std::size_t vehicle_class = 0;
        std::vector<std::pair<int, double>> units{};  ///< By item.
        Usage load{}, weights{1, 1, 1, 1};
        std::vector<Handful> handfuls{};

        [[nodiscard]] double penalty(const Usage& with) const;
    };

    /// Lists the vehicles of an attempt at one fewer than the answer has, or at any fill if it has none.
    void start();
    void list_vehicles();
    void spread(const std::vector<double>& loose);
    /// Makes the best exchange of an overloaded vehicle, or makes its overload weigh more.
    void relieve(Vehicle& vehicle);
    void add(Vehicle& vehicle, int item, double units);
    void refresh(Vehicle& vehicle);
    [[nodiscard]] Usage usage_on(std::size_t vehicle_class, const Handful& handful) const;
    void offer();

    const Question& question_;
    const Cargo& cargo_;
    Answer& answer_;
    double started_from_ = -1;
    std::vector<Vehicle> vehicles_;
    std::vector<std::vector<Bin>> unlisted_;  ///< By class. They stay as they are.
    Random random_{0};
    std::int64_t steps_ = 0;
};

}  // namespace muster::packing
