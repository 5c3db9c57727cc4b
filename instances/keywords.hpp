#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "muster/instances/problem.hpp"

namespace muster {

/// The words that files use for an enumeration, in the order of its values.
constexpr std::array<std::string_view, 4> keywords(NodeKind /*tag*/) {
    return {"terminal", "transfer", "parking", "junction"};
}
constexpr std::array<std::string_view, 5> keywords(Mode /*tag*/) { return {"road", "rail", "air", "sea", "river"}; }
constexpr std::array<std::string_view, 4> keywords(Carries /*tag*/) { return {"cargo", "pax", "both", "mix"}; }

/// The word that files use for a NodeKind, a Mode or a Carries.
template <class Enum>
constexpr std::string_view keyword(Enum value) {
    return keywords(value).at(static_cast<std::size_t>(value));
}

}  // namespace muster
