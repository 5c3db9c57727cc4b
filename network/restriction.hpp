#pragma once

#include <vector>

#include "muster/instances/problem.hpp"

namespace muster {

/// The periods from `first` to `last`, both included.
struct Window {
    Period first = 0, last = 0;
};

/// A convoy's passage from one of its stops to the next.
struct Hop {
    NodeId from, to;
    Mode mode = Mode::road;
};

struct StopLimit {
    NodeId node;
    bool required = false;
    Window arrival, departure;  ///< Hold if the convoy stops here. The origin has no arrival, the end no departure.
};

/// What is left of one convoy's choices. Between two stops it may take any walk, at any paces, and wait aboard.
struct ConvoyLimit {
    std::vector<StopLimit> stops;  ///< Every stop that it may visit, each at most once, with origin and destination.
    std::vector<Hop> hops;         ///< Every hop that it may make.
};

/// A convoy's arrival at, or departure from, a required stop.
struct StopEvent {
    ComponentId component;
    NodeId node;
    bool departure = false;
};

/// time(then) - time(first) >= lag.
struct Lag {
    StopEvent first, then;
    Period lag = 0;
};

/// A part of the search space, as the leg relaxation hands it to the DPM. It adds to the problem's own rules.
struct Restriction {
    Table<ComponentId, ConvoyLimit> convoys;
    std::vector<Lag> lags;
};

}  // namespace muster
