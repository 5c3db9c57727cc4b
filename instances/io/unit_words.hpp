#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace muster::io {

/// A header's name and its last remark: `Length (km)`, `Length [km]` and `Length *` are all `Length`. The remark may
/// also be on a line of its own.
std::pair<std::string_view, std::string_view> split_remark(std::string_view header);

/// A sum's number and currency: `$1,200.50` and `1.200,50 EUR`. The currency is empty if there is none.
std::pair<std::string, std::string> split_currency(std::string_view cell);

/// What a unit measures. `piece` is any single thing, and `period` the instance's own unit of time.
enum class Dimension { none, weight, length, volume, speed, money, time, haulage, period, piece, person, trip };

struct Unit {
    std::string name;  ///< The same however it is spelled.
    Dimension dimension = Dimension::none;
};

/// The words on one side of a stroke in a remark.
struct Term {
    std::string text;
    std::vector<Unit> units{};
    std::string scale{};     ///< Such as `1000`.
    bool understood = true;  ///< It has no word that may be an unknown unit.
    bool total = false;
};

/// One statement of a remark: `EUR per vehicle and km` has the amount `EUR` and one divisor with two units.
struct Rate {
    Term amount;
    std::vector<Term> divisors;
};

/// The statements of a remark, which commas or semicolons set apart.
std::vector<Rate> rates_in(std::string_view remark);

/// Whether the text names a unit and says nothing else, as `in km` and `EUR/km` do.
bool is_unit(std::string_view text);

}  // namespace muster::io
