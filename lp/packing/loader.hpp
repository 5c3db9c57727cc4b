#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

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
    std::int64_t ticks = 0;  ///< Of the first try, whenever that was made.

    [[nodiscard]] bool decided() const { return fill || ruled_out; }
};

/// The work on one question to the loader.
class Inquiry;

/// The slices of work that a tree node and its ancestors have paid for, on each question that the first try left
/// undecided. A tree node sees the answer as it stood after just those, however far other tree nodes have taken it.
class Efforts {
public:
    [[nodiscard]] int slices(const Inquiry& inquiry) const {
        const auto paid = slices_.find(&inquiry);
        return paid != slices_.end() ? paid->second : 0;
    }
    int add_slice(const Inquiry& inquiry) { return ++slices_[&inquiry]; }

private:
    std::map<const Inquiry*, int> slices_;
};

/// Loads whole units on whole vehicles, by rule 8 or, if they are packed, by rule 10. It remembers its answers, which
/// depend on the question and the efforts alone. Safe from any thread.
class Loader {
public:
    /// The more convoys a problem has, the less effort each gets.
    explicit Loader(const Problem& problem, const Tuner& tuner = {});
    ~Loader();

    /// For each count of the classes but one, the fewest of that one. No class has more than `most`, and no more than
    /// about `points` counts are tried. Incomplete if a stop was requested.
    Frontier frontier(const Cargo& cargo, std::span<const double> most, double points, const StopToken& stop_token);
    /// A loading on at most these vehicles of each class.
    Fit fit(const Cargo& cargo, std::span<const double> counts, const Efforts* efforts = nullptr);
    /// The same for packed vehicles on legs that may have only some places in common.
    Fit fit(const Cargo& cargo, const Travel& travel, const Efforts* efforts = nullptr);

    /// Spends one more slice of work on a packed fit, and returns its ticks. Enough slices decide every fit.
    std::int64_t persist(const Cargo& cargo, std::span<const double> counts, Efforts& efforts);
    std::int64_t persist(const Cargo& cargo, const Travel& travel, Efforts& efforts);

private:
    /// Enough of each class for all that it takes.
    [[nodiscard]] std::vector<double> needs(const Cargo& cargo) const;
    Inquiry& fewest(const Cargo& cargo, std::span<const double> needs, std::vector<double> counts);
    Inquiry& jointly(const Cargo& cargo, const Travel& travel);
    /// All that it takes on one class, and each other item on the first class that takes it.
    [[nodiscard]] Fill favouring(const Cargo& cargo, std::size_t favourite) const;

    PackingTuning tuning_;
    bool packed_;
    double ticks_per_cargo_;
    std::mutex mutex_;
    std::map<Cargo, std::map<std::vector<double>, std::unique_ptr<Inquiry>>> known_;
    std::map<std::pair<Cargo, Travel>, std::unique_ptr<Inquiry>> known_jointly_;
};

}  // namespace muster::packing
