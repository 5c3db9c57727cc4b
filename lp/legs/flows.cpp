#include "muster/lp/legs/flows.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// By how much each load row is broken, without the help of other convoys.
std::vector<double> shortages(const LegModel& model, const std::vector<Entry>& support) {
    const LinearProgram& program = model.program;
    std::vector<double> shortage(program.rows(), 0);
    for (const auto& [column, value] : support) {
        if (column >= model.first_handover()) break;
        for (int k = program.start[column]; k < program.start[column + 1]; ++k)
            shortage[program.row[k]] += program.value[k] * value;
    }
    return shortage;
}

/// Loans cost nothing, so the LP may make some that nobody needs. They count only on an arc where a convoy is short.
std::vector<std::pair<MeetingId, double>> needed_meetings(const LegModel& model, const std::vector<Entry>& support) {
    const auto loans = std::ranges::lower_bound(support, model.first_loan(), {}, &Entry::index);
    const auto end = std::ranges::lower_bound(support, model.first_exit(), {}, &Entry::index);
    if (loans == end) return {};
    const std::vector<double> shortage = shortages(model, support);
    const auto arc_of = [&](const Loan& loan) {
        return model.network.legs[model.network.meetings[loan.meeting].one].strides.front().arc;
    };
    std::set<ArcId> short_on;
    for (auto column = loans; column != end; ++column) {
        const Loan& loan = model.loan(column->index);
        if (shortage[loan.borrower_row] > tolerance::zero) short_on.insert(arc_of(loan));
    }
    std::map<MeetingId, double> stakes;
    for (auto column = loans; column != end; ++column) {
        const Loan& loan = model.loan(column->index);
        if (short_on.contains(arc_of(loan))) stakes[loan.meeting] += column->value * model.worth[loan.asset];
    }
    return {stakes.begin(), stakes.end()};
}

std::map<int, Spared> spared_vehicles(const LegModel& model, const std::vector<Entry>& support) {
    const std::vector<double> shortage = shortages(model, support);
    std::map<int, Spared> spared;
    for (const auto& [column, value] : support) {
        if (column < model.first_leg_column() || column >= model.first_handover()) continue;
        for (const auto& [encounter, row, carriage] : model.leg_column(column).credits) {
            if (shortage[row] <= tolerance::integer) continue;
            spared[carriage].vehicles = std::max(spared[carriage].vehicles, shortage[row]);
            spared[carriage].offers[encounter] += value;
        }
    }
    return spared;
}

}  // namespace

Flows::Flows(const LegModel& model, std::vector<Entry> values)
    : support(std::move(values)),
      taken(model.network.legs.size(), 0),
      stake(model.network.legs.size(), 0),
      vehicles(model.carriages.size(), 0),
      meetings(needed_meetings(model, support)) {
    for (const auto& [column, value] : support) {
        if (column < model.first_leg_column() || column >= model.first_loan()) continue;
        if (column >= model.first_handover()) {
            rely_on(model.handover(column).timing, value * model.worth[model.handover(column).asset]);
            continue;
        }
        const LegColumn& role = model.leg_column(column);
        if (role.takes_leg) taken[role.leg] += value;
        counts_on_pooling |= role.counts_on_pooling;
        for (const auto& [carriage, count] : role.carriages) {
            vehicles[carriage] += count * value;
            stake[role.leg] += count * value * model.worth[model.carriages[carriage].asset];
        }
    }
    if (counts_on_pooling) spared = spared_vehicles(model, support);
}

void Flows::rely_on(const Timing& timing, double worth) {
    auto known = std::ranges::find(handovers, timing, &Reliance::timing);
    if (known == handovers.end()) known = handovers.insert(known, {timing, 0});
    known->stake += worth;
    for (; known != handovers.begin() && known[-1].stake < known->stake; --known) std::iter_swap(known - 1, known);
}

std::optional<Routes> Flows::routes(const LegNetwork& network) const {
    const auto whole = [&](LegId leg) { return taken[leg] > 1 - tolerance::integer; };
    Routes routes;
    for (const Convoy& convoy : network.convoys) {
        std::vector<LegId>& route = routes.emplace_back();
        for (StopId at = convoy.origin; at != convoy.destination; at = network.legs[route.back()].to) {
            const auto next = std::ranges::find_if(network.stops[at].out, whole);
            if (next == network.stops[at].out.end() || std::ssize(route) == convoy.stops()) return std::nullopt;
            route.push_back(*next);
        }
        // Any other leg is on a circle of transfer nodes, apart from the route.
        const auto in_use =
            std::ranges::count_if(convoy.legs, [&](LegId leg) { return taken[leg] > tolerance::integer; });
        if (in_use > std::ssize(route)) return std::nullopt;
    }
    return routes;
}

Table<EncounterId, double> encounter_stakes(const LegModel& model, const Flows& flows) {
    const LegNetwork& network = model.network;

    Table<EncounterId, double> stakes(network.encounters.size(), 0);
    Table<LegId, double> unlimited(network.legs.size(), 0);
    for (const auto& [column, value] : flows.support) {
        if (column < model.first_leg_column() || column >= model.first_handover()) continue;
        const LegColumn& role = model.leg_column(column);
        if (role.counts_on_pooling && (role.takes_leg || model.problem().variant.whole_vehicles))
            unlimited[role.leg] = model.tuning.unknown_saving * (1 + flows.stake[role.leg]);
    }
    for (const auto& [carriage, spared] : flows.spared) {
        for (const auto& [encounter, offer] : spared.offers)
            stakes[encounter] += std::min(spared.vehicles, offer) * model.worth[model.carriages[carriage].asset];
    }
    const auto taken = [&](const std::vector<LegId>& legs) {
        return std::ranges::any_of(legs, [&](LegId leg) { return flows.taken[leg] > tolerance::integer; });
    };
    for (const EncounterId id : stakes.ids()) {
        if (!std::ranges::all_of(network.encounters[id].legs, taken)) continue;
        for (const std::vector<LegId>& legs : network.encounters[id].legs) {
            for (const LegId leg : legs) stakes[id] += unlimited[leg];
        }
    }
    return stakes;
}

}  // namespace muster::legs
