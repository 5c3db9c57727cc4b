#include "muster/lp/clp/simplex.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "muster/lp/clp/dual_bound.hpp"
#include "muster/support/random.hpp"

namespace muster {
namespace {

/// Rows lie around a random point, or with `shift` away from it. No cost points at an absent bound.
LinearProgram random_program(Random& random, int rows, int columns, double shift = 0) {
    LinearProgram program;
    for (int row = 0; row < rows; ++row) program.add_row(0, 0);
    for (int column = 0; column < columns; ++column) {
        const double point = random.between(0, 2) / 2.0;
        std::vector<Entry> entries;
        for (int row = 0; row < rows; ++row) {
            if (!random.chance(4.0 / rows)) continue;
            entries.push_back({row, random.between(-3, 6) + 0.5});
            program.row_lower[row] = program.row_upper[row] += entries.back().value * point;
        }
        const bool boxed = random.chance(0.7);
        program.add_column(random.between(boxed ? -9 : 0, 20), 0, boxed ? 1 : infinity, entries);
    }
    for (int row = 0; row < rows; ++row) {
        program.row_lower[row] = program.row_upper[row] += shift * random.between(-1, 1);
        const int kind = random.between(0, 2);
        if (kind == 0) program.row_lower[row] = -infinity;
        if (kind == 1) program.row_upper[row] = infinity;
    }
    return program;
}

double cost_of(const Simplex& simplex) {
    double cost = 0;
    for (int column = 0; column < simplex.program().columns(); ++column) {
        cost += simplex.program().cost[column] * simplex.values()[column];
    }
    return cost;
}

double optimum(const LinearProgram& program) {
    const LpResult result = Simplex(program).solve({}, LpAlgorithm::primal);
    REQUIRE((result.status == LpStatus::optimal || result.status == LpStatus::infeasible));
    return result.bound;
}

bool same(double first, double second) { return first == second || first == doctest::Approx(second).epsilon(1e-8); }

/// Minimise x + 2y with x + y >= 3 and x <= 2: the optimum is 4, at (2, 1).
LinearProgram small_program() {
    LinearProgram program;
    program.add_row(3, infinity);
    program.add_column(1, 0, 2, std::array{Entry{0, 1}});
    program.add_column(2, 0, infinity, std::array{Entry{0, 1}});
    return program;
}

TEST_CASE("a small program has its known optimum, duals and reduced costs") {
    Simplex simplex(small_program());
    const LpResult result = simplex.solve({});
    CHECK(result.status == LpStatus::optimal);
    CHECK(same(result.bound, 4));
    CHECK(same(simplex.values()[1], 1));
    CHECK(same(simplex.duals()[0], 2));
    CHECK(same(simplex.reduced_costs()[0], -1));
}

TEST_CASE("every algorithm, scaled or not, proves the same optimum or infeasibility") {
    int infeasible = 0;
    for (int seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const LinearProgram program = random_program(random, random.between(1, 30), random.between(1, 60), seed % 4);
        const double expected = optimum(program);
        infeasible += expected == infinity ? 1 : 0;
        for (const LpAlgorithm algorithm : {LpAlgorithm::dual, LpAlgorithm::presolved}) {
            Simplex simplex(program, seed % 2 == 0);
            const LpResult result = simplex.solve({}, algorithm);
            CHECK(same(result.bound, expected));
            if (result.status == LpStatus::optimal) CHECK(same(cost_of(simplex), expected));
        }
    }
    CHECK(infeasible > 10);
    CHECK(infeasible < 120);
}

TEST_CASE("the unit of money changes nothing") {
    Random random(1);
    const LinearProgram program = random_program(random, 30, 80);
    for (const double unit : {1e-12, 1e-6, 1e9, 1e30}) {
        LinearProgram scaled = program;
        for (double& cost : scaled.cost) cost *= unit;
        CHECK(same(Simplex(scaled).solve({}).bound / unit, optimum(program)));
    }
}

TEST_CASE("a bound holds at every pivot limit, and a cutoff is claimed only when proved") {
    for (int seed = 0; seed < 30; ++seed) {
        Random random(seed);
        const LinearProgram program = random_program(random, 30, 80);
        const double best = optimum(program);
        for (const LpAlgorithm algorithm : {LpAlgorithm::dual, LpAlgorithm::primal, LpAlgorithm::presolved}) {
            Simplex simplex(program);
            LpLimits limits;
            limits.pivots = 1 + seed;
            CHECK(simplex.solve(limits, algorithm).bound <= best + 1e-8);
            CHECK(same(simplex.solve({}).bound, best));
        }
        LpLimits limits;
        limits.cutoff = best + 1e-6;
        CHECK(Simplex(program).solve(limits).status == LpStatus::optimal);
        limits.cutoff = best - 1;
        const LpResult result = Simplex(program).solve(limits);
        CHECK(result.status == LpStatus::cut_off);
        CHECK(result.bound >= best - 1);
        CHECK(result.bound <= best + 1e-8);
    }
}

TEST_CASE("probes, new bounds and new rows agree with solving afresh") {
    for (int seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int columns = seed == 0 ? 400 : 50;
        Simplex simplex(random_program(random, columns / 2, columns), seed % 2 == 0);
        for (int step = 0; step < 4 && simplex.solve({}).status == LpStatus::optimal; ++step) {
            const double best = optimum(simplex.program());
            CHECK(same(cost_of(simplex), best));
            const Basis basis = simplex.basis();
            for (int probe = 0; probe < 6; ++probe) {
                LinearProgram child = simplex.program();
                std::vector<Simplex::BoundChange> changes;
                for (int column = random.between(0, 20); column < columns; column += random.between(1, 5 + 9 * probe)) {
                    if (child.lower[column] == child.upper[column]) continue;
                    child.lower[column] = child.upper[column] = random.between(0, 1);
                    changes.push_back({column, child.lower[column], child.upper[column]});
                }
                LpLimits limits;
                CHECK(same(simplex.probe(changes, limits).bound, optimum(child)));
                limits.pivots = 2;
                CHECK(simplex.probe(changes, limits).bound <= optimum(child) + 1e-7);
            }
            CHECK(simplex.basis().columns == basis.columns);
            CHECK(same(cost_of(simplex), best));
            const int column = random.between(1, columns - 1);
            if (step % 2 == 0) {
                simplex.set_bounds(column, 1, 1);
            } else {
                simplex.add_rows(std::array{SparseRow{{{0, 1}, {column, 2}}, 1.5, infinity}});
            }
        }
    }
}

TEST_CASE("the bare loops agree with CLP's whole methods as columns are added and closed") {
    int solved = 0;
    for (int seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int rows = seed < 5 ? 150 : random.between(2, 30);
        Simplex simplex(random_program(random, rows, 2 * rows), false);
        for (int step = 0; step < 6; ++step) {
            const LpAlgorithm algorithm = random.chance(0.5) ? LpAlgorithm::dual : LpAlgorithm::primal;
            const double best = optimum(simplex.program());
            if (random.chance(0.3)) CHECK(simplex.solve({.pivots = 2}, algorithm).bound <= best + 1e-7);
            const LpResult result = simplex.solve({}, algorithm);
            CHECK(same(result.bound, best));
            if (result.status == LpStatus::optimal) CHECK(same(cost_of(simplex), best));
            solved += result.status == LpStatus::optimal ? 1 : 0;
            for (int more = random.between(0, 2); more > 0; --more)
                simplex.add_columns(random_program(random, rows, random.between(1, rows)));
            for (int closed = random.between(0, 3); closed > 0; --closed)
                simplex.set_bounds(random.between(0, simplex.program().columns() - 1), 0, 0);
        }
    }
    CHECK(solved > 600);
}

TEST_CASE("pricing weights save pivots, and wrong ones change no answer") {
    std::int64_t with_weights = 0;
    std::int64_t without = 0;
    for (int seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        Simplex parent(random_program(random, 80, 200), false);
        REQUIRE(parent.solve({}).status == LpStatus::optimal);
        LinearProgram child = parent.program();
        for (int column = 0; column < child.columns(); column += 12) child.upper[column] = 0;
        const double best = optimum(child);
        const auto pivots_with = [&](std::vector<float> weights) {
            Simplex simplex(child, false);
            simplex.set_basis(parent.basis());
            simplex.set_weights(std::move(weights));
            const LpResult result = simplex.solve({});
            CHECK(same(result.bound, best));
            return result.work.lp_iterations;
        };
        std::vector<float> weights = parent.weights();
        CHECK((weights.empty() || std::ssize(weights) == child.columns() + child.rows()));
        with_weights += pivots_with(weights);
        without += pivots_with({});
        for (float& weight : weights) weight = static_cast<float>(random.between(0, 1000));
        pivots_with(weights);
    }
    CHECK(with_weights < without);
}

TEST_CASE("long probes on badly conditioned programs stay valid") {
    for (int seed = 0; seed < 20; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        LinearProgram program = random_program(random, 150, 300);
        for (double& entry : program.value) entry *= random.chance(0.05) ? 1e-5 : 1;
        for (double& cost : program.cost) cost *= random.chance(0.05) ? 1e5 : 1;
        Simplex simplex(program, seed % 2 == 0);
        if (simplex.solve({}).status != LpStatus::optimal) continue;
        for (int probe = 0; probe < 8; ++probe) {
            LinearProgram child = program;
            std::vector<Simplex::BoundChange> changes;
            for (int column = random.between(0, 20); column < 300; column += random.between(1, 8 + 9 * probe)) {
                child.upper[column] = 0;
                if (program.upper[column] == 1 || simplex.values()[column] > 0) {
                    changes.push_back({column, 0, 0});
                }
            }
            const LpResult afresh = Simplex(child).solve({});
            const double bound = simplex.probe(changes, {}).bound;
            if (afresh.status == LpStatus::optimal) CHECK(bound <= afresh.bound + 1e-6 * std::abs(afresh.bound));
        }
    }
}

TEST_CASE("any order of calls, on programs with free columns and wild entries, keeps its bounds valid") {
    for (int seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int columns = random.between(1, 30);
        const bool wild = seed % 2 == 0;
        LinearProgram program = random_program(random, random.between(1, 15), columns);
        for (double& lower : program.lower) lower = random.chance(0.05) ? -infinity : 0;
        for (double& entry : program.value)
            entry *= wild && random.chance(0.2) ? std::pow(10, random.between(-9, 9)) : 1;
        Simplex simplex(program, seed % 3 != 0);
        for (int step = 0; step < 4; ++step) {
            const double bound = simplex.solve({}, random.chance(0.5) ? LpAlgorithm::dual : LpAlgorithm::primal).bound;
            if (!wild) CHECK(same(bound, Simplex(simplex.program()).solve({}).bound));
            const int column = random.between(0, columns - 1);
            const double half = simplex.values()[column] / 2;
            CHECK(simplex.probe(std::array{Simplex::BoundChange{column, -infinity, half}}, {}).bound >= bound);
            simplex.add_rows(std::array{SparseRow{{{column, 1}}, -infinity, half}});
        }
    }
}

TEST_CASE("an optimal basis needs no pivot, and a basis of the wrong size is repaired") {
    Random random(3);
    const LinearProgram program = random_program(random, 30, 80);
    Simplex first(program);
    const double best = first.solve({}).bound;
    Simplex second(program);
    second.set_basis(first.basis());
    CHECK(second.solve({}).work.lp_iterations == 0);
    for (const BasisStatus status : {BasisStatus::basic, BasisStatus::at_lower, BasisStatus::at_upper}) {
        Simplex third(program);
        third.set_basis({std::vector(80, status), std::vector(30, status)});
        CHECK(same(third.solve({}).bound, best));
    }
}

TEST_CASE("entries of zero are dropped, and repeated ones are summed") {
    LinearProgram program = small_program();
    program.add_row(-infinity, 5);
    program.add_column(3, 0, 1, std::array{Entry{0, 1}, Entry{1, 0}, Entry{0, 1}});
    Simplex simplex(program, false);
    CHECK(same(simplex.solve({}).bound, 3.5));
    simplex.add_rows(std::array{SparseRow{{{2, 2}, {0, 0}, {1, 1}, {2, 2}, {1, -1}}, -infinity, 1}});
    CHECK(same(simplex.solve({}).bound, 3.75));
}

TEST_CASE("programs without entries are solved") {
    LinearProgram program;
    CHECK(Simplex(program).solve({}).bound == 0);
    program.add_column(-2, 0, 3, {});
    CHECK(Simplex(program).solve({}).bound == -6);
    program.upper[0] = infinity;
    CHECK(Simplex(program).solve({}).status == LpStatus::unbounded);
    program.add_row(1, 2);
    CHECK(Simplex(program).solve({}).status == LpStatus::infeasible);
}

TEST_CASE("an unbounded program and crossed bounds are told apart") {
    LinearProgram program = small_program();
    program.cost[1] = -1;
    CHECK(Simplex(program).solve({}).status == LpStatus::unbounded);
    program.lower[0] = 3;
    CHECK(Simplex(program).solve({}).status == LpStatus::infeasible);
}

TEST_CASE("numbers that CLP cannot take fail the solve, and prove nothing") {
    for (const double bad : {std::nan(""), infinity, 1e300}) {
        for (const auto member : {&LinearProgram::value, &LinearProgram::lower, &LinearProgram::row_lower}) {
            LinearProgram program = small_program();
            (program.*member)[0] = bad;
            const LpResult result = Simplex(program).solve({});
            CHECK(result.status == LpStatus::failed);
            CHECK(result.bound == -infinity);
        }
    }
    LinearProgram program = small_program();
    program.cost[0] = std::nan("");
    CHECK(Simplex(program).solve({}).status == LpStatus::failed);
}

TEST_CASE("a stop and a tick limit leave the solve unfinished") {
    Random random(5);
    const LinearProgram program = random_program(random, 100, 300);
    LpLimits limits;
    limits.ticks = 1;
    CHECK(Simplex(program).solve(limits).status == LpStatus::unfinished);
    limits = {};
    limits.stop_token = StopToken(0);
    CHECK(Simplex(program).solve(limits, LpAlgorithm::presolved).status == LpStatus::unfinished);
}

TEST_CASE("multipliers that price an unbounded column below zero prove only what the rows imply") {
    LinearProgram program = small_program();
    program.cost[0] = -1;
    program.upper[0] = infinity;
    CHECK(dual_bound(program, {0.5}, {}, 1).value == -infinity);
    program.row_upper[0] = 10;  // Now x <= 10.
    CHECK(same(dual_bound(program, {-0.5}, {}, 1).value, -10));
    CHECK_FALSE(proves_infeasible(program, {1}));
    program.upper = {1, 1};
    CHECK(proves_infeasible(program, {-7}));
}

}  // namespace
}  // namespace muster
