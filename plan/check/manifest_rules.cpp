#include <fmt/format.h>

#include <map>
#include <tuple>

#include "muster/plan/check/rules.hpp"
#include "muster/plan/check/size.hpp"

namespace muster::replay {
namespace {

/// An asset on an arc, from one period to another.
using Passing = std::tuple<AssetId, ArcId, Period, Period>;

class ManifestCheck {
public:
    ManifestCheck(const Replay& replay, Violations& violations)
        : replay_(replay), problem_(replay.problem), violations_(violations) {
        for (const ComponentId id : problem_.components.ids()) {
            for (std::size_t index = 0; index < replay.moves[id].size(); ++index) {
                const Move& move = replay.moves[id][index];
                move_index_[{id, move.arc, move.depart, move.arrive}] = index;
                for (const Load& load : move.loads)
                    units_[{{load.asset, move.arc, move.depart, move.arrive}, id, load.item}].loaded += load.quantity;
            }
        }
        for (const Run& run : replay.runs) {
            if (run.loaded)
                vehicles_[{{run.asset, run.arc, run.depart, run.arrive}, owner(run.asset, run.convoy)}].loaded +=
                    run.count;
        }
        for (const Manifest& manifest : replay.manifests) add(manifest);
    }

    /// The manifests hold exactly the loads, in no more vehicles than run.
    void check_totals() {
        for (const auto& [key, sums] : units_) {
            const auto& [passing, id, item] = key;
            const Component& component = problem_.components[id];
            if (sums.listed != sums.loaded)
                report(passing, fmt::format("carry {:.12g} of '{}' of component '{}', but their manifests hold {:.12g}",
                                            sums.loaded, component.items[item].name, component.id, sums.listed));
        }
        for (const auto& [key, sums] : vehicles_) {
            if (sums.listed > sums.loaded)
                report(key.first,
                       fmt::format("number {:.12g}, but their manifests are for {:.12g}", sums.loaded, sums.listed));
        }
    }

    /// As many vehicles leave a node with some units aboard as came with just those, and they wait there in between.
    void check_through_loads(const std::vector<Presence>& presences) {
        std::map<std::pair<AssetId, NodeId>, std::map<Period, Wait>> waits;
        for (const auto& [key, through] : through_) {
            const auto& [asset, parcels, moves] = key;
            const ComponentId id = parcels.front().component;
            const Move& in = replay_.moves[id][moves.front()];
            const NodeId node = problem_.arcs[in.arc].to;
            if (through.arriving != through.leaving) {
                violations_.push_back(
                    {10, fmt::format("units of component '{}' change vehicle at '{}': {:.12g} of '{}' arrive with {}, "
                                     "and {:.12g} leave so",
                                     problem_.components[id].id, problem_.nodes[node].id, through.arriving,
                                     problem_.assets[asset].id, in_words(parcels), through.leaving)});
            } else if (const Period departure = replay_.moves[id][moves.front() + 1].depart; departure > in.arrive) {
                waits[{asset, node}][in.arrive].change += through.arriving;
                waits[{asset, node}][departure].change -= through.arriving;
            }
        }
        for (const Presence& presence : presences) {
            const auto found = waits.find({presence.asset, presence.node});
            if (found != waits.end()) found->second[presence.time].staying = presence.staying;
        }
        for (const auto& [place, changes] : waits) check_waits(place.first, place.second, changes);
    }

private:
    struct Sums {
        double loaded = 0, listed = 0;
    };
    struct Through {
        double arriving = 0, leaving = 0;
    };
    struct Wait {
        double change = 0;
        std::optional<double> staying;
    };

    [[nodiscard]] std::optional<ComponentId> owner(AssetId asset, std::optional<ComponentId> convoy) const {
        return problem_.assets[asset].shared ? std::nullopt : convoy;
    }

    void add(const Manifest& manifest) {
        if (manifest.contents.empty()) return;
        const Passing passing{manifest.asset, manifest.arc, manifest.depart, manifest.arrive};
        const Asset& asset = problem_.assets[manifest.asset];
        Size size;
        for (const auto& [id, item, quantity] : manifest.contents) {
            size.add(share_of_vehicle(problem_, problem_.components[id].items[item], asset), quantity);
            units_[{passing, id, item}].listed += manifest.count * quantity;
        }
        if (size.largest() > 1 + replay_.slack(manifest.asset, 1))
            report(passing, fmt::format("include one with {}, which is {:.12g} times its capacity by {}",
                                        in_words(manifest.contents), size.largest(), size.largest_measure()));
        const ComponentId first = manifest.contents.front().component;
        if (!asset.shared && first != manifest.contents.back().component)
            report(passing, "include one with units of several components, but the asset is not shared");
        vehicles_[{passing, owner(manifest.asset, first)}].listed += manifest.count;
        for (const bool arriving : {true, false}) add_through_load(manifest, arriving);
    }

    /// Notes the part of a vehicle's contents that stays aboard at one end of its arc.
    void add_through_load(const Manifest& manifest, bool arriving) {
        const NodeId node = arriving ? problem_.arcs[manifest.arc].to : problem_.arcs[manifest.arc].from;
        std::vector<Parcel> parcels;
        std::vector<std::size_t> moves;
        for (const Parcel& parcel : manifest.contents) {
            const auto move = move_index_.find({parcel.component, manifest.arc, manifest.depart, manifest.arrive});
            if (move == move_index_.end() || is_stop(problem_, problem_.components[parcel.component], node)) continue;
            // A route that ends nowhere is a fault of rule 6.
            if (move->second == (arriving ? replay_.moves[parcel.component].size() - 1 : 0)) continue;
            parcels.push_back(parcel);
            moves.push_back(arriving ? move->second : move->second - 1);
        }
        if (parcels.empty()) return;
        Through& through = through_[{manifest.asset, std::move(parcels), std::move(moves)}];
        (arriving ? through.arriving : through.leaving) += manifest.count;
    }

    void check_waits(AssetId asset, NodeId node, const std::map<Period, Wait>& changes) {
        double held = 0;
        double staying = 0;
        for (const auto& [time, wait] : changes) {
            held += wait.change;
            staying = wait.staying.value_or(staying);
            if (held <= staying) continue;
            violations_.push_back(
                {10, fmt::format("{:.12g} of '{}' wait at '{}' in period {} with units aboard, but {:.12g} stay", held,
                                 problem_.assets[asset].id, problem_.nodes[node].id, time, staying)});
        }
    }

    [[nodiscard]] std::string in_words(const std::vector<Parcel>& parcels) const {
        std::string words;
        for (const auto& [id, item, quantity] : parcels)
            words += fmt::format("{}{:.12g} '{}'", words.empty() ? "" : " + ", quantity,
                                 problem_.components[id].items[item].name);
        return words;
    }

    void report(const Passing& passing, const std::string& fault) {
        const auto& [asset, arc, depart, arrive] = passing;
        violations_.push_back(
            {10, fmt::format("the vehicles of '{}' on '{}' from period {} to {} {}", problem_.assets[asset].id,
                             problem_.arcs[arc].id, depart, arrive, fault)});
    }

    const Replay& replay_;
    const Problem& problem_;
    Violations& violations_;
    std::map<std::tuple<ComponentId, ArcId, Period, Period>, std::size_t> move_index_;
    std::map<std::tuple<Passing, ComponentId, std::size_t>, Sums> units_;
    std::map<std::pair<Passing, std::optional<ComponentId>>, Sums> vehicles_;
    /// By the units that stay aboard, and for each the move of its convoy that brought it.
    std::map<std::tuple<AssetId, std::vector<Parcel>, std::vector<std::size_t>>, Through> through_;
};

}  // namespace

void check_manifests(const Replay& replay, const std::vector<Presence>& presences, Violations& violations) {
    ManifestCheck check(replay, violations);
    check.check_totals();
    check.check_through_loads(presences);
}

}  // namespace muster::replay
