#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Western words have at most a few accented letters in a row. Greek, Cyrillic and Asian ones have nothing else.
constexpr int longest_western_run = 3;

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

/// The number of bytes in the character that `bytes` starts with, or 0 if it is not well-formed UTF-8.
std::size_t character_length(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes.front());
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const std::size_t length = 2 + static_cast<std::size_t>(lead >= 0xE0) + static_cast<std::size_t>(lead >= 0xF0);
    if (bytes.size() < length) return 0;
    unsigned code = lead & (0x7FU >> length);
    for (const char byte : bytes.substr(1, length - 1)) {
        if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80) return 0;
        code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    constexpr std::array<unsigned, 3> least = {0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least.at(length - 2) || code > 0x10FFFF || surrogate ? 0 : length;
}

std::size_t utf8_prefix(std::string_view bytes) {
    std::size_t end = 0;
    while (end < bytes.size()) {
        const std::size_t length = character_length(bytes.substr(end));
        if (length == 0) break;
        end += length;
    }
    return end;
}

std::string place_after(const std::string& name, std::string_view before) {
    return fmt::format("{}:{}", name, 1 + std::count(before.begin(), before.end(), '\n'));
}

std::string convert(std::string_view bytes, const std::string& encoding, const std::string& name) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {  // NOLINT(*-reinterpret-cast): iconv's sign of failure
        throw InputError(fmt::format("{}: unknown encoding {}; `iconv -l` lists them", name, in_quotes(encoding)));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(handle, iconv_close);
    std::string source(bytes);
    std::string text(4 * bytes.size(), '\0');
    char* from = source.data();
    char* to = text.data();
    std::size_t unread = source.size();
    std::size_t room = text.size();
    iconv(handle, &from, &unread, &to, &room);
    iconv(handle, nullptr, nullptr, &to, &room);  // Some code pages hold a letter back, in case an accent follows.
    text.resize(text.size() - room);
    if (unread > 0) {
        throw InputError(
            fmt::format("{}: not valid {} text; save the file as UTF-8", place_after(name, text), encoding));
    }
    return text;
}

/// UTF-16 or UTF-32, told by the byte-order mark or else by the zero bytes of the first character. Empty for neither.
std::string wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.find("\0\0\0"sv) == 1) return "UTF-32LE";
    if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
    return "";
}

/// Text in a code page hardly ever holds a well-formed character of several bytes.
bool is_partly_utf8(std::string_view bytes) {
    for (; !bytes.empty(); bytes.remove_prefix(1)) {
        if (character_length(bytes) > 1) return true;
    }
    return false;
}

bool could_be_western(std::string_view bytes) {
    int run = 0;
    for (const char byte : bytes) {
        run = is_ascii(byte) || byte == '\xA0' ? 0 : run + 1;
        if (run > longest_western_run) return false;
    }
    return true;
}

std::string from_code_page(std::string_view bytes, const std::string& name, const Decoding& decoding) {
    if (!decoding.code_page.empty()) return convert(bytes, decoding.code_page, name);
    const std::string place = place_after(name, bytes.substr(0, utf8_prefix(bytes)));
    constexpr std::string_view remedy = "save it as UTF-8, or name its code page with --encoding";
    if (is_partly_utf8(bytes) || !could_be_western(bytes)) {
        throw InputError(
            fmt::format("{}: the file is not UTF-8 throughout, and its encoding cannot be told; {}", place, remedy));
    }
    std::string text = convert(bytes, "WINDOWS-1252", name);
    if (decoding.warn) {
        decoding.warn(fmt::format("{}: not UTF-8, so read as Windows-1252; if names look wrong, {}", place, remedy));
    }
    return text;
}

std::string with_unix_line_ends(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    char previous = 0;
    for (const char byte : text) {
        if (byte != '\n' || previous != '\r') result += byte == '\r' ? '\n' : byte;
        previous = byte;
    }
    return result;
}

void refuse_archives(std::string_view bytes, const std::string& name) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(name +
                         ": this is a workbook or a zip archive, not text; save it as an .xlsx file, or unpack it");
    }
    if (bytes.starts_with("\x1F\x8B")) throw InputError(name + ": this is a gzip file, not text; unpack it first");
}

}  // namespace

bool is_utf8(std::string_view bytes) { return utf8_prefix(bytes) == bytes.size(); }

std::string decode_text(std::string_view bytes, const std::string& name, const Decoding& decoding) {
    refuse_archives(bytes, name);
    std::string decoded;
    if (const std::string wide = wide_encoding(bytes); !wide.empty()) {
        decoded = convert(bytes, wide, name);
    } else {
        decoded = is_utf8(bytes) ? std::string(bytes) : from_code_page(bytes, name, decoding);
    }
    std::string_view text = decoded;
    while (text.starts_with(utf8_mark)) text.remove_prefix(utf8_mark.size());
    while (text.ends_with('\x1A') || text.ends_with('\0')) text.remove_suffix(1);  // DOS's end of file, and padding.
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
        throw InputError(place_after(name, text.substr(0, zero)) + ": a zero byte; this is not a text file");
    }
    return with_unix_line_ends(text);
}

}  // namespace muster
