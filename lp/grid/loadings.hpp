#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "muster/lp/legs/leg_models.hpp"

namespace muster::grid {

struct Kind;

/// Vehicles that a convoy asks of one kind on a move.
struct Need {
    /// The vehicles that run are at least those that this convoy would need alone, and so are the vehicles drawn.
    static constexpr int run_link = -1, draw_link = -2;

    int slot = 0;  ///< Which of the move's kinds.
    int row = 0;   ///< One of the hop's load rows, or a link.
    double amount = 0;
};

using Option = std::vector<Need>;
/// A convoy takes one option of each part. Every true loading needs at least as much as some mixture of such choices.
using Loading = std::vector<std::vector<Option>>;

void add_needs(Option& sum, const Option& more);

/// A convoy's loading on these kinds, which have `counts` vehicles, for a move that pools in this way. With `uses_all`,
/// only the loadings that put something on each kind count. Adds its work to `ticks`.
Loading loading_of(const legs::LegBase& base, ComponentId convoy, std::span<const Kind* const> kinds,
                   std::span<const double> counts, legs::Pooling pooling, bool uses_all, const StopToken& stop_token,
                   std::int64_t& ticks);

}  // namespace muster::grid
