#include "muster/lp/legs/open_columns.hpp"

#include <algorithm>

#include "muster/lp/sharing/pooling.hpp"

namespace muster::legs {

OpenColumns::OpenColumns(const LegModel& model, const Domain& domain, bool pooling)
    : model_(model),
      domain_(domain),
      encounters_(pooling ? open_encounters(domain) : Table<EncounterId, char>(model.network.encounters.size(), 0)),
      may_pool_(may_pool(model.network, encounters_)) {
    const LegNetwork& network = model.network;
    for (const MeetingId meeting : network.meetings.ids()) {
        if (model.problem().variant.whole_vehicles && domain.open(meeting))
            may_pool_[network.meetings[meeting].one] = may_pool_[network.meetings[meeting].other] = 1;
    }
    const TemporalNetwork& times = domain.times();
    std::vector<Period> unreached(network.events(), -1);
    unreached[time_zero] = 0;
    for (const ConvoyStop& stop : network.stops) {
        if (stop.arrival != no_event) unreached[stop.arrival] = model.problem().horizon;
    }
    for (int asset = 0; asset < model.problem().assets.count(); ++asset)
        limits_.insert(limits_.end(), unreached.begin(), unreached.end());
    for (const Carriage& carriage : model.carriages) {
        if (!domain.open(carriage.leg)) continue;
        const auto [departure, arrival, time] = network.legs[carriage.leg].timing;
        Period& earliest = limits_[cell(carriage.asset, arrival)];
        earliest = std::min(earliest, std::max(times.earliest(arrival), times.earliest(departure) + time));
        Period& latest = limits_[cell(carriage.asset, departure)];
        latest = std::max(latest, std::min(times.latest(departure), times.latest(arrival) - time));
    }
}

bool OpenColumns::allows(const Handover& handover) const {
    const auto [from, to, time] = handover.timing;
    if (limit(handover.asset, from) + time > limit(handover.asset, to)) return false;
    const TemporalNetwork& times = domain_.times();
    if (!times.fits(handover.timing) || times.lag(from, to) >= handover.cheaper_from) return false;
    if (from == time_zero) return true;
    const LegNetwork& network = model_.network;
    const StopId first = network.stop_of[from];
    const StopId then = network.stop_of[to];
    if (network.stops[first].convoy != network.stops[then].convoy) return true;
    return first == then || domain_.may_precede(first, then);
}

bool OpenColumns::allows(int column) const {
    if (column >= model_.first_exit()) {
        const auto [asset, arrival] = model_.exits[column - model_.first_exit()];
        return limit(asset, arrival) < model_.problem().horizon;
    }
    if (column >= model_.first_loan()) return domain_.open(model_.loan(column).meeting);
    if (column >= model_.first_handover()) return allows(model_.handover(column));
    if (column < model_.first_leg_column())
        return column >= model_.network.stops.count() || !domain_.certain(StopId(column));
    const LegColumn& role = model_.leg_column(column);
    if (!domain_.open(role.leg) || (role.counts_on_pooling && may_pool_[role.leg] == 0)) return false;
    return !role.takes_leg || std::ranges::all_of(domain_.pattern_bounds(), [&](const PatternBound& bound) {
        if (bound.stop != model_.network.legs[role.leg].from) return true;
        const double vehicles = model_.vehicles_in(role, bound.asset);
        return vehicles >= bound.lower && vehicles <= bound.upper;
    });
}

void OpenColumns::add_credits(int column, std::span<const int> position, LinearProgram& program) const {
    if (column < model_.first_leg_column() || column >= model_.first_handover()) return;
    for (const Credit& credit : model_.leg_column(column).credits) {
        if (!allows(credit) || position[credit.row] < 0) continue;
        program.row.push_back(position[credit.row]);
        program.value.push_back(-1);
    }
}

}  // namespace muster::legs
