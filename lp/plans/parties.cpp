#include "muster/lp/plans/parties.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// The loader mostly knows the answer. What it took the first time cannot be counted, as that depends on who asked
/// first.
constexpr std::int64_t ticks_per_party = 30;

class PartyLoader {
public:
    PartyLoader(const LegModel& model, const Flows& flows, Party& party)
        : model_(model), party_(party), packed_(model.problem().variant.packed_vehicles) {
        for (const LegId leg : party.legs) convoys_.push_back(model.network.convoy_of(model.network.legs[leg]));
        for (std::size_t rider = 0; rider < convoys_.size(); ++rider) {
            for (const int carriage : carriages_of(model, party.legs[rider]))
                add(convoys_[rider], model.carriages[carriage].asset, flows.vehicles[carriage]);
        }
    }

    void load() {
        if (!whole_) return;
        std::vector<AssetId> leaders;
        std::vector<double> counts;
        for (const Group& group : groups_) {
            leaders.push_back(group.leader);
            counts.push_back(0);
            for (const auto& [asset, vehicles] : group.vehicles) counts.back() += vehicles;
        }
        packing::Cargo cargo = packing::cargo_of(model_.transport(), convoys_, leaders);
        keep_to_owners(cargo);
        packing::Fit fit = model_.patterns.loader.fit(cargo, counts);
        party_.ruled_out = fit.ruled_out;
        if (!fit.fill) return;
        party_.parts.emplace();
        for (std::size_t k = 0; k < groups_.size(); ++k) {
            for (const auto& [asset, vehicles] : groups_[k].vehicles) {
                std::vector<Bin> bins = packed_ ? take_bins(fit.fill->bins[k], vehicles) : std::vector<Bin>();
                party_.parts->push_back({asset, packed_ ? units_in(bins, cargo.items()) : fit.fill->units[k], bins});
            }
        }
    }

private:
    /// Vehicles that are loaded as one class: an asset's, or if they are packed one by one, a family's.
    struct Group {
        AssetId leader;
        ComponentId owner;  ///< None if they are shared.
        std::map<AssetId, double> vehicles{};
    };

    void add(ComponentId convoy, AssetId asset, double vehicles) {
        whole_ = whole_ && std::abs(vehicles - std::round(vehicles)) <= tolerance::integer;
        const Group wanted{packed_ ? model_.loaded_alike.leader(asset) : asset,
                           model_.problem().assets[asset].shared ? ComponentId() : convoy};
        auto group = std::ranges::find_if(
            groups_, [&](const Group& other) { return other.leader == wanted.leader && other.owner == wanted.owner; });
        if (group == groups_.end()) group = groups_.insert(group, wanted);
        group->vehicles[asset] += std::round(vehicles);
    }

    void keep_to_owners(packing::Cargo& cargo) const {
        std::size_t first = 0;
        for (const ComponentId convoy : convoys_) {
            const std::size_t items = model_.problem().components[convoy].items.size();
            for (std::size_t k = 0; k < groups_.size(); ++k) {
                if (groups_[k].owner != ComponentId() && groups_[k].owner != convoy)
                    std::ranges::fill(std::span(cargo.stowage[k]).subspan(first, items), Stowage{});
            }
            first += items;
        }
    }

    const LegModel& model_;
    Party& party_;
    bool packed_, whole_ = true;
    std::vector<ComponentId> convoys_;
    std::vector<Group> groups_;
};

}  // namespace

std::vector<Party> load_parties(const LegModel& model, const LegTimetable& timetable, const Flows& flows, Work& work) {
    std::vector<Party> parties;
    std::map<std::tuple<ArcId, Period, Period>, std::size_t> together;
    for (const std::vector<TimedLeg>& route : timetable) {
        for (const auto& [id, start] : route) {
            const Leg& leg = model.network.legs[id];
            std::size_t index = parties.size();
            if (leg.pooling == Pooling::whole_leg)
                index =
                    together.emplace(std::tuple(leg.strides.front().arc, start, leg.timing.lag), index).first->second;
            (index < parties.size() ? parties[index] : parties.emplace_back()).legs.push_back(id);
        }
    }
    for (Party& party : parties) PartyLoader(model, flows, party).load();
    work.ticks += ticks_per_party * std::ssize(parties);
    return parties;
}

}  // namespace muster::legs
