#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>

#include "muster/engine/search.hpp"
#include "muster/instances/instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/handovers/handover_search.hpp"
#include "muster/lp/tours/tour_search.hpp"
#include "muster/support/random.hpp"
#include "random_runs.hpp"

using namespace muster;

namespace {

constexpr int terminals = 4, all_nodes = 7;
constexpr Period horizon = 24;

/// A ring of roads with a few chords. Heavy, bulky and long loads gain much from riding together, and vehicles are
/// dear.
Instance meeting_ground(Random& random) {
    Instance instance;
    instance.name = "meeting-ground";
    instance.horizon = horizon;
    for (int node = 0; node < all_nodes; ++node) {
        const NodeKind other =
            std::array{NodeKind::junction, NodeKind::junction, NodeKind::parking, NodeKind::transfer}.at(
                random.between(0, 3));
        instance.nodes.push_back(
            {.id = fmt::format("n{}", node), .kind = node < terminals ? NodeKind::terminal : other});
    }
    for (int arc = 0; arc < all_nodes + 1; ++arc) {
        const int from = arc < all_nodes ? arc * 4 % all_nodes : all_nodes - 1;
        const int to = arc < all_nodes ? (from + 4) % all_nodes : random.between(0, all_nodes - 2);
        instance.arcs.push_back({.id = fmt::format("a{}", arc),
                                 .from = instance.nodes[from].id,
                                 .to = instance.nodes[to].id,
                                 .length = 1.0 * random.between(0, 2),
                                 .two_way = true});
    }
    for (int count = random.between(1, 3); count > 0; --count) {
        AssetRecord asset{.id = fmt::format("v{}", count),
                          .group = "trucks",
                          .location = instance.nodes[random.between(0, terminals - 1)].id,
                          .weight_cap = 10,
                          .volume_cap = count == 2 ? 15.0 : 10.0,
                          .lane_cap = 10,
                          .speed = 1,
                          .load_time = count == 2 ? random.between(0, 1) : 0,
                          .fixed_cost = 1.0 * random.between(20, 60),
                          .loaded_cost = 1.0 * random.between(1, 3),
                          .empty_cost = 1.0 * random.between(0, 1)};
        if (count > 1) asset.count = random.between(2, 8);
        instance.assets.push_back(asset);
    }
    for (int count = random.between(2, 4); count > 0; --count) {
        const int origin = random.between(0, terminals - 1);
        ComponentRecord& convoy = instance.components.emplace_back();
        convoy.id = fmt::format("g{}", count);
        convoy.origin = instance.nodes[origin].id;
        convoy.destination = instance.nodes[(origin + random.between(1, terminals - 1)) % terminals].id;
        convoy.latest_arrival = horizon - 1;
        for (int items = random.chance(0.1) ? 7 : random.between(1, 2); items > 0; --items) {
            convoy.items.push_back({.name = fmt::format("i{}", items),
                                    .quantity = 1.0 * random.between(2, 6),
                                    .weight = 1.0 * random.between(1, 10),
                                    .volume = 1.0 * random.between(1, 10),
                                    .length = random.chance(0.3) ? 1.0 * random.between(1, 10) : 0});
        }
    }
    return instance;
}

/// The same with loads of one size, few destinations, and room for little more than one convoy at a time.
Instance crowded(Instance instance, Random& random) {
    for (NodeRecord& node : instance.nodes) {
        if (random.chance(0.8)) node.capacity.entries["trucks"] = random.between(6, 9);
    }
    for (ArcRecord& arc : instance.arcs) arc.length = std::max(arc.length, random.chance(0.1) ? 0.0 : 1.0);
    for (AssetRecord& asset : instance.assets) asset.empty_cost = 1;
    const std::string port = instance.components.front().destination;
    for (ComponentRecord& convoy : instance.components) {
        if (convoy.origin != port) convoy.destination = port;
        convoy.items.resize(1);
        convoy.items.front().quantity = 3;
        convoy.items.front().weight = random.between(7, 10);
    }
    return instance;
}

/// A random walk, which mostly joins an earlier convoy where it can. Empty if it comes too late.
std::vector<Step> wander(const Transport& transport, ComponentId convoy, const std::vector<Step>& others,
                         Random& random) {
    const Problem& problem = transport.problem;
    std::vector<Step> steps;
    Period time = random.between(4, 7);
    for (NodeId at = problem.components[convoy].origin; at != problem.components[convoy].destination;) {
        const bool waits = problem.nodes[at].kind != NodeKind::junction;
        const ArcId any = transport.out[at][random.next() % transport.out[at].size()];
        Step step{any, time + (waits && random.chance(0.2) ? 1 : 0), transport.paces[any].back()};
        for (const Step& other : others) {
            const bool there =
                problem.arcs[other.arc].from == at && other.depart >= time && other.depart <= time + (waits ? 3 : 0);
            if (there && random.chance(0.7)) step = other;
        }
        time = step.depart + step.pace;
        if (time >= horizon || !transport.usable[convoy][step.arc]) return {};
        append_step(problem, step, steps);
        at = problem.arcs[step.arc].to;
    }
    return steps;
}

Timetable wander_together(const Transport& transport, Random& random) {
    Timetable timetable;
    std::vector<Step> all;
    for (const ComponentId convoy : transport.problem.components.ids()) {
        std::vector<Step>& steps = timetable.emplace_back();
        for (int tries = 0; tries < 100 && steps.empty(); ++tries) steps = wander(transport, convoy, all, random);
        all.insert(all.end(), steps.begin(), steps.end());
    }
    return timetable;
}

std::shared_ptr<const legs::LegModels> models_of(const std::shared_ptr<const Transport>& transport,
                                                 const Techniques& techniques = {}) {
    return std::make_shared<const legs::LegModels>(
        std::make_shared<const legs::LegBase>(transport, techniques, StopToken()), StopToken());
}

/// Of a tree node that holds the plan, and often little else.
double bound_around(const Relaxation& relaxation, const Solution& plan, Random random) {
    std::vector<Decision> path = relaxation.pin(plan).value();
    if (random.chance(0.5)) std::erase_if(path, [&](const Decision& /*decision*/) { return random.chance(0.3); });
    NodeRequest request;
    request.path = path;
    const double bound = relaxation.bound(request)->result.bound;
    CHECK(bound <= plan.objective * (1 + 1e-7));
    return bound;
}

}  // namespace

TEST_CASE("no bound cuts off a plan in which convoys pool half way") {
    const testing::Seeds seeds(60);
    int pooled = 0;
    int gains = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Instance instance = meeting_ground(random);
        const Transport apart(expand(instance));
        const auto transport = std::make_shared<const Transport>(expand(instance, {.share_all = true}));
        const auto models = models_of(transport);
        const legs::LegModel& model = models->by_family();
        if (!model.feasible) continue;
        const auto tours = tours::make_tour_relaxation({models, &model, model.root, true},
                                                       std::make_shared<const tours::TourModel>(model, StopToken()));
        const auto handovers = legs::make_handover_relaxation(models, true);
        for (int trial = 0; trial < 10; ++trial) {
            const Timetable timetable = wander_together(*transport, random);
            const std::optional<Solution> plan = solve_res(*transport, timetable, infinity, {}).solution;
            if (!plan || solve_res(apart, timetable, plan->objective * 1.0001, {}).solution) continue;
            ++pooled;
            const Random choice(random.next());
            gains += bound_around(*tours, *plan, choice) > 1.01 * bound_around(*handovers, *plan, choice) ? 1 : 0;
        }
    }
    MESSAGE(pooled, " plans pooled, and tours bounded ", gains, " of them better");
    CHECK(pooled >= seeds.count);
    CHECK(gains * 10 >= pooled);
}

TEST_CASE("no bound cuts off a plan that fills its stops") {
    const testing::Seeds seeds(60);
    int gains = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Instance instance = crowded(meeting_ground(random), random);
        const auto transport = std::make_shared<const Transport>(expand(instance, {.share_all = seed % 3 == 0}));
        const auto by_asset = [&](bool capacity_rows) {
            const auto models = models_of(transport, {.capacity_rows = capacity_rows});
            return legs::make_handover_relaxation({models, &models->by_asset(), models->by_asset().root, true});
        };
        const auto with_rows = by_asset(true);
        const auto without = by_asset(false);
        for (int trial = 0; trial < 4; ++trial) {
            const std::optional<Solution> plan =
                solve_res(*transport, wander_together(*transport, random), infinity, {}).solution;
            const Random choice(random.next());
            if (plan && bound_around(*with_rows, *plan, choice) > bound_around(*without, *plan, choice) + 1e-3) ++gains;
        }
    }
    MESSAGE("the rows raised ", gains, " bounds");
    CHECK(gains * 30 >= seeds.count);
}

TEST_CASE("a search of the legs alone gives up where an exact one needs the DPM, and its bound still holds") {
    const testing::Seeds seeds(15);
    std::int64_t given_up = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const auto transport = std::make_shared<const Transport>(expand(meeting_ground(random), {.share_all = true}));
        const auto models = models_of(transport);
        SearchOptions options;
        options.work_limit = 50'000;
        const SearchResult alone = Search(legs::make_handover_relaxation(models, false), options).run();
        const SearchResult exact = Search(legs::make_handover_relaxation(models, true), options).run();
        CHECK(!alone.stages.contains("dpm"));
        CHECK(alone.progress.bound <= exact.progress.objective * (1 + 1e-7));
        CHECK(exact.given_up_nodes == 0);
        if (alone.stop == StopReason::finished && alone.status == SearchStatus::feasible)
            CHECK(alone.given_up_nodes > 0);
        given_up += alone.given_up_nodes;
    }
    CHECK(given_up > 0);
}
