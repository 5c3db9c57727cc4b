#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "muster/instances/instance.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::io {

/// A field that a file gave as a date or a time of day. An Instance holds only the periods that it stands for.
struct WrittenField {
    std::string list;    ///< `arcs`, `assets` or `components`.
    std::size_t record;  ///< The position in that list.
    JsonValue value;     ///< With the field's name as its key. Dates have the year first.
};

using WrittenDates = std::vector<WrittenField>;

// As their namesakes in instance_file.hpp, for a conversion that keeps dates as dates.
Instance read_instance(const std::filesystem::path& path, const Decoding& decoding, WrittenDates* dates);
std::string to_json(const Instance& instance, const WrittenDates& dates);
void write_instance(const std::filesystem::path& path, const Instance& instance, const WrittenDates& dates);

}  // namespace muster::io
