#pragma once

#include <memory>
#include <optional>

#include "muster/engine/search.hpp"
#include "muster/lp/legs/techniques.hpp"
#include "muster/network/transport.hpp"

namespace muster {

/// The leg relaxation, with the portfolio of heuristics beside it. The leg models are built only when the tree begins,
/// which is the later the larger they are; with `options.companions_only`, never. Empty if a stop was requested.
std::optional<Search> make_default_search(const std::shared_ptr<const Transport>& transport,
                                          const Techniques& techniques, SearchOptions options);

}  // namespace muster
