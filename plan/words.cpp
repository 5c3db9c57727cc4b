#include "muster/plan/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "muster/instances/clock.hpp"

namespace muster {
namespace {

/// Whether a number that follows this text is a period. `last` is where the last period ended.
bool leads_to_period(std::string_view before, std::size_t last) {
    const auto ends_before = [&](std::string_view words) { return before.ends_with(words); };
    constexpr std::array leads{"period ",    "periods ", "window of ", "departure, ", "arrives in ", "' in ",
                               "only from ", "(road, ",  "(rail, ",    "(air, ",      "(sea, ",      "(river, "};
    const std::string_view between = before.substr(std::min(last, before.size()));
    return std::ranges::any_of(leads, ends_before) || between == " to " || between == " and ";
}

}  // namespace

std::string readable(double value) {
    const double size = std::abs(value);
    if (size < 1 || size >= 1e18 || std::isnan(value)) return fmt::format("{:.3g}", value + 0.0);
    std::string digits = fmt::format("{:.2f}", size);
    for (auto end = digits.find('.'); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
    // A large number is mostly money, which looks odd with one decimal.
    if (size < 100 || digits.ends_with(".00")) digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
    return value < 0 ? "-" + digits : digits;
}

std::string readable_bound(double bound, std::optional<double> cost, std::optional<double> gap) {
    if (!cost || percentage(gap.value_or(0)) == "0%" || readable(bound) != readable(*cost)) return readable(bound);
    int digits = 3;
    while (digits < 17 && fmt::format("{:.{}g}", bound, digits) == fmt::format("{:.{}g}", *cost, digits)) ++digits;
    return fmt::format("{:.{}g}", bound,
                       std::max(digits, 3 + static_cast<int>(std::ceil(std::log10(1 + std::abs(bound))))));
}

std::string percentage(double share) {
    // Anything smaller is the noise of floating point.
    constexpr double least_share = 1e-9;
    return readable(std::abs(share) < least_share ? 0 : 100 * share) + "%";
}

std::string counted(double count, std::string_view noun) {
    const std::string number = readable(count);
    return fmt::format("{} {}{}", number, noun, number == "1" ? "" : "s");
}

std::string spaced(std::string_view keyword) {
    std::string words(keyword);
    std::ranges::replace(words, '_', ' ');
    return words;
}

std::string describe_model(const Variant& variant) {
    return fmt::format("{} fleet, {}, {} vehicles", variant.unlimited_fleet ? "unlimited" : "limited",
                       variant.share_all ? "all assets shared" : "sharing as in the instance",
                       vehicles_keyword(variant));
}

std::string with_dates(std::string_view message, const std::optional<Clock>& clock) {
    std::string text;
    std::size_t copied = 0, last = std::string_view::npos;
    for (std::size_t at = 0; clock && (at = message.find_first_of("0123456789", at)) != std::string_view::npos;) {
        Period period = 0;
        const auto [end, error] = std::from_chars(message.data() + at, message.data() + message.size(), period);
        const bool is_period = error == std::errc() && leads_to_period(message.substr(0, at), last);
        at = static_cast<std::size_t>(end - message.data());
        const std::string_view rest = message.substr(at);
        if (!is_period || rest.starts_with(" (") || rest.starts_with('\'') || rest.starts_with(" period")) continue;
        text += fmt::format("{} ({})", message.substr(copied, at - copied), short_moment_text(*clock, period));
        copied = last = at;
    }
    return text.append(message.substr(copied));
}

std::string printable(std::string_view text) {
    std::string result(text);
    std::ranges::replace_if(
        result, [](unsigned char c) { return c < 0x20 || c == 0x7f; }, ' ');
    return result;
}

}  // namespace muster
