#include "muster/instances/io/faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// Nobody reads more, and a file with millions should still be refused quickly.
constexpr std::size_t most_faults = 200;
/// A message lists the valid names if there are no more than this.
constexpr std::size_t most_choices = 8;

std::string choices(const std::vector<std::string_view>& known) {
    if (known.empty() || known.size() > most_choices) return "";
    std::string list;
    for (const std::string_view name : known) list += (list.empty() ? "" : ", ") + in_quotes(name);
    return "; expected one of " + list;
}

/// A key as it is, unless it would break or flood the line.
std::string shown(const std::string& key) {
    const std::string quoted = in_quotes(key);
    return !key.empty() && quoted == '"' + key + '"' ? key : quoted;
}

std::string message_at(const Place& place, const std::string& cause) {
    std::string message = place.file;
    if (place.line > 0) message += fmt::format(":{}", place.line);
    std::string field = place.field;
    std::ranges::replace(field, '\n', ' ');
    return message + (field.empty() ? "" : ": " + field) + ": " + cause;
}

}  // namespace

void warn(const Decoding& decoding, const Place& place, const std::string& cause) {
    if (decoding.warn) decoding.warn(message_at(place, cause));
}

Path Path::operator/(std::string_view key) const {
    Path longer = *this;
    longer.steps_.push_back({std::string(key)});
    return longer;
}

Path Path::operator[](std::size_t index) const {
    Path longer = *this;
    longer.steps_.push_back({"", static_cast<int>(index)});
    return longer;
}

std::string Path::text(std::size_t skipped) const {
    std::string text;
    for (std::size_t at = skipped; at < steps_.size(); ++at) {
        const Step& step = steps_[at];
        text += step.index >= 0 ? fmt::format("[{}]", step.index) : (text.empty() ? "" : ".") + shown(step.key);
    }
    return text;
}

bool Faults::at_fault(const Path& path) const {
    if (faulty_paths_.empty()) return false;
    Path holder;
    for (const Path::Step& step : path.steps()) {
        holder = step.index >= 0 ? holder[static_cast<std::size_t>(step.index)] : holder / step.key;
        if (faulty_paths_.contains(holder.text())) return true;
    }
    return false;
}

void Faults::add(const Path& path, const std::string& cause) {
    if (!at_fault(path)) add(path, locate_(path), cause);
}

void Faults::add(const Path& path, const Place& place, const std::string& cause) {
    faulty_paths_.insert(path.text());
    add(place, cause);
}

void Faults::add(const Place& place, const std::string& cause) {
    faults_.push_back({place, cause});
    if (faults_.size() == most_faults) throw_if_any();
}

void Faults::add_unknown(const Path& path, std::string_view what, std::string_view name,
                         const std::vector<std::string_view>& known) {
    if (at_fault(path)) return;
    std::string hint = suggestion(name, known);
    if (hint.empty()) hint = choices(known) + (what == "field" ? "; free text goes in \"notes\"" : "");
    add(path, fmt::format("unknown {} {}{}", what, in_quotes(name), hint));
}

void Faults::throw_if_any() const {
    if (faults_.empty()) return;
    std::vector<Fault> sorted = faults_;
    std::stable_sort(sorted.begin(), sorted.end(), [](const Fault& left, const Fault& right) {
        return std::tie(left.place.file, left.place.line) < std::tie(right.place.file, right.place.line);
    });
    std::string message;
    for (const auto& [place, cause] : sorted) message += (message.empty() ? "" : "\n") + message_at(place, cause);
    if (faults_.size() == most_faults) message += fmt::format("\nstopped after {} faults", most_faults);
    throw InputError(message);
}

}  // namespace muster::io
