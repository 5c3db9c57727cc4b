#include "muster/lp/legs/timeless_flows.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "muster/lp/mip/rows.hpp"
#include "muster/network/travel_times.hpp"

namespace muster::legs {
namespace {

class TimelessBuilder {
public:
    TimelessBuilder(const Transport& transport, TimelessFlows& flows)
        : transport_(transport), problem_(transport.problem), flows_(flows), fleets_(problem_.assets.size()) {}

    void add_vehicles(AssetId asset) {
        const Asset& pool = problem_.assets[asset];
        Fleet& fleet = fleets_[asset];
        fleet.drawn = flows_.program.add_column(transport_.scaled(pool.fixed_cost), 0, pool.count, {});
        // Vehicles may end anywhere.
        const int balance = add_rows(problem_.nodes.count(), 0, infinity);
        rows_[balance + pool.location.index].entries.push_back({fleet.drawn, 1});
        for (const ArcId arc : problem_.arcs.ids()) {
            const Passage& passage = transport_.passages[arc][asset];
            if (!passage.open) continue;
            fleet.runs[arc] = {add_flow(arc, balance, transport_.scaled(passage.empty_cost)),
                               add_flow(arc, balance, transport_.scaled(passage.loaded_cost))};
        }
    }

    void add_convoy(ComponentId id) {
        const Component& convoy = problem_.components[id];
        const Table<NodeId, Period> before = travel_times(transport_, id, true);
        const Table<NodeId, Period> after = travel_times(transport_, id, false);
        const int balance = add_rows(problem_.nodes.count(), 0, 0);
        rows_[balance + convoy.origin.index].lower = rows_[balance + convoy.origin.index].upper = -1;
        rows_[balance + convoy.destination.index].lower = rows_[balance + convoy.destination.index].upper = 1;
        Table<ArcId, int>& takes = flows_.takes.emplace_back(problem_.arcs.size(), -1);
        Loads leaving;
        for (const ArcId arc : problem_.arcs.ids()) {
            const auto [from, to] = std::pair(problem_.arcs[arc].from, problem_.arcs[arc].to);
            if (!transport_.usable[id][arc] || transport_.paces[arc].empty() ||
                before[from] + transport_.paces[arc].front() + after[to] >
                    convoy.latest_arrival - convoy.earliest_departure)
                continue;
            takes[arc] = add_flow(arc, balance, 0);
            for (const auto& [key, terms] : loads_on(id, arc, takes[arc])) {
                append(terms, on_arcs_[{arc, key.first, key.second}]);
                if (from == convoy.origin) append(terms, leaving[key]);
            }
        }
        add_visits(id);
        for (const AssetId asset : problem_.assets.ids()) add_supply(convoy.origin, asset, leaving);
    }

    /// Rule 8, summed over the periods. A convoy's own vehicles come as one dimension.
    LinearProgram finish() && {
        for (auto& [key, terms] : on_arcs_) {
            terms.push_back({fleets_[std::get<1>(key)].runs.at(std::get<0>(key)).loaded, -1});
            rows_.push_back({std::move(terms), -infinity, 0});
        }
        return mip::with_rows(flows_.program, rows_);
    }

private:
    struct Runs {
        int empty, loaded;
    };
    struct Fleet {
        int drawn = -1;
        std::map<ArcId, Runs> runs;
    };
    /// The vehicles that loads fill, by asset and dimension.
    using Loads = std::map<std::pair<AssetId, int>, std::vector<Entry>>;

    static void append(const std::vector<Entry>& terms, std::vector<Entry>& sum) {
        sum.insert(sum.end(), terms.begin(), terms.end());
    }

    int add_column(double cost = 0) { return flows_.program.add_column(cost, 0, infinity, {}); }

    /// Returns the first.
    int add_rows(int count, double lower, double upper) {
        rows_.resize(rows_.size() + count, {{}, lower, upper});
        return static_cast<int>(rows_.size()) - count;
    }

    /// A column on an arc, in the rows of what enters less what leaves each node.
    int add_flow(ArcId arc, int balance, double cost) {
        const int column = add_column(cost);
        rows_[balance + problem_.arcs[arc].from.index].entries.push_back({column, -1});
        rows_[balance + problem_.arcs[arc].to.index].entries.push_back({column, 1});
        return column;
    }

    /// Spreads each item over the assets that can take it on the arc. Those that have one choice ride on `taken`
    /// itself.
    Loads loads_on(ComponentId id, ArcId arc, int taken) {
        std::map<AssetId, std::map<int, Usage>> needs;  // By column.
        for (std::size_t item = 0; item < transport_.stowage[id].size(); ++item) {
            const Table<AssetId, Stowage>& stowage = transport_.stowage[id][item];
            std::vector<AssetId> assets;
            for (const AssetId asset : stowage.ids()) {
                if (stowage[asset].allowed && transport_.passages[arc][asset].open) assets.push_back(asset);
            }
            SparseRow unity{{{taken, -1}}, 0, 0};
            for (const AssetId asset : assets) {
                const int share = assets.size() == 1 ? taken : add_column();
                unity.entries.push_back({share, 1});
                for (int d = 0; d < dimensions; ++d)
                    needs[asset][share][d] += problem_.components[id].items[item].quantity * stowage[asset].usage[d];
            }
            if (assets.size() != 1) rows_.push_back(std::move(unity));
        }
        Loads loads;
        for (const auto& [asset, columns] : needs) add_loads(asset, columns, taken, loads);
        return loads;
    }

    void add_loads(AssetId asset, const std::map<int, Usage>& needs, int taken, Loads& loads) {
        const bool shared = problem_.assets[asset].shared;
        if (!shared && needs.size() == 1 && needs.contains(taken)) {
            const double need = std::ranges::max(needs.at(taken));
            loads[{asset, 0}] = {{taken, problem_.variant.whole_vehicles ? whole_vehicles_for(need) : need}};
            return;
        }
        const int own = shared ? -1 : add_column();
        if (!shared) loads[{asset, 0}] = {{own, 1}};
        for (int d = 0; d < dimensions; ++d) {
            std::vector<Entry> terms;
            for (const auto& [column, usage] : needs) {
                if (usage[d] > 0) terms.push_back({column, usage[d]});
            }
            if (terms.empty()) continue;
            if (shared) {
                loads[{asset, d}] = std::move(terms);
            } else {
                terms.push_back({own, -1});
                rows_.push_back({std::move(terms), -infinity, 0});
            }
        }
    }

    void add_visits(ComponentId id) {
        Table<NodeId, int>& visits = flows_.visits.emplace_back(problem_.nodes.size(), -1);
        for (const NodeId node : problem_.nodes.ids()) {
            if (problem_.nodes[node].kind != NodeKind::transfer || node == problem_.components[id].destination)
                continue;
            SparseRow arrivals{{}, 0, 0};
            for (const ArcId arc : transport_.in[node]) {
                if (flows_.takes[id][arc] >= 0) arrivals.entries.push_back({flows_.takes[id][arc], 1});
            }
            if (arrivals.entries.empty()) continue;
            arrivals.entries.push_back({visits[node] = add_column(), -1});
            rows_.push_back(std::move(arrivals));
        }
    }

    /// A convoy leaves its origin once, and each of the vehicles that it then has came there from the pool.
    void add_supply(NodeId origin, AssetId asset, const Loads& leaving) {
        const auto first = leaving.lower_bound({asset, 0});
        const auto end = leaving.lower_bound({asset, dimensions});
        if (first == end) return;
        const Fleet& fleet = fleets_[asset];
        const int vehicles = add_column();
        for (auto load = first; load != end; ++load) {
            rows_.push_back({load->second, -infinity, 0});
            rows_.back().entries.push_back({vehicles, -1});
        }
        rows_.push_back({{{vehicles, 1}, {fleet.drawn, -1}}, -infinity, 0});
        if (problem_.assets[asset].location == origin) return;
        const int balance = add_rows(problem_.nodes.count(), 0, 0);
        rows_[balance + problem_.assets[asset].location.index].entries.push_back({vehicles, 1});
        rows_[balance + origin.index].entries.push_back({vehicles, -1});
        for (const auto& [arc, runs] : fleet.runs)
            rows_.push_back({{{add_flow(arc, balance, 0), 1}, {runs.empty, -1}, {runs.loaded, -1}}, -infinity, 0});
    }

    const Transport& transport_;
    const Problem& problem_;
    TimelessFlows& flows_;
    Table<AssetId, Fleet> fleets_;
    std::map<std::tuple<ArcId, AssetId, int>, std::vector<Entry>> on_arcs_;
    std::vector<SparseRow> rows_;
};

}  // namespace

std::optional<TimelessFlows> TimelessFlows::build(const Transport& transport, int most_columns) {
    TimelessFlows flows;
    TimelessBuilder builder(transport, flows);
    for (const AssetId asset : transport.problem.assets.ids()) {
        builder.add_vehicles(asset);
        if (flows.program.columns() > most_columns) return std::nullopt;
    }
    for (const ComponentId convoy : transport.problem.components.ids()) {
        builder.add_convoy(convoy);
        if (flows.program.columns() > most_columns) return std::nullopt;
    }
    flows.program = std::move(builder).finish();
    return flows;
}

}  // namespace muster::legs
