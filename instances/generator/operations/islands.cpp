#include "muster/instances/generator/operations/theatre.hpp"

// Relief for a chain of five islands, from two distant ports on the mainland and from a hub at each end of the chain.

namespace muster::generator {
namespace {

void survey_islands(Surveyor map) {
    map.place("NorthPort", NodeKind::transfer, -1450, 850, 200);
    map.place("SouthPort", NodeKind::transfer, -1450, -1000, 200);
    map.place("WestHub", NodeKind::transfer, 0, 0, 40);
    map.place("EastHub", NodeKind::transfer, 690, -600, 40);
    map.place("Isle1", NodeKind::transfer, 160, 0, 45);
    map.place("Isle2", NodeKind::transfer, 320, -50, 45);
    map.place("Isle3", NodeKind::transfer, 450, -150, 45);
    map.place("Isle4", NodeKind::transfer, 500, -350, 45);
    map.place("Isle5", NodeKind::transfer, 540, -500, 45);
    map.place_town("NorthDepot", "NorthPort", 150, 400);
    map.place_town("SouthDepot", "SouthPort", 40, 150);
    map.place_town("WestDepot", "WestHub", 30, 90);
    map.place_town("EastDepot", "EastHub", 10, 40);
    for (const std::string number : {"2", "3", "4", "5"}) map.place_town("Town" + number, "Isle" + number, 10, 35);

    map.join(Mode::sea, {"NorthPort", "WestHub", "SouthPort", "EastHub"});
    map.join(Mode::sea, {"WestHub", "Isle1", "Isle2", "Isle3", "Isle4", "Isle5", "EastHub"});
    map.join(Mode::sea, {"WestHub", "Isle4"});
    map.perhaps_join(Mode::sea, {"WestHub", "Isle2"});
    map.perhaps_join(Mode::sea, {"EastHub", "Isle4"});
    map.perhaps_join(Mode::sea, {"EastHub", "Isle3"});
    map.join(Mode::air, {"NorthPort", "WestHub", "Isle3", "EastHub", "SouthPort"});
    map.join(Mode::air, {"WestHub", "Isle2"});
    map.perhaps_join(Mode::air, {"NorthPort", "Isle3"});
    map.perhaps_join(Mode::air, {"EastHub", "Isle5"});
    map.perhaps_join(Mode::air, {"Isle3", "Isle4"});
}

std::vector<AssetRecord> islands_fleet() {
    // clang-format off
    std::vector<AssetRecord> fleet{
        {.id = "freighter", .group = "ship", .mode = Mode::sea, .location = "NorthPort", .count = 1,
         .weight_cap = 3000, .volume_cap = 9000, .speed = 85, .load_time = 2, .unload_time = 2,
         .fixed_cost = 45'000, .loaded_cost = 26, .empty_cost = 22},
        {.id = "coaster", .group = "ship", .mode = Mode::sea, .location = "SouthPort", .count = 1,
         .weight_cap = 1200, .volume_cap = 3500, .speed = 70, .load_time = 2, .unload_time = 2,
         .fixed_cost = 22'000, .loaded_cost = 15, .empty_cost = 12},
        {.id = "ferry", .group = "ship", .mode = Mode::sea, .location = "WestHub", .count = 2, .carries = Carries::both,
         .weight_cap = 250, .volume_cap = 900, .seats = 150, .speed = 100, .load_time = 1, .unload_time = 1,
         .fixed_cost = 12'000, .loaded_cost = 12, .empty_cost = 10},
        {.id = "landing craft", .group = "ship", .mode = Mode::sea, .location = "EastHub", .count = 2,
         .carries = Carries::both, .weight_cap = 180, .volume_cap = 500, .seats = 40, .speed = 55,
         .load_time = 1, .unload_time = 1, .fixed_cost = 6000, .loaded_cost = 7, .empty_cost = 6},
        {.id = "turboprop", .group = "plane", .mode = Mode::air, .location = "NorthPort", .count = 3,
         .carries = Carries::mix, .weight_cap = 19, .volume_cap = 130, .seats = 92, .speed = 1600,
         .load_time = 1, .unload_time = 1, .fixed_cost = 14'000, .loaded_cost = 14, .empty_cost = 12}};
    const AssetRecord depot_truck{
        .group = "truck", .count = 10, .carries = Carries::mix, .weight_cap = 24, .volume_cap = 85, .seats = 20,
        .speed = 150, .load_time = 1, .unload_time = 1, .fixed_cost = 500, .loaded_cost = 2, .empty_cost = 1.4};
    const AssetRecord island_truck{
        .group = "truck", .count = 10, .carries = Carries::mix, .weight_cap = 22, .volume_cap = 60, .seats = 20,
        .speed = 60, .load_time = 1, .unload_time = 1, .fixed_cost = 900, .loaded_cost = 3, .empty_cost = 2};
    // clang-format on
    for (const char* depot : {"NorthDepot", "SouthDepot", "WestDepot", "EastDepot"})
        fleet.push_back(pool_at(depot_truck, depot));
    for (const char* island : {"Isle2", "Isle3", "Isle4", "Isle5"}) fleet.push_back(pool_at(island_truck, island));
    return fleet;
}

}  // namespace

Theatre islands_theatre(Random& random) {
    Theatre theatre{.fleet = islands_fleet(),
                    .convoys_per_fleet = 15,
                    .origins = {"NorthDepot", "SouthDepot", "WestDepot", "EastDepot"},
                    .destinations = {"Isle1", "Town2", "Town3", "Town4", "Town5"},
                    .convoys = {{cargo("water pallet", 80, 1.05, 1.6)},
                                {cargo("tent pallet", 80, 0.55, 2.2)},
                                {cargo("food pallet", 72, 0.8, 1.8), cargo("tent pallet", 27, 0.55, 2.2)},
                                {cargo("medicine pallet", 13, 0.35, 1.5), people(12)},
                                {cargo("digger", 2, 21, 55), cargo("light vehicle", 3, 3, 16)},
                                {cargo("generator", 7, 2.2, 6), people(20)},
                                {people(40)}},
                    .shortest_window = 72,
                    .longest_window = 100};
    survey_islands({theatre, random});
    return theatre;
}

}  // namespace muster::generator
