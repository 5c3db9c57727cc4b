#include "muster/engine/detail/pseudocosts.hpp"

#include <iterator>
#include <utility>

#include "muster/support/random.hpp"

namespace muster::detail {
namespace {

void add_to(GainSum& sum, const GainSum& more) {
    sum.gain += more.gain;
    sum.distance += more.distance;
    sum.count += more.count;
}

double rate_of(const GainSum& sum) { return sum.count > 0 ? sum.gain / sum.distance : 0; }

}  // namespace

Pseudocosts::Pseudocosts(std::vector<KeyedGains> saved) {
    for (const auto& [key, sides] : saved) {
        if (key >= by_kind_.size()) continue;
        by_kind_[key] = sides;
        for (const GainSum& side : sides) add_to(overall_, side);
    }
    std::erase_if(saved, [this](const KeyedGains& gains) { return gains.key < by_kind_.size(); });
    std::ranges::stable_sort(saved, {}, &KeyedGains::key);
    settled_ = std::make_shared<Sorted>(std::move(saved));
}

std::vector<KeyedGains> Pseudocosts::saved() const {
    Sorted all = all_keys();
    for (std::size_t kind = by_kind_.size(); kind-- > 0;) all.insert(all.begin(), {kind, by_kind_[kind]});
    return all;
}

void Pseudocosts::record(const SplitSide& split, double gain) {
    const GainSum lesson{std::max(gain, 0.0), split.distance, 1};
    const KeyedGains known = gains_of(split);
    auto entry = std::ranges::lower_bound(recent_, known.key, {}, &KeyedGains::key);
    if (entry == recent_.end() || entry->key != known.key) entry = recent_.insert(entry, known);
    add_to(entry->sides[split.side], lesson);
    add_to(by_kind_[static_cast<std::size_t>(split.kind)][split.side], lesson);
    add_to(overall_, lesson);

    // The square root balances the cost of a copy against that of settling.
    if (recent_.size() * recent_.size() <= 4 * settled_->size()) return;
    // Keys of time windows and orders are short-lived. Starting again bounds the memory that they take.
    constexpr std::size_t most_keys = 1U << 19U;
    settled_ = std::make_shared<Sorted>(settled_->size() < most_keys ? all_keys() : recent_);
    recent_.clear();
}

double Pseudocosts::rate(const SplitSide& split) const {
    const GainSum& kind = by_kind_[static_cast<std::size_t>(split.kind)][split.side];
    if (kind.count == 0) return overall_rate();
    const GainSum own = gains_of(split).sides[split.side];
    constexpr double weight_of_kind = 4;  // In observations.
    const double prior = weight_of_kind * kind.distance / static_cast<double>(kind.count);
    return (own.gain + prior * rate_of(kind)) / (own.distance + prior);
}

std::int64_t Pseudocosts::observations(const SplitSide& split) const { return gains_of(split).sides[split.side].count; }

double Pseudocosts::overall_rate() const { return rate_of(overall_); }

KeyedGains Pseudocosts::gains_of(const SplitSide& split) const {
    const std::uint64_t key = mix(split.key, static_cast<std::uint64_t>(split.kind));
    for (const Sorted* sorted : {&recent_, settled_.get()}) {
        const auto entry = std::ranges::lower_bound(*sorted, key, {}, &KeyedGains::key);
        if (entry != sorted->end() && entry->key == key) return *entry;
    }
    return {key};
}

Pseudocosts::Sorted Pseudocosts::all_keys() const {
    Sorted all;
    all.reserve(recent_.size() + settled_->size());
    std::ranges::set_union(recent_, *settled_, std::back_inserter(all), {}, &KeyedGains::key, &KeyedGains::key);
    return all;
}

}  // namespace muster::detail
