#include "muster/lp/dpm/dpm.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <functional>

#include "lp/dpm/fixtures.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/decisions.hpp"
#include "muster/lp/dpm/model_size.hpp"
#include "muster/lp/dpm/rel.hpp"
#include "muster/lp/dpm/splits.hpp"
#include "muster/plan/checker.hpp"
#include "muster/support/error.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

bool same_cost(double first, double second) {
    return first == second || first == doctest::Approx(second).epsilon(1e-6);
}

/// The cheapest DPM-RES over all timetables, reached by the splits that stand in when an LP fails.
double cheapest_timetable(const Transport& transport, int& timetables) {
    const auto setting = std::make_shared<const dpm::Setting>(transport, dpm::ModelOptions{});
    const dpm::Model model = dpm::build_model(setting, dpm::find_routes(*setting, nullptr, {}), {});
    const std::function<double(dpm::Choices)> cheapest = [&](dpm::Choices choices) {
        if (!choices.narrow(model.routes, {})) return infinity;
        const std::vector<Candidate> splits = dpm::blind_splits(model, choices);
        if (splits.empty()) {
            Timetable timetable;
            for (const dpm::ConvoyRoutes& routes : choices.remainder(model.routes).convoys) {
                std::vector<Step>& steps = timetable.emplace_back();
                for (const dpm::Link& link : routes.links)
                    if (link.moves()) steps.push_back({link.arc, link.depart, link.pace});
            }
            ++timetables;
            const ResResult res = solve_res(transport, timetable, infinity, {});
            return res.solution ? res.solution->objective : infinity;
        }
        double best = infinity;
        for (const Decision& side : splits.front().sides) {
            dpm::Choices child = choices;
            dpm::apply(side, model.routes, child);
            best = std::min(best, cheapest(child));
        }
        return best;
    };
    return cheapest(dpm::Choices(model.routes));
}

}  // namespace

TEST_CASE("the DPM takes the cheaper road, unless a capacity is too small for the whole convoy") {
    CHECK(search_exactly(make_dpm(transport_of(two_roads()))).progress.objective == doctest::Approx(240));
    CHECK(search_exactly(make_dpm(transport_of(narrow_bridge()))).progress.objective == doctest::Approx(300));
    const auto whole = transport_of(two_roads(), {.whole_vehicles = true});
    CHECK(search_exactly(make_dpm(whole)).progress.objective == doctest::Approx(320));
}

TEST_CASE("a load that just fills a pool or a capacity is not lost to rounding") {
    for (int seats = 3; seats < 40; ++seats) {
        for (const bool by_capacity : {false, true}) {
            INFO(seats, " seats");
            Instance instance = two_roads();
            instance.assets.push_back(instance.assets.front());
            instance.assets.back().id = "lorry";
            AssetRecord& bus = instance.assets.front();
            bus.carries = Carries::mix;
            bus.seats = seats;
            if (by_capacity)
                instance.arcs[1].capacity.entries["truck"] = 1;
            else
                bus.count = 1;
            instance.components[0].items.push_back({.name = "staff", .quantity = 1.0 * seats, .pax = true});
            const double vehicles = (15 + 0.1 * seats) / 10;
            const auto transport = transport_of(instance, {.share_all = true});
            CHECK(search_exactly(make_dpm(transport)).progress.bound == doctest::Approx(160 * vehicles));
        }
    }
}

TEST_CASE("REL <= DPM <= RES on random instances") {
    int restricted = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        INFO("seed ", seed);
        const auto transport = transport_of(random_instance(seed, RandomSize::tiny), each_variant[seed % 4]);
        const SearchResult rel = search_exactly(make_rel(transport));
        const SearchResult exact = search_exactly(make_dpm(transport));
        const double optimum = exact.progress.objective;
        CHECK(rel.progress.bound <= optimum * (1 + 1e-6));
        if (!exact.incumbent || !rel.incumbent) continue;
        CHECK(check(transport->problem, schedule_in(exact.incumbent)).passed());
        if (const auto* arrivals = std::any_cast<RelSolution>(&rel.incumbent->content)) {
            CHECK(optimum <= search_exactly(make_res(transport, *arrivals)).progress.objective * (1 + 1e-6));
            ++restricted;
        }
    }
    CHECK(restricted >= 10);
}

TEST_CASE("the search agrees with trying every timetable") {
    int timetables = 0;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        INFO("seed ", seed);
        const auto transport = transport_of(random_instance(seed, RandomSize::tiny), each_variant[seed % 3]);
        CHECK(same_cost(search_exactly(make_dpm(transport)).progress.objective,
                        cheapest_timetable(*transport, timetables)));
    }
    CHECK(timetables > 100);
}

TEST_CASE("restrictions that cover all plans between them hold the optimum") {
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        INFO("seed ", seed);
        const auto transport = transport_of(random_instance(seed, RandomSize::small), each_variant[seed % 2]);
        const Problem& problem = transport->problem;
        const auto departure = [&](int index) {
            return StopEvent{ComponentId(index), problem.components[ComponentId(index)].origin, true};
        };
        double best = infinity;
        for (const int first : {0, 1}) {
            Restriction restriction = everything(*transport);
            restriction.lags.push_back({departure(first), departure(1 - first), first});
            best = std::min(best, search_exactly(make_dpm(transport, restriction)).progress.objective);
        }
        CHECK(same_cost(best, search_exactly(make_dpm(transport)).progress.objective));
    }
}

TEST_CASE("a restriction's stops, hops, windows and lags bind") {
    Instance instance = two_roads();
    instance.nodes[2].kind = NodeKind::transfer;
    const auto transport = transport_of(instance);
    Restriction restriction = everything(*transport);
    ConvoyLimit& limit = restriction.convoys[ComponentId(0)];
    double expected = 300;
    SUBCASE("a stop that is left out") { limit.stops.pop_back(); }
    SUBCASE("a hop that is left out") {
        std::erase_if(limit.hops, [](const Hop& hop) { return hop.from == NodeId(2); });
    }
    SUBCASE("a window that is too late for the stop") { limit.stops.back().departure = {9, 9}; }
    SUBCASE("a lag that leaves no time for the short way") {
        limit.stops.back().required = true;
        restriction.lags.push_back({{ComponentId(0), NodeId(2), true}, {ComponentId(0), NodeId(1), false}, 10});
        expected = infinity;
    }
    SUBCASE("a required stop that cannot be kept") {
        limit.stops.back() = {NodeId(2), true, {0, 12}, {9, 9}};
        expected = infinity;
    }
    CHECK(same_cost(search_exactly(make_dpm(transport, restriction)).progress.bound, expected));
}

TEST_CASE("DPM-RES prices a timetable, and refuses one that breaks a rule or costs too much") {
    const Timetable through_lots{{{ArcId(0), 1, 1}, {ArcId(1), 4, 1}, {ArcId(2), 5, 1}}};
    const auto cost = [](const Instance& instance, const Timetable& timetable, double cutoff, Variant variant = {}) {
        const ResResult res = solve_res(*transport_of(instance, variant), timetable, cutoff, {});
        return res.solution ? res.solution->objective : infinity;
    };
    CHECK(cost(two_roads(), through_lots, infinity) == doctest::Approx(240));
    CHECK(cost(two_roads(), through_lots, infinity, {.whole_vehicles = true}) == doctest::Approx(320));
    CHECK(cost(two_roads(), through_lots, 239) == infinity);
    CHECK(cost(narrow_bridge(), through_lots, infinity) == infinity);
    CHECK(cost(two_roads(), {{{ArcId(0), 1, 1}, {ArcId(2), 5, 1}}}, infinity) == infinity);
    CHECK(cost(two_roads(), {{{ArcId(3), 6, 5}}}, infinity) == infinity);
    CHECK(cost(two_roads(), {{{ArcId(3), 0, 2}}}, infinity) == infinity);
}

TEST_CASE("other units of money and weight give the same tree and the same timetable") {
    const Instance tonnes = read_instance("tests/data/small/small002.json");
    Instance grams = tonnes;
    grams.pax_weight *= 1e6;
    for (AssetRecord& asset : grams.assets) {
        if (asset.weight_cap) *asset.weight_cap *= 1e6;
        for (double* cost : {&asset.fixed_cost, &asset.loaded_cost, &asset.empty_cost}) *cost *= 100;
    }
    for (ArcRecord& arc : grams.arcs)
        for (auto& [asset, values] : arc.per_asset.entries)
            for (std::optional<double>* cost : {&values.loaded_cost, &values.empty_cost})
                if (*cost) **cost *= 100;
    for (ComponentRecord& component : grams.components)
        for (ItemRecord& item : component.items) item.weight *= 1e6;
    const SearchResult first = search_exactly(make_dpm(transport_of(tonnes)));
    const SearchResult second = search_exactly(make_dpm(transport_of(grams)));
    CHECK(second.progress.objective == doctest::Approx(100 * first.progress.objective));
    CHECK(second.progress.work.lp_iterations == first.progress.work.lp_iterations);
    CHECK(schedule_in(second.incumbent).journeys[0].moves[0].depart ==
          schedule_in(first.incumbent).journeys[0].moves[0].depart);
}

TEST_CASE("a stop while the model is built claims nothing") {
    const std::atomic<bool> interrupt = true;
    NodeRequest request;
    request.stop_token = StopToken(infinity, &interrupt);
    const auto transport = transport_of(two_roads());
    const auto relaxation = make_dpm(transport);
    const NodeResult result = relaxation->bound(request)->result;
    CHECK(result.outcome == Outcome::unfinished);
    CHECK(result.bound == -infinity);
    CHECK(!solve_res(*transport, {{{ArcId(3), 0, 5}}}, infinity, request.stop_token).solution);
}

TEST_CASE("the size estimate is not below the model, and a model beyond the memory is refused") {
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        const auto transport = transport_of(random_instance(seed, RandomSize::medium));
        const auto setting = std::make_shared<const dpm::Setting>(*transport, dpm::ModelOptions{});
        const dpm::Model model = dpm::build_model(setting, dpm::find_routes(*setting, nullptr, {}), {});
        CHECK(estimate_model_size(*transport).columns >= model.program.columns());
        CHECK(estimate_model_size(*transport).bytes >= static_cast<double>(model.bytes()));
        CHECK_THROWS_WITH_AS(require_model_fits(*transport, 1000), doctest::Contains("too large for memory"),
                             InputError);
    }
}
