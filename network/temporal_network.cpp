#include "muster/network/temporal_network.hpp"

#include <algorithm>

namespace muster::legs {

TemporalNetwork::TemporalNetwork(int events, Period horizon)
    : size_(events), lags_(static_cast<std::size_t>(events) * events, 1 - horizon), certain_(events, 0) {
    for (Event event = 0; event < size_; ++event) {
        lags_[cell(event, event)] = 0;
        lags_[cell(time_zero, event)] = 0;
    }
    certain_[time_zero] = 1;
}

/// Passes all the lags that start at `middle` on to `first`.
void TemporalNetwork::extend(Event first, Period lag_to_middle, Event middle) {
    Period* row = &lags_[cell(first, 0)];
    const Period* onward = &lags_[cell(middle, 0)];
    const int size = size_;
#pragma omp simd
    for (Event then = 0; then < size; ++then) row[then] = std::max(row[then], lag_to_middle + onward[then]);
    if (certain(first) && !possible(first)) consistent_ = false;
}

void TemporalNetwork::close_through(Event middle) {
    for (Event first = 0; first < size_ && consistent_; ++first) {
        if (first != middle && possible(first)) extend(first, lag(first, middle), middle);
    }
}

bool TemporalNetwork::require(const Timing& timing) {
    const auto [first, then, least] = timing;
    if (!consistent_ || implies(timing) || !possible(first) || !possible(then)) return false;
    if (!fits(timing) && (certain(first) || certain(then) || first == then))
        return exclude(certain(first) ? then : first);
    for (Event event = 0; event < size_; ++event) {
        if (event != first && !(certain(first) && possible(event))) continue;
        const Period through = lag(event, first) + least;
        if (through <= lag(event, then)) continue;
        if (certain(then)) {
            extend(event, through, then);
        } else {
            lags_[cell(event, then)] = through;
        }
    }
    return true;
}

bool TemporalNetwork::confirm(Event event) {
    if (certain(event)) return false;
    certain_[event] = 1;
    if (!possible(event)) consistent_ = false;
    close_through(event);
    return true;
}

bool TemporalNetwork::exclude(Event event) {
    if (certain(event)) consistent_ = false;
    if (!possible(event)) return false;
    lags_[cell(event, event)] = 1;
    return true;
}

bool TemporalNetwork::require_one_into(std::span<const Timing> timings) {
    const Event then = timings.front().then;
    bool changed = false;
    for (Event event = 0; event < size_; ++event) {
        if (event == then || !possible(event)) continue;
        Period least = never;
        for (const Timing& timing : timings) least = std::min(least, lag(event, timing.first) + timing.lag);
        if (least <= lag(event, then)) continue;
        if (certain(then)) {
            extend(event, least, then);
        } else {
            lags_[cell(event, then)] = least;
        }
        changed = true;
    }
    return changed;
}

bool TemporalNetwork::require_one_out_of(std::span<const Timing> timings) {
    const Event first = timings.front().first;
    bool changed = false;
    for (Event event = 0; event < size_; ++event) {
        if (event == first || !possible(event)) continue;
        Period least = never;
        for (const Timing& timing : timings) least = std::min(least, timing.lag + lag(timing.then, event));
        if (least <= lag(first, event)) continue;
        lags_[cell(first, event)] = least;
        changed = true;
    }
    if (changed && certain(first)) close_through(first);
    return changed;
}

}  // namespace muster::legs
