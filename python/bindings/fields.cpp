#include "muster/instances/io/fields.hpp"

#include "bindings.hpp"
#include "muster/solver/options.hpp"

namespace muster::python {
namespace {

/// Lists each kind of record of an instance: the names of its required fields, and the defaults of the others.
struct RecordKinds {
    py::list kinds;

    template <io::Record Type>
    py::object default_of(Type record) {
        py::list required;
        py::dict defaults;
        for (const io::Field& field : io::fields_of(record)) {
            const py::str name(std::string(field.name));
            const py::object value =
                std::visit([this](auto* member) { return this->default_of(*member); }, field.member);
            if (field.required) {
                required.append(name);
            } else {
                defaults[name] = value;
            }
        }
        kinds.append(py::make_tuple(required, defaults));
        return py::none();
    }

    template <class Element>
    py::object default_of(const std::vector<Element>& /*empty*/) {
        default_of(Element());
        return py::list();
    }

    template <class Entry>
    py::object default_of(const ByName<Entry>& /*empty*/) {
        default_of(Entry());
        return py::dict();
    }

    /// An empty text and an empty optional stand for "none".
    template <class Value>
    requires(!io::Record<Value>) py::object default_of([[maybe_unused]] const Value& value) {
        if constexpr (std::is_arithmetic_v<Value>) return py::cast(value);
        return py::none();
    }
};

}  // namespace

void bind_fields(py::module_& module) {
    RecordKinds instance;
    instance.default_of(Instance());
    module.attr("record_kinds") = instance.kinds;
    py::list options;
    for (const OptionRecord& option : option_table()) options.append(option.name);
    module.attr("option_names") = options;
}

}  // namespace muster::python
