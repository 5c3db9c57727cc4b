#include "muster/lp/dpm/packed_plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "muster/lp/dpm/packed_rows.hpp"

namespace muster::dpm {
namespace {

using Stretch = Shortage::Stretch;

/// An arc in one period at one pace, or a node in one period.
using Place = std::tuple<Period, ArcId, NodeId, Period>;

Place place_of(const Link& link) { return {link.depart, link.arc, link.from, link.pace}; }

/// A whole solution, as legs and counts of vehicles.
struct WholeSolution {
    const Model& model;
    std::span<const double> values;

    [[nodiscard]] double count(const Subject& subject) const {
        const int column = model.column_of(subject);
        return column < 0 ? 0 : std::round(values[column]);
    }

    /// What counts the asset's vehicles on one link of a leg.
    [[nodiscard]] Subject subject_of(const Stretch& leg, const Link& link, AssetId asset) const {
        if (model.setting->shared(asset)) return shared_count(model.setting->transport, link, asset);
        return {Topic::convoy_vehicles, leg.convoy.index, leg.links.front()->from.index, asset.index};
    }

    [[nodiscard]] std::vector<Stretch> legs() const {
        std::vector<Stretch> legs;
        for (const ComponentId convoy : model.links.ids()) {
            const std::vector<Link>& links = model.routes.convoys[convoy].links;
            for (std::size_t index = 0; index < links.size(); ++index) {
                if (links[index].loading == nullptr || values[model.links[convoy][index].y] < 0.5) continue;
                if (links[index].from_stop) legs.push_back({convoy, {}});
                legs.back().links.push_back(&links[index]);
            }
        }
        return legs;
    }

    [[nodiscard]] bool share_vehicles(const Stretch& one, const Stretch& other) const {
        return std::ranges::any_of(one.links, [&](const Link* link) {
            const auto is_shared = [&](const AssetLoad& load) {
                return model.setting->shared(load.asset) && count(subject_of(one, *link, load.asset)) > 0;
            };
            const auto is_here = [&](const Link* its) { return place_of(*its) == place_of(*link); };
            return std::ranges::any_of(other.links, is_here) &&
                   std::ranges::any_of(link->loading->asset_loads, is_shared);
        });
    }

    /// The legs that must be packed together, each group in the order of the convoys.
    [[nodiscard]] std::vector<std::vector<Stretch>> groups() const {
        const std::vector<Stretch> all = legs();
        std::vector<std::size_t> group_of;
        for (std::size_t leg = 0; leg < all.size(); ++leg) {
            group_of.push_back(leg);
            for (std::size_t other = 0; other < leg; ++other) {
                const std::size_t old = group_of[other];
                if (old != leg && (share_vehicles(all[leg], all[other]) || share_vehicles(all[other], all[leg])))
                    std::ranges::replace(group_of, old, leg);
            }
        }
        std::vector<std::vector<Stretch>> groups(all.size());
        for (std::size_t leg = 0; leg < all.size(); ++leg) groups[group_of[leg]].push_back(all[leg]);
        std::erase_if(groups, [](const std::vector<Stretch>& group) { return group.empty(); });
        return groups;
    }
};

bool are_apart(const Stretch& one, const Stretch& other) {
    return std::ranges::any_of(one.links, [&](const Link* link) {
        return std::ranges::any_of(other.links, [&](const Link* its) {
            return its->depart < link->arrive() && link->depart < its->arrive() && place_of(*its) != place_of(*link);
        });
    });
}

/// One group of legs, as a question to the loader.
class JointLoad {
public:
    JointLoad(const WholeSolution& solution, std::vector<Stretch> legs)
        : solution_(solution),
          transport_(solution.model.setting->transport),
          problem_(transport_.problem),
          legs_(std::move(legs)) {
        for (const Stretch& leg : legs_) add_leg(leg);
        for (const AssetId asset : problem_.assets.ids()) {
            if (problem_.assets[asset].shared) add_class(asset, -1);
            for (int leg = 0; leg < std::ssize(legs_) && !problem_.assets[asset].shared; ++leg) add_class(asset, leg);
        }
    }

    packing::Fit fit(packing::Loader& loader, packing::Efforts& efforts, Work& work) const {
        packing::Fit fit = loader.fit(cargo_, travel_, &efforts);
        work.ticks += fit.ticks;
        if (fit.decided()) return fit;
        work.ticks += loader.persist(cargo_, travel_, efforts);
        return loader.fit(cargo_, travel_, &efforts);
    }

    [[nodiscard]] Shortage shortage() const {
        Shortage shortage{legs_, {}};
        for (const Stretch& leg : legs_) {
            for (const Link* link : leg.links) {
                for (const AssetLoad& load : link->loading->asset_loads)
                    shortage.counts.push_back(solution_.subject_of(leg, *link, load.asset));
            }
        }
        std::ranges::sort(shortage.counts);
        shortage.counts.erase(std::unique(shortage.counts.begin(), shortage.counts.end()), shortage.counts.end());
        return shortage;
    }

    /// Replaces the loads of these legs, and adds their manifests.
    void write(const packing::Fill& fill, Schedule& schedule) const {
        std::map<Place, std::vector<int>> riders;
        for (int leg = 0; leg < std::ssize(legs_); ++leg) {
            write_loads(leg, fill, schedule);
            for (const Link* link : legs_[leg].links) {
                if (link->moves()) riders[place_of(*link)].push_back(leg);
            }
        }
        for (const auto& [place, legs] : riders) {
            const auto& [depart, arc, from, pace] = place;
            for (std::size_t k = 0; k < assets_.size(); ++k) {
                for (const Bin& bin : fill.bins[k]) {
                    Manifest manifest{
                        problem_.assets[assets_[k]].id, problem_.arcs[arc].id, depart, depart + pace, bin.count, {}};
                    for (const int leg : legs) add_parcels(leg, bin.units, manifest.contents);
                    if (!manifest.contents.empty()) schedule.manifests.push_back(std::move(manifest));
                }
            }
        }
    }

private:
    void add_leg(const Stretch& leg) {
        first_items_.push_back(cargo_.items());
        for (const Item& item : problem_.components[leg.convoy].items) {
            cargo_.quantities.push_back(item.quantity);
            travel_.leg_of.push_back(static_cast<int>(travel_.places.size()));
        }
        std::vector<int>& places = travel_.places.emplace_back();
        for (const Link* link : leg.links)
            places.push_back(places_.try_emplace(place_of(*link), places_.size()).first->second);
        std::vector<char>& apart = travel_.apart.emplace_back();
        for (const Stretch& other : legs_) apart.push_back(are_apart(leg, other) ? 1 : 0);
    }

    /// The asset's vehicles for one leg, or with an owner of -1 for all. Left out if they can run none.
    void add_class(AssetId asset, int owner) {
        std::vector<Stowage> stowage(cargo_.items());
        std::vector<double> vehicles(places_.size());
        for (int index = 0; index < std::ssize(legs_); ++index) {
            const Stretch& leg = legs_[index];
            const auto count_on = [&](const Link* link) {
                return solution_.count(solution_.subject_of(leg, *link, asset));
            };
            if ((owner >= 0 && owner != index) || count_on(std::ranges::min(leg.links, {}, count_on)) == 0) continue;
            for (const Link* link : leg.links) vehicles[places_.at(place_of(*link))] = count_on(link);
            const auto& items = transport_.stowage[leg.convoy];
            for (std::size_t item = 0; item < items.size(); ++item)
                stowage[first_items_[index] + item] = items[item][asset];
        }
        if (std::ranges::none_of(stowage, &Stowage::allowed)) return;
        assets_.push_back(asset);
        cargo_.stowage.push_back(std::move(stowage));
        travel_.vehicles.push_back(std::move(vehicles));
    }

    void add_parcels(int leg, std::span<const double> units, std::vector<Parcel>& parcels) const {
        const Component& convoy = problem_.components[legs_[leg].convoy];
        for (std::size_t item = 0; item < convoy.items.size(); ++item) {
            if (const double quantity = units[first_items_[leg] + item]; quantity > 0)
                parcels.push_back({convoy.id, convoy.items[item].name, quantity});
        }
    }

    void write_loads(int leg, const packing::Fill& fill, Schedule& schedule) const {
        std::vector<Load> loads;
        for (std::size_t k = 0; k < assets_.size(); ++k) {
            std::vector<Parcel> parcels;
            add_parcels(leg, fill.units[k], parcels);
            for (const Parcel& parcel : parcels)
                loads.push_back({parcel.item, problem_.assets[assets_[k]].id, parcel.quantity});
        }
        const auto& [convoy, links] = legs_[leg];
        const auto journey = std::ranges::find(schedule.journeys, problem_.components[convoy].id, &Journey::component);
        for (Move& move : journey->moves) {
            if (move.depart >= links.front()->depart && move.depart <= links.back()->depart) move.loads = loads;
        }
    }

    const WholeSolution& solution_;
    const Transport& transport_;
    const Problem& problem_;
    std::vector<Stretch> legs_;
    std::vector<std::size_t> first_items_;  ///< By leg.
    std::map<Place, int> places_;
    std::vector<AssetId> assets_;  ///< By class.
    packing::Cargo cargo_;
    packing::Travel travel_;
};

}  // namespace

PackedPlan pack_solution(const Model& model, std::span<const double> values, packing::Loader& loader,
                         packing::Efforts& efforts, Work& work) {
    const WholeSolution solution{model, values};
    PackedPlan plan{schedule_of(model, values)};
    for (std::vector<Stretch>& legs : solution.groups()) {
        const JointLoad load(solution, std::move(legs));
        const packing::Fit fit = load.fit(loader, efforts, work);
        if (fit.ruled_out) return {.shortage = load.shortage()};
        if (!fit.fill) return {};
        load.write(*fit.fill, *plan.schedule);
    }
    return plan;
}

}  // namespace muster::dpm
