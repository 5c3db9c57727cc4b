#pragma once

#include <pybind11/pybind11.h>

/// Instances and plans cross the border as the text of their files, so the package knows every field that the files
/// have.
namespace muster::python {

namespace py = pybind11;

void bind_fields(py::module_& module);
void bind_files(py::module_& module);
void bind_plugins(py::module_& module);
void bind_solver(py::module_& module);

}  // namespace muster::python
