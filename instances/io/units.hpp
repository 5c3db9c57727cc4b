#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "muster/instances/io/faults.hpp"

namespace muster::io {

/// A header's name and unit: `Length (km)` and `Length [km]` are `Length` and `km`.
std::pair<std::string_view, std::string_view> split_unit(std::string_view header);

/// A sum's number and currency: `$1,200.50` and `1.200,50 EUR`. The currency is empty if there is none.
std::pair<std::string, std::string> split_currency(std::string_view cell);

/// Whether a field is a cost.
bool is_money(std::string_view field);

/// Units are the user's and are never converted, so all columns that measure the same thing must name the same unit.
class Units {
public:
    explicit Units(Faults& faults) : faults_(faults) {}

    /// Notes the unit of a column or a cell, and reports it if it contradicts an earlier one.
    void note(std::string_view table, std::string_view field, std::string_view unit, const Place& place);
    /// The unit of `weight`, `time` and so on. Empty if no column has named one.
    [[nodiscard]] std::string of(const std::string& quantity) const;

private:
    void agree(const std::string& quantity, std::string_view written, const Place& place);

    struct Use {
        std::string unit;
        Place place;
    };
    Faults& faults_;
    std::map<std::string, Use> first_uses_;
};

}  // namespace muster::io
