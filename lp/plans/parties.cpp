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
        : model_(model), flows_(flows), party_(party), packed_(model.problem().variant.packed_vehicles) {
        for (const LegId leg : party.legs) convoys_.push_back(model.network.convoy_of(model.network.legs[leg]));
        for (std::size_t rider = 0; rider < convoys_.size(); ++rider) {
            for (const int carriage : carriages_of(model, party.legs[rider]))
                add(convoys_[rider], model.carriages[carriage].asset, flows.vehicles[carriage]);
        }
    }

    void load() {
        if (!whole_) return;
        const packing::Cargo cargo = all_cargo();
        packing::Fit fit = model_.patterns.loader.fit(cargo, counts(), flows_.packing_efforts.get());
        party_.undecided = !fit.decided();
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

    std::int64_t persist(packing::Efforts& efforts) const {
        return model_.patterns.loader.persist(all_cargo(), counts(), efforts);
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

    [[nodiscard]] std::vector<double> counts() const {
        std::vector<double> counts;
        for (const Group& group : groups_) {
            counts.push_back(0);
            for (const auto& [asset, vehicles] : group.vehicles) counts.back() += vehicles;
        }
        return counts;
    }

    [[nodiscard]] packing::Cargo all_cargo() const {
        std::vector<AssetId> leaders;
        std::vector<ComponentId> owners;
        for (const Group& group : groups_) {
            leaders.push_back(group.leader);
            owners.push_back(group.owner);
        }
        return packing::cargo_of(model_.transport(), convoys_, leaders, owners);
    }

    const LegModel& model_;
    const Flows& flows_;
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

std::shared_ptr<const packing::Efforts> pack_further(const LegModel& model, const LegTimetable& timetable,
                                                     const Flows& flows, Work& work) {
    auto efforts =
        std::make_shared<packing::Efforts>(flows.packing_efforts ? *flows.packing_efforts : packing::Efforts());
    std::vector<Party> parties = load_parties(model, timetable, flows, work);
    const auto party = std::ranges::find_if(parties, &Party::undecided);
    if (party != parties.end()) work.ticks += PartyLoader(model, flows, *party).persist(*efforts);
    return efforts;
}

}  // namespace muster::legs
