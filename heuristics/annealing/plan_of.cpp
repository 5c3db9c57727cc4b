#include "muster/heuristics/annealing/plan_of.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "muster/heuristics/annealing/decoder.hpp"
#include "muster/heuristics/annealing/fleet_flow.hpp"
#include "muster/lp/plans/plan_writer.hpp"
#include "muster/network/packing.hpp"

namespace muster::annealing {
namespace {

/// Whole units may not fit the vehicles that the flow takes from several pools. Such a haul gets one vehicle more, and
/// after so many flows every haul gets enough to pack them one by one.
constexpr int most_flows = 6;

using Units = std::vector<double>;

/// The vehicles of one fleet that run one path together.
struct Haul {
    struct Rider {
        std::size_t job, k;
    };
    std::vector<Rider> riders;
    Usage load{};
    double vehicles = 0;
    std::vector<double> by_pool{};
};

class Dispatcher {
public:
    Dispatcher(const Catalog& catalog, const Sequence& jobs, Work& work)
        : catalog_(catalog),
          problem_(catalog.problem()),
          whole_(problem_.variant.whole_vehicles),
          packed_(problem_.variant.packed_vehicles),
          jobs_(jobs),
          work_(work),
          loads_(jobs.size()),
          writer_(catalog.network()) {}

    std::optional<Solution> write(const std::string& source) && {
        for (int fleet = 0; fleet < std::ssize(catalog_.fleets); ++fleet) {
            if (!dispatch(catalog_.fleets[fleet], hauls_of(fleet))) return std::nullopt;
        }
        for (std::size_t index = 0; index < jobs_.size(); ++index)
            writer_.add_run({jobs_[index].leg, jobs_[index].start}, loads_[index]);
        return std::move(writer_).finish(source, work_).solution;
    }

private:
    [[nodiscard]] const LegOption& leg_of(std::size_t job) const { return catalog_.legs[jobs_[job].leg]; }

    [[nodiscard]] std::vector<Haul> hauls_of(int fleet) const {
        std::vector<Haul> hauls;
        std::map<std::pair<int, Period>, std::size_t> shared;
        for (std::size_t job = 0; job < jobs_.size(); ++job) {
            const LoadingSet& set = *leg_of(job).set;
            const auto k = static_cast<std::size_t>(std::ranges::find(set.fleets, fleet) - set.fleets.begin());
            if (k == set.fleets.size()) continue;
            std::size_t index = hauls.size();
            if (merges_loads(catalog_, catalog_.fleets[fleet]))
                index = shared.emplace(std::pair(leg_of(job).path, jobs_[job].start), index).first->second;
            Haul& haul = index < hauls.size() ? hauls[index] : hauls.emplace_back();
            haul.riders.push_back({job, k});
            const Usage load = jobs_[job].load(set, k);
            for (int d = 0; d < dimensions; ++d) haul.load[d] += load[d];
            haul.vehicles = vehicles_together(catalog_, haul.load, haul.vehicles + jobs_[job].vehicles(set, k));
        }
        return hauls;
    }

    [[nodiscard]] Units units_of(const Haul::Rider& rider) const {
        const Job& job = jobs_[rider.job];
        const std::vector<Loading>& loadings = leg_of(rider.job).set->loadings;
        Units units = loadings[job.one].units[rider.k];
        for (std::size_t item = 0; item < units.size(); ++item)
            units[item] += job.mix * (loadings[job.other].units[rider.k][item] - units[item]);
        return units;
    }

    [[nodiscard]] std::vector<Bin> packed(const Haul::Rider& rider) const {
        const LoadingSet& set = *leg_of(rider.job).set;
        return packed_ ? set.loadings[jobs_[rider.job].one].bins[rider.k] : pack(set.stowage[rider.k], units_of(rider));
    }

    /// A rider's units on each pool's vehicles. Empty if whole units do not fit.
    [[nodiscard]] std::vector<Units> spread(const Haul::Rider& rider, const std::vector<double>& by_pool) const {
        const double total = std::accumulate(by_pool.begin(), by_pool.end(), 0.0);
        std::vector<Units> parts(by_pool.size(), units_of(rider));
        for (std::size_t pool = 0; pool < parts.size(); ++pool) {
            for (double& units : parts[pool])
                units *= total > 0 ? by_pool[pool] / total : static_cast<double>(pool == 0);
        }
        if (!whole_ || parts.size() == 1) return parts;
        UnitSplit split =
            round_units(std::vector(parts.size(), leg_of(rider.job).set->stowage[rider.k]), parts, by_pool);
        if (!packed_ && std::ranges::equal(split.loads, by_pool, [](const Usage& load, double count) {
                return whole_vehicles_for(std::ranges::max(load)) <= count;
            }))
            return split.units;

        std::vector<Bin> bins = packed(rider);
        for (std::size_t pool = 0; pool < parts.size(); ++pool)
            parts[pool] = units_in(take_bins(bins, by_pool[pool]), parts[pool].size());
        return bins.empty() ? parts : std::vector<Units>();
    }

    bool dispatch(const Fleet& fleet, std::vector<Haul> hauls) {
        for (int flows = 1; !hauls.empty(); ++flows) {
            std::vector<Demand> needs;
            std::vector<Demand> frees;
            for (const Haul& haul : hauls) {
                const std::size_t job = haul.riders.front().job;
                const Period notice = leg_of(job).notice(haul.riders.front().k, haul.vehicles);
                needs.push_back({leg_of(job).tail, std::max(0, jobs_[job].start - notice), haul.vehicles});
                frees.push_back({leg_of(job).head, end_of(catalog_, jobs_[job]), haul.vehicles});
            }
            constexpr double shortage_cost = 1e7;  // Ten thousand times the dearest draw or run.
            const FleetFlow flow(catalog_, fleet, needs, frees, shortage_cost);
            work_.ticks += 2 * flow.ticks();
            if (flow.missing() > 0 || flows > most_flows + 1) return false;
            std::vector<FleetFlow::Link> links = flow.links();
            std::erase_if(links, [&](const FleetFlow::Link& link) { return link.pool == std::ssize(fleet.pools); });
            for (Haul& haul : hauls) haul.by_pool.assign(fleet.pools.size(), 0);
            for (const FleetFlow::Link& link : links) {
                if (link.to != FleetFlow::no_job) hauls[link.to].by_pool[link.pool] += link.count;
            }
            if (whole_ && fleet.pools.size() > 1 && enlarge_tight_hauls(hauls, flows == most_flows)) continue;
            for (const Haul& haul : hauls) add_haul(fleet, haul);
            for (const FleetFlow::Link& link : links) add_spell(fleet, link, hauls, needs, frees);
            break;
        }
        return true;
    }

    void add_spell(const Fleet& fleet, const FleetFlow::Link& link, const std::vector<Haul>& hauls,
                   const std::vector<Demand>& needs, const std::vector<Demand>& frees) {
        const Pool& pool = fleet.pools[link.pool];
        legs::IdleSpell spell{pool.asset, link.count, problem_.assets[pool.asset].location, {}, pool.ready, 0, true};
        if (link.from != FleetFlow::no_job)
            spell = {pool.asset, link.count, catalog_.places[frees[link.from].place], {}, frees[link.from].time};
        if (link.to == FleetFlow::no_job) return writer_.add_spell(spell);
        const auto [place, time, vehicles] = needs[link.to];
        spell.to = catalog_.places[place];
        spell.until = jobs_[hauls[link.to].riders.front().job].start;
        spell.path = spell.drawn ? &pool.path_to(place, time)
                                 : fleet.empty_runs.cheapest(frees[link.from].place, place, time - spell.since).path;
        writer_.add_spell(spell);
    }

    /// Returns whether any haul's units did not fit.
    bool enlarge_tight_hauls(std::vector<Haul>& hauls, bool pack_all) const {
        bool enlarged = false;
        for (Haul& haul : hauls) {
            if (!spread(haul.riders.front(), haul.by_pool).empty()) continue;
            ++haul.vehicles;
            enlarged = true;
        }
        if (!enlarged || !pack_all) return enlarged;
        for (Haul& haul : hauls) haul.vehicles = vehicles_of(packed(haul.riders.front()));
        return true;
    }

    void add_haul(const Fleet& fleet, const Haul& haul) {
        const std::vector<double>& by_pool = haul.by_pool;
        for (const Haul::Rider& rider : haul.riders) {
            const std::vector<Item>& items = problem_.components[leg_of(rider.job).convoy].items;
            const std::vector<Units> parts = spread(rider, by_pool);
            std::vector<Bin> bins = packed_ ? packed(rider) : std::vector<Bin>();
            for (std::size_t pool = 0; pool < parts.size(); ++pool) {
                if (packed_)
                    writer_.add_packing(fleet.pools[pool].asset, jobs_[rider.job].start,
                                        packing::Packing{{leg_of(rider.job).convoy}, take_bins(bins, by_pool[pool])});
                for (std::size_t item = 0; item < items.size(); ++item) {
                    if (parts[pool][item] > 0)
                        loads_[rider.job].push_back(
                            {static_cast<int>(item), fleet.pools[pool].asset, parts[pool][item]});
                }
            }
        }
        const Job& job = jobs_[haul.riders.front().job];
        for (std::size_t pool = 0; pool < by_pool.size(); ++pool)
            writer_.add_vehicles({job.leg, job.start}, fleet.pools[pool].asset, by_pool[pool]);
    }

    const Catalog& catalog_;
    const Problem& problem_;
    bool whole_, packed_;
    const Sequence& jobs_;
    Work& work_;
    std::vector<std::vector<legs::LegLoad>> loads_;  ///< By job.
    legs::PlanWriter writer_;
};

}  // namespace

std::optional<Solution> plan_of(const Catalog& catalog, const Sequence& jobs, const std::string& source, Work& work) {
    const auto in_time = [&](const Job& job) { return job.start <= catalog.legs[job.leg].latest; };
    if (jobs.empty() || !std::ranges::all_of(jobs, in_time)) return std::nullopt;
    work.ticks += 10 * std::ssize(jobs);
    return Dispatcher(catalog, jobs, work).write(source);
}

}  // namespace muster::annealing
