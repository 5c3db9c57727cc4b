#include "muster/instances/generator/operations/theatre.hpp"

// An airlift to a landlocked region. Jets fly from four home airports to a hub, or to a smaller gateway beside it.
// From there only turboprops can land on the five airstrips, and long roads lead to some of them.

namespace muster::generator {
namespace {

void survey_airlift(Surveyor map) {
    map.place("Airport1", NodeKind::transfer, -3600, 1500, 250);
    map.place("Airport2", NodeKind::transfer, -3000, 900, 250);
    map.place("Airport3", NodeKind::transfer, -3500, 100, 250);
    map.place("Airport4", NodeKind::transfer, -2300, -600, 250);
    map.place("Hub", NodeKind::transfer, 0, 0, 50);
    map.place("Gateway", NodeKind::transfer, 250, -600, 80);
    map.place("Strip1", NodeKind::transfer, 250, 300, 70);
    map.place("Strip2", NodeKind::transfer, 650, 450, 90);
    map.place("Strip3", NodeKind::transfer, 800, 50, 90);
    map.place("Strip4", NodeKind::transfer, 450, -250, 70);
    map.place("Strip5", NodeKind::transfer, 900, -500, 90);
    for (const std::string number : {"1", "2", "3", "4"}) map.place_town("Depot" + number, "Airport" + number, 20, 120);
    for (const std::string number : {"1", "2", "4"}) map.place_town("Camp" + number, "Strip" + number, 15, 60);

    map.join(Mode::road, {"Strip1", "Hub", "Strip4", "Gateway"});
    map.perhaps_join(Mode::road, {"Strip1", "Strip2"});
    map.perhaps_join(Mode::road, {"Strip4", "Strip3"});
    map.join(Mode::air, {"Airport1", "Airport2", "Airport3", "Airport4"});
    map.perhaps_join(Mode::air, {"Airport2", "Airport4"});
    for (const char* airport : {"Airport1", "Airport2", "Airport3", "Airport4"})
        map.join(Mode::air, {airport, "Hub"}, {"turboprop"});
    map.perhaps_join(Mode::air, {"Airport3", "Gateway"}, {"turboprop"});
    map.join(Mode::air, {"Airport4", "Gateway"}, {"turboprop"});
    map.join(Mode::air, {"Hub", "Gateway"});
    for (const char* strip : {"Strip1", "Strip2", "Strip3", "Strip4"}) map.join(Mode::air, {"Hub", strip}, {"jet"});
    map.join(Mode::air, {"Gateway", "Strip5", "Strip3"}, {"jet"});
    map.perhaps_join(Mode::air, {"Strip2", "Strip3"}, {"jet"});
    map.perhaps_join(Mode::air, {"Strip4", "Strip5"}, {"jet"});
}

std::vector<AssetRecord> airlift_fleet() {
    // clang-format off
    std::vector<AssetRecord> fleet{
        {.id = "freighter", .group = "jet", .mode = Mode::air, .location = "Airport1", .count = 1, .ready = 6,
         .weight_cap = 110, .volume_cap = 700, .speed = 1750, .load_time = 2, .unload_time = 2,
         .fixed_cost = 60'000, .loaded_cost = 26, .empty_cost = 22},
        {.id = "airlifter", .group = "jet", .mode = Mode::air, .location = "Airport2", .count = 2,
         .carries = Carries::mix, .weight_cap = 70, .volume_cap = 450, .seats = 130, .speed = 1600,
         .load_time = 1, .unload_time = 1, .fixed_cost = 40'000, .loaded_cost = 24, .empty_cost = 21},
        {.id = "airliner", .group = "jet", .mode = Mode::air, .location = "Airport3", .count = 1,
         .carries = Carries::both, .weight_cap = 12, .volume_cap = 60, .seats = 220, .speed = 1750,
         .load_time = 1, .unload_time = 1, .fixed_cost = 25'000, .loaded_cost = 12, .empty_cost = 11},
        {.id = "turboprop", .group = "turboprop", .mode = Mode::air, .location = "Hub", .count = 4,
         .carries = Carries::mix, .weight_cap = 19, .volume_cap = 130, .seats = 92, .speed = 1100,
         .load_time = 1, .unload_time = 1, .fixed_cost = 14'000, .loaded_cost = 14, .empty_cost = 12}};
    const AssetRecord home_truck{
        .group = "truck", .count = 4, .carries = Carries::mix, .weight_cap = 24, .volume_cap = 85, .seats = 20,
        .speed = 130, .load_time = 1, .unload_time = 1, .fixed_cost = 500, .loaded_cost = 2, .empty_cost = 1.4};
    const AssetRecord local_truck{
        .group = "truck", .count = 6, .carries = Carries::mix, .weight_cap = 12, .volume_cap = 40, .seats = 20,
        .speed = 50, .load_time = 1, .unload_time = 1, .fixed_cost = 1500, .loaded_cost = 4, .empty_cost = 3};
    // clang-format on
    for (const char* depot : {"Depot1", "Depot2", "Depot3", "Depot4"}) fleet.push_back(pool_at(home_truck, depot));
    for (const char* node : {"Hub", "Strip1", "Strip2", "Strip4"}) fleet.push_back(pool_at(local_truck, node));
    return fleet;
}

}  // namespace

Theatre airlift_theatre(Random& random) {
    Theatre theatre{.fleet = airlift_fleet(),
                    .convoys_per_fleet = 16,
                    .origins = {"Depot1", "Depot2", "Depot3", "Depot4"},
                    .destinations = {"Camp1", "Camp2", "Strip3", "Camp4", "Strip5"},
                    .convoys = {{cargo("ration pallet", 30, 0.8, 1.8)},
                                {cargo("tent pallet", 28, 0.55, 2.2), cargo("blanket pallet", 12, 0.3, 2.4)},
                                {cargo("medicine pallet", 10, 0.35, 1.5), people(10)},
                                {cargo("ward module", 4, 3.5, 18), cargo("generator", 2, 2.2, 6), people(24)},
                                {cargo("purifier", 2, 4, 20), cargo("light vehicle", 2, 3, 16)},
                                {people(45)}},
                    .shortest_window = 30,
                    .longest_window = 60};
    survey_airlift({theatre, random});
    return theatre;
}

}  // namespace muster::generator
