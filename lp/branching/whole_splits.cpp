#include "muster/lp/branching/whole_splits.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/sharing/pooling.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {

WholeSplits::WholeSplits(const LegModel& model, const Domain& domain, const Flows& flows,
                         std::vector<Candidate>& candidates, bool pooling)
    : model_(model),
      network_(model.network),
      domain_(domain),
      flows_(flows),
      candidates_(candidates),
      whole_(model.problem().variant.whole_vehicles) {
    if (whole_)
        may_pool_ = pooling ? may_pool(network_, open_encounters(domain)) : Table<LegId, char>(network_.legs.size(), 0);
}

void WholeSplits::add_integer(const Entry& entry, LegId leg) {
    const auto [column, value] = entry;
    const double below = std::floor(value + tolerance::integer);
    if (!fractional(value - below)) return;
    candidates_.push_back(yes_or_no(SplitKind::integer, key_of(SplitKind::integer, column), value - below,
                                    model_.program.cost[column], decide::at_most(column, below),
                                    decide::at_least(column, below + 1, leg)));
}

void WholeSplits::add_fleets(double least_cost) {
    for (const auto& [column, value] : flows_.support) {
        if (!whole_ || column >= model_.first_leg_column()) break;
        if (column >= network_.stops.count() && (std::ceil(value) - value) * model_.program.cost[column] >= least_cost)
            add_integer({column, value});
    }
}

/// Where the patterns out of a stop differ in a class, they are parted at the mean.
void WholeSplits::add_patterns() {
    std::map<std::pair<StopId, AssetId>, std::map<double, double>> mixtures;
    for (const auto& [column, value] : flows_.support) {
        if (column < model_.first_leg_column() || column >= model_.first_handover() || value <= tolerance::integer)
            continue;
        const LegColumn& role = model_.leg_column(column);
        // Beside item rows a mixture costs nothing, and a split of it seldom gains.
        if (network_.legs[role.leg].pooling != Pooling::none) continue;
        for (std::size_t k = 0; role.pattern != nullptr && k < role.pattern->size(); ++k)
            mixtures[{network_.legs[role.leg].from, (*model_.classes[role.leg])[k].assets.front()}]
                    [(*role.pattern)[k]] += value;
    }
    for (const auto& [where, mixture] : mixtures) {
        if (mixture.size() < 2) continue;
        const auto [stop, asset] = where;
        double taken = 0;
        double vehicles = 0;
        for (const auto& [count, value] : mixture) {
            taken += value;
            vehicles += count * value;
        }
        const double from =
            std::clamp(std::ceil(vehicles / taken), mixture.begin()->first + 1, mixture.rbegin()->first);
        double above = 0;
        for (const auto& [count, value] : mixture) above += count >= from ? value : 0;
        Candidate& split = candidates_.emplace_back(
            yes_or_no(SplitKind::integer, key_of(SplitKind::integer, -1 - stop.index, asset.index), above / taken,
                      model_.worth[asset], decide::load_with(stop, asset, from, false),
                      decide::load_with(stop, asset, from, true)));
        for (double& distance : split.distance) distance *= taken;
    }
}

void WholeSplits::add_vehicles() {
    for (const Entry& entry : flows_.support) {
        if (entry.index < model_.first_leg_column() || entry.index >= model_.first_handover()) continue;
        const LegColumn& role = model_.leg_column(entry.index);
        if (role.takes_leg || role.carriages.empty()) continue;
        if (may_pool_[role.leg] == 0 ||
            !model_.problem().assets[model_.carriages[role.carriages.front().index].asset].shared)
            add_integer(entry, role.leg);
    }
}

void WholeSplits::add_counts() {
    if (!whole_) return;
    const std::size_t before = candidates_.size();
    add_fleets(0);
    if (candidates_.size() > before) return;
    add_patterns();
    add_vehicles();
}

/// Splits until it is certain that just these convoys run together. Returns whether it is.
bool WholeSplits::settle_company(const Party& party) {
    const auto inside = [&](LegId leg) { return std::ranges::count(party.legs, leg) > 0; };
    for (const MeetingId meeting : network_.meetings.ids()) {
        if (inside(network_.meetings[meeting].one) == inside(network_.meetings[meeting].other) ||
            !domain_.open(meeting))
            continue;
        candidates_.push_back(yes_or_no(SplitKind::sharing, key_of(SplitKind::sharing, -1 - meeting.index), 0.5, 0,
                                        decide::meet(meeting, false), decide::meet(meeting, true)));
        return false;
    }
    const auto loose = std::ranges::find_if(party.legs, [&](LegId leg) { return !domain_.forced(leg, false); });
    if (party.legs.size() == 1 || loose == party.legs.end()) return true;
    candidates_.push_back(leg_split(network_, *loose, false, 0.5));
    return false;
}

/// Some asset must send one vehicle more, or the leg is not taken.
void WholeSplits::add_shortage(const Party& party) {
    if (!settle_company(party)) return;
    const std::size_t first = candidates_.size();
    for (const LegId leg : party.legs) {
        for (const int carriage : carriages_of(model_, leg)) {
            const int column = model_.carriages[carriage].columns.front().index;
            const double count = std::round(flows_.vehicles[carriage]);
            if (std::ranges::any_of(domain_.column_bounds(), [&](const ColumnBound& bound) {
                    return bound.column == column && bound.upper <= count;
                }))
                continue;
            // The cheapest vehicle weighs most, since it is the one to add.
            candidates_.push_back(yes_or_no(SplitKind::integer, key_of(SplitKind::integer, column, 1), 0.5,
                                            1 / model_.worth[model_.carriages[carriage].asset],
                                            decide::at_most(column, count), decide::at_least(column, count + 1, leg)));
        }
    }
    const Decision not_taken = decide::take_leg(party.legs.front(), false);
    // With no asset left, the second side is empty.
    if (candidates_.size() == first)
        candidates_.push_back(yes_or_no(SplitKind::leg, key_of(SplitKind::leg, party.legs.front().index, 2), 0, 0,
                                        not_taken, decide::keep({time_zero, time_zero, 1}, true)));
    candidates_.back().sides[0] = candidates_.size() == first + 1 ? not_taken : candidates_.back().sides[0];
}

void WholeSplits::add_all(const LegTimetable& timetable, bool doubts, Work& work) {
    if (!whole_) return;
    if (!model_.by_asset) return add_counts();
    add_fleets(0);
    // No count can make a plan of vehicles that are pooled half way. Whether they can be comes first.
    const auto pools = [&](const std::vector<TimedLeg>& route) {
        return std::ranges::any_of(route, [&](TimedLeg run) { return may_pool_[run.leg] != 0; });
    };
    if (!candidates_.empty() || std::ranges::any_of(timetable, pools)) return;
    add_vehicles();
    if (!candidates_.empty()) add_patterns();
    if (!candidates_.empty()) return;
    for (const Party& party : load_parties(model_, timetable, flows_, work)) {
        if (party.parts) continue;
        add_patterns();
        if (candidates_.empty() && (party.ruled_out || doubts)) add_shortage(party);
        if (!candidates_.empty()) return;
    }
    const bool pooled = std::ranges::max(may_pool_) != 0;
    for (const Entry& entry : flows_.support) {
        if (entry.index < model_.first_handover() || entry.index >= model_.first_loan()) continue;
        if (!pooled || !model_.problem().assets[model_.handover(entry.index).asset].shared) add_integer(entry);
    }
}

}  // namespace muster::legs
