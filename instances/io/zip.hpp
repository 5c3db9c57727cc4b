#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct zip;

namespace muster::io {

/// Some programs on Windows write a path with backslashes.
std::string with_slashes(std::string path);

/// The files in a zip archive. Their paths may be in any letter case.
class ZipReader {
public:
    /// `bytes` must outlive it. Throws InputError, which calls the archive `name`.
    ZipReader(std::string_view bytes, std::string name, std::size_t most_bytes);

    /// Nothing if there is no such file. Throws InputError if it is damaged, or if all that was read exceeds the limit.
    std::optional<std::string> read(const std::string& path);

private:
    std::string name_;
    std::size_t most_bytes_, unpacked_ = 0;
    std::shared_ptr<zip> archive_;
    std::map<std::string, std::uint64_t> indices_;
};

/// An archive of these paths and contents, which is the same whenever it is made.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& files);

}  // namespace muster::io
