#pragma once

#include <filesystem>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "muster/instances/io/zip.hpp"

namespace muster::io {

using Element = pugi::xml_node;

/// Some writers put a namespace's prefix before every name, which these three pass over.
bool is_named(std::string_view name, std::string_view wanted);
std::vector<Element> children_of(Element parent, std::string_view name);
Element child_of(Element parent, std::string_view name);

/// The text of a cell, without its fonts and its phonetic hints.
std::string rich_text(Element holder);

/// The XML files in a workbook's archive. Throws InputError for one that is missing or damaged, and past the limits.
class WorkbookParts {
public:
    struct Link {
        std::string type, path;
    };

    /// `bytes` must outlive it. `name` is for messages.
    WorkbookParts(std::string_view bytes, const std::string& name);

    /// The part's top element, which `document` holds.
    Element load(const std::string& path, pugi::xml_document& document);
    /// The parts that one part refers to, by their ids.
    std::map<std::string, Link> links_of(const std::filesystem::path& part);
    /// Counts a cell. One text can be shown in any number of them, so the archive's size is no limit on theirs.
    void count_cell(std::size_t bytes);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[noreturn]] void fail(const std::string& cause) const;

private:
    ZipReader archive_;
    std::string name_;
    std::size_t cells_ = 0, text_bytes_ = 0;
};

}  // namespace muster::io
