#include "muster/lp/packing/bin_completion.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace muster::packing {
namespace {

constexpr std::int64_t completion_steps_per_tick = 15;

class BinCompletion {
public:
    BinCompletion(const Question& question, double vehicles, std::int64_t& steps)
        : cargo_(question.cargo),
          order_(largest_first(cargo_.stowage[question.sought])),
          left_(cargo_.quantities),
          counts_(question.counts),
          bins_(cargo_.classes()),
          steps_(steps) {
        counts_[question.sought] = vehicles;
        if (std::accumulate(counts_.begin(), counts_.end(), 0.0) > question.tuning.completed_bins) steps_ = 0;
    }

    /// False is a proof only if steps are left.
    bool packs_rest() {
        const auto first = std::ranges::find_if(order_, [&](std::size_t item) { return left_[item] > 0; });
        if (first == order_.end()) return true;
        if (!may_fit() || !tried_.emplace(left_, counts_).second) return false;
        steps_ -= 5;
        for (std::size_t k = 0; k < cargo_.classes(); ++k) {
            if (counts_[k] == 0 || !cargo_.stowage[k][*first].allowed) continue;
            --counts_[k];
            --left_[*first];
            Bin bin{1, std::vector<double>(cargo_.items())};
            bin.units[*first] = 1;
            if (complete(k, bin, cargo_.stowage[k][*first].usage, 0)) return true;
            ++left_[*first];
            ++counts_[k];
        }
        return false;
    }

    std::vector<std::vector<Bin>> take_bins() { return std::move(bins_); }

private:
    /// In each dimension, with each unit on the class where it takes least.
    [[nodiscard]] bool may_fit() const {
        Usage load{};
        for (std::size_t item = 0; item < cargo_.items(); ++item) {
            Usage least{infinity, infinity, infinity, infinity};
            for (std::size_t k = 0; k < cargo_.classes(); ++k) {
                if (counts_[k] == 0 || !cargo_.stowage[k][item].allowed) continue;
                for (int d = 0; d < dimensions; ++d) least[d] = std::min(least[d], cargo_.stowage[k][item].usage[d]);
            }
            if (left_[item] > 0) add_units(load, least, left_[item]);
        }
        return whole_vehicles_for(std::ranges::max(load)) <= std::accumulate(counts_.begin(), counts_.end(), 0.0);
    }

    [[nodiscard]] double fitting(std::size_t k, std::size_t item, const Usage& load) const {
        const Stowage& unit = cargo_.stowage[k][item];
        return unit.allowed ? std::min(left_[item], units_that_fit(unit.usage, load)) : 0;
    }

    bool complete(std::size_t k, Bin& bin, const Usage& load, std::size_t rank) {
        if (rank == order_.size()) {
            if (std::ranges::any_of(order_, [&](std::size_t item) { return fitting(k, item, load) > 0; }) ||
                !packs_rest())
                return false;
            const auto same = std::ranges::find(bins_[k], bin.units, &Bin::units);
            ++(same != bins_[k].end() ? *same : bins_[k].emplace_back(Bin{0, bin.units})).count;
            return true;
        }
        const std::size_t item = order_[rank];
        for (auto count = static_cast<std::int64_t>(fitting(k, item, load)); count >= 0 && --steps_ > 0; --count) {
            const auto units = static_cast<double>(count);
            Usage fuller = load;
            add_units(fuller, cargo_.stowage[k][item].usage, units);
            bin.units[item] += units;
            left_[item] -= units;
            if (complete(k, bin, fuller, rank + 1)) return true;
            bin.units[item] -= units;
            left_[item] += units;
        }
        return false;
    }

    const Cargo& cargo_;
    std::vector<std::size_t> order_;
    std::vector<double> left_, counts_;
    std::vector<std::vector<Bin>> bins_;
    std::set<std::pair<std::vector<double>, std::vector<double>>> tried_;
    std::int64_t& steps_;
};

}  // namespace

void complete_bins(const Question& question, Answer& answer) {
    const std::int64_t allowed = question.ticks / 8 * completion_steps_per_tick;
    std::int64_t steps = allowed;
    const double most =
        vehicles_of(pack(question.cargo.stowage[question.sought], question.cargo.taken_by(question.sought)));
    while (!answer.settled(question) && steps > 0) {
        BinCompletion search(question, answer.least, steps);
        if (search.packs_rest()) {
            answer.offer(question, packed_fill(question.cargo, search.take_bins()));
        } else if (steps > 0) {
            answer.least = answer.least < most ? answer.least + 1 : infinity;
        }
    }
    answer.ticks += (allowed - steps) / completion_steps_per_tick;
}

}  // namespace muster::packing
