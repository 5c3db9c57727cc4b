#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/instances/io/fields.hpp"
#include "muster/instances/io/validate.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// Empty if there is none.
std::string fault_of_number(double number, Range range) {
    if (!std::isfinite(number)) return "must be a finite number";
    if (number < 0 && range.low >= 0) return fmt::format("must not be negative, found {}", number);
    if (number == 0 && range.low > 0) return "must be above 0";
    if (std::abs(number) > range.high) return fmt::format("{} is past the limit of {:g}", number, range.high);
    if (number > 0 && number < limits::least_magnitude && range.low >= 0) {
        return fmt::format("{} is below the limit of {:g} for a number other than 0", number, limits::least_magnitude);
    }
    return "";
}

std::string fault_of_name(const std::string& name) {
    if (name.size() > limits::name_bytes)
        return fmt::format("is longer than the limit of {} bytes", limits::name_bytes);
    if (std::any_of(name.begin(), name.end(), [](unsigned char byte) { return byte < ' '; })) {
        return in_quotes(name) + " holds a line break, a tab or another control character";
    }
    return trim(name) == name ? "" : in_quotes(name) + " starts or ends with a space";
}

/// Has one check() for each type of field. Nothing is changed: records are mutable only because fields_of() is.
class ValueChecker {
public:
    explicit ValueChecker(Faults& faults) : faults_(faults) {}

    void check_fields(const std::vector<Field>& fields, const Path& path) {
        for (const Field& field : fields) {
            std::visit([&](auto* member) { check(*member, field, path / field.name); }, field.member);
        }
    }

private:
    void report(const Path& path, const std::string& cause) {
        if (!cause.empty()) faults_.add(path, cause);
    }

    void check(double number, const Field& field, const Path& path) {
        report(path, fault_of_number(number, field.range));
    }

    template <Keyword Enum>
    void check(Enum /*choice*/, const Field& /*field*/, const Path& /*path*/) {}

    void check(const std::string& text, const Field& field, const Path& path) {
        if (!is_utf8(text) || text.find('\0') != std::string::npos) report(path, "is not UTF-8 text");
        if (field.required && text.empty()) report(path, "must not be empty");
        if (field.name != notes_key) report(path, fault_of_name(text));
    }

    void check(std::vector<std::string>& names, const Field& /*field*/, const Path& path) {
        std::set<std::string_view> seen;
        for (std::size_t at = 0; at < names.size(); ++at) {
            if (names[at].empty()) report(path[at], "must not be empty");
            if (!seen.insert(names[at]).second) report(path[at], in_quotes(names[at]) + " is listed twice");
        }
    }

    void check(const std::vector<PeriodRange>& ranges, const Field& field, const Path& path) {
        for (std::size_t at = 0; at < ranges.size(); ++at) {
            const auto [first, last] = ranges[at];
            check(first, field, path[at]);
            check(last, field, path[at]);
            if (last < first) report(path[at], fmt::format("{} to {} ends before it begins", first, last));
        }
    }

    template <class Value>
    void check(std::optional<Value>& optional, const Field& field, const Path& path) {
        if (optional) check(*optional, field, path);
    }

    template <class Entry>
    void check(ByName<Entry>& table, const Field& field, const Path& path) {
        for (auto& [name, entry] : table.entries) check(entry, field, path / name);
        check(table.notes, {notes_key, &table.notes}, path / notes_key);
    }

    template <Record Type>
    void check(Type& record, const Field& /*field*/, const Path& path) {
        check_fields(fields_of(record), path);
    }

    template <Record Type>
    void check(std::vector<Type>& records, const Field& field, const Path& path) {
        for (std::size_t at = 0; at < records.size(); ++at) check(records[at], field, path[at]);
    }

    Faults& faults_;
};

}  // namespace

void check_values(const Instance& instance, Faults& faults) {
    Instance copy = instance;
    ValueChecker(faults).check_fields(fields_of(copy), Path());
}

}  // namespace muster::io
