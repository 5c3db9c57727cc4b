#include "muster/support/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "muster/support/error.hpp"

namespace muster {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail_to_read(const fs::path& path, int code) {
    throw InputError(fmt::format("{}: cannot read: {}", path.string(), std::generic_category().message(code)));
}

[[noreturn]] void fail_to_write(const fs::path& path, int code) {
    throw OutputError(fmt::format("{}: cannot write: {}", path.string(), std::generic_category().message(code)));
}

/// A device, a pipe or an open descriptor, which has to be written in place: a rename would replace it, or the file
/// that it is redirected to.
bool is_stream(const fs::path& path) {
    std::error_code ignored;
    return path == "/dev/stdout" || path == "/dev/stderr" || path.parent_path() == "/dev/fd" ||
           fs::is_other(fs::status(path, ignored));
}

bool write_all(std::FILE* file, std::string_view content) {
    return (content.empty() || std::fwrite(content.data(), 1, content.size(), file) == content.size()) &&
           std::fflush(file) == 0;
}

/// A new file beside its target, which it either replaces or leaves alone.
class Draft {
public:
    explicit Draft(const fs::path& path) : named_(path), target_(path) {
        std::error_code error;
        if (path.empty()) fail_to_write(path, ENOENT);
        if (fs::is_directory(path, error)) fail_to_write(path, EISDIR);
        if (fs::exists(path, error)) {
            if (::access(path.c_str(), W_OK) != 0) fail_to_write(path, errno);
            target_ = fs::canonical(path, error);  // Write through a symbolic link, not over it.
        }
        if (error) fail_to_write(path, error.value());
        for (int attempt = 0; !file_; ++attempt) {
            draft_ = target_.parent_path() / fmt::format(".muster-{}-{}.tmp", ::getpid(), attempt);
            file_.reset(std::fopen(draft_.c_str(), "wxe"));
            if (!file_ && errno != EEXIST) fail_to_write(path, errno);
        }
    }
    Draft(const Draft&) = delete;
    Draft(Draft&&) = delete;
    Draft& operator=(const Draft&) = delete;
    Draft& operator=(Draft&&) = delete;
    ~Draft() {
        if (!committed_) ::unlink(draft_.c_str());
    }

    void commit(std::string_view content) {
        std::error_code ignored;
        if (const auto old = fs::status(target_, ignored); fs::exists(old)) {
            fs::permissions(draft_, old.permissions(), ignored);
        }
        committed_ = write_all(file_.get(), content) && ::fsync(::fileno(file_.get())) == 0 &&
                     std::rename(draft_.c_str(), target_.c_str()) == 0;
        if (!committed_) fail_to_write(named_, errno);
    }

private:
    fs::path named_, target_, draft_;
    File file_;
    bool committed_ = false;
};

}  // namespace

std::string read_file(const fs::path& path, std::size_t max_bytes) {
    const File file(std::fopen(path.c_str(), "rbe"));
    if (!file) fail_to_read(path, errno);
    const auto require_within_limit = [&](std::uintmax_t size) {
        if (size <= max_bytes) return;
        throw InputError(fmt::format("{}: the file is larger than the limit of {} bytes", path.string(), max_bytes));
    };
    std::error_code no_size;  // A pipe has none, so the loop checks too.
    if (const auto size = fs::file_size(path, no_size); !no_size) require_within_limit(size);

    std::string content;
    std::array<char, 1U << 16U> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        require_within_limit(content.size() + count);
        content.append(block.data(), count);
    }
    if (std::ferror(file.get()) != 0) fail_to_read(path, errno);
    return content;
}

void write_file(const fs::path& path, std::string_view content) {
    if (!is_stream(path)) {
        Draft(path).commit(content);
        return;
    }
    const File file(std::fopen(path.c_str(), "ae"));
    if (!file || !write_all(file.get(), content)) fail_to_write(path, errno);
}

void require_writable(const fs::path& path) {
    if (!is_stream(path)) {
        const Draft trial(path);
    } else if (::access(path.c_str(), W_OK) != 0) {
        fail_to_write(path, errno);
    }
}

}  // namespace muster
