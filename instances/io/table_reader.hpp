#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "muster/instances/io/columns.hpp"
#include "muster/instances/io/csv.hpp"
#include "muster/instances/io/units.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::io {

/// The member of that name, which is added if there is none.
JsonValue& member(JsonValue& object, std::string_view key, JsonValue::Kind kind);

/// One CSV file or sheet, whose rows become the objects of a document.
class TableReader {
public:
    TableReader(std::string_view table, std::string file, const Decoding& decoding, Faults& faults, Units& units)
        : table_(table), known_(table), file_(std::move(file)), decoding_(decoding), faults_(faults), units_(units) {}

    /// False if the table is too broken for its rows to be read.
    bool open(std::string_view text);
    bool open(Sheet sheet);

    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    [[nodiscard]] std::string text_in(const Row& row, std::string_view header) const;
    /// `path` is where the record will be in the document.
    JsonValue record(const Row& row, const Path& path);

private:
    bool fail(int line, const std::string& cause);
    /// The position of the row that names the most known columns, and their number.
    [[nodiscard]] std::pair<std::size_t, std::ptrdiff_t> find_header(const Sheet& sheet) const;
    bool read_header(const Row& row);
    void judge_unknown(const Cell& header, int line);
    void check_title(const Row& row);
    bool check_widths();
    [[nodiscard]] const Column* column_of(const Cell& cell) const;
    [[nodiscard]] std::string text_of(const Cell& cell) const;
    void store(const Cell& cell, const Column& column, JsonValue& object, Path path);

    std::string_view table_;
    Columns known_;
    std::string file_;
    const Decoding& decoding_;
    Faults& faults_;
    Units& units_;
    char delimiter_ = 0;  ///< None in a workbook.
    NumberStyle style_{','};
    std::map<std::size_t, std::optional<Column>> columns_;  ///< By position; nothing under a header that is unknown.
    std::size_t width_ = 0, required_count_ = 0;
    std::vector<Row> rows_;
};

}  // namespace muster::io
