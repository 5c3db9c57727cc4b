#include "muster/solver/mip_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {

std::vector<double> values_in(const Plan& plan, const MixedProgram& program, const std::string& source) {
    std::map<std::string_view, std::size_t> columns;
    for (std::size_t j = 0; j < program.column_names.size(); ++j) columns[program.column_names[j]] = j;
    std::vector<double> values(program.column_names.size());
    for (const auto& [name, value] : plan.variables) {
        const auto column = columns.find(name);
        if (column == columns.end())
            throw InputError(fmt::format("{}: there is no column {}", source, in_quotes(name)));
        values[column->second] = value;
    }
    return values;
}

std::optional<std::string> find_fault(const MixedProgram& program, const Plan& plan, const std::string& source) {
    if (!plan.schedule.journeys.empty())
        throw InputError(source + ": this is a deployment plan, not the solution of a plain MIP");
    const std::vector<double> values = values_in(plan, program, source);
    if (auto fault = find_fault(program, values)) return fault;
    const double sign = program.maximise ? -1 : 1;
    const double objective = sign * objective_of(program, values);
    const double slack = mip_tolerance * std::max(1.0, std::abs(objective));
    if (!plan.objective || std::abs(*plan.objective - objective) > slack)
        return fmt::format("the values give the objective {}, which is not the plan's", objective);
    if (plan.bound && sign * (*plan.bound - objective) > slack)
        return fmt::format("the values give the objective {}, which is beyond the plan's bound", objective);
    return std::nullopt;
}

}  // namespace muster
