#include "muster/solver/values.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <optional>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

template <class Number>
std::optional<Number> parse(std::string_view text) {
    text = trim(text);
    if (text.starts_with('+')) text.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    return value;
}

template <class Number>
Number within(std::string_view flag, Number value, Number least, Number most) {
    if (value < least) throw InputError(fmt::format("{}: must be at least {}, not {}", flag, least, value));
    if (value > most) throw InputError(fmt::format("{}: must be at most {}, not {}", flag, most, value));
    return value;
}

}  // namespace

std::int64_t read_whole(std::string_view flag, std::string_view text, std::int64_t least, std::int64_t most) {
    if (const auto value = parse<std::int64_t>(text)) return within(flag, *value, least, most);
    // Such as 1e6. Up to this size a double holds every whole number exactly.
    constexpr double exact = 0x1p53;
    const auto value = parse<double>(text);
    if (value && std::abs(*value) <= exact && *value == std::floor(*value)) {
        return within(flag, static_cast<std::int64_t>(*value), least, most);
    }
    throw InputError(fmt::format("{}: expected a whole number, not {}", flag, in_quotes(text)));
}

double read_number(std::string_view flag, std::string_view text, double least, double most) {
    const auto value = parse<double>(text);
    if (value && std::isfinite(*value)) return within(flag, *value, least, most);
    throw InputError(fmt::format("{}: expected a finite number such as 0.5, not {}", flag, in_quotes(text)));
}

std::string read_choice(std::string_view flag, std::string_view text, const std::vector<std::string>& choices) {
    for (const std::string& choice : choices) {
        if (lower_case(choice) == lower_case(trim(text))) return choice;
    }
    throw InputError(fmt::format("{}: {} is not one of {}{}", flag, in_quotes(text), joined(choices, ", "),
                                 suggestion(text, {choices.begin(), choices.end()})));
}

}  // namespace muster
