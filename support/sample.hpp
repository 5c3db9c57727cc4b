#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace muster {

/// A row of numbers that a branching rule has recorded.
struct Sample {
    std::string name;
    std::int64_t node = 0;  ///< The id of the tree node.
    std::vector<double> values;
};

}  // namespace muster
