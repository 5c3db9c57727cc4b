#pragma once

#include "muster/instances/instance_file.hpp"
#include "muster/instances/limits.hpp"
#include "muster/support/files.hpp"
#include "support/helpers.hpp"

namespace muster::testing {

/// A small instance that uses every field, as to_json() writes it.
inline std::string sample_text() { return read_file("tests/data/every_field.json", limits::file_bytes); }
inline Instance sample() { return parse_instance(sample_text()); }

}  // namespace muster::testing
