#pragma once

#include "muster/instances/instance.hpp"
#include "muster/instances/io/faults.hpp"
#include "muster/instances/io/written_dates.hpp"
#include "muster/support/json.hpp"

namespace muster::io {

// A document is an instance as a tree of JSON values. Both file formats go through it, so they cannot drift apart.

/// Reports what has the wrong name or type, or is missing. Values are for validate() to judge.
Instance from_document(const JsonValue& document, Faults& faults, WrittenDates* dates = nullptr);

/// Leaves out the optional fields that hold their defaults.
JsonValue to_document(const Instance& instance, const WrittenDates& dates = {});

/// The line of the value at a path, or of the nearest value that holds it.
int line_of(const JsonValue& document, const Path& path);

}  // namespace muster::io
