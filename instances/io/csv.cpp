#include "muster/instances/io/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr std::string_view digits = "0123456789";
constexpr std::string_view formula_starts = "=+-@'";

class Splitter {
public:
    Splitter(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

    Sheet split(std::size_t most_rows) {
        while (!rest_.empty() && sheet_.rows.size() < most_rows) {
            Row row = next_row();
            if (!sheet_.fault.empty()) break;
            if (!row.cells.empty()) sheet_.rows.push_back(std::move(row));
        }
        return std::move(sheet_);
    }

private:
    Row next_row() {
        Row row{line_};
        do {
            const std::string cell = next_cell();
            if (const std::string_view text = trim(cell); !text.empty()) {
                row.cells.push_back({row.width, std::string(text)});
                if (++cell_count_ > max_json_values)
                    fail(fmt::format("more cells than the limit of {}", max_json_values));
            }
            ++row.width;
        } while (sheet_.fault.empty() && take(delimiter_));
        take('\n');
        ++line_;
        return row;
    }

    std::string next_cell() {
        while (take(' ')) {
        }
        if (!take('"')) return std::string(up_to_delimiter());
        std::string cell;
        do {
            const std::size_t quote = rest_.find('"');
            if (quote == npos) {
                fail("a quote opens here and is never closed");
                return "";
            }
            cell += rest_.substr(0, quote + 1);
            rest_.remove_prefix(quote + 1);
        } while (take('"'));
        cell.pop_back();
        if (!trim(up_to_delimiter()).empty()) fail("text follows a closing quote; write a quote inside quotes as \"\"");
        line_ += static_cast<int>(std::count(cell.begin(), cell.end(), '\n'));
        return cell;
    }

    std::string_view up_to_delimiter() {
        std::size_t end = 0;
        while (end < rest_.size() && rest_[end] != delimiter_ && rest_[end] != '\n') ++end;
        const std::string_view text = rest_.substr(0, end);
        rest_.remove_prefix(end);
        return text;
    }

    bool take(char wanted) {
        if (!rest_.starts_with(wanted)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void fail(const std::string& cause) {
        sheet_.fault = cause;
        sheet_.fault_line = line_;
    }

    std::string_view rest_;
    char delimiter_;
    Sheet sheet_;
    int line_ = 1;
    std::size_t cell_count_ = 0;
};

/// A cell with its sign in ASCII, and with an apostrophe for each kind of space that groups digits.
std::string plain_number(std::string_view cell) {
    constexpr std::array<std::pair<std::string_view, char>, 6> swaps = {
        {{" ", '\''}, {"\u00A0", '\''}, {"\u202F", '\''}, {"\u2009", '\''}, {"\u2019", '\''}, {"\u2212", '-'}}};
    if (cell.starts_with('+') || cell.starts_with('\'')) cell.remove_prefix(1);
    std::string plain;
    while (!cell.empty()) {
        const auto* swap =
            std::find_if(swaps.begin(), swaps.end(), [&](const auto& pair) { return cell.starts_with(pair.first); });
        plain += swap == swaps.end() ? cell.front() : swap->second;
        cell.remove_prefix(swap == swaps.end() ? 1 : swap->first.size());
    }
    return plain;
}

/// The position of the last point or comma, unless it is repeated and so groups digits.
std::size_t decimal_mark(std::string_view number) {
    const std::size_t last = number.find_last_of(".,");
    return last != npos && number.find(number[last]) == last ? last : npos;
}

/// Whether a whole number is one to three digits and then groups of three, each after the same separator.
bool is_grouped(std::string_view whole) {
    if (whole.starts_with('-')) whole.remove_prefix(1);
    const std::size_t first = whole.find_first_not_of(digits);
    if (first == 0 || first > 3 || whole.starts_with('0') || (whole.size() - first) % 4 != 0) return false;
    if (std::string_view(".,'").find(whole[first]) == npos) return false;
    for (std::size_t at = first; at < whole.size(); at += 4) {
        if (whole[at] != whole[first] || whole.substr(at + 1, 3).find_first_not_of(digits) != npos) return false;
    }
    return true;
}

}  // namespace

Sheet split_csv(std::string_view text, char delimiter, std::size_t most_rows) {
    return Splitter(text, delimiter).split(most_rows);
}

std::string csv_line(const std::vector<std::string>& cells) {
    std::string line;
    for (const std::string& cell : cells) {
        const bool quote = cell.find_first_of(",;\t\"\r\n") != npos;
        if (&cell != cells.data()) line += ',';
        if (quote) line += '"';
        for (const char byte : cell) line.append(byte == '"' ? 2 : 1, byte);
        if (quote) line += '"';
    }
    return line + '\n';
}

std::string guarded(const std::string& text) { return text.find_first_of(formula_starts) == 0 ? "'" + text : text; }

std::string unguarded(const std::string& text) {
    return text.starts_with('\'') && text.find_first_of(formula_starts, 1) == 1 ? text.substr(1) : text;
}

std::string join_list(const std::vector<std::string>& names) {
    std::string cell;
    for (const std::string& name : names) {
        if (!cell.empty()) cell += '|';
        for (const char byte : name) {
            if (byte == '|' || byte == '\\') cell += '\\';
            cell += byte;
        }
    }
    return cell;
}

std::vector<std::string> split_list(std::string_view cell) {
    std::vector<std::string> names(1);
    for (std::size_t at = 0; at < cell.size(); ++at) {
        if (cell[at] == '|') {
            if (!names.back().empty()) names.emplace_back();
            continue;
        }
        if (cell.substr(at, 2) == "\\|" || cell.substr(at, 2) == "\\\\") ++at;
        names.back() += cell[at];
    }
    if (trim(names.back()).empty()) names.pop_back();
    return names;
}

std::optional<bool> parse_flag(std::string_view cell) {
    // A spreadsheet saves its truth values in its user's language.
    constexpr std::array<std::pair<std::string_view, std::string_view>, 11> words = {{
        {"true", "false"},
        {"yes", "no"},
        {"y", "n"},
        {"1", "0"},
        {"wahr", "falsch"},
        {"vrai", "faux"},
        {"verdadero", "falso"},
        {"vero", "falso"},
        {"verdadeiro", "falso"},
        {"waar", "onwaar"},
        {"doĞru", "yanliŞ"},
    }};
    const std::string word = lower_case(cell);
    for (const auto& [yes, no] : words) {
        if (word == yes || word == no) return word == yes;
    }
    return std::nullopt;
}

void NumberStyle::observe(std::string_view cell) {
    const std::string number = plain_number(cell);
    const std::size_t mark = decimal_mark(number);
    if (mark == npos || is_grouped(number) || !parse(cell)) return;
    (number[mark] == '.' ? saw_point_ : saw_comma_) = true;
}

bool NumberStyle::ambiguous(std::string_view cell) const {
    const std::string number = plain_number(cell);
    const std::size_t mark = decimal_mark(number);
    if (mark == npos || !is_grouped(number)) return false;
    // Spreadsheets save decimal points with commas, decimal commas with semicolons, and either with tabs.
    if (!saw_point_ && !saw_comma_) return delimiter_ != (number[mark] == '.' ? ',' : ';');
    return saw_point_ && saw_comma_;
}

std::optional<double> NumberStyle::parse(std::string_view cell) const {
    const std::string number = plain_number(cell);
    std::size_t mark = decimal_mark(number);
    if (mark != npos && is_grouped(number) && (number[mark] == '.' ? saw_comma_ : saw_point_)) mark = npos;
    std::string plain = number.substr(0, mark);
    if (is_grouped(plain)) {
        std::erase_if(plain, [](char byte) { return byte == '.' || byte == ',' || byte == '\''; });
    }
    if (mark != npos) plain += '.' + number.substr(mark + 1);
    double value = 0;
    const char* const end = plain.data() + plain.size();
    const auto [stop, error] = std::from_chars(plain.data(), end, value);
    return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace muster::io
