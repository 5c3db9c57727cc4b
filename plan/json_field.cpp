#include "muster/plan/json_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using Kind = JsonValue::Kind;

/// Far beyond any horizon, and small enough that the difference of two periods fits an int.
constexpr std::int64_t largest_period = 1'000'000'000;

}  // namespace

JsonField JsonField::operator[](std::string_view key) const {
    const JsonValue* found = nullptr;
    for (const JsonValue& child : expect(Kind::object, "an object").children) {
        if (child.key != key) continue;
        if (found != nullptr) member(&child, key).fail("is given twice");
        found = &child;
    }
    return member(found, key);
}

bool JsonField::is(Kind kind) const { return (value_ == nullptr ? Kind::null : value_->kind) == kind; }

bool JsonField::is_whole() const {
    if (!is(Kind::number)) return false;
    return value_->whole || (value_->number == std::floor(value_->number) && std::abs(value_->number) < 0x1p63);
}

bool JsonField::boolean() const { return expect(Kind::boolean, "true or false").boolean; }

double JsonField::number() const {
    const double value = expect(Kind::number, "a number").number;
    if (!std::isfinite(value)) fail("must be a finite number");
    return value;
}

std::int64_t JsonField::whole_number() const {
    const double value = number();
    if (value != std::floor(value)) fail(fmt::format("must be a whole number, not {}", value));
    if (!is_whole()) fail(fmt::format("{} is too large", value));
    return value_->whole ? *value_->whole : static_cast<std::int64_t>(value);
}

Period JsonField::period() const {
    const std::int64_t value = whole_number();
    if (value < -largest_period || value > largest_period) fail(fmt::format("{} is too large for a period", value));
    return static_cast<Period>(value);
}

const std::string& JsonField::text() const { return expect(Kind::text, "text in quotes").text; }

std::size_t JsonField::choice(const std::vector<std::string_view>& words) const {
    const auto found = std::ranges::find(words, text());
    if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
    std::string known;
    for (const std::string_view word : words) known += (known.empty() ? "" : " or ") + in_quotes(word);
    fail(fmt::format("must be {}, not {}", known, in_quotes(text())));
}

std::optional<double> JsonField::optional_number() const { return absent() ? std::nullopt : std::optional(number()); }

std::vector<JsonField> JsonField::elements() const {
    std::vector<JsonField> fields;
    if (absent()) return fields;
    for (const JsonValue& child : expect(Kind::list, "a list").children)
        fields.push_back({&child, *source_, fmt::format("{}[{}]", path_, fields.size()), child.line});
    return fields;
}

std::vector<JsonField> JsonField::members() const {
    std::vector<JsonField> fields;
    if (absent()) return fields;
    std::set<std::string_view> keys;
    for (const JsonValue& child : expect(Kind::object, "an object").children) {
        fields.push_back(member(&child, child.key));
        if (!keys.insert(child.key).second) fields.back().fail("is given twice");
    }
    return fields;
}

void JsonField::fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}: {}", *source_, line_, path_.empty() ? "the top level" : path_, cause));
}

const JsonValue& JsonField::expect(Kind kind, std::string_view what) const {
    if (value_ == nullptr) fail("is missing");
    if (value_->kind != kind) fail(fmt::format("must be {}", what));
    return *value_;
}

JsonField JsonField::member(const JsonValue* value, std::string_view key) const {
    return {value, *source_, fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key),
            value == nullptr ? line_ : value->line};
}

}  // namespace muster
