#include "muster/lp/legs/useful_legs.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/legs/timeless_flows.hpp"

namespace muster::legs {
namespace {

/// Dijkstra's algorithm, along the arcs or against them. An arc of infinite cost is left out.
Table<NodeId, double> least_costs(const Transport& transport, NodeId source, bool forward,
                                  const std::function<double(ArcId)>& cost) {
    using Label = std::pair<double, NodeId>;
    Table<NodeId, double> least(transport.problem.nodes.size(), infinity);
    std::priority_queue<Label, std::vector<Label>, std::greater<>> open;
    for (open.emplace(0, source); !open.empty();) {
        const auto [sum, node] = open.top();
        open.pop();
        if (sum >= least[node]) continue;
        least[node] = sum;
        for (const ArcId id : (forward ? transport.out : transport.in)[node]) {
            const Arc& arc = transport.problem.arcs[id];
            if (const double more = cost(id); more < infinity) open.emplace(sum + more, forward ? arc.to : arc.from);
        }
    }
    return least;
}

/// Closes, for each convoy, the arcs with which the timeless LP would reach the cutoff.
class ArcPruner {
public:
    ArcPruner(const Transport& transport, TimelessFlows flows, const LpLimits& limits, UsefulLegs& result)
        : transport_(transport),
          problem_(transport.problem),
          flows_(std::move(flows)),
          simplex_(std::move(flows_.program)),
          limits_(limits),
          result_(result) {
        result_.work.ticks += simplex_.program().columns();
    }

    /// Each closed arc can raise the bound of another, so it goes on until none closes.
    void run() {
        for (bool closed = true; closed && solve();) {
            closed = false;
            for (const ComponentId convoy : problem_.components.ids()) closed |= close_dear_arcs(convoy);
            if (!closed) closed = probe_stops();
        }
    }

    [[nodiscard]] bool is_open(ComponentId convoy, ArcId arc) const { return flows_.takes[convoy][arc] >= 0; }

private:
    [[nodiscard]] LpLimits limits_left() const {
        LpLimits left = limits_;
        left.ticks -= result_.work.ticks;
        return left;
    }
    [[nodiscard]] bool must_end() const { return limits_left().ticks <= 0 || limits_.stop_token.requested(); }

    bool solve() {
        if (must_end()) return false;
        const LpResult lp = simplex_.solve(limits_left());
        result_.work += lp.work;
        bound_ = lp.bound;
        result_.bound = std::max(result_.bound, bound_ * transport_.cost_unit);
        return lp.status == LpStatus::optimal && bound_ < limits_.cutoff;
    }

    void close(ComponentId convoy, ArcId arc, double bound) {
        if (!is_open(convoy, arc)) return;
        simplex_.set_bounds(std::exchange(flows_.takes[convoy][arc], -1), 0, 0);
        result_.discarded_bound = std::min(result_.discarded_bound, bound * transport_.cost_unit);
    }

    /// A plan costs at least the bound and the reduced costs of a convoy's whole route.
    bool close_dear_arcs(ComponentId convoy) {
        const auto reduced_cost = [&](ArcId arc) {
            return is_open(convoy, arc) ? std::max(0.0, simplex_.reduced_costs()[flows_.takes[convoy][arc]]) : infinity;
        };
        const auto before = least_costs(transport_, problem_.components[convoy].origin, true, reduced_cost);
        const auto after = least_costs(transport_, problem_.components[convoy].destination, false, reduced_cost);
        result_.work.ticks += 1 + problem_.arcs.count() / 8;
        std::vector<std::pair<ArcId, double>> dear;
        for (const ArcId id : problem_.arcs.ids()) {
            const double bound =
                bound_ + before[problem_.arcs[id].from] + reduced_cost(id) + after[problem_.arcs[id].to];
            if (is_open(convoy, id) && bound >= limits_.cutoff) dear.emplace_back(id, bound);
        }
        for (const auto& [arc, bound] : dear) close(convoy, arc, bound);
        return !dear.empty();
    }

    /// Solves the LP with a visit to each transfer node that is left.
    bool probe_stops() {
        std::vector<std::tuple<ComponentId, NodeId, double>> dear;
        for (const ComponentId convoy : problem_.components.ids()) {
            for (const NodeId node : problem_.nodes.ids()) {
                const int visits = flows_.visits[convoy][node];
                const auto leads_in = [&](ArcId arc) { return is_open(convoy, arc); };
                if (visits < 0 || std::ranges::none_of(transport_.in[node], leads_in) || must_end()) continue;
                const LpResult lp =
                    simplex_.probe(std::array{Simplex::BoundChange{visits, 1, infinity}}, limits_left());
                result_.work += lp.work;
                if (lp.bound >= limits_.cutoff) dear.emplace_back(convoy, node, lp.bound);
            }
        }
        for (const auto& [convoy, node, bound] : dear) {
            for (const ArcId arc : transport_.in[node]) close(convoy, arc, bound);
        }
        return !dear.empty();
    }

    const Transport& transport_;
    const Problem& problem_;
    TimelessFlows flows_;  ///< Without its program, and with -1 for the arcs that are closed.
    Simplex simplex_;
    LpLimits limits_;
    UsefulLegs& result_;
    double bound_ = 0;  ///< That the last reduced costs prove.
};

/// A leg stands for any walk of its hop, so it goes only when the hop has none on open arcs.
void keep_open_hops(const LegNetwork& network, const ArcPruner& pruner, UsefulLegs& result) {
    const Transport& transport = *network.transport;
    for (const ConvoyStop& stop : network.stops) {
        std::map<Mode, Table<NodeId, double>> reached;
        for (const LegId id : stop.out) {
            const Leg& leg = network.legs[id];
            const auto on_walk = [&](ArcId arc) {
                const Arc& way = transport.problem.arcs[arc];
                const bool passable = way.from == stop.node || !transport.is_stop(stop.convoy, way.from);
                return way.mode == leg.mode && passable && pruner.is_open(stop.convoy, arc) ? 0 : infinity;
            };
            if (!reached.contains(leg.mode)) reached[leg.mode] = least_costs(transport, stop.node, true, on_walk);
            result.kept[id] = static_cast<char>(reached[leg.mode][network.stops[leg.to].node] < infinity);
        }
    }
    result.work.ticks += network.legs.count() / 4;
}

}  // namespace

bool has_many_stops(const LegNetwork& network) {
    return network.stops.count() >=
           std::int64_t{PruningTuning{network.transport->tuner}.stops} * network.convoys.count();
}

UsefulLegs find_useful_legs(const LegNetwork& network, double cutoff, std::int64_t most_ticks,
                            const StopToken& stop_token) {
    const Transport& transport = *network.transport;
    const PruningTuning tuning{transport.tuner};
    UsefulLegs result{Table<LegId, char>(network.legs.size(), 1)};
    if (cutoff == infinity || !has_many_stops(network)) return result;
    std::optional<TimelessFlows> flows = TimelessFlows::build(transport, tuning.columns);
    if (!flows) return result;
    const LpLimits limits{.cutoff = cutoff / transport.cost_unit,
                          .ticks = std::min<std::int64_t>(most_ticks, tuning.ticks),
                          .stop_token = stop_token};
    ArcPruner pruner(transport, *std::move(flows), limits, result);
    pruner.run();
    result.cut_short = most_ticks < tuning.ticks && result.work.ticks >= most_ticks;
    keep_open_hops(network, pruner, result);
    return result;
}

}  // namespace muster::legs
