#include "muster/instances/io/workbook_parts.hpp"

#include <fmt/format.h>

#include <charconv>

#include "muster/instances/limits.hpp"
#include "muster/support/error.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// XML takes several times the room of the values in it.
constexpr std::size_t most_unpacked_bytes = 2 * limits::file_bytes;

}  // namespace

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

std::string rich_text(Element holder) {
    std::string text = child_of(holder, "t").child_value();
    for (const Element run : children_of(holder, "r")) text += child_of(run, "t").child_value();
    // Control characters are written as `_x000D_`.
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

WorkbookParts::WorkbookParts(std::string_view bytes, const std::string& name)
    : archive_(bytes, name, most_unpacked_bytes), name_(name) {}

Element WorkbookParts::load(const std::string& path, pugi::xml_document& document) {
    const std::optional<std::string> text = archive_.read(path);
    if (!text) fail(fmt::format("this is not a whole .xlsx workbook: its part {} is missing", in_quotes(path)));
    const pugi::xml_parse_result result =
        document.load_buffer(text->data(), text->size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (!result) fail(fmt::format("its part {} is damaged: {}", in_quotes(path), result.description()));
    return document.document_element();
}

std::map<std::string, WorkbookParts::Link> WorkbookParts::links_of(const std::filesystem::path& part) {
    pugi::xml_document document;
    std::map<std::string, Link> links;
    const std::filesystem::path list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
    for (const Element link : children_of(load(list, document), "Relationship")) {
        const std::filesystem::path target = part.parent_path() / with_slashes(link.attribute("Target").value());
        links[link.attribute("Id").value()] = {link.attribute("Type").value(),
                                               target.lexically_normal().relative_path()};
    }
    return links;
}

void WorkbookParts::count_cell(std::size_t bytes) {
    text_bytes_ += bytes;
    if (++cells_ > max_json_values) fail(fmt::format("more cells than the limit of {}", max_json_values));
    if (text_bytes_ > limits::file_bytes)
        fail(fmt::format("its cells hold more than the limit of {} bytes", limits::file_bytes));
}

void WorkbookParts::fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

}  // namespace muster::io
