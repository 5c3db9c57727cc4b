#include "muster/instances/io/units.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace muster::io {
namespace {

Dimension dimension_of(std::string_view quantity) {
    if (quantity == "distance" || quantity == "lane length") return Dimension::length;
    if (quantity == "weight") return Dimension::weight;
    if (quantity == "volume") return Dimension::volume;
    if (quantity == "money") return Dimension::money;
    return quantity == "time" ? Dimension::time : Dimension::none;
}

std::string scaled_name(const Term& term, const std::string& unit) {
    return term.scale.empty() ? unit : std::string(trim(term.scale + ' ' + unit));
}

}  // namespace

/// What a field's number is.
struct Units::Measure {
    std::string quantity{};             ///< Fields of one quantity share a unit.
    std::string per{};                  ///< The quantity that it is a rate of.
    std::string_view meaning{};         ///< For messages.
    std::vector<Dimension> also_per{};  ///< What else it can be said to be per, besides a piece.
    bool counts_vehicles = false;
};

bool is_money(std::string_view field) { return field.ends_with("_cost"); }

Units::Measure Units::measure_of(std::string_view table, std::string_view field) {
    using enum Dimension;
    if (field == "speed") return {"distance", "time", "a length per period"};
    if (field == "fixed_cost") return {"money", "", "paid once for each vehicle drawn"};
    if (field == "drop_cost") return {"money", "", "paid once for the whole component"};
    if (is_money(field) && table == "assets") return {"money", "distance", "for one vehicle and unit of length"};
    if (is_money(field)) return {"money", "", "for one vehicle on the whole arc", {trip}};
    if (field == "capacity" || field == "parking") return {"", "time", "a number of vehicles in one period", {}, true};
    if (field == "count") return {"", "", "the number of vehicles in the pool", {}, true};
    if (field == "seats") return {"", "", "that of one vehicle", {trip}};
    if (field == "quantity") return {"", "", "the number of units to move", {trip}};
    if (field == "length" && table == "arcs") return {"distance", "", "that of the whole arc", {trip}};
    const char* const size = field.find("weight") != std::string_view::npos   ? "weight"
                             : field.find("volume") != std::string_view::npos ? "volume"
                                                                              : "lane length";
    if (table == "items") return {size, "", "that of one unit", {person, weight, volume, length}};
    if (field.starts_with("pax_")) return {size, "", "that of one person", {person}};
    if (field.ends_with("_cap")) return {size, "", "that of one vehicle", {trip}};
    if (field == "period_length") return {"time", "", "that of one period", {period}};
    for (const char* end : {"time", "lag", "arrival", "departure", "ready", "horizon"}) {
        if (field.ends_with(end)) return {"time", "", "a number of periods", {trip}};
    }
    return {};
}

void Units::note(std::string_view table, std::string_view field, std::string_view remark, const Place& place,
                 bool firm) {
    const Measure measure = measure_of(table, field);
    if (measure.meaning.empty()) return;
    for (Rate rate : rates_in(remark)) {
        const auto speed = std::ranges::find(rate.amount.units, Dimension::speed, &Unit::dimension);
        if (field == "speed" && speed != rate.amount.units.end()) rate = rates_in(speed->name).front();
        note_amount(measure, rate.amount, place, firm);
        for (const Term& divisor : rate.divisors) note_divisor(measure, divisor, place);
    }
}

std::string Units::of(const std::string& quantity) const {
    const auto use = first_uses_.find(quantity);
    return use == first_uses_.end() || !use->second.firm ? "" : use->second.unit;
}

void Units::note_amount(const Measure& measure, const Term& amount, const Place& place, bool firm) {
    if (!amount.scale.empty())
        warn(decoding_, place,
             fmt::format("its unit has the factor {}, but its numbers are read as they stand", amount.scale));
    if (amount.total && !measure.quantity.empty() && measure.quantity != "time" && measure.quantity != "distance")
        warn(decoding_, place,
             fmt::format("says that it is a total, but its value is taken to be {}", measure.meaning));
    bool named = false;
    for (const Unit& unit : amount.units) {
        // Among words that are not understood, only a unit of the right kind is likely to be one.
        if (!amount.understood && unit.dimension != dimension_of(measure.quantity)) continue;
        if (unit.dimension == Dimension::period || unit.dimension == Dimension::piece ||
            unit.dimension == Dimension::trip)
            continue;
        named = true;
        if (measure.counts_vehicles && unit.dimension != Dimension::time)
            faults_.add(place, fmt::format("is given in {}, but must be {}", in_quotes(unit.name), measure.meaning));
        agree(measure.quantity, {scaled_name(amount, unit.name), place, firm});
    }
    if (!named && !amount.understood) agree(measure.quantity, {amount.text, place, false});
    if (!named && !amount.scale.empty() && measure.quantity != "time")
        agree(measure.quantity, {amount.scale, place, false});
}

void Units::note_divisor(const Measure& measure, const Term& divisor, const Place& place) {
    const bool free = std::ranges::count(measure.also_per, Dimension::weight) > 0;  // An item is counted in any unit.
    if (divisor.units.empty() && !divisor.text.empty() && !free && !is_in_use(measure.per, divisor.text))
        warn(decoding_, place,
             fmt::format("is given per {}, but its value is taken to be {}", in_quotes(divisor.text), measure.meaning));
    if (!divisor.scale.empty() && !divisor.units.empty())
        warn(decoding_, place,
             fmt::format("is given per {}, but its numbers are read as they stand", in_quotes(divisor.text)));
    for (const Unit& unit : divisor.units) {
        if (unit.dimension == Dimension::money) {
            agree(measure.quantity, {unit.name, place});
        } else if (unit.dimension == dimension_of(measure.per)) {
            agree(measure.per, {scaled_name(divisor, unit.name), place});
        } else if (unit.dimension != Dimension::piece && std::ranges::count(measure.also_per, unit.dimension) == 0 &&
                   !(unit.dimension == Dimension::period && measure.per == "time") &&
                   !is_in_use(measure.per, unit.name)) {
            faults_.add(place, fmt::format("is given per {}, but must be {}; rates are not converted",
                                           in_quotes(divisor.text), measure.meaning));
        }
    }
}

bool Units::is_in_use(const std::string& quantity, const std::string& unit) const {
    const auto use = first_uses_.find(quantity);
    return use != first_uses_.end() && use->second.unit == unit;
}

void Units::agree(const std::string& quantity, const Use& use) {
    if (quantity.empty()) return;
    Use& first = first_uses_.try_emplace(quantity, use).first->second;
    const bool both_firm = first.firm && use.firm;
    if (first.unit != use.unit && both_firm) {
        faults_.add(use.place,
                    fmt::format("gives {} in {}, but {} of {} gives it in {}; units are not converted, so use one{}",
                                quantity, in_quotes(use.unit), in_quotes(first.place.field), first.place.file,
                                in_quotes(first.unit), quantity == "time" ? ", the period" : ""));
    } else if (first.unit != use.unit) {
        const auto [loose, other] = use.firm ? std::pair(first, use) : std::pair(use, first);
        warn(decoding_, loose.place,
             fmt::format("{} is taken as a remark, and the unit to be that of {} in {}", in_quotes(loose.unit),
                         in_quotes(other.place.field), other.place.file));
    }
    if (use.firm && !first.firm) first = use;
}

}  // namespace muster::io
