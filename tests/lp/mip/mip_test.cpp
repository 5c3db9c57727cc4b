#include <doctest/doctest.h>

#include <any>
#include <cmath>
#include <filesystem>

#include "muster/engine/registry.hpp"
#include "muster/engine/search.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "muster/lp/mip/mps.hpp"
#include "muster/support/random.hpp"
#include "needs.hpp"

namespace muster {
namespace {

SearchResult solve(const MixedProgram& program, SearchOptions options = {}, double gap = 0) {
    options.gap = gap;
    return Search(make_mip(std::make_shared<const MixedProgram>(program)), std::move(options)).run();
}

MixedProgram random_program(std::uint64_t seed) {
    Random random(seed);
    MixedProgram program;
    const int rows = random.between(1, 4);
    const double unit = random.chance(0.5) ? 1 : 1e-7 / 3;
    for (int row = 0; row < rows; ++row) {
        const double side = random.between(-5, 25);
        const int kind = random.between(0, 5);
        program.linear.add_row(kind < 3 ? -infinity : side - kind + 3, kind == 5 ? infinity : side);
        program.row_names.push_back("r" + std::to_string(row));
    }
    for (int column = 0; column < 8; ++column) {
        std::vector<Entry> entries;
        for (int row = 0; row < rows; ++row) {
            if (random.chance(0.8)) entries.push_back({row, random.between(-12, 30) / 2.0});
        }
        const bool binary = random.chance(0.8);
        program.linear.add_column(unit * random.between(-30, 15), binary ? 0 : -1, binary ? 1 : 2, entries);
        program.integer.push_back(true);
        program.column_names.push_back("x" + std::to_string(column));
    }
    program.constant = unit * random.between(-9, 9) / 4;
    return program;
}

double brute_force(const MixedProgram& program, std::vector<double>& values) {
    const std::size_t column = values.size();
    if (column == program.integer.size()) return find_fault(program, values) ? infinity : objective_of(program, values);
    double best = infinity;
    for (values.push_back(program.linear.lower[column]); values.back() <= program.linear.upper[column];) {
        best = std::min(best, brute_force(program, values));
        ++values.back();
    }
    values.pop_back();
    return best;
}

TEST_CASE("random integer programs agree with brute force under every rule") {
    const RuleRegistry registry = standard_rules();
    int infeasible = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        const MixedProgram program = random_program(seed);
        std::vector<double> values;
        const double optimum = brute_force(program, values);
        infeasible += optimum == infinity ? 1 : 0;
        SearchOptions options;
        options.branching = registry.make(registry.rules()[seed % registry.rules().size()].name);
        for (const double gap : {0.0, 0.2}) {
            const SearchResult result = solve(program, options, gap);
            REQUIRE(result.status == (optimum < infinity ? SearchStatus::optimal : SearchStatus::infeasible));
            if (optimum == infinity) continue;
            CHECK(result.progress.gap() <= gap);
            CHECK(result.progress.bound <= optimum + 1e-9 * std::abs(optimum));
            CHECK(result.progress.objective >= optimum);
        }
    }
    CHECK(infeasible > 5);
    CHECK(infeasible < 150);
}

TEST_CASE("MIPLIB instances reach their published optima") {
    if (testing::lacks_coin_samples()) return;
    for (const auto& [name, optimum] :
         {std::pair("p0033.mps", 3089.0), {"p0201.mps", 7615.0}, {"lseu.mps", 1120.0}, {"afiro.mps", -464.75314286}}) {
        const MixedProgram program = read_mps(testing::coin_samples / name);
        const SearchResult result = solve(program);
        CHECK(result.status == SearchStatus::optimal);
        CHECK(result.progress.objective == doctest::Approx(optimum).epsilon(1e-9));
        CHECK_FALSE(
            find_fault(program, std::any_cast<std::vector<double>>(result.incumbent.value_or(Solution{}).content)));
    }
}

TEST_CASE("a MIP is searched alike on 1, 2 and 5 threads") {
    if (testing::lacks_coin_samples()) return;
    const std::filesystem::path file = testing::coin_samples / "lseu.mps";
    SearchOptions options;
    options.node_limit = 1500;
    const Progress serial = solve(read_mps(file), options).progress;
    for (const int threads : {2, 5}) {
        options.threads = threads;
        const Progress parallel = solve(read_mps(file), options).progress;
        CHECK(parallel.work.lp_iterations == serial.work.lp_iterations);
        CHECK(parallel.bound == serial.bound);
    }
}

TEST_CASE("an unbounded LP gives a solution with no bound, or a proof that there is none") {
    const auto with_rhs = [](const std::string& rhs) {
        return solve(parse_mps("ROWS\n N c\n E r\nCOLUMNS\n x c -1\n y r 2\n z r 2\nRHS\n r " + rhs +
                                   "\nBOUNDS\n UI y 9\n UI z 9\nENDATA\n",
                               "f.mps"));
    };
    const SearchResult unbounded = with_rhs("6");
    CHECK(unbounded.status == SearchStatus::feasible);
    CHECK(unbounded.stop == StopReason::finished);
    CHECK(unbounded.progress.bound == -infinity);
    CHECK(unbounded.bound_source == unbounded_lp);
    CHECK(with_rhs("7").status == SearchStatus::infeasible);
}

TEST_CASE("a very large entry does not let a binary column pass for 0") {
    const SearchResult result = solve(parse_mps(R"(ROWS
 N c
 L link
 G need
COLUMNS
 x link 1 need 1
 y c 100 link -1e7
 z c 500 need 1
RHS
 need 1
BOUNDS
 BV y
ENDATA)",
                                                "f.mps"));
    CHECK(result.status == SearchStatus::optimal);
    CHECK(result.progress.objective == 100);
}

TEST_CASE("a wrong solution is told what it breaks") {
    const MixedProgram program = parse_mps("ROWS\n L r\nCOLUMNS\n x r 2\nRHS\n r 3\nBOUNDS\n UI x 4\nENDATA", "f.mps");
    CHECK_FALSE(find_fault(program, {1}));
    CHECK(find_fault(program, {2}) == "row \"r\" is 4, outside its bounds");
    CHECK(find_fault(program, {0.5}) == "column \"x\" is 0.5, not a whole number");
    CHECK(find_fault(program, {-1}) == "column \"x\" is -1, outside its bounds");
}

}  // namespace
}  // namespace muster
