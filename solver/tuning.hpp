#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "muster/support/tuner.hpp"

namespace muster {

/// Every value that `--set` can change, by subject.
std::vector<TuningValue> tuning_values();

/// Reads `NAME=VALUE`. Throws an InputError that suggests a name, or gives the value's range.
std::pair<std::string, double> read_tuning_change(std::string_view text);

}  // namespace muster
