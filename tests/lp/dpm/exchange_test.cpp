#include "muster/lp/dpm/exchange.hpp"
#include "cbc.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <set>

#include "lp/dpm/fixtures.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/named_model.hpp"
#include "muster/plan/checker.hpp"
#include "muster/support/error.hpp"
#include "needs.hpp"
#include "program.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

double objective_in(const std::string& solution) {
    return solution.starts_with("Optimal") ? std::stod(solution.substr(solution.find("value") + 5)) : infinity;
}

/// The convoy takes the direct road of two_roads() at once.
constexpr const char* direct_road = "Y_g_AB_t0_p5 1\nTF_g_truck_AB_t0_p5 1.5\ndraw_truck_t0 1.5\ndrawn_truck 1.5\n";

}  // namespace

TEST_CASE("Cbc on the exported DPM agrees with the search, and its solution passes the checker") {
    if (lacks_cbc()) return;
    int plans = 0;
    for (std::uint64_t seed = 116; seed < 140; ++seed) {
        INFO("seed ", seed);
        const auto transport = transport_of(random_instance(seed, RandomSize::tiny), each_variant[seed % 4]);
        const Problem& problem = transport->problem;
        const SearchResult ours = search_exactly(make_dpm(transport));
        const Plan theirs = import_solution(problem, solve_with_cbc(problem, PaperModel::dpm), "cbc");
        REQUIRE(theirs.solved() == ours.incumbent.has_value());
        if (!theirs.solved()) continue;
        ++plans;
        CHECK(theirs.objective.value_or(0) == doctest::Approx(ours.progress.objective).epsilon(1e-6));
        for (const Violation& violation : check(problem, theirs).violations) FAIL_CHECK(violation.message);
        if (seed % 3 == 0)
            CHECK(objective_in(solve_with_cbc(problem, PaperModel::rel)) <= ours.progress.objective * (1 + 1e-6));
    }
    CHECK(plans >= 12);
}

TEST_CASE("the exported DPM-REL needs no load on the inner arcs") {
    if (lacks_cbc()) return;
    // The trucks cross PQ empty, which saves 1.5 * 10 * (2 - 1).
    CHECK(objective_in(solve_with_cbc(expand(two_roads()), PaperModel::rel)) == doctest::Approx(225));
}

TEST_CASE("names are unique, short and plain whatever the ids hold") {
    Problem problem = expand(two_roads());
    problem.name = "two words";
    const std::vector<std::string> ids{"a b",    "a_b", "ab~0", std::string(300, 'x'), std::string(301, 'x'),
                                       "Şırnak", "*$"};
    for (std::size_t index = 0; index < 4; ++index) {
        problem.nodes.at(index).id = ids[index];
        problem.arcs.at(index).id = ids[index + 3];
    }
    problem.assets.front().id = problem.components.front().id = ids[3];
    const Transport transport(problem);
    const dpm::NamedModel named(transport, false, {});
    std::set<std::string> names(named.columns.begin(), named.columns.end());
    names.insert(named.rows.begin(), named.rows.end());
    CHECK(names.size() == named.columns.size() + named.rows.size());
    CHECK(std::ranges::all_of(names, [](const std::string& name) {
        return name.size() < 160 &&
               std::ranges::all_of(name, [](char c) { return c > ' ' && c != '*' && c != '$' && c < 127; });
    }));
    if (!lacks_cbc()) CHECK(objective_in(solve_with_cbc(problem, PaperModel::dpm)) == doctest::Approx(240));
}

TEST_CASE("a plain list and the files of HiGHS and SCIP are read as plans") {
    const Problem problem = expand(two_roads());
    const std::string highs = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 300\n";
    for (const std::string& text :
         {std::string(direct_road),
          std::string("solution status: optimal solution found\nobjective value:  300\nY_g_AB_t0_p5  1 "
                      "\t(obj:0)\nTF_g_truck_AB_t0_p5  1.5 \t(obj:100)\ndraw_truck_t0  1.5 \t(obj:0)\ndrawn_truck  1.5 "
                      "\t(obj:100)\n"),
          "# Objective value = 300\r\n" + std::string(direct_road),
          highs + "# Columns 4\n" + direct_road + "# Rows 1\npool_truck 0\n\n# Dual solution values\nNone\n",
          highs + "# Columns -4\nY_g_AB_t0_p5 1 3\nTF_g_truck_AB_t0_p5 1.5 9\ndraw_truck_t0 1.5 20\ndrawn_truck 1.5 "
                  "19\n"}) {
        const Plan plan = import_solution(problem, text, "s");
        CHECK(plan.objective.value_or(0) == doctest::Approx(300));
        CHECK(check(problem, plan).passed());
    }
}

TEST_CASE("a convoy's spare vehicles that go their own way are imported as runs of no convoy") {
    const Problem problem = expand(two_roads());
    // One more truck sets out a period early, and the convoy picks it up at P.
    const Plan plan = import_solution(problem,
                                      "Y_g_AP_t1_p1 1\nY_g_PQ_t2_p1 1\nY_g_QB_t3_p1 1\n"
                                      "TF_g_truck_AP_t0_p1 1\nIV_g_truck_P_t1_road 1\nTF_g_truck_AP_t1_p1 1.5\n"
                                      "TF_g_truck_PQ_t2_p1 2.5\nTF_g_truck_QB_t3_p1 2.5\n"
                                      "draw_truck_t0 2.5\ndrawn_truck 2.5\n",
                                      "s");
    CHECK(plan.objective.value_or(0) == doctest::Approx(400));
    CHECK(check(problem, plan).passed());
}

TEST_CASE("a wrong solution is imported as it stands, for the checker to refuse") {
    const Problem problem = expand(two_roads());
    CHECK(!check(problem, import_solution(problem, "Y_g_AB_t0_p5 1\nTF_g_truck_AB_t0_p5 1.5\n", "s")).passed());
}

TEST_CASE("a peer's word that there is no solution is no proof") {
    for (const char* text : {"Infeasible - objective value 0\n",
                             "Stopped on time (no integer solution - continuous used) - objective value 225\n",
                             "Model status\nInfeasible\n\n# Primal solution values\nNone\n"})
        CHECK(import_solution(expand(two_roads()), text, "s").status == Plan::Status::unknown);
}

TEST_CASE("a faulty solution file is refused with its line and the cause") {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"", "holds no value"},
        {"drawn_truck 1\nY_h_AB_t0_p5 1\n", "s:2: the DPM has no column"},
        {"drawn_truck nan\n", "s:1: \"nan\" is not a finite number"},
        {"drawn_truck -1\n", "is negative"},
        {"drawn_truck 1\ndrawn_truck 2\n", "s:2: \"drawn_truck\" has a value already"},
        {"drawn_truck\n", "expected a name and a value"},
        {"Optimal - objective value 1\n 0 drawn_truck\n", "s:2: expected Cbc's"},
        {"Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3\n# Columns 9\n", "ends before"}};
    for (const auto& fault : faults)
        CHECK_THROWS_WITH_AS(import_solution(expand(two_roads()), fault.first, "s"),
                             doctest::Contains(fault.second.c_str()), InputError);
}
