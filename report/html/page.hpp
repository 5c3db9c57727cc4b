#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "muster/report/sheet.hpp"

/// Offline pages and SVG pictures. Every function returns markup. A parameter named `markup` is taken as it is;
/// all other text is escaped.
namespace muster::html {

/// Text made safe for an element or a quoted attribute, in HTML and in SVG.
std::string escape(std::string_view text);

std::string paragraph(std::string_view text);

/// A table that a click on a heading sorts. Columns of numbers are set right. A long one scrolls.
std::string table(const Sheet& sheet);

/// A headline figure.
struct Tile {
    std::string label, value, note{};
};
std::string tiles(const std::vector<Tile>& figures);

/// Sets pictures or tables side by side, as far as the window allows.
std::string grid(const std::vector<std::string>& markup);

/// Lets a picture with a group of the class `axis` scroll under that axis, if it is tall.
std::string tall(const std::string& markup);

/// A list with a tick box for each name. While any is ticked, only shapes whose `data-link` has a ticked position stand
/// out, and tables with a column of convoys show only their rows.
std::string picker(std::string_view label, const std::vector<std::string>& names);

/// A link that saves `content` as a file, with no server.
std::string download_link(std::string_view label, std::string_view file_name, std::string_view content);

struct Section {
    std::string id;  ///< Its anchor.
    std::string title;
    std::string markup;
};

struct Page {
    std::string title, subtitle{};
    std::string lead_markup{};  ///< Goes above the sections.
    std::vector<Section> sections{};
    std::string_view style{}, script{};  ///< They follow those of every page.
};

/// A whole HTML file, with a menu of its sections. It forbids the browser to fetch anything.
std::string render(const Page& page);

}  // namespace muster::html
