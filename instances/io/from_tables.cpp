#include <fmt/core.h>

#include <algorithm>

#include "muster/instances/io/columns.hpp"
#include "muster/instances/io/csv.hpp"
#include "muster/instances/io/document.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/validate.hpp"

namespace muster::io {
namespace {

using Kind = JsonValue::Kind;

/// The header is looked for in this many rows, and is told by this many of its cells.
constexpr std::size_t header_search = 30;
/// As many as a spreadsheet has.
constexpr std::size_t most_columns = 16'384;

JsonValue& member(JsonValue& object, std::string_view key, Kind kind) {
    for (JsonValue& child : object.children) {
        if (child.key == key) return child;
    }
    return object.children.emplace_back(JsonValue{.kind = kind, .key = std::string(key), .line = object.line});
}

/// One CSV file, whose rows become the objects of a document.
class TableReader {
public:
    TableReader(std::string_view table, std::string file, Faults& faults)
        : known_(table), file_(std::move(file)), faults_(faults) {}

    /// False if the table is too broken for its rows to be read.
    bool open(std::string_view text) {
        const auto header = find_header(text);
        if (!header) return false;
        Sheet sheet = split_csv(text, delimiter_, std::numeric_limits<std::size_t>::max());
        if (!sheet.fault.empty()) return fail(sheet.fault_line, sheet.fault);
        rows_ = std::move(sheet.rows);
        if (!read_header(rows_[*header])) return false;
        for (std::size_t at = 0; at < *header; ++at) check_title(rows_[at]);
        rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(*header) + 1);
        style_ = NumberStyle(delimiter_);
        for (const Row& row : rows_) {
            for (const Cell& cell : row.cells) {
                if (const Column* column = column_of(cell); column != nullptr && column->type == CellType::number) {
                    style_.observe(cell.text);
                }
            }
        }
        return check_widths();
    }

    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }

    [[nodiscard]] std::string text_in(const Row& row, std::string_view header) const {
        for (const Cell& cell : row.cells) {
            const Column* column = column_of(cell);
            if (column != nullptr && column->keys[0] == header) return unguarded(cell.text);
        }
        return "";
    }

    /// `path` is where the record will be in the document.
    JsonValue record(const Row& row, const Path& path) {
        JsonValue object{.kind = Kind::object, .line = row.line};
        const Column* refused_lot = nullptr;
        for (const Cell& cell : row.cells) {
            const Column* column = column_of(cell);
            if (column == nullptr || column->keys[0] == owner_column) continue;
            if (column->type == CellType::lot && parse_flag(cell.text) == false) {
                refused_lot = column;
            } else {
                store(cell.text, *column, object, path);
            }
        }
        if (refused_lot != nullptr && object.find(refused_lot->keys[0]) != nullptr) {
            faults_.add(Place{file_, row.line, refused_lot->header()},
                        "says there is no lot, but the row describes one");
        }
        return object;
    }

private:
    bool fail(int line, const std::string& cause) {
        faults_.add(Place{file_, line}, cause);
        return false;
    }

    /// The row, and with it the delimiter, that names the most known columns.
    std::optional<std::size_t> find_header(std::string_view text) {
        std::optional<std::size_t> header;
        std::ptrdiff_t most = 0;
        for (const char delimiter : {',', ';', '\t', '|'}) {
            const Sheet sheet = split_csv(text, delimiter, header_search);
            for (std::size_t at = 0; at < sheet.rows.size(); ++at) {
                const std::vector<Cell>& cells = sheet.rows[at].cells;
                const auto end = cells.begin() + static_cast<std::ptrdiff_t>(std::min(cells.size(), header_search));
                const auto known = std::count_if(cells.begin(), end,
                                                 [&](const Cell& cell) { return known_.find(cell.text).has_value(); });
                if (known <= most) continue;
                most = known;
                header = at;
                delimiter_ = delimiter;
            }
        }
        if (header) return header;
        if (const Sheet sheet = split_csv(text, ',', header_search); !sheet.fault.empty())
            fail(sheet.fault_line, sheet.fault);
        std::string wanted;
        for (const Column& column : known_.patterns()) {
            if (column.required) wanted += (wanted.empty() ? "" : ", ") + column.header();
        }
        fail(0, "no header found; one of the first rows must name the columns " + wanted);
        return std::nullopt;
    }

    bool read_header(const Row& row) {
        if (row.width > most_columns)
            return fail(row.line, fmt::format("more columns than the limit of {}", most_columns));
        width_ = row.width;
        std::set<std::string> seen;
        for (const Cell& cell : row.cells) {
            std::optional<Column> column = known_.find(cell.text);
            if (!column) {
                fail(row.line, "unknown column " + in_quotes(cell.text) + nearest_header(cell.text));
            } else if (!seen.insert(column->header()).second) {
                fail(row.line, "duplicate column " + in_quotes(cell.text));
                column.reset();
            }
            columns_[cell.column] = column;
        }
        bool complete = true;
        for (const Column& column : known_.patterns()) {
            if (!column.required) continue;
            ++required_count_;
            if (!seen.contains(column.header()))
                complete = fail(row.line, "the column " + in_quotes(column.header()) + " is missing");
        }
        return complete;
    }

    [[nodiscard]] std::string nearest_header(const std::string& written) const {
        std::vector<std::string> headers;
        for (const Column& column : known_.patterns()) headers.push_back(column.header());
        const std::string hint = suggestion(written, {headers.begin(), headers.end()});
        return hint.empty() ? "; free text goes under \"notes\"" : hint;
    }

    /// Sorting a sheet can move its header down among the data, which must not then pass for a title.
    void check_title(const Row& row) {
        if (row.width >= width_ && row.cells.size() >= required_count_)
            fail(row.line, "this row looks like data, but is above the header");
    }

    /// A delimiter inside an unquoted cell shifts the rest of its row. Empty cells at the end of every row are
    /// harmless.
    bool check_widths() {
        const bool even =
            std::all_of(rows_.begin(), rows_.end(), [&](const Row& row) { return row.width == rows_[0].width; });
        bool sound = true;
        for (const Row& row : rows_) {
            const auto stray = std::find_if(row.cells.begin(), row.cells.end(),
                                            [&](const Cell& cell) { return !columns_.contains(cell.column); });
            if (row.width > width_ && (!even || stray != row.cells.end())) {
                sound =
                    fail(row.line, fmt::format("{} cells under a header of {}; put a cell that holds a '{}' in quotes",
                                               row.width, width_, delimiter_));
            } else if (stray != row.cells.end()) {
                sound = fail(row.line, fmt::format("{} is in column {}, which has no header", in_quotes(stray->text),
                                                   stray->column + 1));
            }
        }
        return sound;
    }

    [[nodiscard]] const Column* column_of(const Cell& cell) const {
        const auto found = columns_.find(cell.column);
        return found != columns_.end() && found->second ? &*found->second : nullptr;
    }

    /// A cell that is not of its column's type is stored as text, for from_document() to report.
    void store(const std::string& cell, const Column& column, JsonValue& object, Path path) {
        JsonValue* value = &object;
        for (const std::string& key : column.keys) {
            value = &member(*value, key, Kind::object);
            path = path / key;
        }
        const auto refuse = [&](const std::string& cause) {
            faults_.add(path, {file_, object.line, column.header()}, cause);
        };
        if (column.type == CellType::lot) {
            if (!parse_flag(cell))
                refuse("expected true or false, found " + in_quotes(cell) + "; a limit goes in a column parking.GROUP");
            return;
        }
        value->kind = Kind::text;
        value->text = unguarded(cell);
        if (column.type == CellType::list) {
            value->kind = Kind::list;
            for (const std::string& name : split_list(value->text)) {
                value->children.push_back({.kind = Kind::text, .text = name, .line = object.line});
            }
        } else if (const auto flag = column.type == CellType::flag ? parse_flag(cell) : std::nullopt) {
            value->kind = Kind::boolean;
            value->boolean = *flag;
        } else if (const auto number = column.type == CellType::number ? NumberStyle::parse(cell) : std::nullopt) {
            value->kind = Kind::number;
            value->number = *number;
            if (style_.ambiguous(cell)) {
                refuse(in_quotes(cell) +
                       " could be a decimal or thousands; use one decimal mark in the table, and no thousands mark");
            }
        }
    }

    Columns known_;
    std::string file_;
    Faults& faults_;
    char delimiter_ = ',';
    NumberStyle style_{','};
    std::map<std::size_t, std::optional<Column>> columns_;  ///< By position; nothing under a header that is at fault.
    std::size_t width_ = 0, required_count_ = 0;
    std::vector<Row> rows_;
};

class FolderReader {
public:
    FolderReader(const Tables& tables, std::string folder)
        : tables_(tables), folder_(std::move(folder)), faults_([this](const Path& path) { return locate(path); }) {}

    Instance read(const Decoding& decoding) {
        bool sound = true;
        for (const std::string_view table : table_names) sound = open(table, decoding) && sound;
        if (!sound) faults_.throw_if_any();
        read_top_level();
        for (const std::string_view list : {"nodes", "arcs", "assets", "components", "precedence"}) read_list(list);
        read_items();
        Instance instance = from_document(document_, faults_);
        validate(instance, {}, faults_);
        return instance;
    }

private:
    bool open(std::string_view table, const Decoding& decoding) {
        const bool optional = table == "precedence";
        const auto file = tables_.find(table);
        if (file == tables_.end()) {
            const std::string_view hint =
                table == "instance" ? ", with the columns format and horizon and one row, such as muster/1,100" : "";
            if (!optional) faults_.add(Place{folder_}, fmt::format("the folder needs {}.csv{}", table, hint));
            return optional;
        }
        const std::string text = decode_text(file->second.bytes, file->second.name, decoding);
        if (optional && trim(text).empty()) return true;
        return readers_.try_emplace(table, table, file->second.name, faults_).first->second.open(text);
    }

    void read_top_level() {
        TableReader& reader = readers_.at("instance");
        if (reader.rows().size() != 1) {
            faults_.add(Place{file_of("instance")},
                        fmt::format("expected one row under the header, found {}", reader.rows().size()));
            faults_.throw_if_any();
        }
        document_ = reader.record(reader.rows()[0], Path());
    }

    void read_list(std::string_view table) {
        const auto reader = readers_.find(table);
        if (reader == readers_.end()) return;
        JsonValue& list = member(document_, table, Kind::list);
        list.line = 0;
        for (const Row& row : reader->second.rows()) {
            list.children.push_back(reader->second.record(row, (Path() / table)[list.children.size()]));
        }
    }

    void read_items() {
        std::vector<JsonValue>& components = member(document_, "components", Kind::list).children;
        std::map<std::string, std::size_t> positions;
        for (std::size_t at = 0; at < components.size(); ++at) {
            member(components[at], "items", Kind::list);
            if (const JsonValue* id = components[at].find("id")) positions.emplace(id->text, at);
        }
        TableReader& reader = readers_.at("items");
        for (const Row& row : reader.rows()) {
            const std::string owner = reader.text_in(row, owner_column);
            if (const auto found = positions.find(owner); found != positions.end()) {
                std::vector<JsonValue>& items = member(components[found->second], "items", Kind::list).children;
                items.push_back(reader.record(row, ((Path() / "components")[found->second] / "items")[items.size()]));
                continue;
            }
            std::vector<std::string_view> known;
            known.reserve(positions.size());
            for (const auto& entry : positions) known.push_back(entry.first);
            faults_.add(
                Place{file_of("items"), row.line, std::string(owner_column)},
                owner.empty() ? "is missing" : "unknown component " + in_quotes(owner) + suggestion(owner, known));
        }
    }

    [[nodiscard]] std::string file_of(std::string_view table) const { return tables_.find(table)->second.name; }

    [[nodiscard]] Place locate(const Path& path) const {
        const std::vector<Path::Step>& steps = path.steps();
        const int line = line_of(document_, path);
        if (steps.size() > 3 && steps[2].key == "items") return {file_of("items"), line, path.text(4)};
        if (!steps.empty() && tables_.contains(steps[0].key)) return {file_of(steps[0].key), line, path.text(2)};
        return {file_of("instance"), line, path.text()};
    }

    const Tables& tables_;
    std::string folder_;
    Faults faults_;
    std::map<std::string_view, TableReader> readers_;
    JsonValue document_;
};

}  // namespace

Instance from_tables(const Tables& tables, const std::string& folder, const Decoding& decoding) {
    return FolderReader(tables, folder).read(decoding);
}

}  // namespace muster::io
