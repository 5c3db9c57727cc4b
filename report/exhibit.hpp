#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/report/sheet.hpp"

namespace muster::bench {

/// A table with its title, and the note that says how to read it.
struct Exhibit {
    std::string id, title, note;
    Sheet sheet;
};

/// Columns are padded, so that the text reads well in a terminal too.
std::string to_markdown(const Exhibit& exhibit);

/// A `longtable`, with the rules of `booktabs`.
std::string to_latex(const Exhibit& exhibit);

// Cells that sort by their value. One that is absent or not finite shows as a dash.

/// Three significant digits, or more where it has more before the point.
Cell measure(std::optional<double> value);
/// Eight significant digits.
Cell cost(std::optional<double> value);
Cell whole(std::optional<double> value);
Cell percent(std::optional<double> share);
/// Such as `3/15`.
Cell fraction(std::size_t part, std::size_t all);

}  // namespace muster::bench
