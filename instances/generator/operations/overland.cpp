#include "muster/instances/generator/operations/theatre.hpp"

// Units cross a continent from six garrisons to four camps. Roads, a railway, a coast and a few airfields compete.

namespace muster::generator {
namespace {

void place_overland(Surveyor& map) {
    struct Site {
        const char* id;
        int x, y;
    };
    const auto place_all = [&](NodeKind kind, const std::vector<Site>& sites) {
        constexpr int scatter = 50;
        for (const Site& site : sites) map.place(site.id, kind, site.x, site.y, scatter);
    };
    // clang-format off
    place_all(NodeKind::terminal, {
        {"Garrison1", -120, 120}, {"Garrison2", 370, 160}, {"Garrison3", 280, -80}, {"Garrison4", 690, 290},
        {"Garrison5", 850, -40}, {"Garrison6", 870, -510},
        {"Camp1", 1260, 330}, {"Camp2", 1510, 430}, {"Camp3", 1620, 560}, {"Camp4", 1630, 790}});
    place_all(NodeKind::transfer, {
        {"Port1", -100, 100}, {"Port2", 240, 160}, {"Port3", 580, 390}, {"Port4", 1240, 500}, {"Port5", 1410, 630},
        {"Yard1", 470, 100}, {"Yard2", 660, 260}, {"Yard3", 770, -60}, {"Yard4", 1150, 270}, {"Yard5", 1560, 350},
        {"Airfield1", -110, 190}, {"Airfield2", 900, -500}, {"Airfield3", 1610, 550}});
    place_all(NodeKind::parking, {
        {"Halt1", 910, 270}, {"Halt2", 940, 120}, {"Halt3", 810, -210}, {"Halt4", 1420, 250}, {"Halt5", 1550, 460},
        {"Halt6", 1610, 640}});
    // clang-format on
}

void survey_overland(Surveyor map) {
    place_overland(map);
    map.join(Mode::road, {"Port1", "Garrison1", "Airfield1"});
    map.join(Mode::road, {"Port2", "Garrison2", "Yard1", "Yard2", "Halt1", "Yard4", "Halt4", "Yard5", "Halt5"});
    map.join(Mode::road, {"Port2", "Garrison3", "Yard1", "Yard3"});
    map.join(Mode::road, {"Port3", "Garrison4", "Yard2"});
    map.join(Mode::road, {"Airfield2", "Garrison6", "Halt3", "Yard3", "Garrison5", "Halt2", "Yard4", "Camp1", "Port4"});
    map.join(Mode::road, {"Yard5", "Camp2", "Halt5", "Airfield3", "Camp3", "Halt6", "Camp4"});
    map.join(Mode::road, {"Port5", "Halt6"});
    map.join(Mode::road, {"Camp1", "Camp2"});
    map.perhaps_join(Mode::road, {"Halt1", "Halt2"});
    map.perhaps_join(Mode::road, {"Port5", "Airfield3"});
    map.join(Mode::rail, {"Yard1", "Yard2", "Yard4", "Yard5", "Airfield3"});
    map.join(Mode::rail, {"Yard3", "Yard2", "Port3"});
    map.perhaps_join(Mode::rail, {"Yard3", "Yard4"});
    map.join(Mode::sea, {"Port4", "Port1", "Port2", "Port3", "Port4", "Port5"});
    map.perhaps_join(Mode::sea, {"Port2", "Port4"});
    map.perhaps_join(Mode::sea, {"Port1", "Port5"});
    map.join(Mode::air, {"Airfield1", "Airfield3", "Airfield2"});
    map.perhaps_join(Mode::air, {"Airfield1", "Yard1", "Airfield3"});
}

std::vector<AssetRecord> overland_fleet() {
    // clang-format off
    std::vector<AssetRecord> fleet{
        {.id = "train", .group = "train", .mode = Mode::rail, .location = "Yard2", .count = 2, .ready = 2,
         .carries = Carries::both, .weight_cap = 1100, .volume_cap = 2600, .seats = 200, .speed = 120,
         .load_time = 2, .unload_time = 2, .fixed_cost = 18'000, .loaded_cost = 22, .empty_cost = 14},
        {.id = "ro-ro", .group = "ship", .mode = Mode::sea, .location = "Port2", .count = 1, .ready = 4,
         .carries = Carries::both, .weight_cap = 4000, .volume_cap = 14'000, .seats = 300, .speed = 95,
         .load_time = 3, .unload_time = 3, .fixed_cost = 70'000, .loaded_cost = 38, .empty_cost = 32},
        {.id = "airlifter", .group = "plane", .mode = Mode::air, .location = "Airfield1", .count = 2,
         .carries = Carries::mix, .weight_cap = 37, .volume_cap = 300, .seats = 116, .speed = 2100,
         .load_time = 1, .unload_time = 1, .fixed_cost = 30'000, .loaded_cost = 24, .empty_cost = 21}};
    const std::vector<AssetRecord> road_vehicles{
        {.group = "truck", .count = 14, .weight_cap = 24, .volume_cap = 85, .speed = 180,
         .load_time = 1, .unload_time = 1, .fixed_cost = 1200, .loaded_cost = 1.8, .empty_cost = 1.2},
        {.group = "transporter", .count = 10, .weight_cap = 70, .volume_cap = 120, .speed = 130,
         .load_time = 1, .unload_time = 1, .fixed_cost = 4000, .loaded_cost = 5, .empty_cost = 3.5},
        {.group = "coach", .count = 4, .carries = Carries::pax, .seats = 50, .speed = 210,
         .fixed_cost = 900, .loaded_cost = 1.5, .empty_cost = 1.2}};
    // clang-format on
    constexpr double far_end_markup = 1.4;
    for (const AssetRecord& vehicle : road_vehicles) {
        for (const char* node : {"Garrison1", "Yard2", "Airfield3"}) fleet.push_back(pool_at(vehicle, node));
        fleet.back().fixed_cost *= far_end_markup;
    }
    return fleet;
}

}  // namespace

Theatre overland_theatre(Random& random) {
    Theatre theatre{.fleet = overland_fleet(),
                    .convoys_per_fleet = 11,
                    .origins = {"Garrison1", "Garrison2", "Garrison3", "Garrison4", "Garrison5", "Garrison6"},
                    .destinations = {"Camp1", "Camp2", "Camp3", "Camp4"},
                    .convoys = {{cargo("tracked vehicle", 7, 38, 70), people(64)},
                                {cargo("lorry", 10.5, 12, 45), cargo("container", 4.5, 9, 38), people(46)},
                                {cargo("light vehicle", 16, 3, 16), people(100)},
                                {cargo("digger", 3.5, 21, 55), cargo("generator", 9, 2.2, 6), people(27)},
                                {cargo("container", 18, 9, 38)},
                                {people(130)}},
                    .shortest_window = 48,
                    .longest_window = 80};
    survey_overland({theatre, random});
    return theatre;
}

}  // namespace muster::generator
