#pragma once

#include "muster/instances/instance.hpp"
#include "muster/instances/io/faults.hpp"

namespace muster::io {

/// Throws InputError with the faults so far and those of the instance, if there are any.
void validate(const Instance& instance, Variant variant, Faults& faults);

/// The part of validate() that judges each value alone: ranges, lengths of names, repeats in a list.
void check_values(const Instance& instance, Faults& faults);

// The ids that expand() makes, which the instance's own may not clash with.
std::string reverse_id(const ArcRecord& arc);
std::string lot_id(const NodeRecord& node);
std::string lot_arc_id(const NodeRecord& node, std::string_view direction, Mode mode);

}  // namespace muster::io
