#pragma once

#include <filesystem>

namespace muster {

/// Whether a path holds the results of `muster bench`: its folder, or the JSON lines file in it.
bool is_bench_results(const std::filesystem::path& path);

/// Writes one offline HTML page about a campaign's results, and each of its plots as an SVG file in the folder
/// `PAGE-figures` beside it. If `page` ends in `.xlsx`, it gets the tables and the runs as a workbook instead. An empty
/// `page` means `report.html` beside the results. Returns the page's path. Throws InputError and OutputError.
std::filesystem::path write_bench_report(const std::filesystem::path& results, const std::filesystem::path& page);

}  // namespace muster
