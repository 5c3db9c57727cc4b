#include "muster/bench/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "muster/bench/claims.hpp"
#include "muster/bench/folder.hpp"
#include "muster/bench/plots.hpp"
#include "muster/bench/tables.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/html/page.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

namespace fs = std::filesystem;
using namespace bench;

/// The campaign whose results these are. A file that was moved away from it is judged with the default settings.
Campaign campaign_of(const fs::path& file) {
    const Folder folder(file.parent_path());
    return file == folder.results() && fs::exists(folder.campaign()) ? read_campaign(folder.campaign()) : Campaign{};
}

html::Section plot_section(html::Section section, const std::vector<Plot>& plots, const fs::path& figures) {
    std::vector<std::string> pictures;
    for (const Plot& plot : plots) {
        const std::string svg = html::render(plot.chart), name = plot.name + ".svg";
        write_file(figures / name, svg);
        pictures.push_back("<div>" + svg + html::download_link("Save as SVG", name, svg) + "</div>");
    }
    section.markup += html::grid(pictures);
    return section;
}

html::Section table_section(const Exhibit& table) {
    return {table.id, table.title,
            html::paragraph(table.note) + html::table(table.sheet) +
                html::download_link("Save as LaTeX", table.id + ".tex", to_latex(table))};
}

std::string headline(const std::vector<Record>& records, const std::vector<std::string>& refuted) {
    const auto count = [&](auto predicate) { return std::to_string(std::ranges::count_if(records, predicate)); };
    return html::tiles({{"Runs", std::to_string(records.size())},
                        {"Solved", count(&Record::solved)},
                        {"Failed", count([](const Record& record) { return !record.failure.empty(); })},
                        {"Contradictions", std::to_string(refuted.size())}});
}

Sheet faults(const std::vector<Record>& records, const std::vector<std::string>& refuted) {
    Sheet sheet{{"fault", "what happened"}};
    for (const std::string& sentence : refuted) sheet.rows.push_back({"contradiction", sentence});
    for (const Record& record : records) {
        if (!record.failure.empty()) sheet.rows.push_back({"failed run", record.id.name() + ": " + record.failure});
    }
    return sheet;
}

}  // namespace

bool is_bench_results(const fs::path& path) {
    std::error_code error;
    if (fs::is_directory(path, error))
        return fs::exists(path / "runs", error) || fs::exists(Folder(path).results(), error);
    std::string start(256, '\0');
    std::ifstream(path).read(start.data(), std::ssize(start));
    return start.find("\"muster-run/") != std::string::npos;
}

fs::path write_bench_report(const fs::path& results_path, const fs::path& page_path) {
    const fs::path file = fs::is_directory(results_path) ? Folder(results_path).results() : results_path;
    if (file != results_path && !fs::exists(file)) {
        throw InputError(
            fmt::format("{0}: the campaign has not ended; `muster bench --merge --out {0}` gathers its "
                        "runs so far",
                        results_path.string()));
    }
    fs::path target = page_path.empty() ? file.parent_path() / "report.html" : page_path;
    if (std::error_code error; fs::equivalent(target, file, error)) {
        throw InputError(target.string() + ": the report would replace the results");
    }
    const std::vector<Record> records = read_records(file);
    const Campaign campaign = campaign_of(file);
    const std::vector<Claim> known = fs::exists(campaign.solu) ? read_solu(campaign.solu) : std::vector<Claim>{};
    const Results results(records, campaign, known);
    const auto refuted = contradictions(records, known);

    const std::vector<Exhibit> tables = all_tables(results, campaign.paper_tables);
    if (is_workbook_name(target)) {
        std::vector<NamedSheet> sheets;
        if (Sheet sheet = faults(records, refuted); !sheet.rows.empty()) sheets.push_back({"faults", std::move(sheet)});
        std::transform(tables.rbegin(), tables.rend(), std::back_inserter(sheets), [](const Exhibit& table) {
            return NamedSheet{table.id, table.sheet};
        });
        sheets.push_back({"runs", run_sheet(records, results)});
        write_file(target, to_workbook(sheets));
        return target;
    }

    require_writable(target);
    const fs::path figures = target.parent_path() / (target.stem().string() + "-figures");
    if (std::error_code error; !fs::create_directory(figures, error) && error) {
        throw OutputError(fmt::format("{}: cannot write: {}", figures.string(), error.message()));
    }

    const std::string busy = busy_warning(results);
    html::Page page{
        "Benchmark report",
        counted(static_cast<double>(results.configurations.size()), "configuration") + " on " +
            counted(static_cast<double>(results.cases.size()), "case"),
        (busy.empty() ? "" : R"(<div class="alert">)" + html::escape(busy) + "</div>") + headline(records, refuted)};
    if (const Sheet sheet = faults(records, refuted); !sheet.rows.empty()) {
        page.sections.push_back({"faults", "Faults", html::table(sheet)});
    }
    std::transform(tables.rbegin(), tables.rend(), std::back_inserter(page.sections), table_section);
    const html::Section profiles{
        "profiles", "Performance profiles",
        html::paragraph(
            "The share of runs in which each configuration came within a factor of the best on that case and "
            "seed. Higher is better. A click in a legend hides or shows a configuration.")};
    const auto summary = std::ranges::find(page.sections, "summary", &html::Section::id);
    if (summary != page.sections.end()) {
        page.sections.insert(summary + 1, plot_section(profiles, profile_plots(results), figures));
    }
    const html::Section convergence{
        "convergence", "Convergence",
        html::paragraph(
            "For the first seed of each case: the best objective (solid) and the bound (dashed) over time.")};
    page.sections.push_back(plot_section(convergence, convergence_plots(results), figures));
    write_file(target, html::render(page));
    return target;
}

}  // namespace muster
