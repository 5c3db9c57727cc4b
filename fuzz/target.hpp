#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "muster/support/error.hpp"

namespace muster::fuzz {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

/// What a reader returns, or nothing if it refuses its input. Any other exception is a finding.
template <class Reader>
auto unless_refused(const Reader& read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const InputError&) {
        return std::nullopt;
    }
}

inline void require(bool holds, const char* property) {
    if (!holds) throw InternalError(property);
}

}  // namespace muster::fuzz
