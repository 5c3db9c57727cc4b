#include "muster/lp/grid/loadings.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "muster/lp/grid/model.hpp"
#include "muster/lp/sharing/measure.hpp"

namespace muster::grid {
namespace {

using Counts = std::vector<double>;

/// Whether some mixture of two patterns needs no more of any kind than a third. Exact for whole numbers.
bool mixture_beats(const Counts& one, const Counts& other, const Counts& third) {
    double least = 0;
    double most = 1;
    for (std::size_t k = 0; k < third.size() && least <= most; ++k) {
        const double slope = one[k] - other[k];
        const double room = third[k] - other[k];
        if (slope > 0) most = std::min(most, room / slope);
        if (slope < 0) least = std::max(least, room / slope);
        if (slope == 0 && room < 0) return false;
    }
    return least <= most;
}

/// An LP has no use for a pattern that a mixture beats.
void drop_mixtures(std::vector<Counts>& patterns, std::int64_t& ticks) {
    constexpr std::size_t most_patterns = 200;
    if (patterns.size() > most_patterns) return;
    std::int64_t trials = 0;
    for (std::size_t third = patterns.size(); third-- > 0;) {
        bool beaten = false;
        for (std::size_t one = 0; one < patterns.size() && !beaten; ++one) {
            for (std::size_t other = 0; other < one && !beaten; ++other, ++trials)
                beaten =
                    one != third && other != third && mixture_beats(patterns[one], patterns[other], patterns[third]);
        }
        if (beaten) patterns.erase(patterns.begin() + static_cast<std::ptrdiff_t>(third));
    }
    ticks += trials / 100;
}

std::vector<Option> options_of(const std::vector<Counts>& patterns, const std::vector<int>& rows) {
    std::vector<Option> options;
    for (const Counts& pattern : patterns) {
        Option& option = options.emplace_back();
        for (int slot = 0; slot < std::ssize(pattern); ++slot) {
            for (const int row : rows) {
                if (pattern[slot] > 0) option.push_back({slot, row, pattern[slot]});
            }
        }
    }
    return options;
}

class LoadingMaker {
public:
    LoadingMaker(const legs::LegBase& base, ComponentId convoy, std::span<const Kind* const> kinds,
                 const StopToken& stop_token, std::int64_t& ticks)
        : base_(base), convoy_(convoy), kinds_(kinds), stop_token_(stop_token), ticks_(ticks) {
        for (const Kind* kind : kinds) leaders_.push_back(kind->leader);
        classes_ = legs::vehicle_classes(*base.network.transport, convoy, leaders_, false);
    }

    /// The vehicles that the convoy needs alone. Nothing if there are too many patterns to list.
    std::optional<std::vector<Counts>> alone(std::span<const double> counts, bool uses_all) {
        if (!base_.network.problem().variant.whole_vehicles) return corners(classes_);
        packing::Frontier frontier =
            base_.patterns.loader.frontier(packing::cargo_of(*base_.network.transport, {&convoy_, 1}, leaders_), counts,
                                           base_.patterns.frontier_points, stop_token_);
        ticks_ += frontier.ticks;
        // A sample's patterns hold as well, but may be far below even the fractional needs.
        if (frontier.sampled && !uses_all) return corners(classes_);
        for (std::size_t slot = 0; slot < classes_.size() && uses_all; ++slot) {
            const auto needs_no_vehicle = [](const Stowage& item) { return item.allowed && item.usage == Usage{}; };
            if (std::ranges::any_of(classes_[slot].items, needs_no_vehicle)) continue;
            for (Counts& pattern : frontier.patterns) pattern[slot] = std::max(pattern[slot], 1.0);
        }
        drop_mixtures(frontier.patterns, ticks_);
        return std::move(frontier.patterns);
    }

    /// Measured by fixed weights, the needs of convoys add up wherever they meet, and none is overstated.
    Loading measured() {
        std::vector<legs::VehicleClass> classes = classes_;
        for (std::size_t slot = 0; slot < classes.size(); ++slot) {
            if (!base_.network.problem().assets[leaders_[slot]].shared) continue;
            for (Stowage& item : classes[slot].items) item.usage = {legs::measured(item.usage, kinds_[slot]->measure)};
        }
        if (const auto patterns = corners(classes)) return {options_of(*patterns, {0})};
        return by_item(false);
    }

    /// A part for each item that has a choice of kinds, and one for all the others.
    [[nodiscard]] Loading by_item(bool each_dimension) const {
        Loading loading{{Option{}}};
        for (std::size_t item = 0; item < classes_.front().items.size(); ++item) {
            std::vector<Option> options;
            for (int slot = 0; slot < std::ssize(classes_); ++slot) {
                const Stowage& stowage = classes_[slot].items[item];
                if (stowage.allowed) options.push_back(needs_of(slot, stowage.usage, each_dimension));
            }
            if (options.size() == 1) {
                add_needs(loading.front().front(), options.front());
            } else {
                loading.push_back(std::move(options));
            }
        }
        return loading;
    }

private:
    [[nodiscard]] Option needs_of(int slot, const Usage& usage, bool each_dimension) const {
        const Kind& kind = *kinds_[slot];
        Option option;
        for (int row = 0; row < (each_dimension ? std::ssize(kind.binding) : 1); ++row) {
            const double amount = each_dimension ? usage[kind.binding[row]] : legs::measured(usage, kind.measure);
            if (amount > 0) option.push_back({slot, row, amount});
        }
        return option;
    }

    std::optional<std::vector<Counts>> corners(std::span<const legs::VehicleClass> classes) {
        std::vector<Counts> patterns;
        for (legs::Pattern& pattern : base_.patterns.corners(classes, stop_token_))
            patterns.push_back(std::move(pattern.vehicles));
        ticks_ += 10 * std::ssize(patterns) * std::ssize(classes);
        if (patterns.empty()) return std::nullopt;
        return patterns;
    }

    const legs::LegBase& base_;
    ComponentId convoy_;
    std::span<const Kind* const> kinds_;
    const StopToken& stop_token_;
    std::int64_t& ticks_;
    std::vector<AssetId> leaders_;
    std::vector<legs::VehicleClass> classes_;
};

}  // namespace

void add_needs(Option& sum, const Option& more) {
    for (const Need& need : more) {
        const auto same = std::ranges::find_if(
            sum, [&](const Need& known) { return known.slot == need.slot && known.row == need.row; });
        if (same == sum.end()) {
            sum.push_back(need);
        } else {
            same->amount += need.amount;
        }
    }
}

Loading loading_of(const legs::LegBase& base, ComponentId convoy, std::span<const Kind* const> kinds,
                   std::span<const double> counts, legs::Pooling pooling, bool uses_all, const StopToken& stop_token,
                   std::int64_t& ticks) {
    LoadingMaker maker(base, convoy, kinds, stop_token, ticks);
    const auto alone = maker.alone(counts, uses_all);
    if (pooling == legs::Pooling::none)
        return alone ? Loading{options_of(*alone, {0, Need::draw_link})} : maker.by_item(false);
    const bool one_arc = pooling == legs::Pooling::whole_leg;
    Loading loading = one_arc ? maker.by_item(true) : maker.measured();
    std::vector links{Need::draw_link};
    if (one_arc && base.network.problem().variant.whole_vehicles) links.push_back(Need::run_link);
    if (alone) loading.push_back(options_of(*alone, links));
    return loading;
}

}  // namespace muster::grid
