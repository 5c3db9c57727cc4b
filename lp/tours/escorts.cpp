#include "muster/lp/tours/escorts.hpp"

#include <algorithm>

#include "muster/network/encounters.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::tours {
namespace {

using legs::Passing;

/// From the convoy's departure to where the rendezvous begins.
Task escort_out(const legs::TemporalNetwork& times, const Passing& mine, const Passing& theirs) {
    const Period last_meeting =
        std::min(times.latest(mine.arrival) - mine.after, times.latest(theirs.arrival) - theirs.after) - mine.time;
    return {.time = mine.before,
            .first_start = times.earliest(mine.departure),
            .last_start = std::min(times.latest(mine.departure), last_meeting - mine.before),
            .first_end = times.earliest(theirs.departure) + theirs.before,
            .first = mine.departure,
            .then = mine.departure,
            .trail = mine.before};
}

/// From where it ends to the convoy's arrival.
Task escort_in(const legs::TemporalNetwork& times, const Passing& mine, const Passing& theirs) {
    const Period first_meeting =
        std::max(times.earliest(mine.departure) + mine.before, times.earliest(theirs.departure) + theirs.before);
    return {
        .time = mine.after,
        .first_start = first_meeting + mine.time,
        .last_start = std::min(times.latest(mine.arrival) - mine.after, times.latest(theirs.arrival) - theirs.after),
        .first_end = times.earliest(mine.arrival),
        .first = mine.arrival,
        .then = mine.arrival,
        .lead = mine.after};
}

/// Allows what either does.
void widen(Task& task, const Task& other) {
    task.first_start = std::min(task.first_start, other.first_start);
    task.last_start = std::max(task.last_start, other.last_start);
    task.first_end = std::min(task.first_end, other.first_end);
}

/// The periods by which timings ask more than is already so.
Period strain(const legs::TemporalNetwork& times, std::span<const legs::Timing> timings) {
    Period sum = 0;
    for (const auto& [first, then, lag] : timings) sum += std::max(0, lag - times.lag(first, then));
    return sum;
}

}  // namespace

Escorts::Escorts(const TourModel& model, const Domain& domain) : model_(model), domain_(domain) {
    for (const legs::EncounterId encounter : model.credited.ids()) {
        if (model.credited[encounter].empty() || !domain.settled(encounter) || !domain.open(encounter)) continue;
        for (const int carriage : model.credited[encounter]) {
            if (!domain.open(model.leg_model.carriages[carriage].leg)) continue;
            for (const Escort escort : {Escort::out, Escort::in}) add(encounter, carriage, escort);
        }
    }
}

void Escorts::add(legs::EncounterId encounter, int carriage, Escort escort) {
    const legs::TemporalNetwork& times = domain_.times();
    const LegId leg = model_.leg_model.carriages[carriage].leg;
    const bool out = escort == Escort::out;
    const int stop = model_.place_of[out ? model_.leg_of(carriage).from : model_.leg_of(carriage).to];
    End& end = ends_.try_emplace(row_of(carriage, escort), End{carriage}).first->second;
    std::vector<Option> options;
    std::vector<Way> on_its_arc;
    for (const auto& [mine, theirs] : passings(model_.network(), encounter, leg)) {
        Way way = timings_to_meet(mine, theirs);
        if (!std::ranges::all_of(way, [&](const legs::Timing& timing) { return times.fits(timing); })) continue;
        Task task = out ? escort_out(times, mine, theirs) : escort_in(times, mine, theirs);
        task.tail = out ? stop : mine.to.index;
        task.head = out ? mine.from.index : stop;
        task.carriage = model_.escort_of(carriage, escort, out ? task.head : task.tail);
        if (task.time == 0) {
            on_its_arc.push_back(std::move(way));
        } else {
            options.push_back({task, std::move(way)});
        }
    }
    const auto strain_of = [&](const Way& way) { return strain(times, way); };
    if (!on_its_arc.empty()) return end.on_its_arc.push_back({encounter, std::ranges::min(on_its_arc, {}, strain_of)});
    end.escorted.push_back(encounter);
    for (const Option& option : options) {
        Option& known = end.options.try_emplace(option.task.carriage, option).first->second;
        widen(known.task, option.task);
        if (strain_of(option.way) < strain_of(known.way)) known.way = option.way;
    }
}

std::vector<Task> Escorts::tasks(AssetId leader) const {
    std::vector<Task> found;
    for (const auto& [row, end] : ends_) {
        if (model_.leg_model.carriages[end.carriage].asset != leader) continue;
        for (const auto& [carriage, option] : end.options) found.push_back(option.task);
    }
    return found;
}

bool Escorts::holds(int row) const {
    if (row < model_.first_cover_row + model_.whole_legs()) return true;
    const auto end = ends_.find(row);
    return end != ends_.end() && !end->second.escorted.empty();
}

void Escorts::add_credits(const legs::LegColumn& column, const legs::OpenColumns& open, std::span<const int> position,
                          LinearProgram& program) const {
    if (ends_.empty()) return;
    for (const legs::Credit& credit : column.credits) {
        for (const Escort escort : {Escort::out, Escort::in}) {
            const int row = row_of(credit.carriage, escort);
            if (position[row] < 0 || !open.allows(credit) ||
                std::ranges::count(ends_.at(row).escorted, credit.encounter) > 0)
                continue;
            program.row.push_back(position[row]);
            program.value.push_back(1);
        }
    }
}

void Escorts::add_rendezvous(const std::map<int, double>& vehicles, legs::Flows& flows) const {
    for (const auto& [row, end] : ends_) {
        const auto spared = flows.spared.find(end.carriage);
        if (spared == flows.spared.end()) continue;
        const double worth = model_.leg_model.worth[model_.leg_model.carriages[end.carriage].asset];
        const auto rely_on = [&](const Way& way, double count) {
            for (const legs::Timing& timing : way) flows.rely_on(timing, count * worth);
        };
        double unescorted = spared->second.vehicles;
        for (const auto& [carriage, option] : end.options) {
            if (!vehicles.contains(carriage)) continue;
            rely_on(option.way, vehicles.at(carriage));
            unescorted -= vehicles.at(carriage);
        }
        for (const auto& [encounter, way] : end.on_its_arc) {
            const auto offer = spared->second.offers.find(encounter);
            if (offer == spared->second.offers.end() || unescorted <= tolerance::integer) continue;
            rely_on(way, std::min(unescorted, offer->second));
            unescorted -= offer->second;
        }
    }
}

}  // namespace muster::tours
