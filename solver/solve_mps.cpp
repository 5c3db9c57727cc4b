#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/lp/mip/mip_relaxation.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/plan/summary.hpp"
#include "muster/solver/best_so_far.hpp"
#include "muster/solver/checkpoint/keeper.hpp"
#include "muster/solver/mip_plan.hpp"
#include "muster/solver/search_log.hpp"
#include "muster/solver/solve.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

Solution start_solution(const Plan& plan, const MixedProgram& program) {
    if (!plan.solved()) throw InputError(fmt::format("--start: the plan's status is {}", to_string(plan.status)));
    const std::vector<double> values = values_in(plan, program, "--start");
    if (const auto fault = find_fault(program, values)) throw InputError("--start: not a solution: " + *fault);
    return {objective_of(program, values), "start", values};
}

void adopt(const MixedProgram& program, const Solution& solution, Plan& plan) {
    const auto& values = std::any_cast<const std::vector<double>&>(solution.content);
    if (const auto fault = find_fault(program, values)) throw InternalError("the solver's solution fails: " + *fault);
    plan.variables.clear();
    for (std::size_t j = 0; j < values.size(); ++j) plan.variables.emplace_back(program.column_names[j], values[j]);
}

void introduce(const MixedProgram& program, const std::string& name, const SolveContext& context) {
    context.say(fmt::format("Muster {}: {}", version(), name));
    context.say(fmt::format("{} rows, {} columns ({} integer), {} nonzeros, to {}", program.linear.rows(),
                            program.linear.columns(), std::count(program.integer.begin(), program.integer.end(), true),
                            program.linear.value.size(), program.maximise ? "maximise" : "minimise"));
    context.say(fmt::format("Plain MIP, {}\n\n", context.describe()));
}

}  // namespace

Plan solve_mps(const std::filesystem::path& file, const SolveOptions& options) {
    const SolveContext context(options);
    if (options.variant != Variant{} || options.method != SolveOptions().method) {
        throw InputError("--fleet, --sharing, --vehicles and --method do not apply to an MPS file");
    }
    if (options.debug_plan || options.repair || !options.hold.empty()) {
        throw InputError("--debug-plan, --repair and --hold do not apply to an MPS file");
    }
    if (options.objective != SolveOptions().objective || !options.now.empty()) {
        throw InputError("--objective and --now do not apply to an MPS file");
    }
    const std::string name = (lower_case(file.extension().string()) == ".gz" ? file.stem() : file).stem().string();
    BestSoFar best_so_far(context, name);
    const auto program = std::make_shared<const MixedProgram>(read_mps(file));
    const double sign = program->maximise ? -1 : 1;
    best_so_far.expect([&program](const Solution& solution, Plan& plan) { adopt(*program, solution, plan); }, sign);
    if (options.start) best_so_far.offer(start_solution(*options.start, *program));
    best_so_far.warn(program->warnings);
    introduce(*program, name, context);

    CheckpointKeeper keeper(*program, context, best_so_far);
    SearchLog log(context, sign);
    SearchOptions search_options = best_so_far.main_search(nullptr);
    search_options.observers.push_back(&log);
    keeper.prepare(search_options);
    Search search(make_mip(program, context.tuner), std::move(search_options));
    log.watch(&search);
    const SearchResult result = keeper.run(search);
    best_so_far.conclude(result);
    log.finish(result);
    Plan plan = best_so_far.plan();
    plan.unbounded = result.bound_source == unbounded_lp && plan.solved();
    const auto huge = [](const auto& variable) { return std::abs(variable.second) > largest_mps_number; };
    if (program->dropped_huge_bounds && (plan.unbounded || std::ranges::any_of(plan.variables, huge))) {
        throw InputError(
            fmt::format("{}: the answer depends on a bound over the limit of {:g}", file.string(), largest_mps_number));
    }
    best_so_far.deliver_traces();
    context.say(summarise(plan));
    return plan;
}

}  // namespace muster
