#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>

#include "muster/lp/dpm/exchange.hpp"
#include "muster/lp/dpm/named_model.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

std::vector<std::string_view> split(std::string_view text, std::string_view separators, bool keep_empty) {
    std::vector<std::string_view> pieces;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (keep_empty || end > start) pieces.push_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

class SolutionReader {
public:
    SolutionReader(const dpm::NamedModel& named, std::string_view text, const std::string& source)
        : source_(source), lines_(split(text, "\n", true)), values_(named.columns.size()), seen_(values_.size()) {
        for (int column = 0; column < std::ssize(named.columns); ++column) columns_[named.columns[column]] = column;
        for (const std::string& row : named.rows) columns_[row] = -1;
    }

    /// The value of every column, or nothing if the file says that it holds no solution.
    std::optional<std::vector<double>> read() && {
        bool solved = true;
        if (!lines_.empty() && lines_.front().find(" - objective value") != std::string_view::npos)
            solved = read_cbc();
        else if (!lines_.empty() && lines_.front().starts_with("Model status"))
            solved = read_highs();
        else if (!lines_.empty() &&
                 (lines_.front().starts_with("solution status:") || lines_.front().starts_with("objective value:") ||
                  lines_.front().starts_with("no solution available")))
            solved = read_scip();
        else
            read_pairs(0, lines_.size());
        if (!solved) return std::nullopt;
        if (std::find(seen_.begin(), seen_.end(), true) == seen_.end())
            throw InputError(source_ + ": holds no value of any column");
        return std::move(values_);
    }

private:
    [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
        throw InputError(fmt::format("{}:{}: {}", source_, line + 1, cause));
    }

    [[nodiscard]] std::vector<std::string_view> words(std::size_t line) const {
        return split(lines_[line], " \t,", false);
    }

    [[nodiscard]] double number(std::size_t line, std::string_view word) const {
        double value = 0;
        const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
        if (error != std::errc() || end != word.data() + word.size() || !std::isfinite(value))
            fail(line, in_quotes(word) + " is not a finite number");
        return value;
    }

    void take(std::size_t line, std::string_view name, std::string_view word) {
        const auto known = columns_.find(name);
        if (known == columns_.end())
            fail(line, "the DPM has no column " + in_quotes(name) +
                           ". Give the instance, --fleet, --sharing and --vehicles that the export had");
        const int column = known->second;
        if (column < 0) return;
        if (seen_[column]) fail(line, in_quotes(name) + " has a value already");
        seen_[column] = true;
        values_[column] = number(line, word);
        if (values_[column] < -tolerance::foreign) fail(line, in_quotes(name) + " is negative");
    }

    /// A status line, then `index name value reduced-cost`, with `**` before a value that breaks a bound.
    bool read_cbc() {
        const std::string status = lower_case(lines_.front());
        for (const char* bad : {"infeasible", "unbounded", "no integer solution"})
            if (status.find(bad) != std::string::npos) return false;
        for (std::size_t line = 1; line < lines_.size(); ++line) {
            std::vector<std::string_view> fields = words(line);
            if (fields.empty()) continue;
            if (fields.front() == "**") fields.erase(fields.begin());
            if (fields.size() != 4) fail(line, "expected Cbc's index, name, value and reduced cost");
            take(line, fields[1], fields[2]);
        }
        return true;
    }

    /// `# Primal solution values`, a status, the objective, `# Columns N`, then N pairs.
    bool read_highs() {
        const auto heading = std::ranges::find(lines_, std::string_view("# Primal solution values"));
        const auto line = static_cast<std::size_t>(heading - lines_.begin());
        if (line + 1 >= lines_.size()) fail(0, "no primal solution values: have HiGHS write its raw solution style");
        if (trim(lines_[line + 1]) != "Feasible") return false;
        if (line + 3 >= lines_.size() || !lines_[line + 3].starts_with("# Columns ")) fail(line, "no columns follow");
        // The sparse style gives the count a minus sign.
        const double count = std::abs(number(line + 3, words(line + 3).back()));
        if (static_cast<double>(line + 4) + count > static_cast<double>(lines_.size()))
            fail(lines_.size() - 1, "the file ends before its last column");
        read_pairs(line + 4, line + 4 + static_cast<std::size_t>(count), true);
        return true;
    }

    /// A status and the objective, then `name value (obj:cost)` for each value but 0.
    bool read_scip() {
        for (std::size_t line = 0; line < lines_.size(); ++line) {
            if (lines_[line].starts_with("no solution available")) return false;
            const std::vector<std::string_view> fields = words(line);
            if (fields.empty() || fields.front() == "solution" || fields.front() == "objective") continue;
            if (fields.size() != 2 && (fields.size() != 3 || !fields[2].starts_with("(obj:")))
                fail(line, "expected SCIP's name, value and (obj:cost)");
            take(line, fields[0], fields[1]);
        }
        return true;
    }

    void read_pairs(std::size_t first, std::size_t end, bool may_have_index = false) {
        for (std::size_t line = first; line < end; ++line) {
            const std::vector<std::string_view> fields = words(line);
            if (fields.empty() || fields.front().starts_with('#') || fields.front() == "=obj=") continue;
            if (fields.size() != 2 && (fields.size() != 3 || !may_have_index))
                fail(line, "expected a name and a value");
            take(line, fields[0], fields[1]);
        }
    }

    const std::string& source_;
    std::vector<std::string_view> lines_;
    std::unordered_map<std::string_view, int> columns_;  ///< -1 for the name of a row, which some files list too.
    std::vector<double> values_;
    std::vector<bool> seen_;
};

void note_drops(const dpm::Model& model, const std::vector<double>& values, Schedule& schedule) {
    for (std::size_t column = 0; column < values.size(); ++column) {
        const dpm::Label& label = model.labels.columns[column];
        if (label.family != dpm::drop_family || values[column] < 1 - tolerance::foreign) continue;
        const std::string& id = schedule.dropped.emplace_back(model.setting->problem.components[label.convoy].id);
        // A journey that has moves all the same is kept, for the checker to find.
        std::erase_if(schedule.journeys,
                      [&](const Journey& journey) { return journey.component == id && journey.moves.empty(); });
    }
}

}  // namespace

Plan import_solution(const Problem& problem, std::string_view text, const std::string& source) {
    require_summed_loads(problem);
    const Transport transport(problem);
    const dpm::NamedModel named(transport, false, StopToken());
    const std::string decoded = decode_text(text, source);
    const std::optional<std::vector<double>> values = SolutionReader(named, decoded, source).read();
    Plan plan;
    plan.instance = problem.name;
    plan.options.variant = problem.variant;
    if (!values) return plan;
    double objective = 0;
    for (std::size_t column = 0; column < values->size(); ++column)
        objective += named.model.program.cost[column] * (*values)[column];
    plan.status = Plan::Status::feasible;
    plan.objective = objective;
    plan.schedule = dpm::schedule_of(named.model, *values);
    note_drops(named.model, *values, plan.schedule);
    return plan;
}

}  // namespace muster
