#include "muster/report/plan/labels.hpp"

#include <algorithm>
#include <cmath>

#include "muster/support/numbers.hpp"

namespace muster::report {

std::optional<html::Point> Labels::place(html::Point spot, html::Point half, double clearance) {
    std::optional<html::Point> best;
    double least = infinity;
    for (const html::Point side :
         {html::Point{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {0.8, 0.9}, {-0.8, 0.9}, {-0.8, -0.9}, {0.8, -0.9}}) {
        const html::Point centre{spot.x + side.x * (half.x + clearance), spot.y + side.y * (half.y + clearance)};
        const double weight = covered(centre, half);
        if (weight < std::exchange(least, std::min(least, weight))) best = centre;
    }
    if (best) reserve(*best, half);
    return best;
}

double Labels::covered(html::Point centre, html::Point half) const {
    const auto overlaps = [&](html::Point other, html::Point reach) {
        return std::abs(other.x - centre.x) < half.x + reach.x && std::abs(other.y - centre.y) < half.y + reach.y;
    };
    if (centre.x < half.x || centre.x > size_.x - half.x || centre.y < half.y || centre.y > size_.y - half.y)
        return infinity;
    if (std::ranges::any_of(boxes_, [&](const auto& box) { return overlaps(box.first, box.second); })) return infinity;
    double sum = 0;
    for (const auto& [point, weight] : points_) sum += overlaps(point, {5, 2}) ? weight : 0;
    return sum;
}

}  // namespace muster::report
