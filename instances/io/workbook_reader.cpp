#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <pugixml.hpp>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/instances/io/zip.hpp"
#include "muster/instances/limits.hpp"
#include "muster/support/error.hpp"

namespace muster::io {
namespace {

using Element = pugi::xml_node;

/// XML takes several times the room of the values in it.
constexpr std::size_t most_unpacked_bytes = 2 * limits::file_bytes;

/// Some writers put a namespace's prefix before every name.
bool is_named(std::string_view name, std::string_view wanted) { return name.substr(name.find(':') + 1) == wanted; }

std::vector<Element> children_of(Element parent, std::string_view name) {
    std::vector<Element> found;
    for (const Element element : parent.children()) {
        if (is_named(element.name(), name)) found.push_back(element);
    }
    return found;
}

Element child_of(Element parent, std::string_view name) {
    return parent.find_child([&](Element element) { return is_named(element.name(), name); });
}

/// The text of a cell, without its fonts and its phonetic hints. Control characters are written as `_x000D_`.
std::string rich_text(Element holder) {
    std::string text = child_of(holder, "t").child_value();
    for (const Element run : children_of(holder, "r")) text += child_of(run, "t").child_value();
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        unsigned code = 0;
        const bool escape = text.compare(at, 4, "_x00") == 0 && at + 6 < text.size() && text[at + 6] == '_' &&
                            std::from_chars(&text[at + 4], &text[at + 6], code, 16).ptr == &text[at + 6] && code < 0x80;
        if (!escape || code != '\r') plain += escape ? static_cast<char>(code) : text[at];
        if (escape) at += 6;
    }
    return plain;
}

/// What a number's format shows it as.
struct Shown {
    bool date = false, time = false;
};

Shown shown_by(int format, std::string_view code) {
    if (code.empty())
        return {(format >= 14 && format <= 17) || format == 22,
                (format >= 18 && format <= 22) || (format >= 45 && format <= 47)};
    std::string letters;
    for (std::size_t at = 0; at < code.size(); ++at) {
        if (code.substr(at).starts_with("[h")) letters += 'h';
        if (code[at] == '"' || code[at] == '[') {
            at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
        } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
            ++at;
        } else {
            letters += code[at];
        }
    }
    letters = lower_case(letters);
    if (letters == "standard") return {};
    return {letters.find_first_of("dy") != std::string::npos, letters.find_first_of("hs") != std::string::npos};
}

/// The column and row of `B7`: 1 and 7.
std::pair<std::size_t, int> cell_position(std::string_view reference) {
    const std::size_t letters =
        std::min({reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), reference.size(), std::size_t{3}});
    std::size_t column = 0;
    for (const char letter : reference.substr(0, letters)) column = 26 * column + (letter - 'A' + 1);
    int row = 0;
    std::from_chars(reference.data() + letters, reference.data() + reference.size(), row);
    return {std::max<std::size_t>(column, 1) - 1, row};
}

class WorkbookReader {
public:
    WorkbookReader(std::string_view bytes, const std::string& name)
        : archive_(bytes, name, most_unpacked_bytes), name_(name) {}

    Tables read(const Decoding& decoding) {
        pugi::xml_document book;
        std::string book_path;
        for (const auto& [id, part] : parts_of("")) {
            if (part.type.ends_with("/officeDocument")) book_path = part.path;
        }
        if (book_path.empty() || !is_named(load(book_path, book).name(), "workbook"))
            fail("this is a zip archive, but not an .xlsx workbook");
        const Element top = book.document_element();
        first_day_ =
            child_of(top, "workbookPr").attribute("date1904").as_bool() ? first_day_of_1904 : first_day_of_1900;
        std::map<std::string, Part> parts = parts_of(book_path);
        for (const auto& [id, part] : parts) {
            if (part.type.ends_with("/sharedStrings")) read_strings(part.path);
            if (part.type.ends_with("/styles")) read_styles(part.path);
        }
        Tables tables;
        for (const Element sheet : children_of(child_of(top, "sheets"), "sheet")) {
            const std::string title = sheet.attribute("name").value();
            const std::string table = table_named_in(title);
            if (table.empty()) {
                pass_over(title, decoding);
                continue;
            }
            if (tables.contains(table))
                fail(fmt::format("the sheet {} is the same table as {}", in_quotes(title), tables[table].name));
            const auto id =
                sheet.find_attribute([](pugi::xml_attribute attribute) { return is_named(attribute.name(), "id"); });
            tables[table] = {fmt::format("{}[{}]", name_, title), "", read_sheet(parts[id.value()].path)};
        }
        if (tables.empty())
            fail("no sheet is named for a table: " + joined({table_names.begin(), table_names.end()}, ", "));
        return tables;
    }

private:
    /// Day 0 of each of the two calendars, in days since 1970.
    static constexpr std::int64_t first_day_of_1900 = -25'569, first_day_of_1904 = -24'107;

    struct Part {
        std::string type, path;
    };

    [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

    void pass_over(const std::string& title, const Decoding& decoding) const {
        const std::string hint = suggestion(title, {table_names.begin(), table_names.end()});
        // "Notes" is one letter from "nodes", whose absence is an error of its own.
        if (!hint.empty() && lower_case(title) != "notes")
            fail("the sheet " + in_quotes(title) + " is no table of an instance" + hint);
        if (decoding.warn)
            decoding.warn(
                fmt::format("{}: the sheet {} is no table of an instance, and is left out", name_, in_quotes(title)));
    }

    Element load(const std::string& path, pugi::xml_document& document) {
        const std::optional<std::string> text = archive_.read(path);
        if (!text) fail(fmt::format("this is not a whole .xlsx workbook: its part {} is missing", in_quotes(path)));
        const pugi::xml_parse_result result =
            document.load_buffer(text->data(), text->size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
        if (!result) fail(fmt::format("its part {} is damaged: {}", in_quotes(path), result.description()));
        return document.document_element();
    }

    /// The parts that one part refers to, by their ids.
    std::map<std::string, Part> parts_of(const std::filesystem::path& part) {
        pugi::xml_document document;
        std::map<std::string, Part> parts;
        const std::filesystem::path list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
        for (const Element link : children_of(load(list, document), "Relationship")) {
            const std::filesystem::path target = part.parent_path() / link.attribute("Target").value();
            parts[link.attribute("Id").value()] = {link.attribute("Type").value(),
                                                   target.lexically_normal().relative_path()};
        }
        return parts;
    }

    void read_strings(const std::string& path) {
        pugi::xml_document document;
        for (const Element item : children_of(load(path, document), "si")) strings_.push_back(rich_text(item));
    }

    void read_styles(const std::string& path) {
        pugi::xml_document document;
        const Element top = load(path, document);
        std::map<int, Shown> own_formats;
        for (const Element format : children_of(child_of(top, "numFmts"), "numFmt")) {
            own_formats[format.attribute("numFmtId").as_int()] = shown_by(0, format.attribute("formatCode").value());
        }
        for (const Element style : children_of(child_of(top, "cellXfs"), "xf")) {
            const int format = style.attribute("numFmtId").as_int();
            styles_.push_back(own_formats.contains(format) ? own_formats[format] : shown_by(format, ""));
        }
    }

    Sheet read_sheet(const std::string& path) {
        pugi::xml_document document;
        const Element top = load(path, document);
        Sheet sheet;
        std::size_t width = 0;
        int line = 0;
        for (const Element cells : children_of(child_of(top, "sheetData"), "row")) {
            line = std::clamp(cells.attribute("r").as_int(line + 1), 0, std::numeric_limits<int>::max() - 1);
            Row row{line};
            std::size_t column = 0;
            for (const Element element : children_of(cells, "c")) {
                if (const auto reference = element.attribute("r")) column = cell_position(reference.value()).first;
                Cell cell{column++, ""};
                if (const std::string fault = read_cell(element, cell); !fault.empty()) {
                    return {{}, fmt::format("cell {}{} {}", column_letters(cell.column), line, fault), line};
                }
                if (cell.text.empty()) continue;
                count(cell.text.size());
                width = std::max(width, column);
                row.cells.push_back(std::move(cell));
            }
            if (!row.cells.empty()) sheet.rows.push_back(std::move(row));
        }
        for (Row& row : sheet.rows) row.width = width;
        for (const Element range : children_of(child_of(top, "mergeCells"), "mergeCell"))
            fill_down(range.attribute("ref").value(), sheet.rows);
        return sheet;
    }

    /// Returns what is wrong with it, if anything.
    std::string read_cell(Element element, Cell& cell) const {
        const std::string_view type = element.attribute("t").as_string("n");
        const pugi::xml_text value = child_of(element, "v").text();
        std::string text = value.get();
        if (type == "e") return "holds the error " + in_quotes(text);
        if (text.empty() && type != "str" && !child_of(element, "f").empty()) {
            return "holds a formula with no stored value; open the workbook in a spreadsheet and save it";
        }
        if (type == "inlineStr") text = rich_text(child_of(element, "is"));
        if (text.empty()) return "";
        if (type == "s" && value.as_ullong() >= strings_.size()) return "refers to text that is missing";
        if (type == "s") text = strings_[value.as_ullong()];
        if (type == "b") text = value.as_bool() ? "true" : "false";
        if (!is_utf8(text)) return "is not valid text";
        cell.text = trim(text);
        if (type != "n") return "";
        double number = 0;
        const auto [end, error] = std::from_chars(cell.text.data(), cell.text.data() + cell.text.size(), number);
        if (error != std::errc() || end != cell.text.data() + cell.text.size())
            return "is marked as a number, but holds " + in_quotes(text);
        const unsigned style = element.attribute("s").as_uint();
        write_number(number, style < styles_.size() ? styles_[style] : Shown(), cell);
        return "";
    }

    void write_number(double number, Shown shown, Cell& cell) const {
        constexpr double last_day = 2'958'465;
        cell.is_number = !(shown.date || shown.time) || !(number >= 0 && number <= last_day);
        if (cell.is_number) {
            cell.text = fmt::format("{}", number);
            return;
        }
        const std::int64_t seconds = std::llround(number * seconds_per_day);
        // A format may hide the date, but a count of days this high is no length of time.
        if (!shown.date && number < 366) {
            cell.text = fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
            return;
        }
        cell.text = moment_text(first_day_ * seconds_per_day + seconds);
        if (!shown.time && seconds % seconds_per_day == 0) cell.text.erase(cell.text.find(' '));
    }

    /// Cells that are merged down a column show their value in every row, but store it in the first.
    void fill_down(std::string_view range, std::vector<Row>& rows) {
        const auto [column, first] = cell_position(range);
        const int last = cell_position(range.substr(range.find(':') + 1)).second;
        auto row = std::partition_point(rows.begin(), rows.end(),
                                        [line = first](const Row& each) { return each.line < line; });
        if (row == rows.end() || row->line != first) return;
        count(row->cells.size());
        const auto source = std::ranges::find(row->cells, column, &Cell::column);
        if (source == row->cells.end()) return;
        for (const Cell& cell = *source; ++row != rows.end() && row->line <= last;) {
            count(cell.text.size() + row->cells.size());
            std::erase_if(row->cells, [&](const Cell& hidden) { return hidden.column == cell.column; });
            row->cells.push_back(cell);
        }
    }

    /// One text can be shown in any number of cells, so the archive's size is no limit on theirs.
    void count(std::size_t bytes) {
        text_bytes_ += bytes;
        if (++cells_ > max_json_values) fail(fmt::format("more cells than the limit of {}", max_json_values));
        if (text_bytes_ > limits::file_bytes)
            fail(fmt::format("its cells hold more than the limit of {} bytes", limits::file_bytes));
    }

    ZipReader archive_;
    std::string name_;
    std::int64_t first_day_ = 0;
    std::vector<std::string> strings_;
    std::vector<Shown> styles_;
    std::size_t cells_ = 0, text_bytes_ = 0;
};

}  // namespace

Tables read_workbook(std::string_view bytes, const std::string& name, const Decoding& decoding) {
    if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(name + ": this is an old .xls workbook, or one with a password; save it as plain .xlsx");
    }
    return WorkbookReader(bytes, name).read(decoding);
}

}  // namespace muster::io
