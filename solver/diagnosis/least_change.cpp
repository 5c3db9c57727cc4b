#include "muster/solver/diagnosis/least_change.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/instances/clock.hpp"
#include "muster/instances/limits.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/diagnosis/one_way.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// A number in a problem that could be raised.
struct Lever {
    double now = 0, most = infinity;
    std::function<void(Problem&, double)> set;
    std::function<std::string(double)> words;  ///< For raising it to a value.
    std::string component{};
};

std::function<std::string(double)> raising(const std::string& what, double now) {
    return [=](double value) { return fmt::format("{} from {} to {}", what, readable(now), readable(value)); };
}

template <class PlaceId, class Place>
void add_capacities(const Problem& problem, Table<PlaceId, Place> Problem::*places, const char* kind,
                    std::vector<Lever>& levers) {
    for (const PlaceId id : (problem.*places).ids()) {
        const Place& place = (problem.*places)[id];
        for (const GroupId group : problem.groups.ids()) {
            const double now = place.capacity[group];
            if (now == infinity) continue;
            levers.push_back({now, infinity,
                              [=](Problem& changed, double value) { (changed.*places)[id].capacity[group] = value; },
                              raising(fmt::format("raise the capacity of {} {} for {}", kind, in_quotes(place.id),
                                                  in_quotes(problem.groups[group])),
                                      now)});
        }
    }
}

std::vector<Lever> capacity_levers(const Problem& problem) {
    std::vector<Lever> levers;
    add_capacities(problem, &Problem::nodes, "node", levers);
    add_capacities(problem, &Problem::arcs, "arc", levers);
    return levers;
}

std::vector<Lever> pool_levers(const Problem& problem) {
    std::vector<Lever> levers;
    for (const AssetId id : problem.assets.ids()) {
        const Asset& asset = problem.assets[id];
        if (asset.count == infinity) continue;
        levers.push_back({asset.count, infinity,
                          [id](Problem& changed, double value) { changed.assets[id].count = value; },
                          raising("raise the count of asset " + in_quotes(asset.id), asset.count)});
    }
    return levers;
}

std::vector<Lever> window_levers(const Problem& problem) {
    std::vector<Lever> levers;
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        const auto set = [id](Problem& changed, double value) {
            changed.components[id].latest_arrival = static_cast<Period>(value);
            changed.horizon = std::max(changed.horizon, static_cast<Period>(value) + 1);
        };
        const auto words = [&problem, &component](double value) {
            return fmt::format("let {} arrive {} later, by {}{}", in_quotes(component.id),
                               counted(value - component.latest_arrival, "period"),
                               period_text(problem.clock, static_cast<Period>(value)),
                               value < problem.horizon ? "" : ", in a longer horizon");
        };
        levers.push_back({1.0 * component.latest_arrival, std::min(2.0 * problem.horizon, limits::periods - 1.0), set,
                          words, component.id});
    }
    return levers;
}

std::vector<Lever> direction_levers(const Problem& problem) {
    std::vector<Lever> levers;
    for (const ArcId id : one_way_arcs(problem)) {
        levers.push_back({0, 1, [id](Problem& changed, double) { add_reverse(changed, id); },
                          [&problem, id](double) {
                              return fmt::format("make the arc {} two-way", in_quotes(problem.arcs[id].id));
                          }});
    }
    return levers;
}

std::vector<Lever> closure_levers(const Problem& problem) {
    std::vector<Lever> levers;
    for (const ArcId id : problem.arcs.ids()) {
        if (problem.arcs[id].closed_during.empty()) continue;
        levers.push_back(
            {0, 1, [id](Problem& changed, double) { changed.arcs[id].closed_during.clear(); },
             [&problem, id](double) { return fmt::format("keep the arc {} open", in_quotes(problem.arcs[id].id)); }});
    }
    return levers;
}

class LeastChange {
public:
    LeastChange(const Problem& problem, std::vector<Lever> levers, Trials& trials)
        : problem_(problem), levers_(std::move(levers)), trials_(trials), values_(levers_.size()) {
        std::ranges::transform(levers_, values_.begin(), &Lever::most);
    }

    [[nodiscard]] bool decided() const { return decided_; }

    /// `purpose` begins the message.
    std::optional<Plan::Reason> find(const std::string& cause, std::string_view purpose) {
        std::vector<std::size_t> all(levers_.size());
        std::iota(all.begin(), all.end(), 0);
        if (all.empty() || !has_plan(all)) return std::nullopt;
        const std::vector<std::size_t> needed =
            needed_changes(all.size(), [&](const auto& some) { return has_plan(some); });
        Plan::Reason reason{cause, "", {}};
        std::vector<std::string> parts;
        for (const std::size_t at : needed) {
            lower(at, needed);
            if (values_[at] == infinity) return std::nullopt;
            parts.push_back(levers_[at].words(values_[at]));
            if (!levers_[at].component.empty()) reason.components.push_back(levers_[at].component);
        }
        constexpr std::size_t most_parts = 20;
        if (!decided_ && parts.size() > most_parts) return std::nullopt;
        reason.message =
            fmt::format("{}, {}. {}", purpose, joined(parts, "; and "),
                        decided_ ? "A smaller change there is not enough." : "A smaller change may be enough.");
        return reason;
    }

private:
    bool has_plan(const std::vector<std::size_t>& raised) {
        Problem changed = problem_;
        for (const std::size_t at : raised) levers_[at].set(changed, values_[at]);
        const auto answer = trials_.ask(std::move(changed), trials_.ticks_left() / 3);
        decided_ = decided_ && answer != Trials::Answer::undecided;
        return answer == Trials::Answer::feasible;
    }

    /// Finds the least whole value that suffices, by doubling and then halving.
    void lower(std::size_t at, const std::vector<std::size_t>& raised) {
        double low = std::floor(levers_[at].now);
        double high = values_[at];
        for (std::int64_t step = 1; high - low > 1 && low < limits::quantity; step *= 2) {
            values_[at] = std::min(low + static_cast<double>(step), std::floor((low + high) / 2));
            (has_plan(raised) ? high : low) = values_[at];
        }
        values_[at] = high;
    }

    const Problem& problem_;
    std::vector<Lever> levers_;
    Trials& trials_;
    std::vector<double> values_;
    bool decided_ = true;
};

}  // namespace

std::vector<Plan::Reason> least_changes(const Problem& problem, const Problem& conflict, Trials& trials) {
    using Kind = std::pair<std::string, std::vector<Lever> (*)(const Problem&)>;
    std::vector<Kind> kinds{{"more_room", capacity_levers},
                            {"more_vehicles", pool_levers},
                            {"later_window", window_levers},
                            {"open_arc", closure_levers},
                            {"two_way", direction_levers}};
    std::erase_if(kinds, [&](const Kind& kind) { return kind.second(problem).empty(); });
    const std::int64_t end = trials.work.ticks + trials.ticks_left();
    std::vector<Plan::Reason> reasons;
    for (std::int64_t left = std::ssize(kinds); const auto& [cause, levers] : kinds) {
        trials.allow((end - trials.work.ticks) / left--);
        std::optional<Plan::Reason> partial;
        if (2 * conflict.components.size() <= problem.components.size()) {
            LeastChange few(conflict, levers(conflict), trials);
            partial = few.find(cause + "_for_conflict", conflict.components.size() == 1
                                                            ? "For that component alone to move"
                                                            : "For those components alone to move");
            if (!partial && few.decided()) continue;
        }
        LeastChange whole(problem, levers(problem), trials);
        const std::optional<Plan::Reason> reason = whole.find(cause, "For a plan");
        if (partial && !whole.decided()) {
            reasons.push_back(*partial);
        } else if (reason) {
            reasons.push_back(*reason);
        }
    }
    return reasons;
}

}  // namespace muster
