#include <chrono>
#include <future>
#include <optional>

#include "bindings.hpp"
#include "muster/solver/solve.hpp"
#include "muster/support/error.hpp"

namespace muster::python {

void run_interruptibly(const std::function<void(std::atomic<bool>& interrupt)>& work) {
    std::atomic<bool> interrupt = false;
    std::future<void> done = std::async(std::launch::async, [&] { work(interrupt); });
    std::optional<py::error_already_set> signal;
    const auto wait = [&] {
        const py::gil_scoped_release released;
        return done.wait_for(std::chrono::milliseconds(20));
    };
    while (wait() != std::future_status::ready) {
        if (signal || PyErr_CheckSignals() == 0) continue;
        signal.emplace();
        interrupt = true;
    }
    if (signal) throw py::error_already_set(*signal);
    done.get();
}

}  // namespace muster::python

PYBIND11_MODULE(_core, module) {
    using namespace muster;
    python::py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
    python::py::register_exception<OutputError>(module, "OutputError", PyExc_OSError);
    python::py::register_exception<InternalError>(module, "InternalError", PyExc_RuntimeError);
    module.attr("version") = std::string(version());
    python::bind_files(module);
    python::bind_plugins(module);
    python::bind_solver(module);
}
