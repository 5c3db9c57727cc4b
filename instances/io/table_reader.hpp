#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "muster/instances/io/columns.hpp"
#include "muster/instances/io/csv.hpp"
#include "muster/instances/io/units.hpp"
#include "muster/instances/problem.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::io {

/// The member of that name, which is added if there is none.
JsonValue& member(JsonValue& object, std::string_view key, JsonValue::Kind kind);

/// What the tables of one instance share.
struct TableContext {
    const Decoding& decoding;
    Faults& faults;
    Units units{faults, decoding};
    std::set<std::string> nodes{}, components{}, groups{};  ///< Their ids, in lower case.
    std::optional<Clock> clock{};
    double horizon = 0;
};

/// One CSV file or sheet, whose rows become the objects of a document. table_reader.cpp finds its layout, and
/// table_values.cpp reads its cells.
class TableReader {
public:
    TableReader(std::string_view table, std::string file, TableContext& context)
        : table_(table), known_(table), file_(std::move(file)), context_(context) {}

    /// False if the table is too broken for its rows to be read.
    bool open(std::string_view text);
    bool open(Sheet sheet);
    /// Judges what takes the context's ids: the rows above the header, and the header's remarks.
    void review();

    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    [[nodiscard]] std::string text_in(const Row& row, std::string_view header) const;
    /// `path` is where the record will be in the document.
    JsonValue record(const Row& row, const Path& path);

private:
    /// How well a row does as the header: the required columns that it names, and then all known ones.
    using HeaderScore = std::pair<int, int>;

    bool fail(int line, const std::string& cause);
    /// Warns of the first of many cells or rows that are alike.
    void warn_once(const Place& place, const std::string& cause, const std::string& kind);
    [[nodiscard]] std::pair<std::size_t, HeaderScore> find_header(const Sheet& sheet) const;
    bool read_header();
    void judge_unknown(const Cell& header, const std::set<std::string>& present);
    void drop_idle_copies();
    bool check_widths();
    bool check_faulty_cells();
    void warn_of_hidden(const Sheet& sheet);
    void check_title(const Row& row);
    void note_remark(const Cell& header, const Column& column);
    [[nodiscard]] const Column* column_at(std::size_t position) const;

    [[nodiscard]] std::string text_of(const Cell& cell) const;
    void learn_decimal_mark();
    [[nodiscard]] std::optional<double> number_of(const Cell& cell, const Column& column) const;
    void store(const Cell& cell, const Column& column, JsonValue& object, Path path);
    /// These two return what is wrong with the cell, if anything.
    std::string store_number(const Cell& cell, const Column& column, const Place& place, JsonValue& value);
    std::string store_time(const Cell& cell, const Column& column, JsonValue& value) const;
    void note_unit(const Column& column, const std::string& unit, const Place& place, bool firm = true);

    std::string_view table_;
    Columns known_;
    std::string file_;
    TableContext& context_;
    char delimiter_ = 0;  ///< None in a workbook.
    NumberStyle style_{','};
    std::map<std::size_t, std::optional<Column>> columns_;  ///< By position; nothing under a header that is unknown.
    std::size_t required_count_ = 0;
    std::vector<Row> titles_, rows_;
    Row header_;
    std::set<std::pair<std::string, std::string>> said_;  ///< Each column's warnings and units so far.
};

}  // namespace muster::io
