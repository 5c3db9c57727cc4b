#include "muster/lp/legs/flows.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "muster/network/tolerances.hpp"

namespace muster::legs {
namespace {

/// Loans cost nothing, so the LP may make some that nobody needs. They count only on an arc where a convoy is short.
std::vector<std::pair<MeetingId, double>> needed_meetings(const LegModel& model, const std::vector<Entry>& support) {
    const auto loans = std::ranges::lower_bound(support, model.first_loan(), {}, &Entry::index);
    if (loans == support.end()) return {};
    const LinearProgram& program = model.program;
    std::vector<double> shortage(program.rows(), 0);
    for (auto column = support.begin(); column->index < model.first_handover(); ++column) {
        for (int k = program.start[column->index]; k < program.start[column->index + 1]; ++k) {
            shortage[program.row[k]] += program.value[k] * column->value;
        }
    }
    const auto arc_of = [&](const Loan& loan) {
        return model.network.legs[model.network.meetings[loan.meeting].one].strides.front().arc;
    };
    std::set<ArcId> short_on;
    for (auto column = loans; column != support.end(); ++column) {
        const Loan& loan = model.loan(column->index);
        if (shortage[loan.borrower_row] > zero_tolerance) short_on.insert(arc_of(loan));
    }
    std::map<MeetingId, double> stakes;
    for (auto column = loans; column != support.end(); ++column) {
        const Loan& loan = model.loan(column->index);
        if (short_on.contains(arc_of(loan))) stakes[loan.meeting] += column->value * model.worth[loan.asset];
    }
    return {stakes.begin(), stakes.end()};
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
}

void Flows::rely_on(const Timing& timing, double worth) {
    auto known = std::ranges::find(handovers, timing, &Reliance::timing);
    if (known == handovers.end()) known = handovers.insert(known, {timing, 0});
    known->stake += worth;
    for (; known != handovers.begin() && known[-1].stake < known->stake; --known) std::iter_swap(known - 1, known);
}

std::optional<Routes> Flows::routes(const LegNetwork& network) const {
    const auto whole = [&](LegId leg) { return taken[leg] > 1 - integer_tolerance; };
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
            std::ranges::count_if(convoy.legs, [&](LegId leg) { return taken[leg] > integer_tolerance; });
        if (in_use > std::ssize(route)) return std::nullopt;
    }
    return routes;
}

}  // namespace muster::legs
