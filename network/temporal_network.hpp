#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "muster/instances/ids.hpp"
#include "muster/network/travel_times.hpp"

namespace muster::legs {

/// A convoy's arrival at, or departure from, one of its stops.
using Event = int;
/// Period 0, which every plan has.
inline constexpr Event time_zero = 0;
inline constexpr Event no_event = -1;

/// time(then) - time(first) >= lag, if both happen.
struct Timing {
    Event first = time_zero, then = time_zero;
    Period lag = 0;

    bool operator==(const Timing&) const = default;
};

/// A simple temporal network: difference constraints between events, as a matrix of longest paths that is updated
/// incrementally, in the manner of Floyd and Warshall.
///
/// An event at a stop that the convoy may skip is not *certain*. A lag holds only if both its ends happen, so such an
/// event can end a chain of lags but never lies inside one.
class TemporalNetwork {
public:
    TemporalNetwork() = default;
    TemporalNetwork(int events, Period horizon);

    [[nodiscard]] int events() const { return size_; }
    /// The least that time(then) - time(first) can be.
    [[nodiscard]] Period lag(Event first, Event then) const { return lags_[cell(first, then)]; }
    [[nodiscard]] Period earliest(Event event) const { return lag(time_zero, event); }
    [[nodiscard]] Period latest(Event event) const { return -lag(event, time_zero); }
    [[nodiscard]] bool fits(const Timing& timing) const { return timing.lag + lag(timing.then, timing.first) <= 0; }
    [[nodiscard]] bool implies(const Timing& timing) const { return lag(timing.first, timing.then) >= timing.lag; }
    /// Whether two timings, each of which fits, cannot both hold.
    [[nodiscard]] bool clash(const Timing& one, const Timing& other) const {
        return one.lag + lag(one.then, other.first) + other.lag + lag(other.then, one.first) > 0;
    }
    [[nodiscard]] bool certain(Event event) const { return certain_[event] != 0; }
    [[nodiscard]] bool possible(Event event) const { return lag(event, event) <= 0; }
    /// False once a certain event is impossible. The lags then mean nothing.
    [[nodiscard]] bool consistent() const { return consistent_; }

    /// Each of these returns whether it changed anything.
    bool require(const Timing& timing);
    bool confirm(Event event);
    bool exclude(Event event);
    /// At least one of these timings, which all have the same `then`, holds if that event happens.
    bool require_one_into(std::span<const Timing> timings);
    /// At least one of these timings, which all have the same `first`, holds if that event happens.
    bool require_one_out_of(std::span<const Timing> timings);

private:
    [[nodiscard]] std::size_t cell(Event first, Event then) const {
        return static_cast<std::size_t>(first) * size_ + then;
    }
    void extend(Event first, Period lag_to_middle, Event middle);
    void close_through(Event middle);

    int size_ = 0;
    std::vector<Period> lags_;
    std::vector<char> certain_;
    bool consistent_ = true;
};

}  // namespace muster::legs
