#include "threads.hpp"

#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <future>
#include <mutex>
#include <optional>
#include <set>

namespace muster::python {
namespace {

[[noreturn]] void sleep_until_exit() {
    for (;;) pause();
}

/// Calls a function of Python's C interface that may wait for the GIL. Inlined into a destructor, its guard would not
/// be run.
template <class Function>
[[gnu::noinline]] auto surviving_exit(Function function) {
    struct Guard {
        bool returned = false;
        ~Guard() {
            if (!returned) sleep_until_exit();
        }
    } guard;
    const auto result = function();
    guard.returned = true;
    return result;
}

PyGILState_STATE take_gil() {
    if (Py_IsInitialized() == 0) sleep_until_exit();
    return surviving_exit(PyGILState_Ensure);
}

/// The interrupt flags of the work that is under way.
struct Running {
    std::mutex mutex;
    std::condition_variable ended;
    std::set<std::atomic<bool>*> flags;
};

Running& running() {
    static auto* const all = new Running;  // Never destroyed, since a daemon thread may use it to the last.
    return *all;
}

class Enrolment {
public:
    explicit Enrolment(std::atomic<bool>& flag) : flag_(&flag) {
        const std::scoped_lock lock(running().mutex);
        running().flags.insert(flag_);
    }
    Enrolment(const Enrolment&) = delete;
    Enrolment& operator=(const Enrolment&) = delete;
    ~Enrolment() {
        const std::scoped_lock lock(running().mutex);
        running().flags.erase(flag_);
        running().ended.notify_all();
    }

private:
    std::atomic<bool>* flag_;
};

}  // namespace

WithGil::WithGil() : state_(take_gil()) {}

WithGil::~WithGil() {
    if (Py_IsInitialized() == 0) sleep_until_exit();
    PyGILState_Release(state_);
}

WithoutGil::~WithoutGil() {
    surviving_exit([this] {
        PyEval_RestoreThread(state_);
        return true;
    });
}

Held hold(py::object object) {
    return {new py::object(std::move(object)), [](py::object* held) {
                if (Py_IsInitialized() == 0) return;  // Left to the end of the process.
                const WithGil gil;
                delete held;
            }};
}

py::object call_with(const py::handle& function, const py::tuple& arguments) {
    PyObject* const result = surviving_exit([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
    if (result == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result);
}

void run_interruptibly(const std::function<void(std::atomic<bool>& interrupt)>& work,
                       const std::function<bool()>& cancelled) {
    std::atomic<bool> interrupt = false;
    auto enrolment = std::make_unique<Enrolment>(interrupt);
    std::future<void> done = std::async(std::launch::async, [&] {
        const auto until_the_work_ends = std::move(enrolment);
        work(interrupt);
    });
    std::optional<py::error_already_set> signal;
    const auto wait = [&] {
        const WithoutGil released;
        return done.wait_for(std::chrono::milliseconds(20));
    };
    while (wait() != std::future_status::ready) {
        if (cancelled && cancelled()) interrupt = true;
        if (signal || PyErr_CheckSignals() == 0) continue;
        signal.emplace();
        interrupt = true;
    }
    if (signal) throw py::error_already_set(*signal);
    done.get();
}

void stop_all_work() {
    // Work that is asleep in a callable never ends, and needs no library either.
    constexpr std::chrono::seconds patience(1);
    std::unique_lock lock(running().mutex);
    for (std::atomic<bool>* flag : running().flags) *flag = true;
    running().ended.wait_for(lock, patience, [] { return running().flags.empty(); });
}

}  // namespace muster::python
