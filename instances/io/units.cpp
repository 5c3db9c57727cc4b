#include "muster/instances/io/units.hpp"

#include <fmt/core.h>

#include <array>

#include "muster/instances/clock.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// The ways to write one unit, each between bars. The first is its name.
constexpr std::array<std::string_view, 16> unit_spellings{"|t|to|ton|tonne|mt|metric ton|",
                                                          "|kg|kilo|kilogram|",
                                                          "|lb|pound|",
                                                          "|km|kilometre|kilometer|",
                                                          "|mi|mile|",
                                                          "|nmi|nm|nautical mile|",
                                                          "|m|metre|meter|lm|lim|lane metre|lane meter|",
                                                          "|ft|feet|foot|",
                                                          "|m3|m\u00B3|m^3|cbm|cubic metre|cubic meter|",
                                                          "|l|litre|liter|",
                                                          "|km/h|kph|kmh|kmph|",
                                                          "|mi/h|mph|",
                                                          "|nmi/h|kn|kt|knot|",
                                                          "|\u20AC|eur|euro|",
                                                          "|$|usd|us$|dollar|",
                                                          "|\u00A3|gbp|"};

constexpr std::array<std::string_view, 27> currencies{
    "US$",    "CA$",    "A$",     "R$",     "$",       "\u20AC",  "\u00A3", "\u00A5", "\uFFE5",
    "\u20BA", "\u20B9", "\u20A9", "\u20AA", "z\u0142", "K\u010D", "kr",     "TL",     "EUR",
    "USD",    "GBP",    "CHF",    "TRY",    "PLN",     "SEK",     "NOK",    "DKK",    "CAD"};

std::string unit_name(std::string_view written) {
    std::string lower = lower_case(trim(written));
    if (const auto seconds = parse_duration(lower)) return duration_text(*seconds);
    const std::string singular = lower.size() > 2 && lower.ends_with('s') ? lower.substr(0, lower.size() - 1) : lower;
    if (singular == "period" || singular == "vehicle" || singular == "unit" || singular == "each") return "";
    for (const std::string_view spellings : unit_spellings) {
        if (spellings.find('|' + singular + '|') != std::string_view::npos)
            return std::string(spellings.substr(1, spellings.find('|', 1) - 1));
    }
    return lower;
}

/// What a field measures, and per what.
std::pair<std::string, std::string> quantities_of(std::string_view table, std::string_view field) {
    if (field == "speed") return {"distance", "time"};
    if (is_money(field)) return {"money", table == "assets" && field != "fixed_cost" ? "distance" : ""};
    if (field == "length") return {table == "arcs" ? "distance" : "lane length", ""};
    if (field == "lane_cap") return {"lane length", ""};
    for (const char* quantity : {"weight", "volume"}) {
        if (field.find(quantity) != std::string_view::npos) return {quantity, ""};
    }
    for (const char* end : {"time", "lag", "arrival", "departure", "ready", "horizon", "period_length"}) {
        if (field.ends_with(end)) return {"time", ""};
    }
    return {};
}

}  // namespace

std::pair<std::string_view, std::string_view> split_unit(std::string_view header) {
    const std::size_t open = header.rfind(header.ends_with(')') ? '(' : '[');
    if (open == std::string_view::npos || (!header.ends_with(')') && !header.ends_with(']'))) return {header, ""};
    return {trim(header.substr(0, open)), trim(header.substr(open + 1, header.size() - open - 2))};
}

std::pair<std::string, std::string> split_currency(std::string_view cell) {
    for (const std::string_view currency : currencies) {
        if (!cell.starts_with(currency) && !cell.ends_with(currency)) continue;
        const std::string_view number =
            trim(cell.substr(cell.starts_with(currency) ? currency.size() : 0, cell.size() - currency.size()));
        // The accounting format writes 0 as a dash.
        return {std::string(number == "-" ? "0" : number), std::string(currency)};
    }
    return {std::string(cell), ""};
}

bool is_money(std::string_view field) { return field.ends_with("_cost"); }

void Units::note(std::string_view table, std::string_view field, std::string_view unit, const Place& place) {
    const auto [quantity, per] = quantities_of(table, field);
    std::string text = field == "speed" ? unit_name(unit) : lower_case(unit);
    if (const std::size_t word = text.find("per "); word != std::string::npos) text.replace(word, 4, "/");
    const std::size_t slash = text.find('/');
    agree(quantity, std::string_view(text).substr(0, slash), place);
    if (slash != std::string::npos) agree(per, std::string_view(text).substr(text.find_last_of('/') + 1), place);
}

std::string Units::of(const std::string& quantity) const {
    const auto use = first_uses_.find(quantity);
    return use == first_uses_.end() ? "" : use->second.unit;
}

void Units::agree(const std::string& quantity, std::string_view written, const Place& place) {
    const std::string unit = unit_name(written);
    if (quantity.empty() || unit.empty()) return;
    const Use& first = first_uses_.try_emplace(quantity, Use{unit, place}).first->second;
    if (first.unit == unit) return;
    faults_.add(place, fmt::format("gives {} in {}, but {} of {} gives it in {}; units are not converted, so use one{}",
                                   quantity, in_quotes(unit), in_quotes(first.place.field), first.place.file,
                                   in_quotes(first.unit), quantity == "time" ? ", the period" : ""));
}

}  // namespace muster::io
