#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/instances/ids.hpp"
#include "muster/support/json.hpp"

namespace muster {

/// A value in a JSON file that knows where it stands, for the readers of plans and traces. A member that is missing
/// reads as null. Each getter throws an InputError that names the place if the value is not of its type.
class JsonField {
public:
    /// `source` names the file. It and `root` must outlive all fields.
    JsonField(const JsonValue& root, const std::string& source) : JsonField(&root, source, "", root.line) {}

    JsonField operator[](std::string_view key) const;
    [[nodiscard]] bool is(JsonValue::Kind kind) const;
    /// Whether whole_number() would take it.
    [[nodiscard]] bool is_whole() const;
    [[nodiscard]] bool absent() const { return is(JsonValue::Kind::null); }
    [[nodiscard]] const std::string& key() const { return value_->key; }

    [[nodiscard]] bool boolean() const;
    [[nodiscard]] double number() const;
    [[nodiscard]] std::int64_t whole_number() const;
    [[nodiscard]] Period period() const;
    [[nodiscard]] const std::string& text() const;
    /// The position of the text among `words`.
    [[nodiscard]] std::size_t choice(const std::vector<std::string_view>& words) const;

    // These take an absent value as none, 0 or empty.
    [[nodiscard]] std::optional<double> optional_number() const;
    [[nodiscard]] std::int64_t optional_count() const { return absent() ? 0 : whole_number(); }
    [[nodiscard]] std::string optional_text() const { return absent() ? "" : text(); }
    [[nodiscard]] std::vector<JsonField> elements() const;
    [[nodiscard]] std::vector<JsonField> members() const;

    [[noreturn]] void fail(const std::string& cause) const;

private:
    JsonField(const JsonValue* value, const std::string& source, std::string path, int line)
        : value_(value), source_(&source), path_(std::move(path)), line_(line) {}
    [[nodiscard]] const JsonValue& expect(JsonValue::Kind kind, std::string_view what) const;
    [[nodiscard]] JsonField member(const JsonValue* value, std::string_view key) const;

    const JsonValue* value_;
    const std::string* source_;
    std::string path_;
    int line_;
};

}  // namespace muster
