#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "muster/heuristics/annealing/catalog.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::annealing {

/// A convoy's run over one leg: when it starts, and how it is loaded.
struct Job {
    LegId leg;
    Period start = 0;
    std::uint8_t one = 0, other = 0;  ///< Two loadings of the leg's set,
    std::uint8_t reach = 0;           ///< how far the decoder looks for idle vehicles,
    double mix = 0;                   ///< and the part of the second loading.

    [[nodiscard]] double vehicles(const LoadingSet& set, std::size_t k) const {
        const double first = set.loadings[one].vehicles[k];
        return first + mix * (set.loadings[other].vehicles[k] - first);
    }
    [[nodiscard]] Usage load(const LoadingSet& set, std::size_t k) const {
        Usage sum = set.loadings[one].loads[k];
        for (int d = 0; d < dimensions; ++d) sum[d] += mix * (set.loadings[other].loads[k][d] - sum[d]);
        return sum;
    }
};

/// One convoy's jobs, in order.
using Trip = std::vector<Job>;
/// The jobs of all convoys. Those of one convoy are in order.
using Sequence = std::vector<Job>;

inline Period end_of(const Catalog& catalog, const Job& job) { return job.start + catalog.legs[job.leg].time; }

/// The jobs that are nearest to a plan's, by start. Empty if it does something that no leg does.
std::optional<Sequence> sequence_of(const Catalog& catalog, const Schedule& schedule);

}  // namespace muster::annealing
