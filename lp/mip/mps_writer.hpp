#pragma once

#include <string>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"
#include "muster/support/stop_token.hpp"

namespace muster {

/// A minimisation with names that any MPS reader takes. No row may be a range, and no column may go below 0.
struct NamedProgram {
    const LinearProgram& program;
    const std::vector<bool>& integer;
    const std::vector<std::string>&columns, &rows;
};

/// The sections of a free-format MPS file after its name, with numbers that read back exactly. Empty if a stop was
/// requested.
std::string mps_sections(const NamedProgram& named, const StopToken& stop_token);

}  // namespace muster
