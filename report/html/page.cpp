#include "muster/report/html/page.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace muster::html {
namespace {

constexpr std::string_view style = R"css(
:root { color-scheme: light; --ink: #1c2733; --soft: #5b6877; --line: #e2e7ed; --paper: #f4f6f9; --accent: #2563b0; }
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; }
header, nav div, main { max-width: 1160px; margin: 0 auto; padding: 0 24px; }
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
.alert { margin-top: 18px; padding: 12px 18px; border-left: 4px solid #c2382e; border-radius: 6px; background: #fdeeec; }
.scroll { max-height: 480px; margin-top: 10px; overflow: auto; }
table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: left; }
th { position: sticky; top: 0; background: #fff; border-bottom-color: #b9c2cd; color: var(--soft); white-space: nowrap; cursor: pointer; }
th[aria-sort=ascending]::after { content: " \25B4"; }
th[aria-sort=descending]::after { content: " \25BE"; }
tbody tr:hover { background: var(--paper); }
.number { text-align: right; white-space: nowrap; }
.number + :not(.number) { padding-left: 28px; }
[data-link] { transition: opacity 0.15s; }
.faded { opacity: 0.15; }
.picker { margin-bottom: 10px; font-size: 13px; }
.picker summary { color: var(--accent); cursor: pointer; }
.picker div { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 16px; max-height: 170px; margin-top: 6px; overflow: auto; }
.key { cursor: pointer; }
.off > :not(.key) { display: none; }
.off > .key { opacity: 0.3; }
@media print { nav, a[download] { display: none; } body { background: #fff; } .scroll { max-height: none; } svg { break-inside: avoid; } }
)css";

// Sorts tables, and lets all elements with the same data-link stand out while one is picked or under the pointer.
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
const linked = document.querySelectorAll("[data-link]");
const boxes = [...document.querySelectorAll(".picker input")];
const pointedAt = event => event.target.closest("[data-link]")?.dataset.link;
function highlight(pointed) {
  const shown = boxes.filter(box => box.checked).map(box => box.value).concat(pointed ?? []);
  for (const element of linked) element.classList.toggle("faded", shown.length > 0 && !shown.includes(element.dataset.link));
}
function pick() {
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
document.addEventListener("mouseover", event => highlight(pointedAt(event)));
document.addEventListener("change", pick);
document.addEventListener("click", event => {
  const pointed = boxes[pointedAt(event)];
  if (event.target.matches(".picker button")) for (const box of boxes) box.checked = false;
  else if (pointed) pointed.checked = !pointed.checked;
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
    std::vector<const char*> classes;
    std::string markup = R"(<div class="scroll"><table><thead><tr>)";
    for (std::size_t i = 0; i < sheet.header.size(); ++i) {
        const bool numbers =
            std::ranges::any_of(sheet.rows, [&](const auto& row) { return i < row.size() && row[i].number; });
        const bool dates = !sheet.rows.empty() && i < sheet.rows[0].size() && sheet.rows[0][i].is_date;
        classes.push_back(numbers || dates ? R"( class="number")" : "");
        markup += fmt::format(R"(<th tabindex="0"{}>{}</th>)", classes.back(), escape(sheet.header[i]));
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

std::string picker(std::string_view label, const std::vector<std::string>& names) {
    constexpr std::size_t most_shown_at_once = 16;
    std::string markup = fmt::format(R"(<details class="picker"{}><summary>{}</summary><div><button>Show all</button>)",
                                     names.size() <= most_shown_at_once ? " open" : "", escape(label));
    for (std::size_t i = 0; i < names.size(); ++i)
        markup += fmt::format(R"(<label><input type="checkbox" value="{0}" name="{2}"> <b>{1}</b> {2}</label>)", i,
                              i + 1, escape(names[i]));
    return markup + "</div></details>\n";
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
        "{0}<title>{1}</title>\n<style>{2}</style>\n</head>\n<body>\n<header><h1>{1}</h1>{3}</header>\n"
        "<nav><div>{4}</div></nav>\n<main>\n{5}{6}</main>\n<script>{7}</script>\n</body>\n</html>\n",
        head, escape(page.title), style, paragraph(page.subtitle), menu, page.lead_markup, sections, script);
}

}  // namespace muster::html
