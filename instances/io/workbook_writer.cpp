#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/io/columns.hpp"
#include "muster/instances/io/dated_periods.hpp"
#include "muster/instances/io/number_format.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/instances/io/zip.hpp"

namespace muster::io {
namespace {

constexpr std::string_view schemas = "http://schemas.openxmlformats.org";
constexpr std::string_view spreadsheet_type = "application/vnd.openxmlformats-officedocument.spreadsheetml";

constexpr std::string_view fonts_and_fills =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>)"
    R"(</fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>)";

/// Style 0 is plain, 1 keeps a cell text when it is edited, and 2 is that in bold.
constexpr std::string_view text_styles =
    R"(<xf numFmtId="0" fontId="0" xfId="0"/><xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/>)"
    R"(<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/>)";

/// Style 3 shows a date, and 4 a date with its time.
constexpr std::string_view date_formats = R"(<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/>)"
                                          R"(<numFmt numFmtId="165" formatCode="yyyy\-mm\-dd\ hh:mm"/></numFmts>)";
constexpr std::string_view date_styles = R"(<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/>)"
                                         R"(<xf numFmtId="165" fontId="0" xfId="0" applyNumberFormat="1"/>)";

std::string styles(bool dated) {
    return fmt::format(R"({}{}<cellXfs count="{}">{}{}</cellXfs>)"
                       R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)",
                       dated ? date_formats : "", fonts_and_fills, dated ? 5 : 3, text_styles,
                       dated ? date_styles : "");
}

constexpr std::string_view frozen_header =
    R"(<sheetViews><sheetView workbookViewId="0">)"
    R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)";

std::string xml_part(std::string_view root, std::string_view space, std::string_view content) {
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{0} xmlns="{1}/{2}">{3}</{0}>)", root,
                       schemas, space, content);
}

std::string spreadsheet_part(std::string_view root, std::string_view content) {
    return xml_part(root, "spreadsheetml/2006/main", content);
}

std::string link_part(std::string_view links) { return xml_part("Relationships", "package/2006/relationships", links); }

std::string link(std::string_view id, std::string_view type, std::string_view target) {
    return fmt::format(R"(<Relationship Id="{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
                       schemas, type, target);
}

std::string xml_text(std::string_view text) {
    std::string markup;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte = static_cast<unsigned char>(text[at]);
        if (byte == '&' || byte == '<' || byte == '>' || byte == '\n' || byte == '\t') {
            markup += fmt::format("&#{};", int{byte});
        } else if (byte < ' ' || text.substr(at).starts_with("_x")) {
            markup += fmt::format("_x{:04X}_", int{byte});
        } else {
            markup += text[at];
        }
    }
    return markup;
}

std::string cell_markup(const JsonValue& cell, std::size_t row, std::size_t column, bool dated) {
    const std::string start = fmt::format(R"(<c r="{}{}")", column_letters(column), row + 1);
    const std::optional<Moment> moment = dated ? parse_moment(cell.text) : std::nullopt;
    // A date cell is read back in this spelling.
    if (moment && moment->day && plain_text(*moment) == cell.text) {
        const auto seconds = static_cast<double>(moment->seconds() - first_day_of_1900 * seconds_per_day);
        return fmt::format(R"({} s="{}"><v>{}</v></c>)", start, moment->second ? 4 : 3, seconds / seconds_per_day);
    }
    switch (cell.kind) {
        case JsonValue::Kind::number:
            return fmt::format("{}><v>{}</v></c>", start, cell.number);
        case JsonValue::Kind::boolean:
            return fmt::format(R"({} t="b"><v>{:d}</v></c>)", start, cell.boolean);
        case JsonValue::Kind::text:
            return fmt::format(R"({} s="{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)", start,
                               row == 0 ? 2 : 1, xml_text(cell.text));
        default:
            return "";
    }
}

std::vector<bool> dated_columns(std::string_view table, const Grid& grid, bool with_dates) {
    const Columns known(table);
    std::vector<bool> dated;
    for (const JsonValue& header : grid[0]) {
        const std::optional<Column> column = known.find(header.text);
        dated.push_back(with_dates && column && (column->dated != Dated::no || header.text == "start"));
    }
    return dated;
}

std::string sheet_part(const Grid& grid, const std::vector<bool>& dated) {
    constexpr std::size_t narrowest = 8, widest = 40;
    std::vector<std::size_t> widths(grid[0].size(), narrowest);
    std::string rows;
    for (std::size_t row = 0; row < grid.size(); ++row) {
        rows += fmt::format(R"(<row r="{}">)", row + 1);
        for (std::size_t column = 0; column < widths.size(); ++column) {
            rows += cell_markup(grid[row][column], row, column, dated[column]);
            widths[column] = std::clamp(grid[row][column].text.size() + 2, widths[column], widest);
        }
        rows += "</row>";
    }
    std::string columns;
    for (std::size_t column = 0; column < widths.size(); ++column) {
        columns += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", column + 1, widths[column]);
    }
    return spreadsheet_part("worksheet",
                            fmt::format("{}<cols>{}</cols><sheetData>{}</sheetData>", frozen_header, columns, rows));
}

}  // namespace

std::string column_letters(std::size_t column) {
    std::string letters;
    for (++column; column > 0; column = (column - 1) / 26)
        letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
    return letters;
}

std::string to_workbook(const Instance& instance, const WrittenDates& dates) {
    std::vector<NamedGrid> tables;
    for (Grid& grid : to_grids(instance, dates)) {
        const std::string name(table_names.at(tables.size()));
        std::vector<bool> dated = dated_columns(name, grid, !dates.empty());
        tables.push_back({name, std::move(grid), std::move(dated)});
    }
    return to_workbook(tables);
}

std::string to_workbook(const std::vector<NamedGrid>& tables) {
    std::vector<std::pair<std::string, std::string>> parts(1);
    std::string types =
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)";
    const auto add = [&](const std::string& path, std::string_view type, std::string content) {
        types += fmt::format(R"(<Override PartName="/xl/{}" ContentType="{}.{}+xml"/>)", path, spreadsheet_type, type);
        parts.emplace_back("xl/" + path, std::move(content));
    };
    std::string sheets;
    std::string links = link("styles", "styles", "styles.xml");
    bool with_dates = false;
    for (std::size_t at = 0; at < tables.size(); ++at) {
        const auto& [name, grid, dated] = tables[at];
        with_dates = with_dates || std::ranges::count(dated, true) > 0;
        const std::string path = fmt::format("worksheets/sheet{}.xml", at + 1);
        add(path, "worksheet", sheet_part(grid, dated));
        links += link(name, "worksheet", path);
        sheets += fmt::format(
            R"(<sheet xmlns:r="{0}/officeDocument/2006/relationships" name="{1}" sheetId="{2}" r:id="{1}"/>)", schemas,
            name, at + 1);
    }
    add("styles.xml", "styles", spreadsheet_part("styleSheet", styles(with_dates)));
    add("workbook.xml", "sheet.main",
        spreadsheet_part("workbook", "<bookViews><workbookView/></bookViews><sheets>" + sheets + "</sheets>"));
    parts.emplace_back("xl/_rels/workbook.xml.rels", link_part(links));
    parts.emplace_back("_rels/.rels", link_part(link(own_workbook_id, "officeDocument", "xl/workbook.xml")));
    parts.front() = {"[Content_Types].xml", xml_part("Types", "package/2006/content-types", types)};
    return zipped(parts);
}

}  // namespace muster::io
