#include "muster/support/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <utility>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

using Kind = JsonValue::Kind;

std::size_t end_of_string(std::string_view text, std::size_t start) {
    std::size_t end = start + 1;
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
    return end + 1;
}

/// `start` if no whole comment starts there.
std::size_t end_of_comment(std::string_view text, std::size_t start) {
    const std::string_view rest = text.substr(start);
    if (rest.starts_with("//") || rest.starts_with('#')) return std::min(text.find('\n', start), text.size());
    if (!rest.starts_with("/*")) return start;
    const std::size_t close = text.find("*/", start + 2);
    return close == std::string_view::npos ? start : close + 2;
}

/// Blanks out comments and commas before a closing bracket, so that lines keep their numbers.
std::string to_strict_json(std::string_view original) {
    std::string text(original);
    std::size_t last = 0;  // Where the latest token starts.
    for (std::size_t at = 0; at < text.size();) {
        const char byte = text[at];
        if (const std::size_t end = end_of_comment(text, at); end > at) {
            for (; at < end; ++at) text[at] = text[at] == '\n' ? '\n' : ' ';
            continue;
        }
        if (byte == '/') break;  // A syntax error, for the parser to report.
        if ((byte == ']' || byte == '}') && text[last] == ',') text[last] = ' ';
        if (byte != ' ' && byte != '\t' && byte != '\n') last = at;
        at = byte == '"' ? end_of_string(text, at) : at + 1;
    }
    return text;
}

/// Builds JsonValues from the events of nlohmann's parser, which neither recurses nor tells lines.
class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
public:
    TreeBuilder(std::string_view text, std::string name)
        : text_(to_strict_json(text)), name_(std::move(name)), stream_(text_) {}

    JsonValue parse() {
        nlohmann::json::sax_parse(stream_, this);
        return std::move(root_);
    }

    bool null() override { return add({}); }
    bool boolean(bool value) override { return add({.kind = Kind::boolean, .boolean = value}); }
    bool number_integer(number_integer_t value) override {
        return add({.kind = Kind::number, .number = static_cast<double>(value), .whole = value});
    }
    bool number_unsigned(number_unsigned_t value) override {
        return std::in_range<number_integer_t>(value) ? number_integer(static_cast<number_integer_t>(value))
                                                      : add_number(static_cast<double>(value));
    }
    bool number_float(number_float_t value, const string_t& /*digits*/) override { return add_number(value); }
    bool string(string_t& value) override { return add({.kind = Kind::text, .text = value}); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
    bool start_array(std::size_t /*size*/) override { return open(Kind::list); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }
    bool key(string_t& value) override {
        key_ = value;
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& token,
                     const nlohmann::detail::exception& error) override {
        // Keep the parser's cause, without its code, its place and its copy of the input, which may be huge.
        std::string cause = error.what();
        cause = cause.substr(0, std::min(cause.find("; last read"), cause.find(" parsing '")));
        const std::size_t dash = cause.find(" - ");
        cause = cause.substr(dash == std::string::npos ? cause.find("] ") + 2 : dash + 3);
        if (cause == "invalid literal" || token.ends_with("-I")) {
            cause = "expected a finite number, true, false, or text in straight double quotes";
        }
        const int at = line();
        const std::size_t near = read_ - std::min<std::size_t>(read_, 20);
        std::size_t start = std::max(near, text_.rfind('\n', read_) + 1);
        while (start > 0 && (static_cast<unsigned char>(text_[start]) & 0xC0U) == 0x80) --start;
        const std::string_view excerpt = std::string_view(text_).substr(start, text_.find('\n', start) - start);
        throw InputError(fmt::format("{}:{}: not valid JSON near {}: {}", name_, at, in_quotes(trim(excerpt)), cause));
    }

private:
    /// The line of the last byte that the parser took.
    int line() {
        const auto taken = static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        for (; read_ + 1 < taken; ++read_) line_ += text_[read_] == '\n' ? 1 : 0;
        return line_;
    }

    bool add_number(double value) { return add({.kind = Kind::number, .number = value}); }

    bool add(JsonValue value) {
        value.line = line();
        if (++count_ > max_json_values) {
            throw InputError(fmt::format("{}:{}: more values than the limit of {}", name_, line_, max_json_values));
        }
        value.key = std::exchange(key_, {});
        if (open_.empty()) {
            root_ = std::move(value);
        } else {
            open_.back()->children.push_back(std::move(value));
        }
        return true;
    }

    bool open(Kind kind) {
        if (open_.size() == max_json_depth) {
            throw InputError(fmt::format("{}:{}: nesting deeper than the limit of {}", name_, line(), max_json_depth));
        }
        add({.kind = kind});
        open_.push_back(open_.empty() ? &root_ : &open_.back()->children.back());
        return true;
    }

    bool close() {
        open_.pop_back();
        return true;
    }

    std::string text_, name_;
    std::istringstream stream_;
    JsonValue root_;
    std::vector<JsonValue*> open_;
    std::string key_;
    std::size_t count_ = 0, read_ = 0;
    int line_ = 1;
};

// NOLINTNEXTLINE(misc-no-recursion): no deeper than max_json_depth
void refuse_repeated_keys(const JsonValue& value, const std::string& name) {
    std::set<std::string_view> seen;
    for (const JsonValue& child : value.children) {
        if (value.kind == Kind::object && !seen.insert(child.key).second) {
            throw InputError(fmt::format("{}:{}: duplicate key {}", name, child.line, in_quotes(child.key)));
        }
        refuse_repeated_keys(child, name);
    }
}

std::string json_string(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

const JsonValue* JsonValue::find(std::string_view member_key) const {
    const auto member =
        std::find_if(children.begin(), children.end(), [&](const JsonValue& child) { return child.key == member_key; });
    return member == children.end() ? nullptr : &*member;
}

JsonValue parse_json(std::string_view text, const std::string& name) {
    if (trim(text).empty()) throw InputError(name + ": the file is empty");
    return TreeBuilder(text, name).parse();
}

std::string clean_json(std::string_view bytes, const std::string& name) {
    const std::string text = decode_text(bytes, name);
    refuse_repeated_keys(parse_json(text, name), name);
    return to_strict_json(text);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the value
std::string to_json(const JsonValue& value) {
    if (value.kind == Kind::null) return "null";
    if (value.kind == Kind::boolean) return value.boolean ? "true" : "false";
    if (value.kind == Kind::number) return fmt::format("{}", value.number);
    if (value.kind == Kind::text) return json_string(value.text);
    const bool object = value.kind == Kind::object;
    std::string inside;
    for (const JsonValue& child : value.children) {
        if (!inside.empty()) inside += ", ";
        if (object) inside += json_string(child.key) + ": ";
        inside += to_json(child);
    }
    return object ? "{" + inside + "}" : "[" + inside + "]";
}

}  // namespace muster
