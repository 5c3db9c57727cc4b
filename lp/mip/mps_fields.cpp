#include "muster/lp/mip/mps_fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "muster/support/text.hpp"

namespace muster::mps {

Fields free_fields(std::string_view line) {
    Fields fields;
    for (std::size_t from = line.find_first_not_of(" \t"); from < line.size();) {
        const std::size_t to = line.find_first_of(" \t", from);
        fields.push_back(line.substr(from, to - from));
        from = line.find_first_not_of(" \t", to);
    }
    return fields;
}

Fields fixed_fields(std::string_view line) {
    constexpr std::array<std::pair<std::size_t, std::size_t>, 6> places{
        {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
    const auto part = [&](std::size_t from, std::size_t to) {
        return trim(line.substr(std::min(from, line.size()), to - from));
    };
    Fields fields;
    std::size_t end = 0;
    for (const auto& [from, to] : places) {
        if (!part(std::exchange(end, to), from).empty()) return {};
        if (!part(from, to).empty()) fields.push_back(part(from, to));
    }
    return part(end, std::string_view::npos).empty() ? fields : Fields{};
}

std::string_view without_comment(std::string_view line, std::size_t least_fields,
                                 const std::function<bool(std::string_view)>& is_name) {
    if (line.find('$') == std::string_view::npos) return line;
    const Fields fields = free_fields(line);
    for (std::size_t at = 0; at < fields.size(); ++at) {
        if ((at >= least_fields || fields[at] == "$") && fields[at].starts_with('$') && !is_name(fields[at]))
            return line.substr(0, fields[at].data() - line.data());
    }
    return line;
}

std::optional<double> number_of(std::string_view field) {
    std::string digits(field.substr(field.starts_with('+') && !field.starts_with("+-") ? 1 : 0));
    std::ranges::replace_if(
        digits, [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc{} || end != digits.data() + digits.size() || std::isnan(value)) return std::nullopt;
    return value;
}

bool is_lp_format(std::string_view text) {
    const std::string start = lower_case(trim(text).substr(0, 5));
    return start.starts_with('\\') || start == "minim" || start == "maxim";
}

}  // namespace muster::mps
