#include "solver/random/reference_model.hpp"

#include <map>

#include "muster/engine/search.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "muster/lp/mip/rows.hpp"
#include "solver/random/rules.hpp"

namespace muster::testing {
namespace {

class ReferenceModel {
public:
    explicit ReferenceModel(const Problem& problem) : problem_(problem), whole_(problem.variant.whole_vehicles) {
        for (const AssetId asset : problem.assets.ids()) add_free_vehicles(asset);
        for (const ComponentId convoy : problem.components.ids()) add_convoy(convoy);
        for (std::size_t index = 0; index < problem.precedence.size(); ++index) {
            const Precedence& order = problem.precedence[index];
            SparseRow& lag =
                row({precedence, static_cast<int>(index)}, order.min_lag, order.max_lag ? *order.max_lag : infinity);
            for (const auto& [y, time] : arrivals_[order.then]) lag.entries.push_back({y, time});
            for (const auto& [y, time] : arrivals_[order.first]) lag.entries.push_back({y, -time});
        }
    }

    MixedProgram finish() {
        std::vector<SparseRow> rows;
        rows.reserve(rows_.size());
        for (const auto& [key, sparse] : rows_) rows.push_back(sparse);
        program_.linear = mip::with_rows(program_.linear, rows);
        program_.column_names.resize(program_.integer.size());
        program_.row_names.resize(rows.size());
        return program_;
    }

private:
    enum Family { pool, vehicles, node_room, arc_room, journey, unity, same_load, same_vehicles, fit, precedence };
    using Key = std::array<int, 7>;
    static constexpr int anyone = -1;

    /// A run on an arc, or with no arc a stay into the next period.
    struct Slot {
        ArcId arc;
        NodeId from, to;
        Period depart, arrive;
    };

    int column(double cost, double upper, bool integer) {
        program_.integer.push_back(integer);
        return program_.linear.add_column(cost, 0, upper, {});
    }

    SparseRow& row(const Key& key, double lower, double upper) {
        return rows_.try_emplace(key, SparseRow{{}, lower, upper}).first->second;
    }

    void add(const Key& key, double lower, double upper, int index, double value) {
        if (value == 0 || (lower == -infinity && upper == infinity)) return;
        std::vector<Entry>& entries = row(key, lower, upper).entries;
        if (entries.empty() || entries.back().index != index) entries.push_back({index, 0});
        entries.back().value += value;
    }

    void balance(const Key& key, int index, double value) { add(key, 0, 0, index, value); }

    void occupy(AssetId asset, NodeId node, Period time, int index) {
        const GroupId group = problem_.assets[asset].group;
        add({node_room, group.index, node.index, time}, -infinity, problem_.nodes[node].capacity[group], index, 1);
    }

    void arrive(AssetId asset, NodeId node, Period time, int index) {
        balance({vehicles, asset.index, node.index, time}, index, 1);
        if (problem_.nodes[node].kind != NodeKind::parking) occupy(asset, node, time, index);
    }

    /// A column of vehicles in a slot, under rules 3 and 4.
    int vehicles_in(AssetId id, const Slot& slot, bool loaded) {
        const Asset& asset = problem_.assets[id];
        double cost = 0;
        if (slot.arc != ArcId()) {
            const Arc& arc = problem_.arcs[slot.arc];
            cost = loaded ? arc.access[id].loaded_cost.value_or(arc.length * asset.loaded_cost)
                          : arc.access[id].empty_cost.value_or(arc.length * asset.empty_cost);
        }
        const int index = column(cost, infinity, whole_);
        balance({vehicles, id.index, slot.from.index, slot.depart}, index, -1);
        if (slot.arc == ArcId()) {
            if (slot.arrive < problem_.horizon) balance({vehicles, id.index, slot.to.index, slot.arrive}, index, 1);
            occupy(id, slot.from, slot.depart, index);
            return index;
        }
        arrive(id, slot.to, slot.arrive, index);
        if (handles(problem_, slot.from)) occupy(id, slot.from, slot.depart, index);
        add({arc_room, asset.group.index, slot.arc.index, slot.depart}, -infinity,
            problem_.arcs[slot.arc].capacity[asset.group], index, 1);
        return index;
    }

    /// Rule 8, for the vehicles of one convoy or of anyone.
    void take_room(int owner, AssetId asset, const Slot& slot, int index, const Shares& shares) {
        const int place = slot.arc != ArcId() ? slot.arc.index : -1 - slot.from.index;
        for (int d = 0; d < 4; ++d)
            add({fit, owner, asset.index, place, slot.depart, slot.arrive, d}, -infinity, 0, index, shares[d]);
    }

    /// Every stay, and every loaded run that ends within the horizon.
    [[nodiscard]] std::vector<Slot> slots() const {
        std::vector<Slot> all;
        for (Period time = 0; time < problem_.horizon; ++time) {
            for (const NodeId node : problem_.nodes.ids()) {
                if (problem_.nodes[node].kind != NodeKind::junction) all.push_back({{}, node, node, time, time + 1});
            }
            for (const ArcId id : problem_.arcs.ids()) {
                const Arc& arc = problem_.arcs[id];
                for (const Period pace : paces_of(problem_, arc)) {
                    if (time + pace < problem_.horizon && !arc.is_closed_in(time))
                        all.push_back({id, arc.from, arc.to, time, time + pace});
                }
            }
        }
        return all;
    }

    [[nodiscard]] bool can_be_in(AssetId asset, const Slot& slot) const {
        return slot.arc == ArcId() || keeps_up(problem_, problem_.arcs[slot.arc], asset, slot.arrive - slot.depart);
    }

    void add_free_vehicles(AssetId id) {
        const Asset& asset = problem_.assets[id];
        for (Period time = 0; time < problem_.horizon; ++time) {
            const int drawn = column(asset.fixed_cost, time >= asset.ready ? infinity : 0, whole_);
            add({pool, id.index}, -infinity, asset.count, drawn, 1);
            arrive(id, asset.location, time, drawn);
            for (const ArcId arc : problem_.arcs.ids()) {
                const Arc& way = problem_.arcs[arc];
                const Period end = time + empty_periods(problem_, way, id);
                if (way.access[id].open && end < problem_.horizon && !way.is_closed_in(time))
                    vehicles_in(id, {arc, way.from, way.to, time, end}, false);
            }
        }
        for (const Slot& slot : slots()) {
            if (!can_be_in(id, slot)) continue;
            const int index = vehicles_in(id, slot, true);
            if (asset.shared) take_room(anyone, id, slot, index, {-1, -1, -1, -1});
        }
    }

    /// Rules 5 and 6.
    [[nodiscard]] bool may_take(const Component& convoy, const Slot& slot) const {
        if (slot.from == convoy.destination || slot.depart < convoy.earliest_departure ||
            slot.arrive > convoy.latest_arrival)
            return false;
        if (slot.arc == ArcId()) return true;
        const auto closed = [&](const Item& item) {
            return std::ranges::count(problem_.arcs[slot.arc].closed_to_items, item.name) > 0;
        };
        return slot.to != convoy.origin && (slot.to != convoy.destination || slot.arrive >= convoy.earliest_arrival) &&
               std::ranges::none_of(convoy.items, closed);
    }

    void add_convoy(ComponentId id) {
        const Component& convoy = problem_.components[id];
        row({journey, id.index, convoy.origin.index, convoy.earliest_departure}, -1, -1);
        for (const Slot& slot : slots()) {
            if (!may_take(convoy, slot)) continue;
            const int y = column(0, 1, true);
            balance({journey, id.index, slot.from.index, slot.depart}, y, -1);
            if (slot.to == convoy.destination) {
                arrivals_[id].push_back({y, 1.0 * slot.arrive});
            } else {
                balance({journey, id.index, slot.to.index, slot.arrive}, y, 1);
            }
            if (slot.arc != ArcId() || !is_stop(convoy, slot.from)) add_loads(id, slot, y);
        }
    }

    [[nodiscard]] bool is_stop(const Component& convoy, NodeId node) const {
        return node == convoy.origin || node == convoy.destination || problem_.nodes[node].kind == NodeKind::transfer;
    }

    /// Rules 7 to 9.
    void add_loads(ComponentId id, const Slot& slot, int y) {
        const Component& convoy = problem_.components[id];
        const auto keep_between_stops = [&](Family family, AssetId asset, int item, int index) {
            if (!is_stop(convoy, slot.from))
                balance({family, id.index, asset.index, item, slot.from.index, slot.depart}, index, -1);
            if (!is_stop(convoy, slot.to))
                balance({family, id.index, asset.index, item, slot.to.index, slot.arrive}, index, 1);
        };
        for (int item = 0; item < std::ssize(convoy.items); ++item)
            balance({unity, y, item}, y, -convoy.items[item].quantity);
        for (const AssetId asset : problem_.assets.ids()) {
            if (!can_be_in(asset, slot)) continue;
            const int owner = problem_.assets[asset].shared ? anyone : id.index;
            if (owner != anyone) {
                const int own = vehicles_in(asset, slot, true);
                take_room(owner, asset, slot, own, {-1, -1, -1, -1});
                keep_between_stops(same_vehicles, asset, 0, own);
            }
            for (int item = 0; item < std::ssize(convoy.items); ++item) {
                const std::optional<Shares> shares = shares_of(problem_, convoy.items[item], asset);
                if (!shares) continue;
                const int load = column(0, convoy.items[item].quantity, whole_);
                balance({unity, y, item}, load, 1);
                take_room(owner, asset, slot, load, *shares);
                keep_between_stops(same_load, asset, item, load);
            }
        }
    }

    const Problem& problem_;
    bool whole_;
    MixedProgram program_;
    std::map<Key, SparseRow> rows_;
    std::map<ComponentId, std::vector<Entry>> arrivals_;  ///< Each Y into the destination, with its period.
};

}  // namespace

MixedProgram reference_model(const Problem& problem) { return ReferenceModel(problem).finish(); }

Plan solve_reference(const Problem& problem) {
    SearchOptions options;
    options.node_limit = 100;
    const SearchResult result =
        Search(make_mip(std::make_shared<const MixedProgram>(reference_model(problem))), options).run();
    Plan plan;
    plan.bound = result.progress.bound;
    if (result.incumbent) plan.objective = result.incumbent->objective;
    if (result.status == SearchStatus::optimal) plan.status = Plan::Status::optimal;
    if (result.status == SearchStatus::infeasible) plan.status = Plan::Status::infeasible;
    return plan;
}

}  // namespace muster::testing
