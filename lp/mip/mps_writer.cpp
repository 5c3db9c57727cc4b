#include "muster/lp/mip/mps_writer.hpp"

#include <fmt/format.h>

namespace muster {
namespace {

void write_rows(const NamedProgram& named, std::string& text) {
    const LinearProgram& program = named.program;
    text += "ROWS\n N cost\n";
    for (int row = 0; row < program.rows(); ++row) {
        const char* sense = program.row_upper[row] < infinity ? " L " : " G ";
        text += (program.row_lower[row] == program.row_upper[row] ? " E " : sense) + named.rows[row] + '\n';
    }
}

void write_columns(const NamedProgram& named, const StopToken& stop_token, std::string& text) {
    const LinearProgram& program = named.program;
    text += "COLUMNS\n";
    for (const bool integer : {true, false}) {
        if (integer) text += " first 'MARKER' 'INTORG'\n";
        for (int column = 0; column < program.columns(); ++column) {
            if (named.integer[column] != integer) continue;
            if (stop_token.requested()) return;
            const std::string& name = named.columns[column];
            if (program.cost[column] != 0 || program.start[column] == program.start[column + 1])
                text += fmt::format(" {} cost {}\n", name, program.cost[column]);
            for (int entry = program.start[column]; entry < program.start[column + 1]; ++entry)
                text += fmt::format(" {} {} {}\n", name, named.rows[program.row[entry]], program.value[entry]);
        }
        if (integer) text += " last 'MARKER' 'INTEND'\n";
    }
}

void write_limits(const NamedProgram& named, std::string& text) {
    const LinearProgram& program = named.program;
    text += "RHS\n";
    for (int row = 0; row < program.rows(); ++row) {
        const double side = program.row_upper[row] < infinity ? program.row_upper[row] : program.row_lower[row];
        if (side != 0) text += fmt::format(" rhs {} {}\n", named.rows[row], side);
    }
    text += "BOUNDS\n";
    for (int column = 0; column < program.columns(); ++column) {
        if (program.lower[column] > 0)
            text += fmt::format(" LO bound {} {}\n", named.columns[column], program.lower[column]);
        // Readers take an integer column with no bound for binary.
        if (program.upper[column] < infinity)
            text += fmt::format(" UP bound {} {}\n", named.columns[column], program.upper[column]);
        else if (named.integer[column])
            text += fmt::format(" PL bound {}\n", named.columns[column]);
    }
}

}  // namespace

std::string mps_sections(const NamedProgram& named, const StopToken& stop_token) {
    std::string text;
    write_rows(named, text);
    write_columns(named, stop_token, text);
    if (stop_token.requested()) return {};
    write_limits(named, text);
    return text += "ENDATA\n";
}

}  // namespace muster
