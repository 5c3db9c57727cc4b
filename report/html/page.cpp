#include "muster/report/html/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace muster::html {
namespace {

constexpr std::string_view style = R"css(
:root { color-scheme: light; --ink: #1c2733; --soft: #5b6877; --line: #e2e7ed; --paper: #f4f6f9; --accent: #2563b0; }
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; }
header, nav div, main { max-width: 1260px; margin: 0 auto; padding: 0 24px; }
header { padding-top: 28px; padding-bottom: 8px; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; letter-spacing: -0.01em; overflow-wrap: anywhere; }
h2 { margin: 0 0 4px; font-size: 19px; }
h3 { margin: 20px 0 6px; font-size: 15px; }
p { margin: 4px 0 12px; color: var(--soft); }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
a[download] { display: inline-block; margin: 10px 16px 0 0; font-size: 13px; }
nav { position: sticky; top: 0; z-index: 2; background: var(--paper); border-bottom: 1px solid var(--line); }
nav div { display: flex; gap: 22px; padding-block: 8px; overflow-x: auto; white-space: nowrap; font-size: 14px; }
section, .tile { background: #fff; border: 1px solid var(--line); border-radius: 10px; }
section { margin: 18px 0; padding: 20px 24px; scroll-margin-top: 52px; }
svg { display: block; max-width: 100%; height: auto; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); gap: 12px; margin-top: 18px; }
.tile { padding: 12px 16px; color: var(--soft); font-size: 13px; overflow-wrap: anywhere; }
.tile b { display: block; color: var(--ink); font-size: 22px; font-weight: 600; }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr)); gap: 12px 22px; }
.grid > div { min-width: 0; }
.alert, .notice { margin-top: 14px; padding: 9px 16px; border-left: 4px solid #c2382e; border-radius: 6px; background: #fdeeec; font-size: 14px; overflow-wrap: anywhere; }
.notice { border-color: #e0a01a; background: #fdf5e2; }
.alert ul, .notice ul { margin: 2px 0 0; padding-left: 20px; }
.tall { max-height: 820px; overflow: auto; }
button, select { padding: 4px 10px; border: 1px solid #c5ced9; border-radius: 6px; background: #fff; color: inherit; font: inherit; font-size: 13px; cursor: pointer; }
button:hover:enabled { border-color: var(--accent); }
button:disabled { opacity: 0.45; cursor: default; }
.scroll { max-height: 480px; margin-top: 10px; overflow: auto; }
table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; vertical-align: top; border-bottom: 1px solid var(--line); text-align: left; }
th { position: sticky; top: 0; background: #fff; border-bottom-color: #b9c2cd; color: var(--soft); vertical-align: bottom; cursor: pointer; }
th[aria-sort=ascending]::after { content: " \25B4"; }
th[aria-sort=descending]::after { content: " \25BE"; }
tbody tr:hover { background: var(--paper); }
.number { text-align: right; }
td.number, td.short { white-space: nowrap; }
td.long { min-width: 110px; overflow-wrap: anywhere; }
.number + :not(.number) { padding-left: 18px; }
[data-link] { transition: opacity 0.15s; }
.faded { opacity: 0.15; }
.picker { font-size: 13px; }
.picker div { position: sticky; top: 0; display: flex; align-items: center; justify-content: space-between; padding-bottom: 6px; background: #fff; }
.picker label { display: flex; align-items: baseline; gap: 6px; padding: 1px 0; cursor: pointer; overflow-wrap: anywhere; }
.picker label b { min-width: 22px; color: var(--soft); text-align: right; white-space: nowrap; }
.picker input { margin: 0; align-self: center; }
.picker .faded { opacity: 0.5; }
.key { cursor: pointer; }
.off > :not(.key) { display: none; }
.off > .key { opacity: 0.3; }
@media print { nav, a[download] { display: none; } body { background: #fff; } .scroll, .tall { max-height: none; } svg { break-inside: avoid; } }
)css";

// Sorts tables, and lets the elements that share a number of their data-link stand out while it is picked or under the
// pointer. The axis of a tall picture stays in view.
constexpr std::string_view script = R"js(
function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const rows = [...body.rows].sort((first, second) => {
    const a = first.cells[heading.cellIndex], b = second.cells[heading.cellIndex];
    const aNumber = "value" in a.dataset, bNumber = "value" in b.dataset;
    if (aNumber !== bNumber) return aNumber ? -1 : 1;
    if (aNumber) return sign * (a.dataset.value - b.dataset.value);
    return sign * a.textContent.localeCompare(b.textContent, undefined, {numeric: true});
  });
  for (const row of rows) body.append(row);
}
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
  heading.addEventListener("keydown", event => { if (event.key === "Enter") sortBy(heading); });
}
for (const key of document.querySelectorAll(".key")) {
  key.addEventListener("click", () => {
    for (const curve of document.querySelectorAll(`[data-curve="${key.parentNode.dataset.curve}"]`)) curve.classList.toggle("off");
  });
}
for (const frame of document.querySelectorAll(".tall")) {
  const picture = frame.querySelector("svg"), axis = picture.querySelector(".axis");
  picture.append(...picture.querySelectorAll("[data-cursor]"), axis);
  frame.addEventListener("scroll", () => axis.setAttribute("transform", `translate(0 ${frame.scrollTop * picture.viewBox.baseVal.width / picture.clientWidth})`));
}
const boxes = [...document.querySelectorAll(".picker input")];
const pointedAt = event => event.target.closest("[data-link]")?.dataset.link.split(" ") ?? [];
let pointed = [];
function highlight() {
  const shown = new Set(boxes.filter(box => box.checked).map(box => box.value).concat(pointed));
  for (const element of document.querySelectorAll("[data-link]")) {
    const lit = element.dataset.link.split(" ").some(link => shown.has(link));
    element.classList.toggle("lit", lit);
    element.classList.toggle("faded", shown.size > 0 && !lit);
  }
}
function pick() {
  pointed = [];
  highlight();
  const names = boxes.filter(box => box.checked).map(box => box.name);
  for (const heading of document.querySelectorAll("th")) {
    if (!/^(convoys?|component)$/i.test(heading.textContent)) continue;
    for (const row of heading.closest("table").tBodies[0].rows) {
      const cell = ` + ${row.cells[heading.cellIndex].textContent} + `;
      row.hidden = names.length > 0 && !names.some(name => cell.includes(` + ${name} + `));
    }
  }
}
document.addEventListener("mouseover", event => {
  if (String(pointed) !== String(pointed = pointedAt(event))) highlight();
});
for (const box of boxes) box.addEventListener("change", pick);
document.addEventListener("click", event => {
  const clicked = event.target.closest(".picker") ? [] : pointedAt(event).flatMap(link => boxes[link] ?? []);
  const ticked = clicked.every(box => box.checked);
  if (event.target.matches(".picker button")) for (const box of boxes) box.checked = false;
  else if (clicked.length > 0) for (const box of clicked) box.checked = !ticked;
  else return;
  pick();
});
)js";

constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
)";

std::string table_row(const std::vector<Cell>& cells, const std::vector<const char*>& classes) {
    std::string markup = "<tr>";
    for (std::size_t i = 0; i < classes.size(); ++i) {
        const Cell cell = i < cells.size() ? cells[i] : Cell();
        // JavaScript spells infinity otherwise.
        const std::string value =
            cell.number ? fmt::format(R"( data-value="{}")", std::clamp(*cell.number, -1e308, 1e308)) : "";
        markup += fmt::format("<td{}{}>{}</td>", classes[i], value, escape(cell.text));
    }
    return markup + "</tr>\n";
}

/// Numbers stay on one line, and so do the narrowest columns of text, as many as leave room for the others to wrap.
/// A word is broken only in a column that has a very long one.
std::vector<const char*> column_classes(const Sheet& sheet) {
    // In letters.
    constexpr std::size_t page_letters = 145, padding = 3, wrapped_letters = 16, long_word = 20;
    struct Column {
        bool is_text = true;
        std::size_t letters = 0, longest_word = 0, index = 0;
    };
    std::vector<Column> columns(sheet.header.size());
    for (std::size_t i = 0; i < columns.size(); ++i) {
        Column& column = columns[i] = {.letters = std::min(sheet.header[i].size(), wrapped_letters / 2), .index = i};
        for (const std::vector<Cell>& row : sheet.rows) {
            if (i >= row.size()) continue;
            column.is_text = column.is_text && !row[i].number && !row[i].is_date;
            column.letters = std::max(column.letters, row[i].text.size());
            std::size_t word = 0;
            for (const char letter : row[i].text)
                column.longest_word = std::max(column.longest_word, word = letter == ' ' ? 0 : word + 1);
        }
    }
    std::ranges::sort(columns, {},
                      [](const Column& column) { return std::tuple(column.is_text, column.letters, column.index); });
    std::vector<const char*> classes(columns.size());
    std::size_t used = 0, left = columns.size();
    for (const Column& column : columns) {
        used += column.letters + padding;
        const bool fits = used + --left * (wrapped_letters + padding) <= page_letters;
        const char* const wrapped = column.longest_word > long_word ? R"( class="long")" : "";
        classes[column.index] = !column.is_text ? R"( class="number")" : fits ? R"( class="short")" : wrapped;
    }
    return classes;
}

}  // namespace

std::string escape(std::string_view text) {
    std::string markup;
    for (const char c : text) {
        if (c == '&')
            markup += "&amp;";
        else if (c == '<')
            markup += "&lt;";
        else if (c == '>')
            markup += "&gt;";
        else if (c == '"')
            markup += "&quot;";
        else if (c == '\'')
            markup += "&#39;";
        else  // XML, and so SVG, has no way to write the other control characters.
            markup += static_cast<unsigned char>(c) < 0x20 && c != '\n' ? ' ' : c;
    }
    return markup;
}

std::string paragraph(std::string_view text) { return "<p>" + escape(text) + "</p>\n"; }

std::string table(const Sheet& sheet) {
    const std::vector<const char*> classes = column_classes(sheet);
    std::string markup = R"(<div class="scroll"><table><thead><tr>)";
    for (std::size_t i = 0; i < sheet.header.size(); ++i) {
        markup += fmt::format(R"(<th tabindex="0"{}>{}</th>)", classes[i], escape(sheet.header[i]));
    }
    markup += "</tr></thead><tbody>\n";
    for (const auto& row : sheet.rows) markup += table_row(row, classes);
    return markup + "</tbody></table></div>\n";
}

std::string tiles(const std::vector<Tile>& figures) {
    std::string markup = R"(<div class="tiles">)";
    for (const Tile& tile : figures)
        markup += fmt::format(R"(<div class="tile">{}<b>{}</b>{}</div>)", escape(tile.label), escape(tile.value),
                              escape(tile.note));
    return markup + "</div>\n";
}

std::string grid(const std::vector<std::string>& markup) {
    std::string cells;
    for (const std::string& cell : markup) cells += "<div>" + cell + "</div>";
    return R"(<div class="grid">)" + cells + "</div>\n";
}

std::string tall(const std::string& markup) { return R"(<div class="tall">)" + markup + "</div>"; }

std::string picker(std::string_view label, const std::vector<std::string>& names) {
    std::string markup =
        fmt::format(R"(<div class="picker"><div><b>{}</b><button>Show all</button></div>)", escape(label));
    for (std::size_t i = 0; i < names.size(); ++i)
        markup +=
            fmt::format(R"(<label data-link="{0}"><input type="checkbox" value="{0}" name="{2}"><b>{1}</b>{2}</label>)",
                        i, i + 1, escape(names[i]));
    return markup + "</div>\n";
}

std::string download_link(std::string_view label, std::string_view file_name, std::string_view content) {
    std::string encoded;
    for (const char c : content) {
        const bool plain = c >= ' ' && c <= '~' && std::string_view("\"#%&'<>?").find(c) == std::string_view::npos;
        encoded += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return fmt::format(R"(<a download="{}" href="data:application/octet-stream,{}">{}</a>)", escape(file_name), encoded,
                       escape(label));
}

std::string render(const Page& page) {
    std::string menu;
    std::string sections;
    for (const Section& section : page.sections) {
        menu += fmt::format(R"(<a href="#{}">{}</a>)", escape(section.id), escape(section.title));
        sections += fmt::format("<section id=\"{}\"><h2>{}</h2>\n{}</section>\n", escape(section.id),
                                escape(section.title), section.markup);
    }
    return fmt::format(
        "{0}<title>{1}</title>\n<style>{2}{8}</style>\n</head>\n<body>\n<header><h1>{1}</h1>{3}</header>\n"
        "<nav><div>{4}</div></nav>\n<main>\n{5}{6}</main>\n<script>{7}{9}</script>\n</body>\n</html>\n",
        head, escape(page.title), style, paragraph(page.subtitle), menu, page.lead_markup, sections, script, page.style,
        page.script);
}

}  // namespace muster::html
