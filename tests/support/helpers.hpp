#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>

#include "muster/support/error.hpp"

namespace muster::testing {

/// An empty folder that goes away with this object.
class TemporaryFolder {
public:
    TemporaryFolder() {
        std::string pattern = std::filesystem::temp_directory_path() / "muster-test-XXXXXX";
        REQUIRE(mkdtemp(pattern.data()) != nullptr);
        path_ = pattern;
    }
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

/// The message of the InputError that an action throws, or "accepted".
template <class Action>
std::string refusal(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

inline void check_mentions(const std::string& message, std::string_view part) {
    INFO("expected \"", std::string(part), "\" in: ", message);
    CHECK(message.find(part) != std::string::npos);
}

/// The text with each `old_part` replaced; there must be one.
inline std::string replaced(std::string text, std::string_view old_part, std::string_view new_part) {
    std::size_t at = text.find(old_part);
    REQUIRE_MESSAGE(at != std::string::npos, std::string(old_part));
    for (; at != std::string::npos; at = text.find(old_part, at + new_part.size())) {
        text.replace(at, old_part.size(), new_part);
    }
    return text;
}

}  // namespace muster::testing
