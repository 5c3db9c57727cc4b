#include "muster/lp/grid/program.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace muster::grid {
namespace {

/// Typical values of the columns, which set their steps: as parts of a convoy, or of a fleet's typical flow.
constexpr double move_scale = 0.2, draw_scale = 10, empty_scale = 0.1, loaded_scale = 0.2;
/// A pool of which this part is drawn is taken to be used up.
constexpr double nearly_all = 0.9;
constexpr int most_idle_revisions = 2;

}  // namespace

Program::Program(const Model& model, double unit, const GridTuning& tuning)
    : model_(model), unit_(unit), tuning_(tuning), hops_(model.hops.size()), convoys_(model.journeys.size()) {
    for (const Fleet& fleet : model.fleets) add_fleet(fleet);
}

void Program::add_waits(int block, int length, double scale) {
    lp_.add_strip({length - 1, 0, scale, {{block, 0, -1}, {block, 1, 1}}});
}

/// Equations (2) to (4): no more vehicles leave a place in a period than are there.
void Program::add_fleet(const Fleet& fleet) {
    FleetPart& part = fleets_.emplace_back();
    if (fleet.pools.empty()) return;
    const Kind& kind = model_.kinds[fleet.kind];
    double count = 0;
    double cheapest = infinity;
    for (const Pool& pool : fleet.pools) {
        count += pool.count;
        cheapest = std::min(cheapest, pool.fixed_cost);
    }
    part.flow = std::min(kind.need * tuning_.flow_scale * std::sqrt(model_.journeys.size()), count / 5);
    for (std::size_t place = 0; place < kind.places.size(); ++place) {
        part.places.push_back(lp_.add_rows(model_.periods, 1 / kind.need));
        add_waits(part.places.back(), model_.periods, part.flow);
        // At first a vehicle loses its worth evenly.
        for (Period time = 0; time < model_.periods; ++time)
            lp_.set_price(part.places.back(), time, cheapest / unit_ * (model_.periods - time) / model_.periods);
    }
    for (const Pool& pool : fleet.pools) {
        part.draws.push_back(lp_.add_strip({1,
                                            pool.fixed_cost / unit_,
                                            draw_scale * part.flow,
                                            {{part.places[pool.place], pool.ready, 1}},
                                            0,
                                            pool.count}));
    }
    for (const EmptyRun& run : fleet.runs) {
        lp_.add_strip({model_.periods - run.time,
                       run.cost / unit_,
                       empty_scale * part.flow,
                       {{part.places[run.from], 0, -1}, {part.places[run.to], run.time, 1}}});
    }
}

/// Equations (7) to (12): the vehicles that run loaded hold the loads.
const Program::HopPart& Program::hop_part(int index, const Prices* prices) {
    HopPart& part = hops_[index];
    if (!part.loads.empty()) return part;
    const Hop& hop = model_.hops[index];
    const Kind& kind = model_.kinds[hop.kind];
    for (int row = 0; row < model_.load_rows(hop); ++row) {
        part.loads.push_back(lp_.add_rows(model_.periods, 1 / kind.need));
        // New rows start at the prices that brought them in, so that they upset nothing.
        for (Period time = 0; time < model_.periods && prices != nullptr; ++time) {
            if (const double price = prices->loads[index][row][time]; price < infinity)
                lp_.set_price(part.loads.back(), time, price / unit_);
        }
    }
    for (std::size_t k = 0; k < kind.fleets.size(); ++k) {
        const FleetPart& fleet = fleets_[kind.fleets[k]];
        if (fleet.places.empty()) continue;
        Strip runs{model_.periods - hop.time,
                   hop.costs[k] / unit_,
                   loaded_scale * fleet.flow,
                   {{fleet.places[hop.from], 0, -1}, {fleet.places[hop.to], hop.time, 1}}};
        for (const int block : part.loads) runs.terms.push_back({block, 0, 1});
        part.runs.push_back(lp_.add_strip(std::move(runs)));
        if (limits_.contains(hop.service)) add_limit_terms(part.runs.back(), limits_[hop.service]);
    }
    return part;
}

/// Equations (13) to (17): one convoy goes from its origin to its destination.
int Program::station_rows(int convoy, int station, const Trips& trips) {
    const auto [known, fresh] = convoys_[convoy].stations.try_emplace(station);
    if (!fresh) return known->second;
    const Journey& journey = model_.journeys[convoy];
    const int length = journey.stations[station].last - journey.stations[station].first + 1;
    const int block = known->second = lp_.add_rows(length, 1);
    add_waits(block, length, 1);
    const double start = station == 0 ? 0 : lp_.prices(station_rows(convoy, 0, trips)).front();
    for (int row = 0; row < length; ++row) {
        const double cost = std::min(trips.so_far(station, journey.stations[station].first + row), trips.least());
        lp_.set_price(block, row, start + cost / unit_);
    }
    if (station == 0) lp_.set_need(block, 0, -1);
    if (station == journey.destination) lp_.set_need(block, length - 1, 1);
    return block;
}

Term Program::term_of(int convoy, const Move& move, const Need& need, Period first, const Prices& prices) {
    const int hop = (*move.hops)[need.slot];
    const Kind& kind = model_.kinds[model_.hops[hop].kind];
    const double link_scale = tuning_.link_scale / kind.need;
    if (need.row == Need::draw_link) {
        const auto [link, fresh] =
            convoys_[convoy].draw_links.try_emplace(move.from * model_.kinds.size() + model_.hops[hop].kind);
        if (fresh) {
            link->second = lp_.add_rows(1, link_scale, true);
            for (const int fleet : kind.fleets) {
                for (std::size_t pool = 0; pool < fleets_[fleet].draws.size(); ++pool) {
                    if (model_.fleets[fleet].pools[pool].reaches[model_.hops[hop].from])
                        lp_.add_term(fleets_[fleet].draws[pool], {link->second, 0, 1, true});
                }
            }
        }
        return {link->second, 0, -need.amount, true};
    }
    const HopPart& part = hop_part(hop, &prices);
    if (need.row != Need::run_link) return {part.loads[need.row], first, -need.amount};
    const auto [known, fresh] = convoys_[convoy].run_links.try_emplace(hop);
    Link& link = known->second;
    if (fresh) {
        link_prices_ += static_cast<std::size_t>(model_.periods);
        const std::vector<Journey::Station>& stations = model_.journeys[convoy].stations;
        link.first = stations[move.from].first / chunk * chunk;
        link.block = lp_.add_rows(padded(stations[move.to].last - move.time + 1) - link.first, link_scale, true);
        for (const int runs : part.runs) lp_.add_term(runs, {link.block, -link.first, 1});
    }
    return {link.block, first - link.first, -need.amount};
}

bool Program::add_choice(int convoy, const Choice& choice, const Trips& trips) {
    if (convoys_[convoy].choices.contains(choice)) return false;
    const Journey& journey = trips.journey();
    const Move& move = journey.moves[choice.move];
    const Option needs = needs_of(move, choice);
    Option loads = needs;
    std::erase_if(loads, [](const Need& need) { return need.row < 0; });
    const Period first = std::clamp(model_.earliest(move, loads), move.first, move.last);
    Strip strip{move.last - first + 1,
                0,
                move_scale,
                {{station_rows(convoy, move.from, trips), first - journey.stations[move.from].first, -1},
                 {station_rows(convoy, move.to, trips), first + move.time - journey.stations[move.to].first, 1}}};
    for (Period start = first; move.closures != nullptr && start <= move.last; ++start) {
        if (move.closed_in(start)) strip.holes.push_back(start - first);
    }
    for (const Need& need : needs) strip.terms.push_back(term_of(convoy, move, need, first, trips.prices()));
    convoys_[convoy].choices[choice] = {lp_.add_strip(std::move(strip)), first};
    return true;
}

/// What the LP pays for the convoy.
double Program::trip_price(int convoy) const {
    const std::map<int, int>& stations = convoys_[convoy].stations;
    if (stations.empty()) return 0;
    return unit_ *
           (lp_.prices(stations.at(model_.journeys[convoy].destination)).back() - lp_.prices(stations.at(0)).front());
}

void Program::revise(int convoy, Trips& trips) {
    const double price = std::max(trips.least(), trip_price(convoy));
    std::map<Choice, Chosen>& choices = convoys_[convoy].choices;
    for (auto entry = choices.begin(); entry != choices.end();) {
        Chosen& chosen = entry->second;
        const bool unused = std::ranges::none_of(lp_.values(chosen.strip), [](float part) { return part > 0; });
        chosen.idle = unused && trips.through(entry->first) > price * (1 + tuning_.exit_margin) ? chosen.idle + 1 : 0;
        if (chosen.idle < most_idle_revisions) {
            ++entry;
            continue;
        }
        lp_.remove_strip(chosen.strip);
        entry = choices.erase(entry);
    }
    std::vector<std::pair<double, int>> moves;
    for (int move = 0; move < std::ssize(model_.journeys[convoy].moves); ++move) {
        const double cost = trips.through(move);
        if (cost < infinity && cost <= price * (1 + tuning_.entry_margin)) moves.emplace_back(cost, move);
    }
    std::ranges::sort(moves);
    int added = 0;
    for (const auto& [cost, move] : moves) {
        if (added == tuning_.trips ||
            (static_cast<double>(lp_.cells() + link_prices_) > tuning_.most_cells && !choices.empty()))
            break;
        bool fresh = false;
        for (const Choice& choice : trips.trip_through(move)) fresh |= add_choice(convoy, choice, trips);
        added += fresh ? 1 : 0;
    }
}

void Program::add_limit_terms(int strip, Limits limits) {
    lp_.add_term(strip, {limits.lower, 0, 1, true});
    lp_.add_term(strip, {limits.upper, 0, -1, true});
}

void Program::limit_service(int service, Range range) {
    const std::vector<int>& hops = model_.services[service].hops;
    if (!limits_.contains(service)) {
        const double scale = 1 / model_.kinds[model_.hops[hops.front()].kind].need;
        const Limits limits = limits_[service] = {lp_.add_rows(1, scale), lp_.add_rows(1, scale)};
        for (const int strip : service_strips(service)) add_limit_terms(strip, limits);
    }
    for (const int hop : hops) {
        if (range.lower > 0) hop_part(hop, nullptr);
    }
    constexpr double no_limit = 1e9;
    lp_.set_need(limits_[service].lower, 0, range.lower);
    lp_.set_need(limits_[service].upper, 0, -std::min(range.upper, no_limit));
}

void Program::restrict_convoy(ConvoyPart& part, const Journey& journey) {
    for (auto entry = part.choices.begin(); entry != part.choices.end();) {
        const Move& move = journey.moves[entry->first.move];
        Chosen& chosen = entry->second;
        const int first = std::max(0, move.first - chosen.first);
        const int end = std::min(static_cast<int>(lp_.values(chosen.strip).size()), move.last + 1 - chosen.first);
        if (first < end) {
            lp_.shorten(chosen.strip, first, end);
            chosen.first += first;
            ++entry;
        } else {
            lp_.remove_strip(chosen.strip);
            entry = part.choices.erase(entry);
        }
    }
    std::vector<bool> used(hops_.size());
    mark_hops(journey, used);
    std::erase_if(part.run_links, [&](const auto& link) {
        if (!used[link.first]) lp_.remove_rows(link.second.block);
        return !used[link.first];
    });
}

void Program::restrict_to(const Region& region) {
    for (std::size_t convoy = 0; convoy < convoys_.size(); ++convoy)
        restrict_convoy(convoys_[convoy], region.journeys[convoy]);
    for (std::size_t fleet = 0; fleet < fleets_.size(); ++fleet) {
        for (std::size_t pool = 0; pool < fleets_[fleet].draws.size(); ++pool)
            lp_.set_bounds(fleets_[fleet].draws[pool], region.draws[fleet][pool].lower,
                           region.draws[fleet][pool].upper);
    }
    const std::vector<bool> used = region.hops_in_use(model_);
    for (std::size_t hop = 0; hop < hops_.size(); ++hop) {
        if (used[hop] || region.limits_of(model_.hops[hop].service).lower > 0) continue;
        for (const int block : hops_[hop].loads) lp_.remove_rows(block);
        for (const int strip : hops_[hop].runs) lp_.remove_strip(strip);
        hops_[hop] = {};
    }
    for (const auto& [service, range] : region.services) limit_service(service, range);
}

std::vector<int> Program::service_strips(int service) const {
    std::vector<int> strips;
    for (const int hop : model_.services[service].hops)
        strips.insert(strips.end(), hops_[hop].runs.begin(), hops_[hop].runs.end());
    return strips;
}

std::vector<Program::MoveStrip> Program::move_strips(int convoy) const {
    std::vector<MoveStrip> strips;
    for (const auto& [choice, chosen] : convoys_[convoy].choices)
        strips.push_back({&choice, chosen.strip, chosen.first});
    return strips;
}

std::map<std::pair<Period, int>, double> Program::flows(int convoy) const {
    std::map<std::pair<Period, int>, double> flows;
    for (const auto& [choice, chosen] : convoys_[convoy].choices) {
        const std::span<const float> values = lp_.values(chosen.strip);
        for (int t = 0; t < std::ssize(values); ++t) flows[{chosen.first + t, choice.move}] += values[t];
    }
    return flows;
}

Prices Program::prices(const Region& region) const {
    Prices prices(model_);
    const auto append = [&](Prices::Series& series, int block) {
        for (const float price : lp_.prices(block)) series.push_back(unit_ * price);
    };
    for (std::size_t fleet = 0; fleet < fleets_.size(); ++fleet) {
        for (const int block : fleets_[fleet].places) append(prices.vehicles[fleet], block);
        for (std::size_t pool = 0; pool < fleets_[fleet].draws.size(); ++pool) {
            prices.scarce[fleet][pool] =
                lp_.values(fleets_[fleet].draws[pool]).front() >= nearly_all * region.draws[fleet][pool].upper;
        }
    }
    for (const auto& [service, limits] : limits_)
        prices.tolls[service] = unit_ * (lp_.prices(limits.upper).front() - lp_.prices(limits.lower).front());
    for (std::size_t hop = 0; hop < hops_.size(); ++hop) {
        if (model_.hops[hop].shared_arc < 0) continue;
        for (const int block : hops_[hop].loads) append(prices.loads[hop].emplace_back(), block);
    }
    for (std::size_t convoy = 0; convoy < convoys_.size(); ++convoy) {
        for (const auto& [hop, link] : convoys_[convoy].run_links) {
            if (lp_.prices(link.block).empty()) continue;
            append(prices.run_links[convoy][hop] = Prices::Series(link.first), link.block);
        }
        for (const auto& [index, block] : convoys_[convoy].draw_links) {
            prices.draw_links[convoy].resize(index);
            append(prices.draw_links[convoy], block);
        }
    }
    return prices;
}

}  // namespace muster::grid
