#include "muster/heuristics/paper_method.hpp"

#include <doctest/doctest.h>

#include <fstream>
#include <sstream>

#include "lp/dpm/fixtures.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/rel.hpp"
#include "muster/plan/checker.hpp"
#include "muster/support/error.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

PaperResult run_rel_res(const std::shared_ptr<const Transport>& transport, const SearchOptions& options) {
    return run_after_rel(transport, options,
                         [&](const SearchOptions& second) { return Search(make_dpm(transport), second).run(); });
}

/// The optimum that tests/data/small/optima.csv gives; infinity for `infeasible`.
double known_optimum(const std::string& name, std::size_t variant) {
    std::ifstream file("tests/data/small/optima.csv");
    std::string line;
    while (std::getline(file, line) && !line.starts_with(name)) continue;
    std::istringstream cells(line);
    std::string cell;
    for (std::size_t column = 0; column < variant + 2; ++column) std::getline(cells, cell, ',');
    return cell.starts_with("infeasible") ? infinity : std::stod(cell);
}

void require_proved(const Transport& transport, const SearchResult& result, double optimum) {
    if (optimum == infinity) {
        CHECK(result.status == SearchStatus::infeasible);
        return;
    }
    REQUIRE(result.status == SearchStatus::optimal);
    CHECK(result.progress.objective == doctest::Approx(optimum).epsilon(1e-4));
    CHECK(result.progress.bound <= optimum * (1 + 1e-7));
    const Verdict verdict = check(transport.problem, schedule_in(result.incumbent));
    CHECK(verdict.passed());
    CHECK(verdict.cost.total() == result.progress.objective);
}

}  // namespace

TEST_CASE("both methods prove known optima in every variant") {
    for (const std::string name :
         {"small002", "small003", "small009", "small015", "small027", "small033", "small234"}) {
        const Instance instance = read_instance("tests/data/small/" + name + ".json");
        for (std::size_t variant = 0; variant < each_variant.size(); ++variant) {
            INFO(name, ", variant ", variant);
            const auto transport = transport_of(instance, each_variant[variant]);
            require_proved(*transport, Search(make_dpm(transport), {}).run(), known_optimum(name, variant));
            require_proved(*transport, run_rel_res(transport, {}).search, known_optimum(name, variant));
        }
    }
}

TEST_CASE("a loose REL is not taken for the optimum") {
    const auto transport = transport_of(two_roads());
    REQUIRE(search_exactly(make_rel(transport)).progress.bound == doctest::Approx(225));
    const PaperResult result = run_rel_res(transport, {});
    require_proved(*transport, result.search, 240);
    CHECK(result.search.bound_source == "dpm");
    CHECK(result.search.incumbents.front().source == "res");
    CHECK(result.res_seconds.has_value());
    const Milestones& milestones = result.search.milestones;
    CHECK(milestones.ten_percent.value_or(Progress{}).bound == doctest::Approx(225));
    CHECK(milestones.five_percent.value_or(Progress{}).bound >= 228);

    SearchOptions rel_only;
    rel_only.node_limit = 1;
    CHECK(run_rel_res(transport, rel_only).search.status != SearchStatus::optimal);
}

TEST_CASE("an infeasible RES is not taken for an infeasible instance") {
    // In REL the trucks cross the bridge one by one, without the load. No convoy can arrive that way.
    const auto transport = transport_of(narrow_bridge());
    const Solution relaxed = search_exactly(make_rel(transport)).incumbent.value_or(Solution{});
    const auto& arrivals = std::any_cast<const RelSolution&>(relaxed.content);
    REQUIRE(search_exactly(make_res(transport, arrivals)).status == SearchStatus::infeasible);
    require_proved(*transport, run_rel_res(transport, {}).search, 300);
}

TEST_CASE("rel-res searches the same tree on any number of threads") {
    const auto transport = transport_of(read_instance("tests/data/small/small239.json"));
    SearchOptions options;
    const Progress one = run_rel_res(transport, options).search.progress;
    options.threads = 3;
    const Progress three = run_rel_res(transport, options).search.progress;
    CHECK(one.nodes > 1);
    CHECK(one.nodes == three.nodes);
    CHECK(one.work.ticks == three.work.ticks);
    CHECK(one.objective == three.objective);
}

TEST_CASE("the REL companion gives a bound and a plan, slice by slice") {
    const auto transport = transport_of(two_roads());
    const BudgetedCompanion rel = make_rel_companion(transport, {}, 0.05).value_or(BudgetedCompanion{});
    REQUIRE(rel.companion != nullptr);
    CHECK(rel.budget.share == 0.05);
    CHECK(rel.budget.delay > 0);
    CompanionRequest request;
    request.tick_limit = 1;
    CompanionResult slice;
    for (int calls = 0; !slice.exhausted && calls < 1000; ++calls) {
        slice = rel.companion->advance(request);
        CHECK(slice.work.ticks > 0);
        for (const Solution& plan : slice.solutions) {
            CHECK(check(transport->problem, schedule_in(plan)).passed());
            request.cutoff = plan.objective;
        }
    }
    CHECK(slice.bound == doctest::Approx(225).epsilon(1e-4));
    CHECK(request.cutoff == doctest::Approx(240));
}

TEST_CASE("a model that memory cannot hold is never built") {
    const auto transport = transport_of(two_roads());
    SearchOptions options;
    CHECK(!make_rel_companion(transport, options, 0));
    options.memory_limit = 1000;
    CHECK(!make_rel_companion(transport, options, 0.05));
    CHECK_THROWS_AS(run_rel_res(transport, options), InputError);
}
