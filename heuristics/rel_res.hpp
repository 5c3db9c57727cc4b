#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "muster/engine/search.hpp"
#include "muster/network/transport.hpp"
#include "muster/support/tuner.hpp"

namespace muster {

struct RelResTuning {
    Tuner tune{};
    /// Below 1, so that where DPM-REL is tight its bound closes the DPM's gap.
    double part_of_gap = tune("rel.part-of-gap", 0.9, 0, 1, "DPM-REL is searched to this part of the gap");
    double ticks_per_column =
        tune("rel.ticks-per-column", 4.0, 0.001, 1000, "What a column of DPM-REL is taken to cost to build and load");
    double quick_search_ticks =
        tune("rel.delay-ticks", 250'000.0, 0, 1e12, "A search that ends this soon gets no DPM-REL beside it");
    double companion_memory =
        tune("rel.memory-share", 0.25, 0, 1, "The part of the memory that DPM-REL may take beside a search");
    int least_rel_ticks =
        tune("rel.least-ticks", 2'000'000, 0, 2'000'000'000, "As a first step, DPM-REL gets at least this many ticks");
    int rel_ticks_per_root_tick = tune("rel.ticks-per-root-tick", 10, 0, 10'000,
                                       "As a first step, DPM-REL gets at least this many times its root's ticks");
    int least_res_ticks = tune("res.least-ticks", 100'000, 1, 2'000'000'000,
                               "DPM-RES gets at least this many ticks for a solution of DPM-REL");
    int rel_ticks_per_res_tick =
        tune("res.rel-ticks-per-tick", 4, 1, 10'000, "DPM-RES gets at least DPM-REL's ticks divided by this");
};

/// A search of DPM-REL that hands each of its solutions to DPM-RES. It goes on in slices.
class RelRes final : private SearchObserver {
public:
    /// Takes the branching, threads, seed, gap, cutoff and limits from `options`. Builds nothing yet.
    RelRes(std::shared_ptr<const Transport> transport, const SearchOptions& options, RelResTuning tuning);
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
    RelResTuning tuning_;
    SearchOptions options_;
    Search rel_;
    std::vector<Solution> pending_;
    double best_ = infinity;
    Work res_work_;
    double res_seconds_ = 0;
};

}  // namespace muster
