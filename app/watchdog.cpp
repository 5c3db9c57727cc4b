#include "muster/app/watchdog.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "muster/app/command.hpp"
#include "muster/solver/memory.hpp"

namespace muster {
namespace {

constexpr std::chrono::milliseconds poll{25};
/// What a solve gets to end by itself. The rest of the second is for writing the plan and for the process to exit.
constexpr std::chrono::milliseconds grace{500};

}  // namespace

Watchdog::Watchdog(const SolveOptions& options, Deliver deliver)
    : stop_token_(options.time_limit.value_or(infinity), options.interrupt),
      memory_(allowed_memory(options)),
      deliver_(std::move(deliver)),
      thread_([this] { watch(); }) {}

Watchdog::~Watchdog() {
    {
        const std::scoped_lock lock(mutex_);
        dismissed_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void Watchdog::update(const Plan& plan) {
    const std::scoped_lock lock(mutex_);
    latest_ = plan;
}

void Watchdog::watch() {
    std::unique_lock lock(mutex_);
    const auto dismissed = [this] { return dismissed_; };
    while (!due()) {
        if (wake_.wait_for(lock, poll, dismissed)) return;
    }
    if (!wake_.wait_for(lock, grace, dismissed)) end_process();
}

bool Watchdog::due() const { return latest_ && (stop_token_.requested() || resident_memory() > memory_); }

void Watchdog::end_process() {
    Plan& plan = *latest_;
    plan.seconds = stop_token_.elapsed();
    // An update from before the end of the search cannot know why the solve will stop, and says `time_limit`.
    if (plan.stop == Plan::StopReason::time_limit) {
        if (stop_token_.interrupted()) plan.stop = Plan::StopReason::interrupted;
        if (!stop_token_.requested()) plan.stop = Plan::StopReason::memory_limit;
    }
    try {
        deliver_(plan);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        std::_Exit(exit_bad_input);
    }
    std::_Exit(exit_ran);
}

}  // namespace muster
