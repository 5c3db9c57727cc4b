#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace muster::mps {

using Fields = std::vector<std::string_view>;

Fields free_fields(std::string_view line);

/// Nothing if the line has text outside the six fields of the fixed format.
Fields fixed_fields(std::string_view line);

/// The line up to a `$` that starts a comment. That is one after the first `least_fields`, unless it starts a name.
std::string_view without_comment(std::string_view line, std::size_t least_fields,
                                 const std::function<bool(std::string_view)>& is_name);

/// Takes Fortran's exponents too. Nothing for NaN.
std::optional<double> number_of(std::string_view field);

/// Whether the text begins as a file in CPLEX's LP format does.
bool is_lp_format(std::string_view text);

}  // namespace muster::mps
