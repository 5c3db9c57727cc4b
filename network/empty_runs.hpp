#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "muster/network/paths.hpp"
#include "muster/network/travel_times.hpp"

namespace muster::legs {

/// The Pareto-optimal paths, by time and cost, on which an asset's empty vehicles go between some nodes, its *places*.
/// Closures are left out.
class EmptyRuns {
public:
    /// Incomplete, and not to be used, if a stop was requested or the work is exhausted.
    EmptyRuns(const Transport& transport, AssetId asset, const std::vector<NodeId>& places,
              const std::function<double(ArcId)>& cost, const StopToken& stop_token, PathWork* work = nullptr);

    struct Option {
        Period time;
        double cost;
        const Path* path;
    };

    /// The fastest first, and so the cheapest last.
    [[nodiscard]] std::span<const Option> between(int from, int to) const {
        return {options_.data() + first_[cell(from, to)], options_.data() + first_[cell(from, to) + 1]};
    }
    /// The least time from each place to this one, or `never`.
    [[nodiscard]] const Period* times_to(int to) const { return &fastest_[cell(0, to)]; }
    /// The cheapest that takes at most `time`. There must be one.
    [[nodiscard]] const Option& cheapest(int from, int to, Period time) const {
        const Option* option = &options_[first_[cell(from, to) + 1] - 1];
        while (option->time > time) --option;
        return *option;
    }

private:
    [[nodiscard]] std::size_t cell(int from, int to) const { return to * places_ + from; }

    std::size_t places_;
    std::vector<Period> fastest_;
    std::vector<int> first_;
    std::vector<Option> options_;
    std::shared_ptr<std::vector<std::vector<Path>>> paths_;
};

/// The Pareto-optimal paths of an asset's empty vehicles from one node to all others.
class EmptyRunFinder {
public:
    EmptyRunFinder(const Transport& transport, AssetId asset, const std::function<double(ArcId)>& cost);

    /// The fastest first. Incomplete if a stop was requested.
    [[nodiscard]] Table<NodeId, std::vector<Path>> from(NodeId source, const StopToken& stop_token,
                                                        PathWork* work = nullptr) const;

private:
    Period last_period_;
    PathFinder finder_;
};

}  // namespace muster::legs
