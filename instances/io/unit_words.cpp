#include "muster/instances/io/unit_words.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "muster/instances/clock.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// The ways to write one unit, each between bars. The first is its name.
struct Spellings {
    Dimension dimension;
    std::string_view words;
};

constexpr auto unit_spellings = std::to_array<Spellings>({
    {Dimension::weight, "|t|to|ton|tonne|tonnen|mt|metric ton|metric tonne|"},
    {Dimension::weight, "|kg|kilo|kilogram|kilogramme|"},
    {Dimension::weight, "|g|gram|"},
    {Dimension::weight, "|lb|pound|"},
    {Dimension::weight, "|oz|ounce|"},
    {Dimension::weight, "|short ton|ston|us ton|"},
    {Dimension::weight, "|long ton|lton|"},
    {Dimension::length, "|km|kilometre|kilometer|"},
    {Dimension::length, "|mi|mile|"},
    {Dimension::length, "|nmi|nm|nautical mile|"},
    {Dimension::length, "|m|metre|meter|lm|lim|ldm|lane metre|lane meter|"},
    {Dimension::length, "|cm|centimetre|centimeter|"},
    {Dimension::length, "|mm|millimetre|millimeter|"},
    {Dimension::length, "|yd|yard|"},
    {Dimension::length, "|ft|feet|foot|"},
    {Dimension::length, "|inch|inche|"},
    {Dimension::volume, "|m3|m\u00B3|m^3|cbm|cu m|cubic metre|cubic meter|"},
    {Dimension::volume, "|l|litre|liter|"},
    {Dimension::volume, "|ft3|ft\u00B3|ft^3|cuft|cu ft|cubic feet|cubic foot|"},
    {Dimension::volume, "|gal|gallon|"},
    {Dimension::speed, "|km/h|kph|kmh|kmph|"},
    {Dimension::speed, "|mi/h|mph|"},
    {Dimension::speed, "|nmi/h|kn|kt|knot|"},
    {Dimension::money, "|\u20AC|eur|euro|"},
    {Dimension::money, "|$|usd|us$|dollar|"},
    {Dimension::money, "|\u00A3|gbp|"},
    {Dimension::money, "|\u20BA|tl|try|lira|"},
    {Dimension::money, "|cent|ct|"},
    {Dimension::time, "|1 min|minuten|dakika|"},
    {Dimension::time, "|1 h|std|stunde|stunden|heure|hora|saat|"},
    {Dimension::time, "|1 d|tag|tage|jour|g\u00FCn|"},
    {Dimension::time, "|shift|"},
    {Dimension::time, "|month|"},
    {Dimension::time, "|year|yr|annum|"},
    {Dimension::haulage, "|tkm|pkm|"},
    {Dimension::period, "|period|step|time step|"},
    {Dimension::piece,
     "|vehicle|veh|truck|lorry|lorrie|bus|buse|train|wagon|ship|aircraft|asset|"
     "unit|each|item|piece|pc|length|distance|"},
    {Dimension::person, "|person|people|pax|passenger|head|seat|"},
    {Dimension::trip, "|trip|run|leg|arc|journey|flight|sortie|load|stop|"},
});

constexpr std::array<std::string_view, 5> scale_spellings{"|1000|k|thousand|tsd|000|'000|1,000|1'000|x1000|\u00D71000|",
                                                          "|1000000|million|mio|mn|", "|100|hundred|x100|",
                                                          "|12|dozen|", "|%|percent|"};

/// Words that are known to be no unit.
constexpr std::string_view plain_words =
    "|in|of|x|and|or|a|the|one|if|any|no|number|whole|integer|optional|required|mandatory|approx|approximate|estimate|"
    "estimated|est|planned|average|avg|max|maximum|minimum|net|gross|loaded|empty|payload|currency|date|time|local|"
    "inclusive|way|drawn|used|";

constexpr std::array<std::string_view, 31> currencies{
    "US$",    "CA$",    "A$",      "R$",      "$",   "\u20AC", "\u00A3", "\u00A5", "\uFFE5", "\u20BA", "\u20B9",
    "\u20A9", "\u20AA", "z\u0142", "K\u010D", "kr",  "TL",     "EUR",    "USD",    "GBP",    "CHF",    "TRY",
    "PLN",    "SEK",    "NOK",     "DKK",     "CAD", "AUD",    "JPY",    "CNY",    "INR"};

std::string_view singular(std::string_view word) {
    return word.size() > 2 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word;
}

bool is_among(std::string_view word, std::string_view spellings) {
    return word.find('|') == std::string_view::npos &&
           spellings.find('|' + std::string(singular(word)) + '|') != std::string_view::npos;
}

std::string first_spelling(std::string_view spellings) {
    return std::string(spellings.substr(1, spellings.find('|', 1) - 1));
}

std::optional<Unit> unit_spelled(const std::string& words) {
    if (const auto seconds = parse_duration(words)) return Unit{duration_text(*seconds), Dimension::time};
    for (const auto& [dimension, spellings] : unit_spellings) {
        if (is_among(words, spellings)) return Unit{first_spelling(spellings), dimension};
    }
    const auto is_it = [&](std::string_view currency) { return lower_case(currency) == words; };
    return std::ranges::any_of(currencies, is_it) ? std::optional(Unit{words, Dimension::money}) : std::nullopt;
}

/// Takes a scale, alone or in one word with a currency: `thousands`, `k€`, `$m`.
bool take_scale(const std::string& word, Term& term) {
    for (const std::string_view spellings : scale_spellings) {
        if (!is_among(word, spellings)) continue;
        term.scale = first_spelling(spellings);
        return true;
    }
    for (const std::string_view mark : {"k", "t", "000", "'000", "m"}) {
        if (!word.starts_with(mark) && !word.ends_with(mark)) continue;
        const auto unit =
            unit_spelled(word.substr(word.starts_with(mark) ? mark.size() : 0, word.size() - mark.size()));
        if (!unit || unit->dimension != Dimension::money) continue;
        term.scale = mark == "m" ? "1000000" : "1000";
        term.units.push_back(*unit);
        return true;
    }
    return false;
}

/// The pieces between separators. A point or a comma between two digits is part of a number.
std::vector<std::string> pieces_of(std::string_view text, std::string_view separators) {
    const auto is_digit = [&](std::size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
    std::vector<std::string> pieces(1);
    for (std::size_t at = 0; at < text.size(); ++at) {
        const bool in_number = (text[at] == '.' || text[at] == ',') && is_digit(at - 1) && is_digit(at + 1);
        if (in_number || separators.find(text[at]) == std::string_view::npos) {
            pieces.back() += text[at];
        } else {
            pieces.emplace_back();
        }
    }
    return pieces;
}

Term term_of(std::string_view text) {
    Term term{std::string(singular(trim(text)))};
    std::vector<std::string> words = pieces_of(text, " -.*");
    std::erase(words, "");
    if (term.text == "in") words = {"inch"};
    for (std::size_t at = 0; at < words.size(); ++at) {
        const std::string& word = words[at];
        if (const auto pair = at + 1 < words.size() ? unit_spelled(word + ' ' + words[at + 1]) : std::nullopt) {
            term.units.push_back(*pair);
            ++at;
        } else if (const auto unit = word == "to" && words.size() > 1 ? std::nullopt : unit_spelled(word)) {
            term.units.push_back(*unit);
        } else if (is_among(word, "|total|sum|combined|altogether|")) {
            term.total = true;
        } else if (!take_scale(word, term) && !is_among(word, plain_words)) {
            term.understood = false;
        }
    }
    // In other words, a number is an example or a limit.
    if (!term.understood) term.scale.clear();
    return term;
}

/// In lower case, with a stroke for each way to say "per", and no other stroke.
std::string with_strokes(std::string_view remark) {
    // clang-format off
    constexpr auto swaps = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"_", " "}, {"\n", " "}, {"\u00A0", " "}, {"\u00B7", " "}, {"\uFF0F", "/"},
        {" e.g. ", " say "}, {" w/o ", " without "}, {" n/a ", " none "}, {" per cent ", " % "},
        {" per ", " / "}, {" pro ", " / "}, {" par ", " / "},
        {" hourly ", " / hour "}, {" an hour ", " / hour "},
        {" daily ", " / day "}, {" a day ", " / day "}, {" each day ", " / day "}, {" day rate ", " / day "},
        {" weekly ", " / week "}, {" a week ", " / week "},
        {" monthly ", " / month "}, {" yearly ", " / year "}, {" annual ", " / year "}});
    // clang-format on
    std::string text = ' ' + lower_case(remark) + ' ';
    for (const auto& [from, to] : swaps) {
        for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + 1))
            text.replace(at, from.size(), to);
    }
    return text;
}

}  // namespace

std::pair<std::string_view, std::string_view> split_remark(std::string_view header) {
    if (header.ends_with('*') || header.ends_with(':') || header.ends_with('?'))
        return {trim(header.substr(0, header.size() - 1)), ""};
    constexpr auto brackets =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"(", ")"}, {"[", "]"}, {"\uFF08", "\uFF09"}});
    for (const auto& [open, close] : brackets) {
        if (!header.ends_with(close)) continue;
        // The bracket that matches, since a remark may hold brackets of its own.
        int depth = 0;
        for (std::size_t at = header.size(); at-- > 0;) {
            const std::string_view tail = header.substr(at);
            if (tail.starts_with(close)) ++depth;
            if (tail.starts_with(open) && --depth == 0)
                return {trim(header.substr(0, at)),
                        trim(tail.substr(open.size(), tail.size() - open.size() - close.size()))};
        }
    }
    const std::size_t line = header.rfind('\n');
    if (line == std::string_view::npos) return {header, ""};
    return {trim(header.substr(0, line)), trim(header.substr(line))};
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

std::vector<Rate> rates_in(std::string_view remark) {
    std::string text(remark);
    if (const std::size_t plural = text.find("(s)"); plural != std::string::npos) text.erase(plural, 3);
    std::vector<Rate> rates;
    for (const std::string& statement : pieces_of(text, ",;()[]")) {
        const std::vector<std::string> sides = pieces_of(with_strokes(statement), "/");
        Rate& rate = rates.emplace_back(Rate{term_of(sides[0]), {}});
        for (std::size_t at = 1; at < sides.size(); ++at) rate.divisors.push_back(term_of(sides[at]));
    }
    return rates;
}

bool is_unit(std::string_view text) {
    bool any = false, all = true;
    const auto judge = [&](const Term& term) {
        any = any || !term.units.empty();
        all = all && term.understood && !term.total;
    };
    for (const Rate& rate : rates_in(text)) {
        judge(rate.amount);
        std::ranges::for_each(rate.divisors, judge);
    }
    return any && all;
}

}  // namespace muster::io
