#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("the small cases are proved with limited and unlimited fleets, on one and on two threads") {
    for (const KnownCase& known : all_small_cases()) {
        if (known.variant.share_all || known.variant.whole_vehicles) continue;
        const Instance instance = read_instance(known.file);
        for (const int threads : {1, 2}) {
            INFO(known.file.string(), describe(known.variant), " --threads ", threads);
            SolveOptions options = on_one_thread(known.variant);
            options.threads = threads;
            check_proves(instance, solve(instance, options), known.optimum);
        }
    }
}

TEST_CASE("shared and whole vehicles never contradict a known optimum, and start with a plan") {
    for (const KnownCase& known : known_cases(shipped_cases)) {
        if (!known.variant.share_all && !known.variant.whole_vehicles) continue;
        INFO(known.file.string(), describe(known.variant));
        const Instance instance = read_instance(known.file);
        SolveOptions options = on_one_thread(known.variant);
        options.node_limit = 100;
        const Plan plan = solve(instance, options);
        check_consistent(instance, plan, known.optimum, known.optimum);
        if (known.optimum < infinity) CHECK(plan.solved());
    }
}

TEST_CASE("the closed large cases are proved, and the open ones are not contradicted") {
    constexpr double accuracy = 5e-4;  // Of the table's bounds.
    const std::filesystem::path folder = "tests/data/large";
    for (const auto& row : read_rows(folder / "bounds.csv")) {
        INFO(row.at(0), " ", row.at(1));
        const Instance instance = read_instance(folder / (row[0] + ".json"));
        const bool closed = row.at(2) == "closed";
        SolveOptions options = on_one_thread({.unlimited_fleet = row[1] == "unlimited"});
        if (!closed) options.node_limit = 500;
        const Plan plan = solve(instance, options);
        CHECK((closed ? plan.status == Plan::Status::optimal : plan.solved()));
        check_consistent(instance, plan, std::stod(row.at(3)) * (1 - accuracy), std::stod(row.at(4)) * (1 + accuracy));
    }
}
