#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "muster/solver/options.hpp"
#include "muster/support/stop_token.hpp"

namespace muster {

/// Keeps the promise that a solve ends within a second of a limit or an interrupt. Nothing can interrupt a
/// factorisation, or the freeing of a large model; if a solve lingers in one, this delivers its latest plan and ends
/// the process. It also keeps the log from falling silent while one step takes long.
class Watchdog {
public:
    using Deliver = std::function<void(const Plan&)>;

    /// `deliver` is called on another thread, and only if the process is then ended.
    Watchdog(const SolveOptions& options, Deliver deliver);
    Watchdog(const Watchdog&) = delete;
    Watchdog& operator=(const Watchdog&) = delete;
    /// Once this returns, the solve has ended in time and delivers its own plan.
    ~Watchdog();

    void update(const Plan& plan);
    /// Writes a line to the options' log.
    void log(std::string_view line);

private:
    void watch();
    void break_silence();
    [[nodiscard]] bool due() const;
    [[noreturn]] void end_process();

    StopToken stop_token_;
    double memory_;
    std::chrono::milliseconds grace_;
    Deliver deliver_;
    decltype(SolveOptions::log) log_;
    double last_line_ = 0;  ///< In seconds.
    std::mutex mutex_;
    std::condition_variable wake_;
    std::optional<Plan> latest_;
    bool dismissed_ = false;
    std::thread thread_;
};

}  // namespace muster
