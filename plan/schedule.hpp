#pragma once

#include <string>
#include <vector>

#include "muster/instances/ids.hpp"

namespace muster {

struct Draw {
    std::string asset;
    Period time = 0;
    double count = 0;
};

struct Run {
    std::string asset, arc;
    Period depart = 0, arrive = 0;
    bool loaded = false;
    double count = 0;
    std::string convoy;  ///< The component that has these vehicles to itself, or empty.
};

struct Load {
    std::string item, asset;
    double quantity = 0;
};

struct Move {
    std::string arc;
    Period depart = 0, arrive = 0;
    std::vector<Load> loads;
};

struct Journey {
    std::string component;
    std::vector<Move> moves;  ///< In order.
};

/// Units of one item in one vehicle.
struct Parcel {
    std::string component, item;
    double quantity = 0;
};

/// `count` vehicles of a loaded run that each hold these contents (rule 10).
struct Manifest {
    std::string asset, arc;
    Period depart = 0, arrive = 0;
    double count = 0;
    std::vector<Parcel> contents;
};

/// Everything that happens in a plan: the lists of the plan file.
struct Schedule {
    std::vector<Draw> draws;
    std::vector<Run> runs;
    std::vector<Journey> journeys;
    std::vector<Manifest> manifests{};   ///< Only with packed vehicles.
    std::vector<std::string> dropped{};  ///< The components that are left behind. They have no journey.
};

}  // namespace muster
