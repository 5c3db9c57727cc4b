#pragma once

#include <string_view>

#include "muster/engine/search.hpp"
#include "muster/solver/options.hpp"
#include "muster/support/tuner.hpp"

namespace muster {

/// What all stages of one solve share. Its clock starts when it is made.
struct SolveContext {
    /// Throws InputError for bad options, which must outlive it.
    explicit SolveContext(const SolveOptions& chosen);

    /// Writes text of any number of lines to the log.
    void say(std::string_view text) const;
    /// The options in words, for the head of the log.
    [[nodiscard]] std::string describe() const;
    /// The options of the main search, but for its cutoff, start and observers.
    [[nodiscard]] SearchOptions main_search() const;
    /// The options of a search that only serves the main one, whose rule is the default whatever is being compared.
    [[nodiscard]] SearchOptions side_search() const;

    const SolveOptions& options;
    StopToken stop_token;
    Tuner tuner;  ///< Has the values that `--set` changed.
    std::int64_t started = replay_clock();
    int threads = 1;
    double memory = 0;                   ///< The bytes that the process may hold.
    std::optional<Solution> debug_plan;  ///< The option of that name, checked.
};

}  // namespace muster
