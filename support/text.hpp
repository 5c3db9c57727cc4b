#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

/// What to do with a file that is not Unicode.
struct Decoding {
    std::string code_page{};  ///< As iconv names it. Empty for Windows-1252, if that is plausible.
    std::function<void(const std::string&)>
        warn{};  ///< Hears when the code page was assumed, or something was left out.
};

/// A file's bytes as UTF-8 with LF line ends and no byte-order mark. Takes UTF-8, UTF-16, UTF-32 and code pages.
/// Throws InputError, which names the file as `name`, for anything else.
std::string decode_text(std::string_view bytes, const std::string& name, const Decoding& decoding = {});

/// Whether the bytes are well-formed UTF-8.
bool is_utf8(std::string_view bytes);

/// UTF-8 text without the blanks at its ends, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);

/// The text with A-Z in lower case.
std::string lower_case(std::string_view text);

/// The text in quotes for a message: on one line, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// `; did you mean "truck"?` for the known word nearest to `word`, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string_view>& known);

std::string joined(const std::vector<std::string>& words, std::string_view separator);

}  // namespace muster
