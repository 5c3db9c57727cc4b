#include "heuristics/boards.hpp"

namespace muster::lns {
namespace {

TEST_CASE("related-convoys lets a truck take convoys in turn that left side by side") {
    Workbench bench(shuttle(3));
    for (int convoy = 0; convoy < 3; ++convoy) bench.send(convoy, "truck", 5);
    CHECK(bench.cost() == 3300);
    bench.descend(move_related_convoys, 2);
    CHECK(bench.cost() == 1300);
}

TEST_CASE("empty-service does away with a ship that no single convoy's move would") {
    Workbench bench(crossing(6));
    for (int convoy = 0; convoy < 6; ++convoy) bench.send(convoy, "ship", convoy < 3 ? 2 : 9);
    CHECK(bench.cost() == 2200);
    bench.descend(empty_service, 1);
    CHECK(bench.cost() == 1100);
}

TEST_CASE("fill-service moves a ship to the day on which a boat's convoy is ready") {
    Instance instance = crossing(4);
    instance.components.back().earliest_departure = 12;
    Workbench bench(instance);
    for (int convoy = 0; convoy < 3; ++convoy) bench.send(convoy, "ship", 2);
    bench.send(3, "boat", 12);
    CHECK(bench.cost() == 1510);
    bench.descend(fill_service, 1);
    CHECK(bench.cost() == 1100);
    CHECK(bench.board[bench.board.arrival(ComponentId(0))].start >= 12);
}

TEST_CASE("open-service finds the ship that pays only for several convoys") {
    Workbench bench(crossing(4));
    for (int convoy = 0; convoy < 4; ++convoy) bench.send(convoy, "boat", 3 * convoy);
    bench.descend(move_related_convoys, 1);
    CHECK(bench.cost() == 1640);
    bench.descend(open_service, 5);
    CHECK(bench.cost() == 1100);
}

TEST_CASE("change-asset hands a service to a cheaper ship, fast or slow") {
    for (const double speed : {50, 100}) {
        Instance instance = crossing(5);
        instance.assets.push_back(vehicle("liner", Mode::sea, "A", 200, 500, 12));
        instance.assets.back().speed = speed;
        Workbench bench(instance);
        for (int convoy = 0; convoy < 5; ++convoy) bench.send(convoy, "liner", 4);
        CHECK(bench.cost() == 1700);
        bench.descend(change_asset, 1);
        CHECK(bench.cost() == 1100);
    }
}

TEST_CASE("shift-service spreads ships over the periods until the arc has room for each") {
    Instance instance = crossing(3);
    instance.arcs.front().capacity = {{{"ship", 1}}};
    for (ComponentRecord& convoy : instance.components) convoy.items.front().quantity = 100;
    Workbench bench(instance);
    for (int convoy = 0; convoy < 3; ++convoy) bench.send(convoy, "ship", 4);
    CHECK(bench.board.violation() > 0);
    bench.descend(shift_service, 1);
    CHECK(bench.cost() == 3300);
}

TEST_CASE("free-vehicle gives all of one truck's work to another") {
    Workbench bench(shuttle(4));
    for (int convoy = 0; convoy < 4; ++convoy) bench.send(convoy, "truck", convoy < 2 ? 0 : 4);
    CHECK(bench.cost() == 2400);
    bench.descend(free_vehicle, 1);
    CHECK(bench.cost() == 1400);
}

}  // namespace
}  // namespace muster::lns
