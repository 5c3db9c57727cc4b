#pragma once

#include <map>
#include <span>
#include <vector>

#include "muster/network/paths.hpp"
#include "muster/network/transport.hpp"

namespace muster::lns {

/// A path's arcs and paces in turn, as a key.
std::vector<int> key_of(std::span<const legs::Stride> strides);

/// Finds where paths that have a stretch in common join or part. A stretch that has no length, such as the way into a
/// parking lot, is not worth a cut, and vehicles cannot wait for each other at a junction.
class Forks {
public:
    explicit Forks(const Problem& problem) : problem_(problem) {}

    void add(std::span<const legs::Stride> path);
    /// Whether a path that was added is to be cut after so many strides.
    [[nodiscard]] bool cuts(std::span<const legs::Stride> path, std::size_t strides) const;

private:
    /// What lies beyond a stretch: one stride, the end of the path, or different things on different paths.
    using Beyond = std::map<std::vector<int>, std::vector<int>>;

    /// The strides before or after a point, as far as the first that has a length. Empty if none has.
    [[nodiscard]] std::vector<int> stretch(std::span<const legs::Stride> path, std::size_t point, bool before) const;

    const Problem& problem_;
    Beyond after_, before_;
};

}  // namespace muster::lns
