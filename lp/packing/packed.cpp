#include "muster/lp/packing/packed.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "muster/lp/packing/summed.hpp"

namespace muster::packing {
namespace {

constexpr std::int64_t ticks_per_turn = 2000;
/// Bin completion starts again with prices whose bound is higher by this part of a vehicle.
constexpr double better_prices = 0.05;

}  // namespace

Packer::Packer(const Question& question, Answer answer)
    : question_(question), answer_(std::move(answer)), columns_(question, answer_), repacking_(question, answer_) {}

void Packer::try_once() {
    while (open() && columns_.dives() == 0) columns_.step();
    const double vehicles = std::accumulate(question_.counts.begin(), question_.counts.end(), answer_.least) -
                            question_.counts[question_.sought];
    if (open() && vehicles <= question_.tuning.completed_bins) complete_bins(question_.ticks / 8);
    if (open()) repacking_.advance(question_.ticks / 8);
}

void Packer::advance(std::int64_t ticks) {
    for (const std::int64_t until = answer_.ticks + ticks; open() && answer_.ticks < until;) {
        const auto method = std::ranges::min_element(spent_) - spent_.begin();
        const std::int64_t before = answer_.ticks;
        if (method == 0) columns_.step();
        if (method == 1) repacking_.advance(ticks_per_turn);
        if (method == 2) complete_bins(ticks_per_turn);
        // Bin completion is the last resort, and gets less.
        spent_[method] += std::max<std::int64_t>(answer_.ticks - before, 1) * (method == 2 ? 3 : 1);
    }
}

void Packer::complete_bins(std::int64_t ticks) {
    const Cargo& cargo = question_.cargo;
    for (const std::int64_t until = answer_.ticks + ticks; open() && answer_.ticks < until;) {
        if (!completion_ || completed_vehicles_ != answer_.least ||
            columns_.best_bound() > completed_bound_ + better_prices) {
            std::vector<double> counts = question_.counts;
            counts[question_.sought] = completed_vehicles_ = answer_.least;
            completed_bound_ = columns_.best_bound();
            completion_.emplace(cargo, all_together(cargo, counts), columns_.prices());
        }
        answer_.ticks += completion_->advance(until - answer_.ticks);
        if (completion_->found()) answer_.offer(question_, packed_fill(cargo, completion_->bins()));
        if (!completion_->exhausted()) continue;
        const double enough = vehicles_of(pack(cargo.stowage[question_.sought], cargo.taken_by(question_.sought)));
        answer_.least = answer_.least < enough ? answer_.least + 1 : infinity;
    }
}

Answer fewest_packed(const Question& question) {
    const Answer summed = fewest_summed({question.cargo, question.sought, question.counts, 0});
    Packer packer(question, {summed.least, {}, summed.ticks});
    packer.try_once();
    return packer.answer();
}

}  // namespace muster::packing
