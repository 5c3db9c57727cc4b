#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace muster {

using Rows = std::vector<std::vector<std::string>>;

/// Lines the rows up. `alignment` has an `l` or an `r` for each column.
std::string lined_up(const Rows& rows, std::string_view alignment);

}  // namespace muster
