#include "muster/instances/io/zip.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <filesystem>
#include <new>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

ZipSource source_of(std::string_view bytes) {
    ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    if (!source) throw std::bad_alloc();
    return source;
}

/// Null if the source holds none. The archive takes its own share in the source.
zip_t* open_archive(const ZipSource& source, int flags) {
    zip_t* const archive = zip_open_from_source(source.get(), flags, nullptr);
    if (archive != nullptr) zip_source_keep(source.get());
    return archive;
}

using ZipBlock = std::array<char, 1U << 16U>;

std::string entry_key(const std::string& path) {
    return std::filesystem::path(with_slashes(lower_case(path))).lexically_normal().relative_path();
}

}  // namespace

std::string with_slashes(std::string path) {
    std::ranges::replace(path, '\\', '/');
    return path;
}

ZipReader::ZipReader(std::string_view bytes, std::string name, std::size_t most_bytes)
    : name_(std::move(name)),
      most_bytes_(most_bytes),
      archive_(open_archive(source_of(bytes), ZIP_RDONLY), zip_discard) {
    if (!archive_) throw InputError(name_ + ": this is not an .xlsx workbook, or it is damaged; save it again");
    for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
        if (const char* path = zip_get_name(archive_.get(), index, 0)) indices_.emplace(entry_key(path), index);
    }
}

std::optional<std::string> ZipReader::read(const std::string& path) {
    const auto entry = indices_.find(entry_key(path));
    if (entry == indices_.end()) return std::nullopt;
    const std::uint64_t index = entry->second;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), index, 0), zip_fclose);
    std::string content;
    ZipBlock block{};
    while (const zip_int64_t count = file ? zip_fread(file.get(), block.data(), block.size()) : -1) {
        if (count < 0) throw InputError(fmt::format("{}: its part {} is damaged or encrypted", name_, in_quotes(path)));
        unpacked_ += count;
        if (unpacked_ > most_bytes_)
            throw InputError(fmt::format("{}: unpacked, it is larger than the limit of {} bytes", name_, most_bytes_));
        content.append(block.data(), count);
    }
    return content;
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& files) {
    const auto require = [](bool done) {
        if (!done) throw OutputError("cannot make a zip archive in memory");
    };
    const ZipSource target = source_of({});
    std::unique_ptr<zip_t, void (*)(zip_t*)> archive(open_archive(target, ZIP_TRUNCATE), zip_discard);
    require(archive != nullptr);
    // The first day that the format has, as libzip takes it: in local time.
    std::tm first_day{};
    first_day.tm_year = 80;
    first_day.tm_mday = 1;
    first_day.tm_isdst = -1;
    for (const auto& [path, content] : files) {
        const ZipSource source = source_of(content);
        const zip_int64_t index = zip_file_add(archive.get(), path.c_str(), source.get(), 0);
        require(index >= 0);
        zip_source_keep(source.get());
        require(zip_file_set_mtime(archive.get(), index, std::mktime(&first_day), 0) == 0);
    }
    require(zip_close(archive.get()) == 0);
    static_cast<void>(archive.release());  // NOLINT(bugprone-unused-return-value): closing has freed it.
    require(zip_source_open(target.get()) == 0);
    std::string bytes;
    ZipBlock block{};
    while (const zip_int64_t count = zip_source_read(target.get(), block.data(), block.size())) {
        require(count > 0);
        bytes.append(block.data(), count);
    }
    return bytes;
}

}  // namespace muster::io
