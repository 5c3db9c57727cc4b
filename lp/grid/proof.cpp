#include "muster/lp/grid/proof.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/lp/grid/kernels.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::grid {
namespace {

/// Sums of such prices stay finite.
constexpr double highest_price = 1e30;

void tidy_up(std::vector<double>& prices, std::size_t size) {
    prices.resize(size);
    for (double& price : prices) price = price > 0 ? std::min(price, highest_price) : 0;
}

bool is_scarce(const Region& region, const Prices& prices, int fleet, std::size_t pool) {
    const double most = region.draws[fleet][pool].upper;
    return most == 0 || (prices.scarce[fleet][pool] && most < infinity);
}

/// A number for each kind and place.
using ByPlace = std::vector<std::vector<double>>;

ByPlace for_each_place(const Model& model, double value) {
    ByPlace numbers;
    for (const Kind& kind : model.kinds) numbers.emplace_back(kind.places.size(), value);
    return numbers;
}

/// Multiplies the prices of the draw links by a factor for their kind and place, and adds them up likewise.
ByPlace scale_draw_links(const Model& model, Prices& prices, const ByPlace& factors) {
    const std::size_t kinds = model.kinds.size();
    ByPlace sums = for_each_place(model, 0);
    for (std::size_t convoy = 0; convoy < model.journeys.size(); ++convoy) {
        const Journey& journey = model.journeys[convoy];
        std::vector<double>& links = prices.draw_links[convoy];
        tidy_up(links, journey.stations.size() * kinds);
        for (std::size_t link = 0; link < links.size(); ++link) {
            if (links[link] == 0) continue;
            const std::vector<NodeId>& places = model.kinds[link % kinds].places;
            const auto place = std::ranges::find(places, journey.nodes[link / kinds]) - places.begin();
            if (place == std::ssize(places)) continue;  // No move has this link.
            links[link] *= factors[link % kinds][place];
            sums[link % kinds][place] += links[link];
        }
    }
    return sums;
}

/// What one of the pool's vehicles earns from the links just by being drawn.
double earnings_of(const Pool& pool, const std::vector<double>& by_place) {
    double sum = 0;
    for (std::size_t place = 0; place < by_place.size(); ++place) sum += pool.reaches[place] ? by_place[place] : 0;
    return sum;
}

/// Lowers the draw links' prices until no vehicle earns more than it costs, unless it is scarce. Returns their sums.
ByPlace limit_draw_links(const Model& model, const Region& region, Prices& prices) {
    ByPlace factors = for_each_place(model, 1);
    const ByPlace asked = scale_draw_links(model, prices, factors);
    for (int index = 0; index < std::ssize(model.fleets); ++index) {
        const Fleet& fleet = model.fleets[index];
        for (std::size_t k = 0; k < fleet.pools.size(); ++k) {
            const Pool& pool = fleet.pools[k];
            const double earned = earnings_of(pool, asked[fleet.kind]) * (1 + tolerance::round_off);
            if (earned <= pool.fixed_cost || is_scarce(region, prices, index, k)) continue;
            for (std::size_t place = 0; place < pool.reaches.size(); ++place) {
                double& factor = factors[fleet.kind][place];
                if (pool.reaches[place]) factor = std::min(factor, pool.fixed_cost / earned);
            }
        }
    }
    return scale_draw_links(model, prices, factors);
}

/// Lowers a fleet's prices, forwards in time, until no wait and no empty run gains. They are infinite where no vehicle
/// can be. Returns the gain of its pools.
double lower_vehicle_prices(const Model& model, const Region& region, Prices& prices, int index,
                            const std::vector<double>& links) {
    const Fleet& fleet = model.fleets[index];
    const std::size_t places = model.kinds[fleet.kind].places.size();
    Prices::Series& given = prices.vehicles[index];
    tidy_up(given, places * model.periods);
    const auto cell = [&](std::size_t place, Period time) { return place * model.periods + time; };
    Prices::Series valid(given.size(), infinity);
    const auto limit = [&](std::size_t at, double most) {
        const double price = std::min(most, given[at]);
        if (most == infinity || price >= valid[at]) return false;
        valid[at] = price;
        return true;
    };
    for (std::size_t k = 0; k < fleet.pools.size(); ++k) {
        const Pool& pool = fleet.pools[k];
        const std::size_t home = cell(pool.place, pool.ready);
        if (region.draws[index][k].upper > 0)
            limit(home, is_scarce(region, prices, index, k)
                            ? given[home]
                            : std::max(0.0, pool.fixed_cost - earnings_of(pool, links)));
    }
    std::vector<EmptyRun> instant = fleet.runs;
    std::erase_if(instant, [](const EmptyRun& run) { return run.time > 0; });
    for (Period time = 0; time < model.periods; ++time) {
        for (std::size_t place = 0; place < places && time > 0; ++place)
            limit(cell(place, time), valid[cell(place, time - 1)]);
        for (const EmptyRun& run : fleet.runs) {
            if (run.time <= time) limit(cell(run.to, time), valid[cell(run.from, time - run.time)] + run.cost);
        }
        for (bool changed = true; std::exchange(changed, false);) {
            for (const EmptyRun& run : instant)
                changed |= limit(cell(run.to, time), valid[cell(run.from, time)] + run.cost);
        }
    }
    given = std::move(valid);
    double gain = 0;
    for (std::size_t k = 0; k < fleet.pools.size(); ++k) {
        const Pool& pool = fleet.pools[k];
        const auto [least, most] = region.draws[index][k];
        if (most == 0) continue;
        const double profit =
            (given[cell(pool.place, pool.ready)] + earnings_of(pool, links)) * (1 + tolerance::round_off) -
            pool.fixed_cost;
        gain += profit * (profit > 0 && is_scarce(region, prices, index, k) ? most : least);
    }
    return gain;
}

/// What a loaded run costs, with the worth that its vehicle loses. An empty run is no slower and no dearer, so that is
/// never below 0.
Prices::Series run_prices(const Model& model, const Prices& prices, const Hop& hop) {
    Prices::Series least(model.periods, infinity);
    for (std::size_t k = 0; k < hop.costs.size(); ++k) {
        const Prices::Series& vehicles = prices.vehicles[model.kinds[hop.kind].fleets[k]];
        const double* tail = &vehicles[static_cast<std::size_t>(hop.from) * model.periods];
        const double* head = &vehicles[static_cast<std::size_t>(hop.to) * model.periods];
        for (Period time = 0; time + hop.time < model.periods; ++time) {
            if (tail[time] == infinity) continue;
            const double price = (hop.costs[k] + tail[time]) * (1 - tolerance::round_off) - head[time + hop.time];
            least[time] = std::min(least[time], std::max(price, 0.0));
        }
    }
    return least;
}

/// Adds a service's toll to the prices of its runs. It is first changed so that it presses only against a limit, and
/// leaves no price below 0. Returns its gain.
double add_toll(const Service& service, Range limits, double toll, std::vector<Prices::Series>& runs) {
    double least_toll = limits.lower > 0 ? -highest_price : 0;
    for (const int hop : service.hops) least_toll = std::max(least_toll, -std::ranges::min(runs[hop]));
    toll = std::isnan(toll) ? 0 : std::clamp(toll, least_toll, limits.upper < infinity ? highest_price : 0);
    if (limits.upper == 0) toll = infinity;
    for (const int hop : service.hops) {
        for (double& price : runs[hop]) price += toll;
    }
    if (toll == 0 || toll == infinity) return 0;
    return toll > 0 ? toll * limits.upper * (1 + tolerance::round_off)
                    : toll * limits.lower * (1 - tolerance::round_off);
}

/// Makes the prices of a hop's rows add up to `whole`, that of its run.
void share_out(const Model& model, Prices& prices, int index, Prices::Series whole,
               const std::vector<Prices::Series*>& links) {
    const Hop& hop = model.hops[index];
    const Kind& kind = model.kinds[hop.kind];
    std::vector<Prices::Series>& loads = prices.loads[index];
    loads.resize(model.load_rows(hop));
    if (hop.shared_arc < 0) {
        whole.resize(model.periods + chunk);
        loads.front() = std::move(whole);
        return;
    }
    std::vector<Prices::Series*> rows = links;
    for (Prices::Series& row : loads) rows.push_back(&row);
    Prices::Series asked(model.periods);
    for (Prices::Series* row : rows) {
        tidy_up(*row, model.periods + chunk);
        for (Period time = 0; time < model.periods; ++time) asked[time] += (*row)[time];
    }
    for (Period time = 0; time < model.periods; ++time) {
        if (asked[time] > whole[time]) {
            const double part = whole[time] / asked[time];
            for (Prices::Series* row : rows) (*row)[time] *= part;
            continue;
        }
        const double rest = whole[time] - asked[time];
        for (std::size_t row = 0; row < loads.size(); ++row)
            loads[row][time] += rest == infinity ? rest : rest * kind.measure[kind.binding[row]];
    }
}

double price_free_cost(const Model& model, const Move& move) {
    double sum = 0;
    for (const std::vector<Option>& part : *move.loading) {
        double least = infinity;
        for (const Option& option : part) {
            double cost = 0;
            for (const Need& need : option) {
                if (need.row < 0) continue;
                const Hop& hop = model.hops[(*move.hops)[need.slot]];
                const Kind& kind = model.kinds[hop.kind];
                const double weight = hop.shared_arc < 0 ? 1 : kind.measure[kind.binding[need.row]];
                cost += need.amount * weight * std::ranges::min(hop.costs);
            }
            least = std::min(least, cost);
        }
        sum += least;
    }
    return sum;
}

}  // namespace

Prices::Prices(const Model& model)
    : vehicles(model.fleets.size()),
      loads(model.hops.size()),
      run_links(model.journeys.size()),
      draw_links(model.journeys.size()) {
    for (const Fleet& fleet : model.fleets) scarce.emplace_back(fleet.pools.size(), false);
}

double make_valid(const Model& model, const Region& region, Prices& prices) {
    const ByPlace earned = limit_draw_links(model, region, prices);
    double gain = 0;
    for (int fleet = 0; fleet < std::ssize(model.fleets); ++fleet)
        gain += lower_vehicle_prices(model, region, prices, fleet, earned[model.fleets[fleet].kind]);
    std::vector<bool> used = region.hops_in_use(model);
    std::vector<Prices::Series> runs(model.hops.size());
    for (const auto& [service, limits] : region.services) {
        for (const int hop : model.services[service].hops) used[hop] = true;
    }
    for (std::size_t hop = 0; hop < runs.size(); ++hop) {
        if (used[hop]) runs[hop] = run_prices(model, prices, model.hops[hop]);
    }
    for (const auto& [service, limits] : region.services)
        gain += add_toll(model.services[service], limits, prices.tolls[service], runs);
    std::vector<std::vector<Prices::Series*>> links(model.hops.size());
    for (std::map<int, Prices::Series>& of_convoy : prices.run_links) {
        for (auto& [hop, series] : of_convoy) links[hop].push_back(&series);
    }
    for (int hop = 0; hop < std::ssize(model.hops); ++hop) {
        if (used[hop]) share_out(model, prices, hop, std::move(runs[hop]), links[hop]);
    }
    return gain;
}

double proved_bound(double trips, double gain) {
    return trips * (1 - tolerance::bound_safety) - gain - std::abs(gain) * tolerance::bound_safety;
}

double price_free_bound(const Model& model) {
    double sum = 0;
    for (const Journey& journey : model.journeys) {
        std::vector<double> costs;
        costs.reserve(journey.moves.size());
        for (const Move& move : journey.moves) costs.push_back(price_free_cost(model, move));
        std::vector<double> so_far(journey.stations.size(), infinity);
        so_far.front() = 0;
        for (bool changed = true; std::exchange(changed, false);) {
            for (std::size_t k = 0; k < costs.size(); ++k) {
                const double cost = so_far[journey.moves[k].from] + costs[k];
                if (cost < so_far[journey.moves[k].to]) so_far[journey.moves[k].to] = cost, changed = true;
            }
        }
        sum += so_far[journey.destination];
    }
    return proved_bound(sum, 0);
}

}  // namespace muster::grid
