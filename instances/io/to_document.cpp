#include <algorithm>

#include "muster/instances/io/document.hpp"
#include "muster/instances/io/fields.hpp"
#include "muster/instances/keywords.hpp"

namespace muster::io {
namespace {

using Kind = JsonValue::Kind;

void add_member(JsonValue& object, std::string_view key, JsonValue value) {
    value.key = key;
    object.children.push_back(std::move(value));
}

/// Has one value_of() for each type of field. Nothing is changed: records are mutable only because fields_of() is.
struct Writer {
    static JsonValue value_of(const std::string& text) { return {.kind = Kind::text, .text = text}; }
    static JsonValue value_of(double number) { return {.kind = Kind::number, .number = number}; }
    static JsonValue value_of(Period period) { return value_of(static_cast<double>(period)); }
    static JsonValue value_of(bool flag) { return {.kind = Kind::boolean, .boolean = flag}; }
    static JsonValue value_of(PeriodRange range) {
        return {.kind = Kind::list, .children = {value_of(range.first), value_of(range.last)}};
    }

    template <Keyword Enum>
    static JsonValue value_of(Enum choice) {
        return value_of(std::string(keyword(choice)));
    }

    template <class Value>
    static JsonValue value_of(std::optional<Value>& optional) {
        return optional ? value_of(*optional) : JsonValue();
    }

    template <class Element>
    static JsonValue value_of(std::vector<Element>& elements) {
        JsonValue list{.kind = Kind::list};
        for (Element& element : elements) list.children.push_back(value_of(element));
        return list;
    }

    template <class Entry>
    static JsonValue value_of(ByName<Entry>& table) {
        JsonValue object{.kind = Kind::object};
        for (auto& [name, entry] : table.entries) add_member(object, name, value_of(entry));
        if (!table.notes.empty()) add_member(object, notes_key, value_of(table.notes));
        return object;
    }

    template <Record Type>
    static JsonValue value_of(Type& record) {
        Type blank;
        const std::vector<Field> defaults = fields_of(blank);
        JsonValue object{.kind = Kind::object};
        auto by_default = defaults.begin();
        for (const Field& field : fields_of(record)) add_field(object, field, *by_default++);
        return object;
    }

    static void add_field(JsonValue& object, const Field& field, const Field& by_default) {
        const auto add = [&]<class Type>(Type* member) {
            if (field.required || *member != *std::get<Type*>(by_default.member)) {
                add_member(object, field.name, value_of(*member));
            }
        };
        std::visit(add, field.member);
    }
};

/// A date may stand for a field's default, which is not in the record then.
void put_back(const WrittenField& date, JsonValue& document) {
    JsonValue& record = std::ranges::find(document.children, date.list, &JsonValue::key)->children.at(date.record);
    const auto field = std::ranges::find(record.children, date.value.key, &JsonValue::key);
    (field != record.children.end() ? *field : record.children.emplace_back()) = date.value;
}

}  // namespace

JsonValue to_document(const Instance& instance, const WrittenDates& dates) {
    Instance copy = instance;
    JsonValue document = Writer::value_of(copy);
    for (const WrittenField& date : dates) put_back(date, document);
    document.children.insert(document.children.begin(),
                             {.kind = Kind::text, .text = std::string(format_version), .key = "format"});
    return document;
}

}  // namespace muster::io
