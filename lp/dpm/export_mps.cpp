#include <fmt/core.h>

#include <iterator>

#include "muster/lp/dpm/exchange.hpp"
#include "muster/lp/dpm/named_model.hpp"

namespace muster {
namespace {

using dpm::NamedModel;

/// The builder makes equations and upper limits, and no ranges.
void write_rows(const NamedModel& named, std::string& text) {
    const LinearProgram& program = named.model.program;
    text += "ROWS\n N cost\n";
    for (int row = 0; row < program.rows(); ++row)
        text += (program.row_lower[row] == program.row_upper[row] ? " E " : " L ") + named.rows[row] + '\n';
}

void write_columns(const NamedModel& named, const StopToken& stop_token, std::string& text) {
    const LinearProgram& program = named.model.program;
    const auto out = std::back_inserter(text);
    text += "COLUMNS\n";
    for (const bool integer : {true, false}) {
        if (integer) text += " first 'MARKER' 'INTORG'\n";
        for (int column = 0; column < program.columns(); ++column) {
            if (named.model.labels.integer[column] != integer) continue;
            if (stop_token.requested()) throw dpm::Interrupted();
            const std::string& name = named.columns[column];
            if (program.cost[column] != 0 || program.start[column] == program.start[column + 1])
                fmt::format_to(out, " {} cost {}\n", name, program.cost[column]);
            for (int entry = program.start[column]; entry < program.start[column + 1]; ++entry)
                fmt::format_to(out, " {} {} {}\n", name, named.rows[program.row[entry]], program.value[entry]);
        }
        if (integer) text += " last 'MARKER' 'INTEND'\n";
    }
}

void write_limits(const NamedModel& named, std::string& text) {
    const LinearProgram& program = named.model.program;
    const auto out = std::back_inserter(text);
    text += "RHS\n";
    for (int row = 0; row < program.rows(); ++row)
        if (program.row_upper[row] != 0) fmt::format_to(out, " rhs {} {}\n", named.rows[row], program.row_upper[row]);
    text += "BOUNDS\n";
    for (int column = 0; column < program.columns(); ++column) {
        // Readers take an integer column with no bound for binary.
        if (program.upper[column] < infinity)
            fmt::format_to(out, " UP bound {} {}\n", named.columns[column], program.upper[column]);
        else if (named.model.labels.integer[column])
            fmt::format_to(out, " PL bound {}\n", named.columns[column]);
    }
}

}  // namespace

std::string export_mps(const Problem& problem, PaperModel model, const StopToken& stop_token) {
    const Transport transport(problem);
    try {
        const NamedModel named(transport, model == PaperModel::rel, stop_token);
        const Variant& variant = problem.variant;
        std::string text =
            fmt::format("* format muster-mps/1, fleet {}, sharing {}, vehicles {}\nNAME {} FREE\n",
                        variant.unlimited_fleet ? "unlimited" : "limited", variant.share_all ? "all" : "instance",
                        variant.whole_vehicles ? "whole" : "fractional", named.name);
        write_rows(named, text);
        write_columns(named, stop_token, text);
        write_limits(named, text);
        return text += "ENDATA\n";
    } catch (const dpm::Interrupted&) {
        return {};
    }
}

}  // namespace muster
