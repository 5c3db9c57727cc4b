#include "muster/lp/packing/manifests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "muster/lp/packing/packed.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/itinerary.hpp"

namespace muster::packing {
namespace {

using Crossing = std::tuple<ArcId, Period, Period>;

/// One asset's vehicles on one leg. Unless they are shared, they have an owner.
struct Outing {
    AssetId asset;
    std::optional<ComponentId> owner;
    std::vector<Crossing> crossings;

    auto operator<=>(const Outing&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

/// Units by convoy and then by item.
using Riders = std::map<ComponentId, std::vector<double>>;

std::map<Outing, Riders> outings_of(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    std::map<Outing, Riders> outings;
    for (const ComponentId id : problem.components.ids()) {
        for (const replay::Leg& leg : legs_of(replay, id)) {
            std::vector<Crossing> crossings;
            for (const replay::Move& move : leg.moves) crossings.emplace_back(move.arc, move.depart, move.arrive);
            for (const auto& [item, asset, quantity] : leg.moves.front().loads) {
                if (quantity == 0) continue;
                std::vector<double>& units =
                    outings[{asset, problem.assets[asset].shared ? std::nullopt : std::optional(id), crossings}][id];
                units.resize(problem.components[id].items.size());
                units[item] += quantity;
            }
        }
    }
    return outings;
}

class ManifestWriter {
public:
    ManifestWriter(const Transport& transport, Schedule& schedule, const KnownPackings& known, Work& work)
        : transport_(transport), problem_(transport.problem), schedule_(schedule), known_(known), work_(work) {}

    std::string write() {
        replay::Violations ignored;
        const replay::Replay replay = replay::resolve(problem_, schedule_, ignored);
        for (const replay::Run& run : replay.runs) {
            if (run.loaded)
                free_[{run.asset,
                       problem_.assets[run.asset].shared ? std::nullopt : run.convoy,
                       {{run.arc, run.depart, run.arrive}}}] += run.count;
        }
        const std::map<Outing, Riders> outings = outings_of(replay);
        ticks_per_outing_ = tuning_.ticks_per_plan / std::max<std::int64_t>(8, std::ssize(outings));
        for (const auto& [outing, riders] : outings) {
            if (std::string fault = add(outing, riders); !fault.empty()) return fault;
        }
        return {};
    }

private:
    static Riders riders_in(const Problem& problem, const Packing& packing) {
        Riders riders;
        for (const Bin& bin : packing.bins) {
            auto units = bin.units.begin();
            for (const ComponentId convoy : packing.convoys) {
                const std::size_t items = problem.components[convoy].items.size();
                for (std::size_t item = 0; item < items; ++item, ++units) {
                    if (*units > 0) riders.try_emplace(convoy, items).first->second[item] += bin.count * *units;
                }
            }
        }
        return riders;
    }

    std::string add(const Outing& outing, const Riders& riders) {
        double vehicles = infinity;
        for (const Crossing& crossing : outing.crossings)
            vehicles = std::min(vehicles, free_[{outing.asset, outing.owner, {crossing}}]);
        const auto [first, end] = known_.equal_range({outing.asset, std::get<1>(outing.crossings.front())});
        const auto known =
            std::find_if(first, end, [&](const auto& entry) { return riders_in(problem_, entry.second) == riders; });
        Packing packing = known != end ? known->second : Packing{};
        if (known == end) {
            std::vector<double> units;
            for (const auto& [convoy, own] : riders) {
                packing.convoys.push_back(convoy);
                units.insert(units.end(), own.begin(), own.end());
            }
            Cargo cargo = cargo_of(transport_, packing.convoys, {&outing.asset, 1});
            cargo.quantities = std::move(units);
            Answer answer = fewest_packed({cargo, 0, {0}, ticks_per_outing_, tuning_});
            work_.ticks += answer.ticks;
            if (answer.least > vehicles || !answer.fill)
                return shortage(outing, riders, fmt::format("needs at least {}", answer.least), vehicles);
            packing.bins = std::move(answer.fill->bins.front());
        }
        const auto& [convoys, bins] = packing;
        if (vehicles_of(bins) > vehicles)
            return shortage(outing, riders, fmt::format("takes {} in the best packing found", vehicles_of(bins)),
                            vehicles);
        for (const auto& [arc, depart, arrive] : outing.crossings) {
            free_[{outing.asset, outing.owner, {{arc, depart, arrive}}}] -= vehicles_of(bins);
            for (const Bin& bin : bins)
                schedule_.manifests.push_back({problem_.assets[outing.asset].id, problem_.arcs[arc].id, depart, arrive,
                                               bin.count, contents_of(bin, convoys)});
        }
        return {};
    }

    [[nodiscard]] std::vector<Parcel> contents_of(const Bin& bin, std::span<const ComponentId> convoys) const {
        std::vector<Parcel> contents;
        auto units = bin.units.begin();
        for (const ComponentId convoy : convoys) {
            for (const Item& item : problem_.components[convoy].items) {
                if (const double quantity = *units++; quantity > 0)
                    contents.push_back({problem_.components[convoy].id, item.name, quantity});
            }
        }
        return contents;
    }

    [[nodiscard]] std::string shortage(const Outing& outing, const Riders& riders, const std::string& need,
                                       double vehicles) const {
        const auto& [arc, depart, arrive] = outing.crossings.front();
        return fmt::format("'{}'{} leaves '{}' in period {} on {} of '{}', but unit by unit that load {}",
                           problem_.components[riders.begin()->first].id, riders.size() > 1 ? ", with others," : "",
                           problem_.nodes[problem_.arcs[arc].from].id, depart, vehicles,
                           problem_.assets[outing.asset].id, need);
    }

    const Transport& transport_;
    const Problem& problem_;
    Schedule& schedule_;
    const KnownPackings& known_;
    Work& work_;
    std::map<Outing, double> free_;  ///< Loaded vehicles without a manifest, for each single crossing.
    PackingTuning tuning_{transport_.tuner};
    std::int64_t ticks_per_outing_ = 0;
};

}  // namespace

std::string add_manifests(const Transport& transport, Schedule& schedule, const KnownPackings& known, Work& work) {
    schedule.manifests.clear();
    work.ticks += 20 + std::ssize(schedule.runs);
    return ManifestWriter(transport, schedule, known, work).write();
}

std::optional<Solution> checked(const Transport& transport, Schedule schedule, std::string source, Work& work,
                                const KnownPackings& known) {
    if (transport.problem.variant.packed_vehicles && !add_manifests(transport, schedule, known, work).empty())
        return std::nullopt;
    return checked_as_packed(transport, std::move(schedule), std::move(source), work);
}

std::optional<Solution> checked_as_packed(const Transport& transport, Schedule schedule, std::string source,
                                          Work& work) {
    work.ticks += 20 + std::ssize(schedule.runs) + std::ssize(schedule.manifests);
    const Verdict verdict = check(transport.problem, schedule);
    if (!verdict.passed()) return std::nullopt;
    return Solution{verdict.cost.total(), std::move(source), std::move(schedule)};
}

}  // namespace muster::packing
