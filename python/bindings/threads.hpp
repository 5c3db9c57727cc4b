#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "bindings.hpp"

/// The only ways in which the bindings take the GIL, give it up, or call Python.
///
/// An exiting Python ends any other thread that asks for the GIL, by unwinding its stack. That aborts the process if it
/// meets a destructor or a `catch (...)`, so here such a thread goes to sleep instead, as it does from Python 3.14 on.
namespace muster::python {

/// Holds the GIL, on any thread.
class WithGil {
public:
    WithGil();
    WithGil(const WithGil&) = delete;
    WithGil& operator=(const WithGil&) = delete;
    ~WithGil();

private:
    PyGILState_STATE state_;
};

/// Lets other threads have the GIL.
class WithoutGil {
public:
    WithoutGil() = default;
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;
    ~WithoutGil();

private:
    PyThreadState* state_ = PyEval_SaveThread();
};

/// A Python object that any thread may copy and drop.
using Held = std::shared_ptr<py::object>;

Held hold(py::object object);

py::object call_with(const py::handle& function, const py::tuple& arguments);

/// The caller holds the GIL.
template <class... Arguments>
py::object call(const py::handle& function, const Arguments&... arguments) {
    return call_with(function, py::make_tuple(arguments...));
}

/// Runs `work` without the GIL, on a thread of its own so that this one can watch for Ctrl-C. That sets the flag, and
/// is raised once the work has ended. Python's exit sets the flag too. What the work throws is passed on.
/// `cancelled`, if there is one, is asked as often as for Ctrl-C, with the GIL, and also sets the flag.
void run_interruptibly(const std::function<void(std::atomic<bool>& interrupt)>& work,
                       const std::function<bool()>& cancelled = {});

/// For Py_AtExit(): stops the work of daemon threads, before the libraries that it uses are taken down.
void stop_all_work();

}  // namespace muster::python
