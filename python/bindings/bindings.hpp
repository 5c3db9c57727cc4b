#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <functional>

/// Instances and plans cross the border as the text of their files, so the package knows every field that the files
/// have.
namespace muster::python {

namespace py = pybind11;

/// Runs `work` without the GIL, on a thread of its own so that this one can watch for Ctrl-C. That sets the flag, and
/// is raised once the work has ended. What the work throws is passed on.
void run_interruptibly(const std::function<void(std::atomic<bool>& interrupt)>& work);

void bind_files(py::module_& module);
void bind_plugins(py::module_& module);
void bind_solver(py::module_& module);

}  // namespace muster::python
