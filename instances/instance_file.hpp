#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "muster/instances/instance.hpp"
#include "muster/support/text.hpp"

namespace muster {

/// Reads and validates a JSON file, an .xlsx workbook or a folder of CSV tables. Throws InputError with every fault,
/// one a line. A program should set `decoding.warn`, so that its user hears of an assumed code page or an ignored
/// column.
Instance read_instance(const std::filesystem::path& path, const Decoding& decoding = {});

/// The same for the bytes of a JSON file. `name` stands for the file in messages.
Instance parse_instance(std::string_view bytes, const std::string& name = "instance", const Decoding& decoding = {});

/// The text of a JSON instance file, one record a line, without the fields that hold their defaults.
std::string to_json(const Instance& instance);

/// Writes JSON if the path ends in `.json`, a workbook for `.xlsx`, and otherwise a folder of CSV tables. Throws
/// OutputError.
void write_instance(const std::filesystem::path& path, const Instance& instance);

}  // namespace muster
