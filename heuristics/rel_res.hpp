#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "muster/engine/search.hpp"
#include "muster/network/transport.hpp"

namespace muster {

/// A search of DPM-REL that hands each of its solutions to DPM-RES. It goes on in slices.
class RelRes final : private SearchObserver {
public:
    /// Takes the branching, threads, seed, gap, cutoff and limits from `options`. Builds nothing yet.
    RelRes(std::shared_ptr<const Transport> transport, const SearchOptions& options);
    RelRes(const RelRes&) = delete;
    RelRes& operator=(const RelRes&) = delete;
    ~RelRes() override = default;

    /// Works for about `ticks`, on plans that cost less than `cutoff`. Its solutions are checked plans, each cheaper
    /// than the one before, and its bound holds for the DPM however loose the relaxation is.
    CompanionResult advance(std::int64_t ticks, double cutoff);

    /// Of DPM-REL's tree, with the work of DPM-RES added. Its objective is that of the best plan.
    [[nodiscard]] Progress progress() const;
    [[nodiscard]] double res_seconds() const { return res_seconds_; }

private:
    void on_incumbent(const Solution& solution, const Progress& progress) override;
    std::optional<Solution> complete(const Solution& relaxed, double cutoff);

    std::shared_ptr<const Transport> transport_;
    SearchOptions options_;
    Search rel_;
    std::vector<Solution> pending_;
    double best_ = infinity;
    Work res_work_;
    double res_seconds_ = 0;
};

}  // namespace muster
