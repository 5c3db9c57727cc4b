#include "solver/random/planted_plan.hpp"

#include <map>
#include <stdexcept>
#include <string>

#include "muster/plan/check/traffic.hpp"
#include "muster/plan/checker.hpp"
#include "solver/random/random_schedule.hpp"
#include "solver/random/rules.hpp"

namespace muster::testing {
namespace {

std::string named(const char* stem, std::size_t number) { return stem + std::to_string(number); }

/// Nodes and arcs. With a hub, every arc touches one node at which convoys can wait, so that they often meet there.
void add_network(Instance& instance, bool hub, int modes, Random& random) {
    using enum NodeKind;
    const auto instant = one_of<double>(random, {0.1, 0.3, 0.6});
    for (int count = random.between(3, hub ? 7 : 6); count > 0; --count) {
        const std::size_t index = instance.nodes.size();
        NodeKind kind = index < 2 || hub ? one_of<NodeKind>(random, {terminal, terminal, terminal, transfer})
                                         : one_of<NodeKind>(random, {terminal, transfer, parking, junction, junction});
        if (hub && count == 1) kind = parking;
        NodeRecord& node = instance.nodes.emplace_back(NodeRecord{.id = named("n", index), .kind = kind});
        if ((kind == terminal || kind == transfer) && !hub && random.chance(0.15)) node.parking.emplace();
    }
    for (int count = random.between(4, hub ? 16 : 9); count > 0; --count) {
        std::string from = one_of(random, instance.nodes).id;
        std::string to = hub && random.chance(0.8) ? instance.nodes.back().id : one_of(random, instance.nodes).id;
        if (random.chance(0.5)) std::swap(from, to);
        if (from == to) continue;
        instance.arcs.push_back({.id = named("a", instance.arcs.size()),
                                 .from = from,
                                 .to = to,
                                 .mode = static_cast<Mode>(random.between(0, modes - 1)),
                                 .length = random.chance(instant) ? 0 : one_of<double>(random, {1, 1, 1, 2}),
                                 .two_way = !hub && random.chance(0.4)});
    }
}

void add_assets(Instance& instance, bool hub, int modes, Random& random) {
    const bool runs_cost = random.chance(0.6);
    for (int count = hub ? 1 : random.between(modes, 3); count > 0; --count) {
        AssetRecord asset{.id = named("v", instance.assets.size()),
                          .group = random.chance(0.3) ? "fleet" : "",
                          .mode = static_cast<Mode>(count % modes),
                          .carries = one_of<Carries>(random, {Carries::mix, Carries::mix, Carries::both}),
                          .weight_cap = one_of<double>(random, {10, 10, 20}),
                          .volume_cap = 10,
                          .speed = one_of<double>(random, {1, 1, 1, 2}),
                          .load_time = random.chance(0.1) ? 1 : 0,
                          .unload_time = random.chance(0.1) ? 1 : 0,
                          .shared = hub || random.chance(0.5)};
        if (asset.carries == Carries::both || random.chance(0.5)) asset.seats = 10;
        if (!instance.assets.empty() && random.chance(0.3)) {
            asset = instance.assets.back();  // A twin, which makes a family.
            asset.group = instance.assets.back().group = "fleet";
            asset.id = named("v", instance.assets.size());
        }
        asset.location = one_of(random, instance.nodes).id;
        asset.fixed_cost = random.between(0, 4) * 50;
        asset.empty_cost = runs_cost ? random.between(0, 5) : 0;
        asset.loaded_cost = asset.empty_cost + (runs_cost ? random.between(0, 3) : 0);
        instance.assets.push_back(asset);
    }
}

/// With `grain` in the millions, one unit is a speck of a vehicle, and some loads are over by just that.
void add_components(Instance& instance, bool hub, double grain, Random& random) {
    std::vector<std::string> stops;
    for (const NodeRecord& node : instance.nodes) {
        if (node.kind == NodeKind::terminal || node.kind == NodeKind::transfer) stops.push_back(node.id);
    }
    const std::vector<ItemRecord> stock{
        {.weight = 1}, {.weight = 0.125, .volume = 1}, {.weight = 1, .volume = 0.5}, {.pax = true}};
    std::size_t items = 0;
    for (int count = random.between(hub ? 3 : 1, hub ? 4 : 3); count > 0; --count) {
        shuffle(stops, random);
        ComponentRecord component{.id = named("g", instance.components.size()),
                                  .origin = stops[0],
                                  .destination = stops[1],
                                  .latest_arrival = instance.horizon - 1};
        for (int kinds = !hub && random.chance(0.4) ? 2 : 1; kinds > 0; --kinds) {
            ItemRecord& item = component.items.emplace_back(one_of(random, stock));
            item.name = named("i", items++);
            item.quantity = one_of<double>(random, {3, 5, 10, 10, 12, 20});
            if (item.pax || grain == 1) continue;
            item.quantity = item.quantity * grain + random.between(-1, 1);
            item.weight /= grain;
            item.volume /= grain;
        }
        instance.components.push_back(component);
    }
}

/// Narrows an instance for as long as the checker passes the plan.
class Fitter {
public:
    Fitter(Planted& planted, Random& random)
        : instance_(planted.instance),
          schedule_(planted.plan.schedule),
          variant_(planted.plan.options.variant),
          random_(random),
          tightness_(one_of<double>(random, {0.5, 0.9, 1})) {}

    void run() {
        fit_times();
        fit_pools();
        try_to([&] { drop_unused_arcs(); });
        try_to([&] { close_to_others(); });
        if (random_.chance(0.6)) fit_capacities();
    }

private:
    bool tight() { return random_.chance(tightness_); }

    /// Taking an asset off an arc may take away a pace that the plan uses.
    template <class Change>
    void try_to(const Change& change) {
        const Instance before = instance_;
        change();
        if (!check(expand(instance_, variant_), schedule_).passed()) instance_ = before;
    }

    void fit_times() {
        const Problem problem = expand(instance_, variant_);
        Period last = 0;
        for (const Run& run : schedule_.runs) last = std::max(last, run.arrive);
        for (const Journey& journey : schedule_.journeys) last = std::max(last, journey.moves.back().arrive);
        if (tight()) instance_.horizon = last + 1;
        for (std::size_t index = 0; index < instance_.components.size(); ++index) {
            ComponentRecord& component = instance_.components[index];
            const std::vector<Move>& moves = schedule_.journeys[index].moves;
            component.destination = problem.nodes[std::ranges::find(problem.arcs, moves.back().arc, &Arc::id)->to].id;
            component.earliest_departure = tight() ? moves.front().depart : 0;
            component.earliest_arrival = tight() ? moves.back().arrive : 0;
            component.latest_arrival = tight() ? moves.back().arrive : instance_.horizon - 1;
            const Journey& first = schedule_.journeys[random_.next() % schedule_.journeys.size()];
            const Period lag = moves.back().arrive - first.moves.back().arrive;
            if (first.component == component.id || lag < 0 || random_.chance(0.7)) continue;
            instance_.precedence.push_back(
                {first.component, component.id, lag, tight() ? std::optional(lag) : std::nullopt});
        }
    }

    void fit_pools() {
        for (AssetRecord& asset : instance_.assets) {
            double count = 0;
            Period first = instance_.horizon - 1;
            for (const Draw& draw : schedule_.draws) {
                if (draw.asset != asset.id) continue;
                count += draw.count;
                first = std::min(first, draw.time);
            }
            if (tight()) asset.count = count;
            if (tight() && random_.chance(0.5)) asset.ready = first;
        }
    }

    static bool is_on(const std::string& run, const ArcRecord& arc) { return run == arc.id || run == arc.id + ".back"; }

    static bool takes(const Journey& journey, const ArcRecord& arc) {
        return std::ranges::any_of(journey.moves, [&](const Move& move) { return is_on(move.arc, arc); });
    }

    void drop_unused_arcs() {
        std::erase_if(instance_.arcs, [&](const ArcRecord& arc) {
            return std::ranges::none_of(schedule_.runs, [&](const Run& run) { return is_on(run.arc, arc); }) &&
                   std::ranges::none_of(schedule_.journeys,
                                        [&](const Journey& journey) { return takes(journey, arc); }) &&
                   tight();
        });
    }

    void close_to_others() {
        for (ArcRecord& arc : instance_.arcs) {
            for (std::size_t index = 0; index < instance_.components.size(); ++index) {
                if (!takes(schedule_.journeys[index], arc) && tight())
                    arc.closed_to_items.push_back(instance_.components[index].items.front().name);
            }
            const std::string asset = one_of(random_, instance_.assets).id;
            if (random_.chance(0.05)) arc.closed_to_assets.push_back(asset);
        }
    }

    void fit_capacities() {
        Problem problem = expand(instance_, variant_);
        for (Node& node : problem.nodes) std::ranges::fill(node.capacity, 0);
        for (Arc& arc : problem.arcs) std::ranges::fill(arc.capacity, 0);
        replay::Violations ignored;
        const replay::Replay replayed = replay::resolve(problem, schedule_, ignored);
        std::map<std::pair<std::string, std::string>, double> peaks;
        for (const replay::CapacityUse& use : capacity_uses(replayed, presences(replayed))) {
            double& peak =
                peaks[{use.node ? problem.nodes[*use.node].id : problem.arcs[use.arc].id, problem.groups[use.group]}];
            peak = std::max(peak, use.used < 1e-11 ? 0 : use.used);
        }
        const double chance = one_of<double>(random_, {0.2, 0.5, 1});
        const auto limit = [&](GroupLimits& limits, const std::string& place) {
            for (const std::string& group : problem.groups) {
                if (random_.chance(chance))
                    limits.entries[group] = std::max(peaks[{place, group}], peaks[{place + ".back", group}]);
            }
        };
        for (ArcRecord& arc : instance_.arcs) limit(arc.capacity, arc.id);
        for (NodeRecord& node : instance_.nodes) {
            limit(node.capacity, node.id);
            if (node.parking) limit(*node.parking, node.id + ".parking");
        }
    }

    Instance& instance_;
    const Schedule& schedule_;
    Variant variant_;
    Random& random_;
    double tightness_;
};

}  // namespace

Planted planted_plan(std::uint64_t seed) {
    Random random(seed);
    const bool hub = random.chance(0.25);
    const double grain = !hub && random.chance(0.1) ? one_of<double>(random, {1e5, 1e6, 1e7}) : 1;
    Planted planted;
    Plan& plan = planted.plan;
    plan.options.variant.share_all = random.chance(0.1);
    plan.options.variant.whole_vehicles = random.chance(0.35);
    // It is rare for waits to pay, so some seeds insist on it.
    const bool waits_must_pay = hub && random.chance(0.1);
    std::optional<Schedule> schedule;
    while (!schedule) {
        Instance& instance = planted.instance = {.name = named("planted", seed), .horizon = random.between(5, 10)};
        instance.pax_weight = one_of<double>(random, {0, 0.25, 1});
        const int modes = !hub && random.chance(0.3) ? 2 : 1;
        add_network(instance, hub, modes, random);
        add_assets(instance, hub, modes, random);
        add_components(instance, hub, grain, random);
        if (instance.arcs.empty()) continue;
        const Problem problem = expand(instance, plan.options.variant);
        for (int tries = waits_must_pay ? 10 : 1; !schedule && tries > 0; --tries)
            schedule = random_schedule(problem, hub ? 0.7 : 0.3, waits_must_pay, random);
    }
    plan.schedule = *schedule;
    Fitter(planted, random).run();
    const Verdict verdict = check(expand(planted.instance, plan.options.variant), plan.schedule);
    if (!verdict.passed()) throw std::logic_error("the planted plan breaks " + describe(verdict.violations.front()));
    plan.status = Plan::Status::feasible;
    plan.objective = verdict.cost.total();
    return planted;
}

Planted corner_case(std::uint64_t seed) {
    Planted planted = planted_plan(seed);
    Instance& instance = planted.instance;
    Random random(mix(seed, 1));
    const auto shake = [&](double& limit) {
        if (random.chance(0.1)) limit = std::max(0.0, std::ceil(limit) + random.between(-1, 1));
    };
    for (NodeRecord& node : instance.nodes) {
        for (auto& [group, limit] : node.capacity.entries) shake(limit);
    }
    for (ArcRecord& arc : instance.arcs) {
        for (auto& [group, limit] : arc.capacity.entries) shake(limit);
        if (random.chance(0.3)) arc.closed_to_items.clear();
    }
    for (AssetRecord& asset : instance.assets) {
        if (asset.count) shake(*asset.count);
    }
    for (ComponentRecord& component : instance.components) {
        if (random.chance(0.3)) component.earliest_arrival = 0;
        if (random.chance(0.3)) component.latest_arrival = instance.horizon - 1;
    }
    const Variant variant = planted.plan.options.variant;
    planted.plan = {};
    planted.plan.options.variant = variant;
    return planted;
}

}  // namespace muster::testing
