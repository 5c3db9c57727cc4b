#pragma once

#include <deque>
#include <optional>

#include "muster/solver/trials.hpp"

namespace muster {

/// Looks for a component that has no plan even alone. All get a short trial before any gets a longer one.
class EachAlone {
public:
    /// The problem must outlive it.
    explicit EachAlone(const Problem& problem);

    /// Goes on until the trials have spent what they are allowed.
    std::optional<ComponentId> find_stuck(Trials& trials);

private:
    struct Open {
        ComponentId id;
        std::int64_t ticks = 0;
    };

    const Problem& problem_;
    std::deque<Open> open_;
};

}  // namespace muster
