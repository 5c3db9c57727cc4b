#include "muster/network/closures.hpp"

#include <utility>

namespace muster {

void Closures::add(const std::vector<PeriodRange>& ranges, Period offset) {
    if (ranges.empty()) return;
    std::vector<PeriodRange> all = std::exchange(ranges_, {});
    for (const auto [first, last] : ranges) all.push_back({first - offset, last - offset});
    std::ranges::sort(all, {}, &PeriodRange::first);
    for (const PeriodRange range : all) {
        if (ranges_.empty() || ranges_.back().last + 1 < range.first) ranges_.push_back(range);
        ranges_.back().last = std::max(ranges_.back().last, range.last);
    }
}

}  // namespace muster
