#include "muster/lp/dpm/packed_rows.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "muster/lp/dpm/builder.hpp"
#include "muster/lp/packing/packing_cut.hpp"
#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

/// Of each asset, only the holds with the most vehicles are searched for a cut.
constexpr int most_holds_searched = 8;

/// The row `sum of size * units <= vehicles`.
template <class Size>
SparseRow capacity_row(const Hold& hold, Size size_of) {
    SparseRow row{{}, -infinity, 0};
    for (const Hold::Rider& rider : hold.riders) {
        if (const double size = size_of(rider); size > 0)
            row.entries.push_back({rider.units.index, size * rider.units.value});
    }
    if (row.entries.empty()) return row;
    for (const Entry& term : hold.vehicles) row.entries.push_back({term.index, -term.value});
    return row;
}

/// The columns and rows of one shared asset's leaders.
class Leaders {
public:
    Leaders(Model& model, Extension& extension, AssetId asset)
        : model_(model), extension_(extension), transport_(model.setting->transport), asset_(asset) {}

    void add_convoy(ComponentId convoy) {
        const std::vector<Link>& links = model_.routes.convoys[convoy].links;
        const double most = std::min(units_of(transport_.problem.components[convoy]), model_.setting->most(asset_));
        std::map<int, Vertex> vertices;
        for (std::size_t index = 0; index < links.size(); ++index) {
            const Site site{convoy, links[index], model_.links[convoy][index]};
            const Link& link = site.link;
            if (link.loading == nullptr) continue;
            const auto load = std::ranges::find(link.loading->asset_loads, asset_, &AssetLoad::asset);
            if (load == link.loading->asset_loads.end()) continue;
            const Label label = site.label("led", asset_);
            const int led = extension_.add_column(label, most);
            extension_.add_row(label.key(), {{{led, 1}, {site.columns.y, -most}}, -infinity, 0});
            join_slot(site, *load, led);
            if (link.to_stop) ending_[{link.to, link.arrive()}].push_back({led, -1});
            if (!link.from_stop)
                vertices[link.tail].add({link.from, link.depart}, site.tail("leads", asset_), {led, 1});
            if (!link.to_stop) vertices[link.head].add({link.to, link.arrive()}, site.head("leads", asset_), {led, -1});
        }
        for (auto& [index, vertex] : vertices) passing_[vertex.moment].push_back(std::move(vertex));
    }

    void finish(std::vector<Hold>& holds) {
        for (const auto& [moment, vertices] : passing_) add_handovers(moment, vertices);
        for (auto& [subject, slot] : slots_) {
            SparseRow led{slot.hold.vehicles, -infinity, 0};
            led.entries.push_back({slot.column, -1});
            extension_.add_row(slot.hold.key, std::move(led));
            for (const int d : undominated(slot.dominance))
                extension_.add_row(mix(slot.hold.key, -1 - d), capacity_row(slot.hold, [&](const Hold::Rider& rider) {
                                       return transport_.stowage[rider.convoy][rider.item][asset_].usage[d];
                                   }));
            holds.push_back(std::move(slot.hold));
        }
    }

private:
    /// A convoy between stops, and by how many the vehicles that it leads grow there.
    struct Vertex {
        Moment moment{};
        std::uint64_t key = 0;
        std::vector<Entry> gain{};

        void add(Moment at, const Label& label, Entry term) {
            moment = at;
            key = label.key();
            gain.push_back(term);
        }
    };

    struct Slot {
        Hold hold;
        int column = 0;  ///< Of all its vehicles, led or not.
        Dominance dominance{};
    };

    void join_slot(const Site& site, const AssetLoad& load, int led) {
        const Subject subject = shared_count(transport_, site.link, asset_);
        const std::uint64_t key =
            mix(mix(static_cast<int>(subject.topic), subject.owner), mix(subject.place, subject.detail));
        Slot& slot =
            slots_.try_emplace(subject, Slot{{asset_, key}, model_.column_of(subject), load.dominance}).first->second;
        for (int d = 0; d < dimensions; ++d) slot.dominance[d] &= load.dominance[d];
        if (site.link.moves()) slot.hold.step = Step{site.link.arc, site.link.depart, site.link.pace};
        slot.hold.vehicles.push_back({led, 1});
        for (const int index : load.item_loads) {
            const int item = site.link.loading->item_loads[index].item;
            const Entry share = model_.shares[site.columns.shares + index];
            const double quantity = transport_.problem.components[site.convoy].items[item].quantity;
            slot.hold.riders.push_back({site.convoy, item, {share.index, share.value * quantity}});
        }
    }

    void add_handovers(const Moment& moment, const std::vector<Vertex>& vertices) {
        const auto ending = ending_.find(moment);
        const bool may_gain = ending != ending_.end();
        for (const Vertex& vertex : vertices) extension_.add_row(vertex.key, {vertex.gain, 0, may_gain ? infinity : 0});
        if (!may_gain) return;
        SparseRow row{ending->second, -infinity, 0};
        for (const Vertex& vertex : vertices)
            row.entries.insert(row.entries.end(), vertex.gain.begin(), vertex.gain.end());
        const Label label{.family = "leads", .asset = asset_, .node = moment.node, .time = moment.time};
        extension_.add_row(label.key(), std::move(row));
    }

    const Model& model_;
    Extension& extension_;
    const Transport& transport_;
    AssetId asset_;
    std::map<Subject, Slot> slots_;
    std::map<Moment, std::vector<Vertex>> passing_;
    std::map<Moment, std::vector<Entry>> ending_;
};

/// A convoy's loads are the same from stop to stop. So what it takes from a stop, whenever it leaves, is one hold: on
/// its own vehicles, or on all that are drawn of a shared asset.
std::vector<Hold> holds_at_stops(const Model& model) {
    const int assets = model.setting->problem.assets.count();
    std::map<Subject, Hold> holds;
    for (const auto& [subject, column] : model.tallies) {
        if (subject.topic != Topic::quantity) continue;
        const ComponentId convoy(subject.owner);
        const AssetId asset(subject.detail % assets);
        const Subject own{Topic::convoy_vehicles, convoy.index, subject.place, asset.index};
        const int vehicles = model.column_of(model.setting->shared(asset) ? Subject{Topic::drawn, asset.index} : own);
        const Label label{.family = "hold", .convoy = convoy, .asset = asset, .node = NodeId(subject.place)};
        Hold& hold = holds.try_emplace(own, Hold{asset, label.key(), {{vehicles, 1}}}).first->second;
        hold.riders.push_back({convoy, subject.detail / assets, {column, 1}});
    }
    std::vector<Hold> listed;
    listed.reserve(holds.size());
    for (auto& [subject, hold] : holds) listed.push_back(std::move(hold));
    return listed;
}

void add_stay_tallies(Model& model) {
    for (const Flow& flow : model.flows) {
        if (flow.kind == Flow::Kind::stay && model.setting->shared(flow.asset))
            model.tallies.push_back({{Topic::stay, flow.asset.index, flow.from.index, flow.depart}, flow.amount.index});
    }
    std::ranges::sort(model.tallies, {}, &Tally::subject);
}

/// The cuts of one asset. Its cargo is all that the asset takes, of all convoys.
class CutFinder {
public:
    CutFinder(const Transport& transport, AssetId asset, std::span<const double> values)
        : transport_(transport), asset_(asset), values_(values) {}

    std::optional<PackingCut> find(std::span<const Hold> holds, Work& work) {
        std::vector<std::pair<double, const Hold*>> used;
        for (const Hold& hold : holds) {
            if (hold.asset != asset_) continue;
            double vehicles = 0;
            for (const Entry& term : hold.vehicles) vehicles += term.value * values_[term.index];
            if (vehicles > tolerance::foreign) used.emplace_back(vehicles, &hold);
        }
        std::ranges::stable_sort(used, std::greater{}, [](const auto& one) { return one.first; });
        for (const auto& [vehicles, hold] : used) {
            if (std::ssize(searched_) == most_holds_searched) break;
            if (std::optional<PackingCut> cut = search(*hold, vehicles, work)) return cut;
        }
        return std::nullopt;
    }

private:
    std::optional<PackingCut> search(const Hold& hold, double vehicles, Work& work) {
        std::map<std::pair<ComponentId, int>, double> loads;
        for (const auto& [convoy, item, units] : hold.riders)
            loads[{convoy, item}] += units.value * values_[units.index];
        const Problem& problem = transport_.problem;
        packing::Cargo cargo;
        cargo.stowage.resize(1);
        std::vector<double> units;
        std::vector<double> per_vehicle;
        for (const auto& [rider, amount] : loads) {
            cargo.stowage.front().push_back(transport_.stowage[rider.first][rider.second][asset_]);
            cargo.quantities.push_back(problem.components[rider.first].items[rider.second].quantity);
            units.push_back(amount);
            if (amount <= tolerance::foreign) continue;
            per_vehicle.insert(per_vehicle.end(), {1.0 * rider.first.index, 1.0 * rider.second,
                                                   std::round(amount / vehicles / tolerance::foreign)});
        }
        if (per_vehicle.empty() || !searched_.insert(std::move(per_vehicle)).second) return std::nullopt;
        const auto sizes = packing::violated_sizes(cargo, units, vehicles, tuning_, work.ticks);
        if (!sizes) return std::nullopt;
        PackingCut cut{asset_, {}};
        for (const Component& convoy : problem.components) cut.sizes.emplace_back(convoy.items.size());
        auto size = sizes->begin();
        for (const auto& [rider, amount] : loads) cut.sizes[rider.first][rider.second] = *size++;
        return cut;
    }

    const Transport& transport_;
    AssetId asset_;
    std::span<const double> values_;
    packing::PackingTuning tuning_{transport_.tuner};
    std::set<std::vector<double>> searched_;  ///< The loads of one vehicle. A leg has the same in all its holds.
};

}  // namespace

double units_of(const Component& convoy) {
    double units = 0;
    for (const Item& item : convoy.items) units += item.quantity;
    return units;
}

Subject shared_count(const Transport& transport, const Link& link, AssetId asset) {
    if (!link.moves()) return {Topic::stay, asset.index, link.from.index, link.depart};
    const std::vector<Period>& paces = transport.paces[link.arc];
    const auto pace = static_cast<int>(std::ranges::find(paces, link.pace) - paces.begin());
    return {Topic::loaded_run, asset.index, link.arc.index, link.depart * transport.problem.assets.count() + pace};
}

std::vector<Hold> add_leaders(Model& model) {
    const Problem& problem = model.setting->problem;
    std::vector<Hold> holds = holds_at_stops(model);
    add_stay_tallies(model);
    Extension extension(model);
    for (const AssetId asset : problem.assets.ids()) {
        if (!problem.assets[asset].shared) continue;
        Leaders leaders(model, extension, asset);
        for (const ComponentId convoy : problem.components.ids()) leaders.add_convoy(convoy);
        leaders.finish(holds);
    }
    std::move(extension).finish();
    return holds;
}

void add_packing_rows(std::span<const Hold> holds, std::span<const PackingCut> cuts, std::size_t first,
                      Extension& extension) {
    for (std::size_t index = first; index < cuts.size(); ++index) {
        for (const Hold& hold : holds) {
            if (hold.asset != cuts[index].asset) continue;
            SparseRow row = capacity_row(
                hold, [&](const Hold::Rider& rider) { return cuts[index].sizes[rider.convoy][rider.item]; });
            if (!row.entries.empty()) extension.add_row(mix(hold.key, index), std::move(row));
        }
    }
}

std::vector<PackingCut> find_packing_cuts(const Transport& transport, std::span<const Hold> holds,
                                          std::span<const double> values, Work& work) {
    std::vector<PackingCut> cuts;
    for (const AssetId asset : transport.problem.assets.ids()) {
        if (auto cut = CutFinder(transport, asset, values).find(holds, work)) cuts.push_back(*std::move(cut));
    }
    work.ticks += 1 + std::ssize(holds) / 20;
    return cuts;
}

}  // namespace muster::dpm
