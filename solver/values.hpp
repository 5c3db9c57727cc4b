#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

// Readers of an option's value. Each throws an InputError that begins with `flag` and says what was expected.

std::int64_t read_whole(std::string_view flag, std::string_view text, std::int64_t least, std::int64_t most);
/// Finite numbers only.
double read_number(std::string_view flag, std::string_view text, double least, double most);
/// The choice that the text spells, in any letter case.
std::string read_choice(std::string_view flag, std::string_view text, const std::vector<std::string>& choices);

}  // namespace muster
