#include "closed_arcs.hpp"
#include "heuristics/boards.hpp"
#include "muster/instances/generator.hpp"
#include "muster/instances/random_instance.hpp"

namespace muster::lns {
namespace {

/// Each haul has its vehicles or counts them as missing, each pool is whole, and all links and trips are in time.
void check_sound(const Board& board) {
    const Catalog& catalog = board.catalog();
    for (int index = 0; index < std::ssize(catalog.fleets); ++index) {
        const Fleet& fleet = catalog.fleets[index];
        Table<ServiceId, double> in(board.services().size(), 0);
        Table<ServiceId, double> out = in;
        std::vector<double> drawn(fleet.pools.size());
        for (const Link& link : board.links(index)) {
            REQUIRE(fleet.arrival(link.from.place, link.to.place, link.from.time) <= link.to.time);
            (link.from.is_service() ? out[link.from.service] : drawn[link.from.place - fleet.place_of_pool(0)]) +=
                link.count;
            if (link.to.is_service()) in[link.to.service] += link.count;
        }
        for (std::size_t pool = 0; pool < drawn.size(); ++pool)
            REQUIRE(std::abs(drawn[pool] - fleet.pools[pool].count) < 1e-7);
        for (const ServiceId id : board.services().ids()) {
            const Haul* haul = board[id].haul(index);
            const double linked = haul != nullptr ? haul->vehicles - haul->missing : 0;
            REQUIRE(std::abs(in[id] - linked) + std::abs(out[id] - linked) < 1e-7);
        }
    }
    for (const ComponentId convoy : catalog.network().convoys.ids()) {
        REQUIRE(board.arrival(convoy) != ServiceId());
        Period now = 0;
        for (const Ride& ride : board.trip(convoy)) {
            const LegOption& leg = catalog.legs[ride.leg];
            const Period start = board[ride.service].start;
            REQUIRE((ride.stage > 0 ? start == now : start >= std::max(now, leg.earliest) && start <= leg.latest));
            REQUIRE_FALSE(catalog.segments[board[ride.service].segment].closures.holds(start));
            now = board[ride.service].end;
        }
    }
}

void check_score(const Board& board) {
    Board copy = board;
    copy.recount();
    const Weights weights{.fine = 1, .crowding = 1};
    REQUIRE(weights.of(board) == doctest::Approx(weights.of(copy)).epsilon(1e-7).scale(100));
}

Instance some_instance(std::uint64_t seed) {
    if (seed % 8 == 0) return generate(hard_recipe(6 + static_cast<int>(seed / 8 % 5)));
    if (seed % 8 != 1) return random_instance(seed, RandomSize::medium);
    OperationRecipe recipe;
    recipe.shape = operation_shapes()[seed / 8 % operation_shapes().size()];
    recipe.components = 8;
    recipe.seed = seed;
    return generate_operation(recipe);
}

TEST_CASE("every move of every neighbourhood leaves a sound board, and can be undone") {
    int plans = 0;
    int priced_alike = 0;
    for (std::uint64_t seed = 0; seed < 180; ++seed) {
        CAPTURE(seed);
        const std::array variants{Variant{}, whole, packed, Variant{.share_all = true},
                                  Variant{false, true, true, false}};
        Workbench bench(seed < 120 ? some_instance(seed) : testing::with_closures(some_instance(seed), seed),
                        variants[seed % variants.size()], seed);
        if (!bench.catalog.routable) continue;
        bench.board = construct(bench.catalog, bench.tuning.moves, bench.random, StopToken()).value();
        bench.board.count_idle_vehicles(seed % 2 == 0);
        for (int move = 0; move < 70; ++move) {
            const Board::Mark mark = bench.board.mark();
            const legs::LegTimetable before = timetable_of(bench.board);
            bench.editor.begin({.fine = 10}, infinity);
            if (!neighbourhoods()[move % neighbourhoods().size()].move(bench.editor, bench.random.between(1, 4)) ||
                bench.random.chance(0.3)) {
                bench.board.undo(mark);
                REQUIRE((timetable_of(bench.board) == before));
            }
            bench.board.commit();
            if (move % 30 == 29) bench.redispatch();
            check_sound(bench.board);
            check_score(bench.board);
        }
        if (bench.board.violation() > 0) continue;
        // Only capacities, or whole units on several pools, can keep such a board from being a plan.
        const bool safe = !bench.board.occupancy().matters() && !bench.catalog.problem().variant.whole_vehicles;
        const double cost = bench.cost();
        if (safe) CHECK(cost < infinity);
        plans += cost < infinity ? 1 : 0;
        const double estimate = bench.board.score().cost() * bench.catalog.transport().cost_unit;
        priced_alike += cost == doctest::Approx(estimate).epsilon(0.02) ? 1 : 0;
    }
    CHECK(plans >= 60);
    CHECK(priced_alike >= 0.85 * plans);
}

TEST_CASE("a service that is moved pushes its vehicle's next service and the convoys that must arrive later") {
    Instance instance = shuttle(3);
    instance.precedence = {{.first = "c1", .then = "c2", .min_lag = 1}};
    Workbench bench(instance);
    for (const auto& [convoy, start] : {std::pair(0, 0), std::pair(1, 4), std::pair(2, 5)})
        bench.send(convoy, "truck", start);
    const auto start_of = [&](int convoy) { return bench.board[bench.board.arrival(ComponentId(convoy))].start; };
    Shifter shifter(bench.board);
    shifter.refresh(10);
    const ServiceId first = bench.board.arrival(ComponentId(0));
    const Period last = shifter.latest(first);
    // The truck needs four periods for a round, and the last start is 17. It goes on to c1 or to c2.
    CHECK((last == 12 || last == 13));
    CHECK_FALSE(shifter.push(first, last + 1));
    CHECK(start_of(2) == 5);
    CHECK(shifter.push(first, last));
    CHECK(start_of(2) == 17);
    CHECK(bench.cost() == 2300);
}

TEST_CASE("vehicles that fill more than half a node get notice") {
    Instance instance = shuttle(1);
    instance.nodes.front().capacity = {{{"truck", 8}}};
    const Workbench bench(instance);
    // As 6 leave, 2 can still arrive. The other 4 come one period sooner, and count twice in it.
    CHECK(bench.catalog.notice(0, 0, 6) == 1);
    CHECK(bench.catalog.notice(0, 0, 4) == 0);
    CHECK(bench.catalog.notice(0, 0, 6.5) == 2);
    CHECK(bench.catalog.notice(1, 0, 1e6) == 0);
}

TEST_CASE("empty vehicles that must take turns on a narrow road are counted, and get the time for it") {
    Instance instance = shuttle(2);
    instance.arcs.front().two_way = false;
    instance.arcs.push_back({.id = "BA", .from = "B", .to = "A", .length = 100, .capacity = {{{"truck", 1}}}});
    for (ComponentRecord& convoy : instance.components) convoy.items.front().quantity = 40;
    Workbench bench(instance);
    bench.send(0, "truck", 0);
    bench.send(1, "truck", 4);
    CHECK(bench.board.violation() == 0);
    CHECK(bench.cost() == infinity);
    bench.board.count_idle_vehicles(true);
    CHECK(bench.board.score().overflow.idle > 0);
    bench.anneal(3000, 1);
    CHECK(bench.board.score().overflow.idle == doctest::Approx(0));
    CHECK(bench.cost() == 4800);
}

}  // namespace
}  // namespace muster::lns
