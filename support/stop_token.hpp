#pragma once

#include <atomic>
#include <chrono>

#include "muster/support/numbers.hpp"

namespace muster {

/// Tells long computations to end. Cheap enough to ask at every pivot, from any thread.
class StopToken {
public:
    /// Never stops.
    StopToken() = default;
    /// Stops `seconds` from now, or as soon as `*interrupt` is true. The flag must outlive this object and its copies.
    explicit StopToken(double seconds, const std::atomic<bool>* interrupt = nullptr)
        : seconds_(seconds), interrupt_(interrupt) {}

    [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    [[nodiscard]] bool has_deadline() const { return seconds_ < infinity; }
    [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
    [[nodiscard]] bool requested() const { return interrupted() || (seconds_ < infinity && elapsed() >= seconds_); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
    double seconds_ = infinity;
    const std::atomic<bool>* interrupt_ = nullptr;
};

}  // namespace muster
