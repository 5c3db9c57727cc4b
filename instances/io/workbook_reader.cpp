#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/io/workbook.hpp"
#include "muster/instances/io/worksheets.hpp"
#include "muster/support/error.hpp"

namespace muster::io {
namespace {

/// A program that cannot calculate asks the spreadsheet to do so on loading. XlsxWriter does not if it is told to leave
/// calculation to the user, but can then be known by the old version of Excel that it names.
bool is_uncalculated(Element settings) {
    constexpr int excel_2007 = 124'519;
    return settings.attribute("fullCalcOnLoad").as_bool() ||
           (!settings.attribute("calcOnSave").as_bool(true) && settings.attribute("calcId").as_int() == excel_2007);
}

/// Finds the sheets that are an instance's tables.
class WorkbookReader {
public:
    WorkbookReader(std::string_view bytes, const std::string& name, const Decoding& decoding)
        : parts_(bytes, name), decoding_(decoding) {}

    Tables read() {
        read_book();
        std::map<std::string, const Tab*> chosen;
        for (const Tab& tab : tabs_) {
            if (!tab.hidden) choose(tab, chosen);
        }
        // A hidden sheet may be an old copy or a rule that was set aside, so it is the last resort.
        const std::map<std::string, const Tab*> visible = chosen;
        for (const Tab& tab : tabs_) {
            if (tab.hidden && tab.table != optional_table && !visible.contains(tab.table)) choose(tab, chosen);
        }
        Tables tables;
        Worksheets sheets(parts_, settings_);
        for (const Tab& tab : tabs_) {
            const auto found = chosen.find(tab.table);
            if (found == chosen.end() || found->second != &tab) {
                pass_over(tab, chosen);
                continue;
            }
            if (tab.hidden) warn(tab, "is hidden, but is read, since an instance needs that table");
            tables[tab.table] = {fmt::format("{}[{}]", parts_.name(), tab.title), "", sheets.read(tab.path)};
        }
        if (tables.empty())
            parts_.fail("no sheet is named for a table: " + joined({table_names.begin(), table_names.end()}, ", "));
        return tables;
    }

private:
    struct Tab {
        std::string title, table, path;
        bool hidden = false;
    };

    void read_book() {
        pugi::xml_document book;
        std::string book_path;
        for (const auto& [id, link] : parts_.links_of("")) {
            if (!link.type.ends_with("/officeDocument")) continue;
            book_path = link.path;
            settings_.exact = id == own_workbook_id;
        }
        if (book_path.empty() || !is_named(parts_.load(book_path, book).name(), "workbook"))
            parts_.fail("this is a zip archive, but not an .xlsx workbook");
        const Element top = book.document_element();
        if (child_of(top, "workbookPr").attribute("date1904").as_bool()) settings_.first_day = first_day_of_1904;
        settings_.uncalculated = is_uncalculated(child_of(top, "calcPr"));
        std::map<std::string, WorkbookParts::Link> links = parts_.links_of(book_path);
        for (const auto& [id, link] : links) {
            if (link.type.ends_with("/sharedStrings")) read_strings(link.path);
            if (link.type.ends_with("/styles")) read_styles(link.path);
        }
        for (const Element sheet : children_of(child_of(top, "sheets"), "sheet")) {
            const std::string title = sheet.attribute("name").value();
            const auto id =
                sheet.find_attribute([](pugi::xml_attribute attribute) { return is_named(attribute.name(), "id"); });
            const WorkbookParts::Link& link = links[id.value()];
            tabs_.push_back({title, link.type.ends_with("/chartsheet") ? "" : table_named_in(title), link.path,
                             sheet.attribute("state").as_string("visible") != std::string_view("visible")});
            settings_.sheet_paths[lower_case(title)] = link.path;
        }
    }

    void read_strings(const std::string& path) {
        pugi::xml_document document;
        for (const Element item : children_of(parts_.load(path, document), "si"))
            settings_.strings.push_back(rich_text(item));
    }

    void read_styles(const std::string& path) {
        // A spreadsheet takes no longer code.
        constexpr std::size_t longest_code = 255;
        pugi::xml_document document;
        const Element top = parts_.load(path, document);
        std::map<int, NumberFormat> own_formats;
        for (const Element format : children_of(child_of(top, "numFmts"), "numFmt")) {
            const std::string_view code = format.attribute("formatCode").value();
            if (!code.empty())
                own_formats[format.attribute("numFmtId").as_int()] = custom_format(code.substr(0, longest_code));
        }
        std::vector<bool> struck_fonts;
        for (const Element font : children_of(child_of(top, "fonts"), "font")) {
            const Element strike = child_of(font, "strike");
            struck_fonts.push_back(!strike.empty() && strike.attribute("val").as_bool(true));
        }
        for (const Element style : children_of(child_of(top, "cellXfs"), "xf")) {
            const int format = style.attribute("numFmtId").as_int();
            const unsigned font = style.attribute("fontId").as_uint();
            parts_.count_cell(0);
            settings_.styles.push_back({own_formats.contains(format) ? own_formats[format] : built_in_format(format),
                                        font < struck_fonts.size() && struck_fonts[font]});
        }
    }

    void choose(const Tab& tab, std::map<std::string, const Tab*>& chosen) const {
        if (tab.table.empty()) return;
        const auto [entry, is_new] = chosen.emplace(tab.table, &tab);
        if (is_new) return;
        parts_.fail(fmt::format("the sheet {} is the same table as {}[{}]", in_quotes(tab.title), parts_.name(),
                                entry->second->title));
    }

    /// A sheet whose name is near that of a missing table may be a slip.
    void pass_over(const Tab& tab, const std::map<std::string, const Tab*>& chosen) const {
        std::vector<std::string_view> missing;
        for (const std::string_view table : table_names) {
            if (!chosen.contains(std::string(table))) missing.push_back(table);
        }
        const std::string hint = missing.empty() ? "" : suggestion(tab.title, missing);
        // "Notes" is one letter from "nodes", whose absence is an error of its own.
        if (!tab.hidden && hint.find("did you mean") != std::string::npos && lower_case(tab.title) != "notes")
            parts_.fail("the sheet " + in_quotes(tab.title) + " is no table of an instance" + hint);
        warn(tab, tab.hidden ? "is hidden, and is left out" : "is no table of an instance, and is left out");
    }

    void warn(const Tab& tab, std::string_view what) const {
        if (decoding_.warn)
            decoding_.warn(fmt::format("{}: the sheet {} {}", parts_.name(), in_quotes(tab.title), what));
    }

    WorkbookParts parts_;
    const Decoding& decoding_;
    WorkbookSettings settings_;
    std::vector<Tab> tabs_;
};

}  // namespace

Tables read_workbook(std::string_view bytes, const std::string& name, const Decoding& decoding) {
    if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(name + ": this is an old .xls workbook, or one with a password; save it as plain .xlsx");
    }
    return WorkbookReader(bytes, name, decoding).read();
}

}  // namespace muster::io
