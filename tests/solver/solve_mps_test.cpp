#include "muster/support/error.hpp"
#include "program.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Maximise 5 x + 4 y + 10 with 6 x + 4 y <= 24 and x + 2 y <= 6. The LP gives 31, and whole numbers 30 at (4, 0).
constexpr const char* maximisation = R"(NAME two
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 L hours
COLUMNS
 M1 'MARKER' 'INTORG'
 x profit 5 wood 6
 x hours 1
 y profit 4 wood 4
 y hours 2
 M2 'MARKER' 'INTEND'
RHS
 rhs profit -10 wood 24
 rhs hours 6
BOUNDS
 UP bound x 10
 UP bound y 10
ENDATA
)";

}  // namespace

TEST_CASE("a maximisation is reported in its own sense") {
    const Scratch scratch;
    const std::string file = scratch / "two.mps";
    write_file(file, maximisation);
    SolveOptions options = on_one_thread();

    SUBCASE("the optimum and its bound") {
        const Plan plan = solve_mps(file, options);
        CHECK(plan.status == Plan::Status::optimal);
        CHECK(plan.objective.value() == doctest::Approx(30));
        CHECK(plan.bound.value() >= *plan.objective);
        CHECK(plan.variables.at(0).second == doctest::Approx(4));
    }
    SUBCASE("a cutoff asks for at least so much") {
        options.cutoff = 29;
        CHECK(solve_mps(file, options).status == Plan::Status::optimal);
        options.cutoff = 30.5;
        const Plan plan = solve_mps(file, options);
        CHECK(plan.status == Plan::Status::unknown);
        CHECK(plan.bound.value() >= 30);
    }
    SUBCASE("a start is checked, and is the first incumbent") {
        Plan& start = options.start.emplace();
        start.status = Plan::Status::feasible;
        start.variables = {{"y", 1}};
        CHECK(solve_mps(file, options).incumbents.at(0).objective == 14);
        start.variables = {{"y", 4}};
        CHECK_THROWS_WITH_AS(solve_mps(file, options), doctest::Contains("hours"), InputError);
    }
    SUBCASE("the options of a deployment problem are refused") {
        options.variant.whole_vehicles = true;
        CHECK_THROWS_AS(solve_mps(file, options), InputError);
    }
}
