#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("every method records its root, whose bound and plan lie around the optimum") {
    const Instance instance = small_case("small002");
    for (const MethodEntry& method : exact_methods()) {
        INFO(method.name);
        SolveOptions options = on_one_thread();
        options.method = method.name;
        const Plan plan = parse_plan(format_plan(solve(instance, options)), "plan");
        const Plan::Root root = plan.root.value();
        CHECK((root.source == "rel") == (method.name == "rel-res"));
        CHECK(root.bound.value() <= *plan.objective);
        CHECK(root.objective.value_or(infinity) >= *plan.objective);
    }
}

TEST_CASE("the search from DPM-REL's bound and DPM-RES's plan finds the known optima") {
    for (const KnownCase& known : known_cases(shipped_cases)) {
        if (known.variant != Variant{}) continue;
        INFO(known.file.string());
        const Instance instance = read_instance(known.file);
        SolveOptions options = on_one_thread();
        options.root = "rel";
        const Plan plan = solve(instance, options);
        check_proves(instance, plan, known.optimum);
        if (plan.solved()) CHECK(plan.root.value().source == "rel");
    }
}
