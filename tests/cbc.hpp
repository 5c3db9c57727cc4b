#pragma once

#include <cstdlib>
#include <string>

#include "muster/lp/dpm/exchange.hpp"
#include "needs.hpp"
#include "program.hpp"

namespace muster::testing {

/// Cbc's solution file. Its preprocessing is off, since that can return values that break the rows.
inline std::string solve_with_cbc(const Problem& problem, PaperModel model) {
    const Scratch scratch;
    write_file(scratch / "m.mps", export_mps(problem, model));
    const std::string command = "cbc " + scratch / "m.mps" + " -preprocess off -ratio 0 -solve -solu " +
                                scratch / "m.sol" + " >" + scratch / "log";
    REQUIRE(std::system(command.c_str()) == 0);
    REQUIRE(text_of(scratch / "log").find("read with 0 errors") != std::string::npos);
    return text_of(scratch / "m.sol");
}

}  // namespace muster::testing
