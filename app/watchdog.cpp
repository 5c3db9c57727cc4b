#include "muster/app/watchdog.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "muster/app/command.hpp"
#include "muster/solver/memory.hpp"
#include "muster/solver/search_log.hpp"

namespace muster {
namespace {

constexpr std::chrono::milliseconds poll{25};
/// What a solve gets to end by itself. The rest of the second is for writing the plan and for the process to exit.
constexpr std::chrono::milliseconds usual_grace{500};
/// A tree is worth more than a prompt end.
constexpr std::chrono::milliseconds grace_to_save{60'000};
constexpr double longest_silence = 3.5;  // In seconds.

}  // namespace

Watchdog::Watchdog(const SolveOptions& options, Deliver deliver)
    : stop_token_(options.time_limit.value_or(infinity), options.interrupt),
      memory_(allowed_memory(options)),
      grace_(options.checkpoint.empty() ? usual_grace : grace_to_save),
      deliver_(std::move(deliver)),
      log_(options.log),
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

void Watchdog::log(std::string_view line) {
    const std::scoped_lock lock(mutex_);
    last_line_ = stop_token_.elapsed();
    log_(line);
}

void Watchdog::break_silence() {
    if (!log_ || stop_token_.elapsed() < last_line_ + longest_silence) return;
    last_line_ = stop_token_.elapsed();
    const Plan none;
    const Plan& plan = latest_ ? *latest_ : none;
    log_(fmt::format("  still in one step at {:.2f}s, with incumbent {} and bound {}", last_line_,
                     cost_text(plan.objective.value_or(infinity)), cost_text(plan.bound.value_or(infinity))));
}

void Watchdog::watch() {
    std::unique_lock lock(mutex_);
    const auto dismissed = [this] { return dismissed_; };
    while (!due()) {
        if (wake_.wait_for(lock, poll, dismissed)) return;
        break_silence();
    }
    if (!wake_.wait_for(lock, grace_, dismissed)) end_process();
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
