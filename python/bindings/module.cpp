#include "muster/solver/solve.hpp"
#include "muster/support/error.hpp"
#include "threads.hpp"

PYBIND11_MODULE(_core, module) {
    using namespace muster;
    python::py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
    python::py::register_exception<OutputError>(module, "OutputError", PyExc_OSError);
    python::py::register_exception<InternalError>(module, "InternalError", PyExc_RuntimeError);
    module.attr("version") = std::string(version());
    Py_AtExit(python::stop_all_work);
    python::bind_fields(module);
    python::bind_files(module);
    python::bind_plugins(module);
    python::bind_solver(module);
}
