#include "muster/support/text.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace muster {
namespace {

/// Longer words are cut short in messages, and are not worth the quadratic time of a suggestion.
constexpr std::size_t longest_word = 60;

constexpr std::array<std::string_view, 10> blanks = {" ",      "\t",     "\n",     "\r",     "\u00A0",
                                                     "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF"};

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

/// A combining accent (U+0300 to U+033F) or a no-break space, with which two different names can look the same.
bool has_invisible_spelling(std::string_view word) {
    return word.find('\xCC') != std::string_view::npos || word.find("\u00A0") != std::string_view::npos;
}

/// Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view first, std::string_view second) {
    std::vector<std::size_t> row(second.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= first.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= second.size(); ++j) {
            const std::size_t change = first[i - 1] == second[j - 1] ? 0 : 1;
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : blanks) {
            if (text.starts_with(blank)) text.remove_prefix(blank.size());
            if (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lower;
}

std::string in_quotes(std::string_view text) {
    std::size_t end = std::min(text.size(), longest_word);
    while (end > 0 && end < text.size() && continues_character(text[end])) --end;
    std::string shown(text.substr(0, end));
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
    return '"' + shown + (end < text.size() ? "...\"" : "\"");
}

std::string suggestion(std::string_view word, const std::vector<std::string_view>& known) {
    if (word.size() > longest_word) return "";
    const std::string lower = lower_case(word);
    std::size_t least = std::max<std::size_t>(1, word.size() / 3) + 1;
    std::string_view nearest;
    for (const std::string_view candidate : known) {
        if (candidate.size() > longest_word) continue;
        const std::string other = lower_case(candidate);
        std::size_t distance = edit_distance(lower, other);
        // An abbreviation, or a unit after a name: "dest", "length (km)".
        if (std::min(lower.size(), other.size()) >= 3 && (other.starts_with(lower) || lower.starts_with(other))) {
            distance = std::min(distance, std::max<std::size_t>(1, word.size() / 3));
        }
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    std::string hint = nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?";
    if (has_invisible_spelling(word) || std::any_of(known.begin(), known.end(), has_invisible_spelling)) {
        return "; a name may look the same but hold a no-break space or an accent as a separate character" + hint;
    }
    return hint;
}

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
    std::string text;
    for (const std::string& word : words) {
        if (&word != &words.front()) text += separator;
        text += word;
    }
    return text;
}

}  // namespace muster
