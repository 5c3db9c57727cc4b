#include "muster/lp/legs/loading.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>
#include <optional>
#include <utility>

#include "muster/lp/clp/simplex.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// Beyond these, a row for each item is the smaller model.
constexpr int most_classes = 5;
constexpr int most_patterns = 120;
constexpr int most_weightings = 600;
/// For one convoy.
constexpr double fewest_frontier_points = 64, most_frontier_points = 2048;

double dot(std::span<const double> one, std::span<const double> other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

/// The LP that loads a convoy at least cost, given a price for a vehicle of each class.
class LoadingLp {
public:
    explicit LoadingLp(std::span<const VehicleClass> classes) : classes_(classes) {
        const int items = static_cast<int>(classes.front().items.size());
        for (int item = 0; item < items; ++item) program_.add_row(1, 1);
        for (int k = 0; k < std::ssize(classes); ++k) {
            std::vector<Entry> rows;
            std::vector<Usage> loads;
            for (const Stowage& item : classes[k].items) loads.push_back(item.usage);
            const std::vector<int> binding = binding_dimensions(loads);
            for (std::size_t d = 0; d < binding.size(); ++d) rows.push_back({program_.add_row(-infinity, 0), -1});
            double most = 1;
            for (int item = 0; item < items; ++item) {
                if (!classes[k].items[item].allowed) continue;
                std::vector<Entry> entries{{item, 1}};
                for (std::size_t d = 0; d < binding.size(); ++d) {
                    if (loads[item][binding[d]] > 0) entries.push_back({rows[d].index, loads[item][binding[d]]});
                }
                shares_.emplace_back(program_.add_column(0, 0, 2, entries), Share{item, k});
                most += std::ranges::max(loads[item]);
            }
            vehicles_.push_back(program_.add_column(0, 0, most, rows));
        }
    }

    std::optional<Pattern> cheapest(std::span<const double> prices, const StopToken& stop_token) {
        // Large prices make CLP's absolute tolerance on reduced costs a tight relative one.
        constexpr double scale = 1e4;
        for (std::size_t k = 0; k < prices.size(); ++k) program_.cost[vehicles_[k]] = scale * prices[k];
        Simplex lp(program_);
        if (lp.solve({.stop_token = stop_token}).status != LpStatus::optimal) return std::nullopt;
        Pattern pattern;
        std::vector<Usage> totals(classes_.size());
        for (auto [column, share] : shares_) {
            share.part = lp.values()[column];
            if (share.part <= tolerance::zero) continue;
            pattern.shares.push_back(share);
            const Usage& usage = classes_[share.vehicle_class].items[share.item].usage;
            for (int d = 0; d < dimensions; ++d) totals[share.vehicle_class][d] += share.part * usage[d];
        }
        for (const Usage& total : totals) pattern.vehicles.push_back(std::ranges::max(total));
        return pattern;
    }

private:
    std::span<const VehicleClass> classes_;
    LinearProgram program_;
    std::vector<std::pair<int, Share>> shares_;
    std::vector<int> vehicles_;
};

/// The cost of the best pattern so far, as a function of the classes' prices, which add up to 1. It is concave, and is
/// kept as the corners of the space below it. Once it is right at every corner, it is right everywhere (Benson's
/// method).
class CostSurface {
public:
    struct Corner {
        std::vector<double> prices;
        double cost = 0;
        std::bitset<most_classes + 1 + most_patterns> faces{};
        bool verified = false;
    };

    explicit CostSurface(const Pattern& first)
        : classes_(static_cast<int>(first.vehicles.size())), faces_(classes_ + 2) {
        for (int k = 0; k < classes_; ++k) {
            Corner corner{std::vector<double>(classes_, 0), first.vehicles[k]};
            corner.prices[k] = 1;
            for (int other = 0; other < classes_; ++other) corner.faces[other] = other != k;
            Corner floor{corner.prices, -1, corner.faces, true};
            floor.faces[classes_] = true;
            corner.faces[classes_ + 1] = true;
            corners_.push_back(std::move(corner));
            corners_.push_back(std::move(floor));
        }
    }

    static double saving(const Corner& corner, const Pattern& pattern) {
        const double saved = corner.cost - dot(corner.prices, pattern.vehicles);
        return std::abs(saved) <= tolerance::cost * std::abs(corner.cost) ? 0 : saved;
    }

    Corner* unverified() {
        const auto found = std::ranges::find(corners_, false, &Corner::verified);
        return found == corners_.end() ? nullptr : &*found;
    }

    void lower(const Pattern& pattern) {
        std::vector<Corner> kept;
        for (const Corner& corner : corners_) {
            const double above = saving(corner, pattern);
            if (above <= 0) {
                kept.push_back(corner);
                kept.back().faces[faces_] = above == 0;
                continue;
            }
            for (const Corner& other : corners_) {
                const double below = -saving(other, pattern);
                if (below > 0 && on_one_edge(corner, other))
                    kept.push_back(between(corner, other, above / (above + below)));
            }
        }
        corners_ = std::move(kept);
        ++faces_;
    }

private:
    /// Two corners are the ends of an edge if no third lies on all the faces that they share.
    [[nodiscard]] bool on_one_edge(const Corner& one, const Corner& other) const {
        const auto shared = one.faces & other.faces;
        if (static_cast<int>(shared.count()) < classes_ - 1) return false;
        return std::ranges::count_if(corners_, [&](const Corner& third) { return (third.faces & shared) == shared; }) ==
               2;
    }

    [[nodiscard]] Corner between(const Corner& one, const Corner& other, double part) const {
        Corner corner{one.prices, one.cost + part * (other.cost - one.cost), one.faces & other.faces};
        for (int k = 0; k < classes_; ++k) corner.prices[k] += part * (other.prices[k] - one.prices[k]);
        corner.faces[faces_] = true;
        return corner;
    }

    int classes_, faces_;
    std::vector<Corner> corners_;
};

/// A price of 0 can leave more vehicles of that class than a later pattern shows to be needed.
std::vector<Pattern> undominated(const std::vector<Pattern>& patterns) {
    std::vector<Pattern> kept;
    for (auto pattern = patterns.begin(); pattern != patterns.end(); ++pattern) {
        const bool beaten = std::any_of(pattern + 1, patterns.end(), [&](const Pattern& later) {
            return std::ranges::equal(later.vehicles, pattern->vehicles, std::less_equal{});
        });
        if (!beaten) kept.push_back(*pattern);
    }
    return kept;
}

Pattern only_pattern(const VehicleClass& vehicles) {
    Pattern pattern;
    Usage total{};
    for (int item = 0; item < std::ssize(vehicles.items); ++item) {
        pattern.shares.push_back({item, 0, 1});
        for (int d = 0; d < dimensions; ++d) total[d] += vehicles.items[item].usage[d];
    }
    pattern.vehicles.push_back(std::ranges::max(total));
    return pattern;
}

}  // namespace

std::vector<VehicleClass> vehicle_classes(const Transport& transport, ComponentId convoy,
                                          std::span<const AssetId> assets, bool merge) {
    const std::vector<Item>& items = transport.problem.components[convoy].items;
    std::vector<VehicleClass> classes;
    for (const AssetId asset : assets) {
        std::vector<Stowage> stowage;
        for (std::size_t item = 0; item < items.size(); ++item) {
            Stowage& whole = stowage.emplace_back(transport.stowage[convoy][item][asset]);
            for (double& usage : whole.usage) usage *= items[item].quantity;
        }
        const auto same =
            std::ranges::find_if(classes, [&](const VehicleClass& other) { return merge && other.items == stowage; });
        if (same == classes.end()) {
            classes.push_back({{asset}, std::move(stowage)});
        } else {
            same->assets.push_back(asset);
        }
    }
    return classes;
}

std::vector<int> binding_dimensions(std::span<const Usage> loads) {
    const auto covers = [&](int d, int other) {
        return std::ranges::all_of(loads, [&](const Usage& load) { return load[d] >= load[other]; });
    };
    std::vector<int> binding;
    for (int d = 0; d < dimensions; ++d) {
        if (std::ranges::any_of(binding, [&](int kept) { return covers(kept, d); })) continue;
        std::erase_if(binding, [&](int kept) { return covers(d, kept); });
        binding.push_back(d);
    }
    return binding;
}

std::vector<Pattern> corner_patterns(std::span<const VehicleClass> classes, const StopToken& stop_token) {
    if (classes.size() == 1) return {only_pattern(classes.front())};
    if (classes.size() > most_classes) return {};
    LoadingLp lp(classes);
    const std::optional<Pattern> first = lp.cheapest(std::vector<double>(classes.size(), 1), stop_token);
    if (!first) return {};
    std::vector<Pattern> patterns{*first};
    CostSurface surface(*first);
    for (int weightings = 0; weightings < most_weightings && patterns.size() < most_patterns; ++weightings) {
        CostSurface::Corner* corner = surface.unverified();
        if (corner == nullptr) return undominated(patterns);
        const std::optional<Pattern> best = lp.cheapest(corner->prices, stop_token);
        if (!best) return {};
        if (CostSurface::saving(*corner, *best) > 0) {
            surface.lower(*best);
            patterns.push_back(*best);
        } else {
            corner->verified = true;
        }
    }
    return {};
}

PatternStore::PatternStore(const LegNetwork& network, const LegTuning& tuning)
    : loader(network.problem(), network.transport->tuner),
      frontier_points(std::clamp(tuning.frontier_points / (1 + network.legs.count()), fewest_frontier_points,
                                 most_frontier_points)) {}

std::vector<Pattern> PatternStore::corners(std::span<const VehicleClass> classes, const StopToken& stop_token) {
    std::vector<double> key{static_cast<double>(classes.size())};
    for (const VehicleClass& vehicles : classes) {
        for (const Stowage& item : vehicles.items) {
            key.push_back(item.allowed ? 1 : 0);
            key.insert(key.end(), item.usage.begin(), item.usage.end());
        }
    }
    if (const std::scoped_lock lock(mutex_); known_.contains(key)) return known_.at(key);
    std::vector<Pattern> patterns = corner_patterns(classes, stop_token);
    const std::scoped_lock lock(mutex_);
    known_.emplace(std::move(key), patterns);
    return patterns;
}

}  // namespace muster::legs
