#include "muster/instances/io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/instances/keywords.hpp"

namespace muster::io {
namespace {

/// The header is looked for in this many rows, and is told by this many of its cells.
constexpr std::size_t header_search = 50;

/// The headers that people and programs give a column of row numbers.
constexpr std::array<std::string_view, 11> index_headers{"#",   "no",    "no.", "nr",  "nr.",       "n",
                                                         "idx", "index", "row", "s/n", "unnamed: 0"};

template <class Enum>
bool is_keyword_of(Enum type, std::string_view word) {
    return std::ranges::count(keywords(type), word) > 0;
}

/// Whether a text is one of the few that a column can hold, and so is hardly part of a title.
bool is_value_of(std::string_view key, const std::string& lower, const TableContext& context) {
    if (key == "format") return lower == format_version;
    if (key == "kind") return is_keyword_of(NodeKind(), lower);
    if (key == "mode") return is_keyword_of(Mode(), lower);
    if (key == "carries") return is_keyword_of(Carries(), lower);
    if (key == owner_column || key == "first" || key == "then") return context.components.contains(lower);
    const bool place = key == "from" || key == "to" || key == "location" || key == "origin" || key == "destination";
    return place && context.nodes.contains(lower);
}

bool is_notes(const Column* column) { return column != nullptr && column->keys.back() == notes_key; }

}  // namespace

bool TableReader::open(std::string_view text) {
    delimiter_ = ',';
    HeaderScore best;
    for (const char delimiter : {',', ';', '\t', '|'}) {
        const HeaderScore score = find_header(split_csv(text, delimiter, header_search)).second;
        if (score > std::exchange(best, std::max(best, score))) delimiter_ = delimiter;
    }
    return open(split_csv(text, delimiter_, std::numeric_limits<std::size_t>::max()));
}

bool TableReader::open(Sheet sheet) {
    if (!sheet.fault.empty()) return fail(sheet.fault_line, sheet.fault);
    const auto [position, score] = find_header(sheet);
    if (score == HeaderScore()) {
        std::vector<std::string> wanted;
        for (const Column& column : known_.patterns()) {
            if (column.required) wanted.push_back(column.header());
        }
        return fail(0, "no header found; one of the first rows must name the columns " + joined(wanted, ", "));
    }
    rows_ = std::move(sheet.rows);
    const auto header = rows_.begin() + static_cast<std::ptrdiff_t>(position);
    titles_.assign(rows_.begin(), header);
    header_ = std::move(*header);
    rows_.erase(rows_.begin(), header + 1);
    std::erase_if(header_.cells, std::mem_fn(&Cell::is_merged_across));
    if (!read_header()) return false;
    drop_idle_copies();
    if (!check_widths() || !check_faulty_cells()) return false;
    // A record whose cells are all merged down is still one record.
    std::erase_if(rows_, [&](const Row& row) {
        return std::ranges::none_of(row.cells, [&](const Cell& cell) {
            return column_at(cell.column) != nullptr && (!cell.source || cell.source->line == row.line);
        });
    });
    learn_decimal_mark();
    warn_of_hidden(sheet);
    return true;
}

void TableReader::review() {
    for (const Row& row : titles_) check_title(row);
    std::set<std::string> seen;
    for (const Cell& cell : header_.cells) {
        std::optional<Column>& column = columns_[cell.column];
        if (!column) continue;
        column->split_group(context_.groups);
        if (seen.insert(column->header()).second) {
            note_remark(cell, *column);
        } else {
            fail(header_.line, "duplicate column " + in_quotes(cell.text));
            column.reset();
        }
    }
}

bool TableReader::fail(int line, const std::string& cause) {
    context_.faults.add(Place{file_, line}, cause);
    return false;
}

void TableReader::warn_once(const Place& place, const std::string& cause, const std::string& kind) {
    if (said_.emplace(place.field, kind).second) warn(context_.decoding, place, cause);
}

std::pair<std::size_t, TableReader::HeaderScore> TableReader::find_header(const Sheet& sheet) const {
    std::pair<std::size_t, HeaderScore> best;
    for (std::size_t at = 0; at < std::min(sheet.rows.size(), header_search); ++at) {
        const std::vector<Cell>& cells = sheet.rows[at].cells;
        HeaderScore score;
        for (std::size_t index = 0; index < std::min(cells.size(), header_search); ++index) {
            const auto column = cells[index].is_merged_across() ? std::nullopt : known_.find(cells[index].text);
            if (column) score = {score.first + (column->required ? 1 : 0), score.second + 1};
        }
        if (score > best.second) best = {at, score};
    }
    return best;
}

bool TableReader::read_header() {
    const int line = header_.line;
    if (header_.width > most_columns) return fail(line, fmt::format("more columns than the limit of {}", most_columns));
    std::set<std::string> present;
    for (const Cell& cell : header_.cells) {
        const std::optional<Column>& column = columns_[cell.column] = known_.find(cell.text);
        if (column) present.insert(column->header());
    }
    for (const Cell& cell : header_.cells) {
        if (column_at(cell.column) == nullptr) judge_unknown(cell, present);
    }
    bool complete = true;
    for (const Column& column : known_.patterns()) {
        if (!column.required) continue;
        ++required_count_;
        if (present.contains(column.header())) continue;
        const std::string hint = column.header() == "format"       ? "; it holds " + in_quotes(format_version)
                                 : column.header() == owner_column ? "; it names each item's convoy"
                                                                   : "";
        complete = fail(line, "the column " + in_quotes(column.header()) + " is missing" + hint);
    }
    return complete;
}

/// A column that is near a known one that is absent may be a slip, and ignoring it would change the instance.
void TableReader::judge_unknown(const Cell& header, const std::set<std::string>& present) {
    if (header.kind == Cell::Kind::fault) {
        fail(header_.line, fmt::format("cell {}{} {}", column_letters(header.column), header_.line, header.text));
        return;
    }
    const std::string name = lower_case(split_remark(header.text).first);
    if (std::ranges::count(index_headers, name) > 0 && &header == header_.cells.data()) return;
    std::vector<Column> absent = known_.patterns();
    std::erase_if(absent, [&](const Column& column) { return present.contains(column.header()); });
    std::vector<std::string> headers(absent.size());
    std::ranges::transform(absent, headers.begin(), &Column::header);
    std::string hint = suggestion(name, {headers.begin(), headers.end()});
    for (const Column& column : absent) {
        const std::string& key = column.keys[0];
        const std::string stem = key.substr(0, key.find('_'));
        const bool holds_stem = stem.size() > 4 && key != notes_key && name.find(stem) != std::string::npos;
        const bool near_key = column.keys.size() > 1 && !suggestion(name.substr(0, name.find('.')), {key}).empty();
        if (hint.empty() && (holds_stem || near_key)) hint = "; did you mean " + in_quotes(column.header()) + "?";
    }
    if (!hint.empty()) {
        fail(header_.line, "unknown column " + in_quotes(header.text) + hint);
    } else {
        warn(context_.decoding, {file_, header_.line},
             "the column " + in_quotes(header.text) + " is unknown, and is left out; free text goes under \"notes\"");
    }
}

/// Cells are also merged for looks: a header over two rows, a value over a spare column, a note over its neighbour.
void TableReader::drop_idle_copies() {
    for (Row& row : rows_) {
        std::erase_if(row.cells, [&](const Cell& cell) {
            if (!cell.source) return false;
            const Column* column = column_at(cell.column);
            if (column == nullptr || cell.source->line <= header_.line) return true;
            if (!cell.is_merged_across()) return false;
            if (is_notes(column) || is_notes(column_at(cell.source->column))) return true;
            warn_once({file_, row.line, column->header()}, "is merged with the cell to its left, and takes its value",
                      "merged");
            return false;
        });
    }
}

/// A delimiter inside an unquoted cell shifts the rest of its row. Empty cells at the end of every row are harmless.
/// So is what stands before the first header, such as row numbers, and in a workbook what stands after the last.
bool TableReader::check_widths() {
    const bool even = std::ranges::all_of(rows_, [&](const Row& row) { return row.width == rows_[0].width; });
    bool sound = true;
    for (const Row& row : rows_) {
        const Cell* stray = nullptr;
        for (const Cell& cell : row.cells) {
            if (columns_.contains(cell.column)) continue;
            const bool before = cell.column < columns_.begin()->first;
            if (!before && (delimiter_ != 0 || cell.column < columns_.rbegin()->first)) {
                if (stray == nullptr) stray = &cell;
            } else if (!before || cell.column > 0 || cell.text.find_first_not_of("0123456789") != std::string::npos) {
                const std::string cause =
                    fmt::format("column {} has no header, and is left out", column_letters(cell.column));
                warn_once({file_, row.line}, cause, cause);
            }
        }
        if (row.width > header_.width && (!even || stray != nullptr)) {
            sound = fail(row.line, fmt::format("{} cells under a header of {}; put a cell that holds a '{}' in quotes",
                                               row.width, header_.width, delimiter_));
        } else if (stray != nullptr && stray->kind != Cell::Kind::fault) {
            sound = fail(row.line, fmt::format("{} is in column {}, which has no header", in_quotes(stray->text),
                                               stray->column + 1));
        }
    }
    return sound;
}

/// A cell that has no value matters only where its value would.
bool TableReader::check_faulty_cells() {
    bool sound = true;
    for (Row& row : rows_) {
        std::erase_if(row.cells, [&](const Cell& cell) {
            if (cell.kind != Cell::Kind::fault) return false;
            const Column* column = column_at(cell.column);
            const std::string cause = fmt::format("cell {}{} {}", column_letters(cell.column), row.line, cell.text);
            if (is_notes(column)) {
                warn_once({file_, row.line, column->header()}, "is left out, since " + cause, "fault");
            } else if (column != nullptr && !cell.source) {
                sound = fail(row.line, cause);
            } else if (column != nullptr) {
                sound = fail(row.line, column->header() + " is merged with a cell that " + cell.text);
            }
            return true;
        });
    }
    return sound;
}

/// A filter hides rows that are still meant, so these count. But some people hide a row to be rid of it.
void TableReader::warn_of_hidden(const Sheet& sheet) {
    for (const Row& row : rows_) {
        if (!row.hidden && !row.struck_out) continue;
        const std::string state = row.hidden ? "hidden" : "struck out";
        warn_once({file_, row.line},
                  fmt::format("this row is {0}, but counts, as all {0} rows do; delete it to leave it out", state),
                  state);
    }
    for (const auto& [first, last] : sheet.hidden_columns) {
        for (auto at = columns_.lower_bound(first); at != columns_.end() && at->first <= last; ++at) {
            if (const Column* column = column_at(at->first))
                warn_once({file_, header_.line, column->header()}, "this column is hidden, but counts", "hidden");
        }
    }
}

/// Sorting a sheet can move its header down among the data, which must not then pass for a title.
void TableReader::check_title(const Row& row) {
    std::size_t filled = 0;
    bool telling = false;
    for (const Cell& cell : row.cells) {
        const Column* column = column_at(cell.column);
        if (column == nullptr || cell.is_merged_across()) continue;
        ++filled;
        telling = telling || is_value_of(column->keys[0], lower_case(text_of(cell)), context_);
    }
    if (filled < required_count_) return;
    if (telling) {
        fail(row.line, "this row looks like data, but is above the header");
    } else if (row.line + 1 == header_.line && row.width >= header_.width) {
        warn(context_.decoding, {file_, row.line}, "this row is above the header, and is left out as a title");
    }
}

void TableReader::note_remark(const Cell& header, const Column& column) {
    if (column.type != CellType::number || column.remark.empty()) return;
    if (column.number == NumberKind::periods) {
        // Dates and lengths of time bring their own units, and a remark such as `dd/mm/yyyy` or `h:mm` is about those.
        const auto has_number = [&](const Row& row) {
            const auto cell = std::ranges::find(row.cells, header.column, &Cell::column);
            return cell != row.cells.end() && number_of(*cell, column).value_or(0) != 0;
        };
        const std::string lower = lower_case(column.remark);
        const auto holds = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
        if (column.dated != Dated::no && (holds("/") || holds("yy") || holds(":mm"))) return;
        if (std::ranges::none_of(rows_, has_number)) return;
    }
    context_.units.note(table_, column.field(), column.remark, {file_, header_.line, header.text});
}

const Column* TableReader::column_at(std::size_t position) const {
    const auto found = columns_.find(position);
    return found != columns_.end() && found->second ? &*found->second : nullptr;
}

}  // namespace muster::io
