#include "muster/lp/mip/gzip.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

#include "muster/support/error.hpp"

namespace muster {

std::string gunzip(std::string_view bytes, const std::string& name, std::size_t most_bytes) {
    constexpr int gzip_header = 16;
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());

    std::string text;
    std::array<char, 1U << 16U> chunk{};
    for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;) {
        if (status == Z_STREAM_END) inflateReset(&stream);  // One gzip file may follow another.
        stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
        stream.avail_out = chunk.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END) {
            throw InputError(fmt::format("{}: the gzip data are damaged or cut short", name));
        }
        text.append(chunk.data(), chunk.size() - stream.avail_out);
        if (text.size() > most_bytes) {
            throw InputError(fmt::format("{}: it unpacks to more than the limit of {} bytes", name, most_bytes));
        }
    }
    return text;
}

}  // namespace muster
