#pragma once

#include <memory>

#include "muster/lp/tours/tour_model.hpp"
#include "muster/lp/tree_node/subtree.hpp"

namespace muster::tours {

/// The leg relaxation in which vehicles go on tours. It hands a subtree on to handovers where it can go no further.
/// `tours` stands on the subtree's model.
std::shared_ptr<const Relaxation> make_tour_relaxation(legs::Subtree subtree, std::shared_ptr<const TourModel> tours);

}  // namespace muster::tours
