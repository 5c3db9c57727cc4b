#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

inline constexpr std::size_t max_json_depth = 32;
inline constexpr std::size_t max_json_values = 4'000'000;

/// A JSON value that remembers its line, for messages. An object keeps its members in order, repeated keys too.
struct JsonValue {
    enum class Kind { null, boolean, number, text, list, object };

    Kind kind = Kind::null;
    bool boolean = false;
    double number = 0;
    std::optional<std::int64_t> whole{};  ///< The number exactly, if it was written as an integer that fits.
    std::string text{};
    std::vector<JsonValue> children{};  ///< Of a list or an object.
    std::string key{};                  ///< Of a member of an object.
    int line = 0;

    /// The first member with this key, or null.
    [[nodiscard]] const JsonValue* find(std::string_view member_key) const;
};

/// Parses the output of decode_text(). Allows comments and a comma before a closing bracket. Throws InputError with
/// `name` and the line for bad syntax and past the limits above. Repeated keys are left for the caller to report.
JsonValue parse_json(std::string_view text, const std::string& name);

/// A file's bytes as plain UTF-8 JSON that any parser can take safely: decoded, without comments, within the limits
/// above and with no repeated key. Throws InputError otherwise.
std::string clean_json(std::string_view bytes, const std::string& name);

/// The value on one line, with the shortest numbers that read back exactly.
std::string to_json(const JsonValue& value);

}  // namespace muster
