#pragma once

#include <map>
#include <mutex>

#include "muster/lp/packing/cargo.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::packing {

/// The efficient numbers of whole vehicles for a cargo.
struct Frontier {
    /// Every way to load it takes, in each class, at least as many vehicles as one of these.
    std::vector<std::vector<double>> patterns;
    std::vector<Fill> fills;  ///< Real loadings, as near to the patterns as could be found.
    bool sampled = false;     ///< Not every count was tried, so the patterns are further below the truth.
    std::int64_t ticks = 0;
};

struct Fit {
    std::optional<Fill> fill{};
    bool ruled_out = false;  ///< It is proved that there is none.
};

/// Loads whole units on whole vehicles, by rule 8 or, if they are packed, by rule 10. It remembers its answers, which
/// depend on the question alone. Safe from any thread.
class Loader {
public:
    /// The more convoys a problem has, the less effort each gets.
    explicit Loader(const Problem& problem, const Tuner& tuner = {});

    /// For each count of the classes but one, the fewest of that one. No class has more than `most`, and no more than
    /// about `points` counts are tried. Incomplete if a stop was requested.
    Frontier frontier(const Cargo& cargo, std::span<const double> most, double points, const StopToken& stop_token);
    /// A loading on at most these vehicles of each class.
    Fit fit(const Cargo& cargo, std::span<const double> counts);

private:
    /// Enough of each class for all that it takes.
    [[nodiscard]] std::vector<double> needs(const Cargo& cargo) const;
    const Answer& fewest(const Cargo& cargo, std::span<const double> needs, std::vector<double> counts);
    /// All that it takes on one class, and each other item on the first class that takes it.
    [[nodiscard]] Fill favouring(const Cargo& cargo, std::size_t favourite) const;

    PackingTuning tuning_;
    bool packed_;
    double ticks_per_cargo_;
    std::mutex mutex_;
    std::map<Cargo, std::map<std::vector<double>, Answer>> known_;
};

}  // namespace muster::packing
