#include "muster/lp/packing/summed.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/lp/clp/simplex.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::packing {
namespace {

class UnitSearch {
public:
    explicit UnitSearch(const Question& question) : question_(question), cargo_(question.cargo), lp_(program()) {}

    Answer run() {
        const LpResult root = solve();
        answer_.raise(root.bound);
        if (root.status != LpStatus::optimal) return std::move(answer_);
        round();
        while (!answer_.settled(question_) && rules_out(answer_.least)) {
            answer_.least = answer_.least < most_ ? answer_.least + 1 : infinity;
            // With no fill yet, more vehicles of this class may be of no help at all.
            if (!answer_.fill && answer_.least < infinity && rules_out(most_)) answer_.least = infinity;
        }
        return std::move(answer_);
    }

private:
    struct Place {
        std::size_t vehicle_class, item;
    };

    /// The columns are the units of an item on a class, the largest first, and then the vehicles sought.
    LinearProgram program() {
        LinearProgram program;
        for (const double quantity : cargo_.quantities) program.add_row(quantity, quantity);
        const auto row_of = [&](std::size_t k, int d) { return static_cast<int>(cargo_.items() + k * dimensions) + d; };
        for (std::size_t k = 0; k < cargo_.classes(); ++k) {
            for (int d = 0; d < dimensions; ++d)
                program.add_row(-infinity, k == question_.sought ? 0 : question_.counts[k] * (1 + tolerance::dust));
            for (std::size_t item = 0; item < cargo_.items(); ++item) {
                if (cargo_.stowage[k][item].allowed) places_.push_back({k, item});
            }
        }
        std::ranges::stable_sort(places_, std::greater{},
                                 [&](const Place& place) { return std::ranges::max(usage_of(place)); });
        for (const Place& place : places_) {
            std::vector<Entry> entries{{static_cast<int>(place.item), 1}};
            for (int d = 0; d < dimensions; ++d) {
                if (usage_of(place)[d] > 0) entries.push_back({row_of(place.vehicle_class, d), usage_of(place)[d]});
            }
            program.add_column(0, 0, cargo_.quantities[place.item], entries);
        }
        std::vector<Entry> room(dimensions);
        for (int d = 0; d < dimensions; ++d) room[d] = {row_of(question_.sought, d), -1};
        most_ = whole_vehicles_for(
            std::ranges::max(load_of(cargo_.stowage[question_.sought], cargo_.taken_by(question_.sought))));
        program.add_column(1, 0, most_ + 1, room);
        return program;
    }

    [[nodiscard]] const Usage& usage_of(const Place& place) const {
        return cargo_.stowage[place.vehicle_class][place.item].usage;
    }

    LpResult solve() {
        const LpResult result = lp_.solve({});
        answer_.ticks += result.work.ticks + 5;
        return result;
    }

    void round() {
        std::vector amounts(cargo_.classes(), std::vector<double>(cargo_.items()));
        for (std::size_t column = 0; column < places_.size(); ++column)
            amounts[places_[column].vehicle_class][places_[column].item] = std::max(0.0, lp_.values()[column]);
        std::vector<double> vehicles = question_.counts;
        // First with the fewest vehicles in view, then with any number.
        for (const double sought :
             {std::max(answer_.least, std::ceil(lp_.values().back() - tolerance::integer)), most_}) {
            vehicles[question_.sought] = sought;
            Fill fill = summed_fill(cargo_, round_units(cargo_.stowage, amounts, vehicles).units);
            std::vector<double> total(cargo_.items());
            for (const Place& place : places_) total[place.item] += fill.units[place.vehicle_class][place.item];
            if (total == cargo_.quantities) answer_.offer(question_, std::move(fill));
        }
    }

    /// Whether it is proved that this many vehicles will not do, within the LP's present bounds.
    bool rules_out(double vehicles) {
        if (answer_.ticks > question_.ticks) return false;
        const LpResult result = solve();
        Answer node;
        node.raise(result.bound);
        if (node.least > vehicles) return true;
        if (result.status != LpStatus::optimal) return false;
        round();
        if (answer_.found(question_) <= vehicles) return false;
        for (int column = 0; column < std::ssize(places_); ++column) {
            const double value = lp_.values()[column];
            if (std::abs(value - std::round(value)) > tolerance::integer) return branch(column, value, vehicles);
        }
        return false;
    }

    bool branch(int column, double value, double vehicles) {
        const double lower = lp_.program().lower[column];
        const double upper = lp_.program().upper[column];
        bool ruled_out = true;
        for (const bool nearer : {true, false}) {
            const bool up = nearer == (std::round(value) > value);
            lp_.set_bounds(column, up ? std::ceil(value) : lower, up ? upper : std::floor(value));
            ruled_out = ruled_out && rules_out(vehicles);
        }
        lp_.set_bounds(column, lower, upper);
        return ruled_out;
    }

    const Question& question_;
    const Cargo& cargo_;
    std::vector<Place> places_;
    double most_ = 0;  ///< More vehicles of the class sought are of no use.
    Simplex lp_;
    Answer answer_;
};

}  // namespace

Answer fewest_summed(const Question& question) {
    const Cargo& cargo = question.cargo;
    if (cargo.classes() > 1) return UnitSearch(question).run();
    if (cargo.taken_by(0) != cargo.quantities) return {infinity};
    Fill fill = summed_fill(cargo, {cargo.quantities});
    return {fill.vehicles.front(), std::move(fill), 1};
}

}  // namespace muster::packing
