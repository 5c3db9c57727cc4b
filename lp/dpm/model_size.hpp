#pragma once

#include <cstddef>

#include "muster/network/transport.hpp"

namespace muster {

/// An estimate, on the high side, of the time-expanded model of a whole problem.
struct ModelSize {
    double columns = 0;
    double bytes = 0;  ///< To build it and to solve one LP on it.
};

/// Takes no longer than a few shortest-path searches.
ModelSize estimate_model_size(const Transport& transport);

/// `memory_limit`, or the machine's memory if that is less or the limit is 0. In bytes.
double available_memory(std::size_t memory_limit);

/// Throws an InputError that gives the estimated size, unless the model fits in available_memory().
void require_model_fits(const Transport& transport, std::size_t memory_limit);

}  // namespace muster
