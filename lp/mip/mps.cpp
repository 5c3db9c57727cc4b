#include "muster/lp/mip/mps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "muster/lp/mip/gzip.hpp"
#include "muster/lp/mip/mps_fields.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using namespace mps;

/// By custom a bound of this size or more is absent.
constexpr double absent_bound = 1e20;
constexpr std::size_t longest_line = 4096;

enum class Section { none, name, objsense, objname, rows, lazycons, usercuts, columns, rhs, ranges, bounds, endata };
constexpr std::array<std::string_view, 12> section_names{
    "", "name", "objsense", "objname", "rows", "lazycons", "usercuts", "columns", "rhs", "ranges", "bounds", "endata"};
constexpr std::array<std::string_view, 8> unsupported_sections{"quadobj",  "qmatrix", "qsection",   "qcmatrix",
                                                               "csection", "sos",     "indicators", "gencons"};

struct Fault {
    int line = 0;
    std::string cause;
};

/// Reads the text in one layout. Throws Fault.
class Parser {
public:
    Parser(bool fixed, bool comments) : fixed_(fixed), comments_(comments) {}

    MixedProgram parse(std::string_view text) {
        for (std::size_t from = 0; from < text.size();) {
            const std::size_t to = std::min(text.find('\n', from), text.size());
            ++line_;
            read_line(text.substr(from, to - from));
            from = to + 1;
        }
        if (section_ != Section::endata) fail("the file ends without ENDATA");
        return finish();
    }

private:
    struct Row {
        char type = 'n';
        int index = -1;  ///< In the program. Rows of type N are not in it.
        int last_column = -1;
        std::optional<double> rhs, range;
    };

    [[noreturn]] void fail(std::string cause) const { throw Fault{line_, std::move(cause)}; }

    void warn(const std::string& cause) {
        constexpr std::size_t most_warnings = 10;
        if (program_.warnings.size() < most_warnings) program_.warnings.push_back(fmt::format("{}: {}", line_, cause));
    }

    void read_line(std::string_view line) {
        // PuLP gives the sense nowhere else.
        if (!has_sense_ && lower_case(line.substr(0, 7)) == "*sense:")
            program_.maximise = lower_case(trim(line.substr(7))).starts_with("max");
        if (line.starts_with('*')) return;
        if (comments_)
            line = without_comment(
                line, 2, [&](std::string_view name) { return rows_.contains(name) || columns_.contains(name); });
        if (line.size() > longest_line) fail(fmt::format("the line is over the limit of {} bytes", longest_line));
        Fields fields = free_fields(line);
        const bool indented = line.starts_with(' ') || line.starts_with('\t');
        if (fields.empty() || (!indented && read_header(fields)) || section_ == Section::endata) return;
        if (fixed_ && section_ >= Section::rows) fields = fixed_fields(line);
        if (fields.empty()) fail("the line has text outside the fields of fixed MPS");
        switch (section_) {
            case Section::objsense:
                return read_sense(fields);
            case Section::objname:
                objective_name_ = trim(line);
                return;
            case Section::rows:
            case Section::lazycons:
            case Section::usercuts:
                return read_row(fields);
            case Section::columns:
                // In fixed MPS, a blank name stands for the one above.
                if (fields.size() % 2 == 0 && line.find_first_not_of(' ') >= 12 && !last_column_.empty())
                    fields.insert(fields.begin(), last_column_);
                return read_column(fields);
            case Section::rhs:
                return read_row_values(fields, &Row::rhs);
            case Section::ranges:
                return read_row_values(fields, &Row::range);
            case Section::bounds:
                return read_bound(fields);
            default:
                fail(fmt::format("expected a section such as ROWS, not {}", in_quotes(fields[0])));
        }
    }

    /// Returns false for data that merely start in the first column.
    bool read_header(const Fields& fields) {
        const std::string word = lower_case(fields[0]);
        if (fields.size() <= 2 && std::ranges::count(unsupported_sections, word) > 0) {
            fail(fmt::format("section {} is not supported: only linear rows and a linear objective are", fields[0]));
        }
        const auto* const known = std::ranges::find(section_names, word);
        if (known == section_names.end() || section_ == Section::endata) return false;
        const auto next = static_cast<Section>(known - section_names.begin());
        const bool takes_text = (next == Section::name && section_ < Section::rows) ||
                                ((next == Section::objsense || next == Section::objname) && fields.size() == 2);
        if (fields.size() > 1 && !takes_text) return false;
        if (std::exchange(seen_[static_cast<int>(next)], true)) fail(fmt::format("a second {} section", fields[0]));
        if (next > Section::rows && !seen_[static_cast<int>(Section::rows)]) fail("there is no ROWS section");
        if (next > Section::columns && !seen_[static_cast<int>(Section::columns)]) fail("there is no COLUMNS section");
        section_ = next;
        set_name_.reset();
        skipped_set_ = {};
        if (next == Section::columns) choose_objective();
        if (fields.size() > 1 && next == Section::objname) objective_name_ = fields[1];
        if (next == Section::objname && seen_[static_cast<int>(Section::columns)])
            fail("OBJNAME must come before COLUMNS");
        if (fields.size() > 1 && next == Section::name) program_.name = fields[1];
        if (fields.size() > 1 && next == Section::objsense) read_sense({fields[1]});
        return true;
    }

    void read_sense(const Fields& fields) {
        const std::string word = fields.size() == 1 && !has_sense_ ? lower_case(fields[0]) : "";
        program_.maximise = word == "max" || word == "maximize" || word == "maximise";
        has_sense_ = program_.maximise || word == "min" || word == "minimize" || word == "minimise";
        if (!has_sense_) fail(fmt::format("OBJSENSE takes one word, MIN or MAX, not {}", in_quotes(fields[0])));
    }

    void choose_objective() {
        if (objective_name_.empty()) return;
        const auto row = rows_.find(objective_name_);
        if (row == rows_.end() || row->second.type != 'n')
            fail(fmt::format("OBJNAME gives {}, which is no row of type N", in_quotes(objective_name_)));
        objective_ = &row->second;
    }

    /// A lazy row is part of the model. A user's cut follows from the model, and is left out.
    void read_row(const Fields& fields) {
        std::string type = lower_case(fields[0]);
        // Gurobi adds how lazy a row is.
        if (section_ == Section::lazycons && type.size() == 2 && type[1] >= '1' && type[1] <= '3') type.pop_back();
        if (fields.size() != 2 || (type != "n" && type != "l" && type != "g" && type != "e")) {
            fail("a row takes a type (N, L, G or E) and a name");
        }
        const auto [entry, is_new] = rows_.try_emplace(fields[1]);
        if (!is_new) fail(fmt::format("a second row {}", in_quotes(fields[1])));
        entry->second.type = type[0];
        if (section_ == Section::usercuts) return;
        if (type != "n") {
            entry->second.index = program_.linear.add_row(-infinity, infinity);
            program_.row_names.emplace_back(fields[1]);
        } else if (objective_ == nullptr) {
            objective_ = &entry->second;
        }
    }

    void read_column(const Fields& fields) {
        if (fields.size() >= 3 && fields[fields.size() - 2] == "'MARKER'") {
            const std::string_view expected = integer_ ? "'INTEND'" : "'INTORG'";
            if (fields.back() != expected) fail(fmt::format("expected the marker {}", expected));
            integer_ = !integer_;
            return;
        }
        if (fields.size() != 3 && fields.size() != 5) fail("expected a column, then one or two rows with a value each");
        LinearProgram& linear = program_.linear;
        last_column_ = fields[0];
        const int column = column_named(fields[0], integer_);
        if (column != linear.columns() - 1 || program_.integer[column] != integer_) {
            fail(fmt::format("the lines of column {} are not together", in_quotes(fields[0])));
        }
        for (std::size_t field = 1; field < fields.size(); field += 2) {
            Row& row = row_named(fields[field]);
            if (std::exchange(row.last_column, column) == column) {
                fail(fmt::format("column {} names row {} twice", in_quotes(fields[0]), in_quotes(fields[field])));
            }
            const double value = number(fields[field + 1], false);
            if (&row == objective_) linear.cost.back() = value;
            if (row.index < 0 || value == 0) continue;
            linear.row.push_back(row.index);
            linear.value.push_back(value);
            ++linear.start.back();
        }
    }

    /// Adds it if it is new.
    int column_named(std::string_view name, bool integer) {
        const auto [entry, is_new] = columns_.try_emplace(name, program_.linear.columns());
        if (is_new) {
            program_.linear.add_column(0, 0, infinity, {});
            program_.column_names.emplace_back(name);
            program_.integer.push_back(integer);
            bounds_given_.emplace_back();
        }
        return entry->second;
    }

    void read_row_values(const Fields& fields, std::optional<double> Row::*member) {
        if (fields.size() < 2 || fields.size() > 5)
            fail("expected a set's name, then one or two rows with a value each");
        if (!is_first_set(fields.size() % 2 == 1 ? fields[0] : "")) return;
        for (std::size_t field = fields.size() % 2; field < fields.size(); field += 2) {
            Row& row = row_named(fields[field]);
            if (row.*member) fail(fmt::format("a second value for row {}", in_quotes(fields[field])));
            const double value = number(fields[field + 1], true);
            row.*member = value;
            const bool lifts_row = row.type == (value > 0 ? 'l' : 'g');
            if (row.rhs && std::isinf(*row.rhs) && (member == &Row::range || row.range || !lifts_row)) {
                fail(fmt::format("row {} cannot have a right-hand side beyond {:g}", in_quotes(fields[field]),
                                 largest_mps_number));
            }
        }
    }

    void read_bound(const Fields& fields) {
        const std::string type = lower_case(fields[0]);
        const bool has_value = type == "up" || type == "lo" || type == "fx" || type == "li" || type == "ui";
        if (!has_value && type != "fr" && type != "mi" && type != "pl" && type != "bv") {
            fail(
                fmt::format("bound type {} is not one of UP, LO, FX, LI, UI, FR, MI, PL and BV", in_quotes(fields[0])));
        }
        if (fields.size() < (has_value ? 3 : 2) || fields.size() > 4) {
            fail("expected a bound's type, a set's name, a column and a value");
        }
        // The set's name may be left out, and a value may follow a type that needs none.
        const bool has_set = fields.size() == 4 || (fields.size() == 3 && !has_value &&
                                                    (columns_.contains(fields[2]) || !number_of(fields[2])));
        if (!is_first_set(has_set ? fields[1] : "")) return;
        const std::string_view name = fields[has_set ? 2 : 1];
        if (!columns_.contains(name))
            warn(fmt::format("column {} is first named in BOUNDS, so it is in no row", in_quotes(name)));
        const bool ends_in_value = fields.size() == (has_set ? 4 : 3);
        set_bound(column_named(name, false), type, ends_in_value ? number(fields.back(), true) : 0);
    }

    void set_bound(int column, const std::string& type, double value) {
        double& lower = program_.linear.lower[column];
        double& upper = program_.linear.upper[column];
        auto& [any_given, lower_given] = bounds_given_[column];
        if (type == "lo" || type == "li" || type == "fx") lower = value;
        if (type == "up" || type == "ui" || type == "fx") upper = value;
        if (type == "fr" || type == "mi") lower = -infinity;
        if (type == "fr" || type == "pl") upper = infinity;
        if (type == "bv") std::tie(lower, upper) = std::pair(0.0, 1.0);
        if (type == "bv" || type == "li" || type == "ui") program_.integer[column] = true;
        any_given = true;
        lower_given = lower_given || (type != "up" && type != "ui" && type != "pl");
        if (upper < 0 && !lower_given) lower = -infinity;
        if (lower == infinity || upper == -infinity)
            fail(fmt::format("no value within the limit of {:g} meets this bound", largest_mps_number));
    }

    /// A line with no set's name belongs to the set above it.
    bool is_first_set(std::string_view name) {
        if (name.empty()) return skipped_set_.empty();
        if (!set_name_) set_name_ = name;
        if (name != *set_name_ && name != skipped_set_)
            warn(fmt::format("the set {} is left out; only the first, {}, is used", in_quotes(name),
                             in_quotes(*set_name_)));
        skipped_set_ = name == *set_name_ ? std::string_view() : name;
        return skipped_set_.empty();
    }

    Row& row_named(std::string_view name) {
        const auto entry = rows_.find(name);
        if (entry == rows_.end()) fail(fmt::format("unknown row {}", in_quotes(name)));
        return entry->second;
    }

    double number(std::string_view field, bool may_be_infinite) {
        const std::optional<double> value = number_of(field);
        if (!value) fail(fmt::format("{} is not a number", in_quotes(field)));
        if (std::abs(*value) <= largest_mps_number) return *value;
        if (!may_be_infinite)
            fail(fmt::format("{} is over the limit of {:g} on the size of a number", in_quotes(field),
                             largest_mps_number));
        if (std::abs(*value) < absent_bound && !std::exchange(program_.dropped_huge_bounds, true)) {
            warn(fmt::format("{} and other bounds over {:g} are taken as no bound", in_quotes(field),
                             largest_mps_number));
        }
        return std::copysign(infinity, *value);
    }

    MixedProgram finish() {
        LinearProgram& linear = program_.linear;
        for (const auto& [name, row] : rows_) {
            if (row.index < 0) continue;
            const double rhs = row.rhs.value_or(0);
            const double width = row.range ? std::abs(*row.range) : (row.type == 'e' ? 0 : infinity);
            const bool below = row.type == 'l' || (row.type == 'e' && row.range.value_or(0) < 0);
            if (std::isinf(rhs)) continue;
            linear.row_lower[row.index] = below ? rhs - width : rhs;
            linear.row_upper[row.index] = below ? rhs : rhs + width;
        }
        for (int column = 0; column < linear.columns(); ++column) {
            if (program_.integer[column] && !bounds_given_[column].first) linear.upper[column] = 1;
            if (program_.maximise) linear.cost[column] = -linear.cost[column];
        }
        const double constant = objective_ != nullptr ? -objective_->rhs.value_or(0) : 0;
        program_.constant = program_.maximise ? -constant : constant;
        return std::move(program_);
    }

    bool fixed_, comments_;
    int line_ = 0;
    Section section_ = Section::none;
    std::array<bool, section_names.size()> seen_{};
    std::optional<std::string_view> set_name_;
    std::string_view skipped_set_, objective_name_, last_column_;
    bool integer_ = false, has_sense_ = false;
    std::unordered_map<std::string_view, Row> rows_;
    const Row* objective_ = nullptr;
    std::unordered_map<std::string_view, int> columns_;
    std::vector<std::pair<bool, bool>> bounds_given_;  ///< For each column: any bound, and a lower one.
    MixedProgram program_;
};

}  // namespace

MixedProgram parse_mps(std::string_view bytes, const std::string& name) {
    const std::string text =
        is_gzip(bytes) ? decode_text(gunzip(bytes, name, most_mps_bytes), name) : decode_text(bytes, name);
    if (is_lp_format(text)) throw InputError(name + ":1: this is CPLEX's LP format, not MPS; write the model as MPS");
    // The two layouts differ only where a name holds a blank, and a `$` may start a name or a comment. The reading
    // that gets furthest is the likeliest.
    Fault furthest{-1, ""};
    for (int reading = 0; reading < (text.find('$') == std::string::npos ? 2 : 4); ++reading) {
        try {
            MixedProgram program = Parser(reading % 2 == 1, reading >= 2).parse(text);
            for (std::string& warning : program.warnings) warning.insert(0, name + ':');
            return program;
        } catch (const Fault& fault) {
            if (fault.line > furthest.line) furthest = fault;
        }
    }
    throw InputError(fmt::format("{}:{}: {}", name, std::max(furthest.line, 1), furthest.cause));
}

MixedProgram read_mps(const std::filesystem::path& file) {
    MixedProgram program = parse_mps(read_file(file, most_mps_bytes), file.string());
    if (program.name.empty()) program.name = (file.extension() == ".gz" ? file.stem() : file).stem().string();
    return program;
}

bool is_mps_name(const std::filesystem::path& path) {
    const std::string name = lower_case(path.string());
    return name.ends_with(".mps") || name.ends_with(".mps.gz");
}

}  // namespace muster
