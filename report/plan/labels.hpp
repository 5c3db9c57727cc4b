#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "muster/report/html/svg.hpp"

namespace muster::report {

/// Finds places for the labels of a picture, so that none covers another or a symbol.
class Labels {
public:
    explicit Labels(html::Point size) : size_(size) {}

    /// A point that had better stay visible, and how much that matters.
    void avoid(html::Point point, double weight) { points_.emplace_back(point, weight); }
    /// A box that must stay visible, by its centre and half its size.
    void reserve(html::Point centre, html::Point half) { boxes_.emplace_back(centre, half); }
    /// Reserves the free box around a spot that covers least, and returns its centre. Nothing if none is free.
    std::optional<html::Point> place(html::Point spot, html::Point half, double clearance);

private:
    /// Infinite if it is not free.
    [[nodiscard]] double covered(html::Point centre, html::Point half) const;

    html::Point size_;
    std::vector<std::pair<html::Point, double>> points_;
    std::vector<std::pair<html::Point, html::Point>> boxes_;
};

}  // namespace muster::report
