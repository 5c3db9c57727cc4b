#include <array>
#include <functional>

#include "muster/instances/random_instance.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/roster.hpp"
#include "muster/support/random.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// One arc, on which all convoys must start at once. A vehicle then costs its fixed cost, and nothing else matters.
Instance one_trip(const std::string& name) {
    return {.name = name,
            .horizon = 2,
            .nodes = {{.id = "A", .kind = NodeKind::terminal}, {.id = "B", .kind = NodeKind::terminal}},
            .arcs = {{.id = "AB", .from = "A", .to = "B", .length = 1}}};
}

void add_convoy(Instance& instance, std::vector<ItemRecord> items) {
    for (std::size_t item = 0; item < items.size(); ++item) items[item].name = "i" + std::to_string(item);
    instance.components.push_back({.id = "c" + std::to_string(instance.components.size()),
                                   .origin = "A",
                                   .destination = "B",
                                   .latest_arrival = 1,
                                   .items = std::move(items)});
}

Instance random_trip(std::uint64_t seed) {
    Random random(seed);
    Instance instance = one_trip("trip" + std::to_string(seed));
    for (int assets = random.between(1, 3); assets > 0; --assets) {
        AssetRecord asset{.id = "v" + std::to_string(assets),
                          .location = "A",
                          .weight_cap = random.between(10, 16),
                          .volume_cap = random.between(10, 16),
                          .shared = random.chance(0.5)};
        if (!instance.assets.empty() && random.chance(0.4)) asset = instance.assets.back();
        asset.id = "v" + std::to_string(assets);
        asset.fixed_cost = random.between(50, 99);
        asset.count = random.between(1, 5);
        instance.assets.push_back(asset);
    }
    const int convoys = random.between(1, 2);
    for (int convoy = 0; convoy < convoys; ++convoy) {
        std::vector<ItemRecord> items;
        for (int units = 8 / convoys; units > 0; units -= static_cast<int>(items.back().quantity))
            items.push_back({.quantity = 1.0 * random.between(1, std::min(units, 3)),
                             .weight = 1.0 * random.between(1, 9),
                             .volume = 1.0 * random.between(1, 9)});
        add_convoy(instance, items);
    }
    return instance;
}

/// Tries every unit in every vehicle.
class EveryPacking {
public:
    explicit EveryPacking(const Instance& instance) : instance_(instance), used_(instance.assets.size()) {
        for (std::size_t convoy = 0; convoy < instance.components.size(); ++convoy) {
            for (const ItemRecord& item : instance.components[convoy].items)
                units_.insert(units_.end(), static_cast<std::size_t>(item.quantity),
                              {convoy, item.weight, item.volume});
        }
        place(0, 0);
    }

    double cheapest = infinity;

private:
    struct Lot {
        std::size_t convoy;
        double weight, volume;
    };

    void place(std::size_t next, double cost) {
        if (cost >= cheapest) return;
        if (next == units_.size()) {
            cheapest = cost;
            return;
        }
        const Lot unit = units_[next];
        for (std::size_t k = 0; k < used_.size(); ++k) {
            const AssetRecord& asset = instance_.assets[k];
            // NOLINTNEXTLINE(modernize-loop-convert): it grows.
            for (std::size_t vehicle = 0; vehicle < used_[k].size(); ++vehicle) {
                const Lot held = used_[k][vehicle];
                const Lot both{held.convoy, held.weight + unit.weight, held.volume + unit.volume};
                if (both.weight > asset.weight_cap || both.volume > asset.volume_cap ||
                    (held.convoy != unit.convoy && !*asset.shared))
                    continue;
                used_[k][vehicle] = both;
                place(next + 1, cost);
                used_[k][vehicle] = held;
            }
            if (static_cast<double>(used_[k].size()) == asset.count) continue;
            used_[k].push_back(unit);
            place(next + 1, cost + asset.fixed_cost);
            used_[k].pop_back();
        }
    }

    const Instance& instance_;
    std::vector<Lot> units_;
    std::vector<std::vector<Lot>> used_;
};

/// Each vehicle is in one place at a time, and together they are those drawn and hold all the manifests' units.
void check_rosters(const Problem& problem, const Plan& plan) {
    replay::Violations ignored;
    const replay::Replay replay = replay::resolve(problem, plan.schedule, ignored);
    Table<AssetId, double> vehicles(problem.assets.size());
    double delivered = 0;
    for (const replay::Roster& roster : rosters_of(replay)) {
        vehicles[roster.asset] += roster.count;
        std::pair at(problem.assets[roster.asset].location, roster.drawn);
        for (const replay::Duty& duty : roster.duties) {
            CHECK((duty.from == at.first && duty.depart >= at.second));
            at = {duty.to, duty.arrive};
            for (const replay::Parcel& parcel : duty.contents)
                delivered +=
                    problem.components[parcel.component].destination == duty.to ? roster.count * parcel.quantity : 0;
        }
    }
    CHECK(vehicles == vehicles_drawn(replay));
    for (const Component& component : problem.components) {
        for (const Item& item : component.items) delivered -= problem.variant.packed_vehicles ? item.quantity : 0;
    }
    CHECK(delivered == 0);
}

constexpr Variant all_packed{.whole_vehicles = true, .packed_vehicles = true};

}  // namespace

TEST_CASE("packed optima are those of trying every unit in every vehicle") {
    const Seeds seeds(120);
    int dearer = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        const Instance instance = random_trip(seed);
        const double optimum = EveryPacking(instance).cheapest;
        check_proves(instance, solve(instance, on_one_thread(all_packed)), optimum);
        dearer +=
            solve(instance, on_one_thread({.whole_vehicles = true})).objective.value_or(infinity) < optimum ? 1 : 0;
    }
    CHECK(dearer * 10 >= seeds.count);
}

TEST_CASE("packings that first fit decreasing misses are found, in one dimension and in two") {
    const std::vector<ItemRecord> by_weight{{.quantity = 2, .weight = 4}, {.quantity = 4, .weight = 3}};
    const std::vector<ItemRecord> by_both{{.quantity = 2, .weight = 5, .volume = 1},
                                          {.quantity = 4, .weight = 2, .volume = 4}};
    for (const auto& items : {by_weight, by_both}) {
        Instance instance = one_trip("two vans");
        instance.assets = {{.id = "van",
                            .location = "A",
                            .count = 3,
                            .weight_cap = 10,
                            .volume_cap = 10,
                            .fixed_cost = 100,
                            .shared = false}};
        add_convoy(instance, items);
        const Transport transport(expand(instance, all_packed));
        const std::array stowage{transport.stowage.front()[0].front(), transport.stowage.front()[1].front()};
        CHECK(vehicles_of(pack(stowage, {2, 4})) == 3);
        CHECK(EveryPacking(instance).cheapest == 200);
        check_proves(instance, solve(instance, on_one_thread(all_packed)), 200);
    }
}

TEST_CASE("a million equal units take no more work, and no more manifests, than a few") {
    const auto solved = [](double scale) {
        Instance instance = one_trip("many");
        instance.assets = {{.id = "van", .location = "A", .weight_cap = 10, .volume_cap = 10, .fixed_cost = 1}};
        add_convoy(instance, {{.quantity = 2 * scale, .weight = 4}, {.quantity = 4 * scale, .weight = 3}});
        Plan plan = solve(instance, on_one_thread(all_packed));
        check_proves(instance, plan, 2 * scale);
        return plan;
    };
    const Plan many = solved(250'000);
    CHECK(many.schedule.manifests.size() <= 3);
    CHECK(many.counters.at("ticks") <= 2 * solved(1).counters.at("ticks"));
}

TEST_CASE("fractional costs no more than whole, and whole no more than packed") {
    const Seeds seeds(24);
    std::uint64_t planned = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const Instance instance = random_instance(seed, seed % 4 == 0 ? RandomSize::small : RandomSize::tiny);
        std::vector<Plan> plans;
        for (int step = 0; step < 3; ++step) {
            SolveOptions options = briefly({seed % 2 == 0, seed % 5 == 0, step >= 1, step == 2});
            options.work_limit = 0.2;
            const Plan plan = solve_or_report(instance, options);
            for (const Plan& easier : plans) {
                if (contradicts(easier, plan))
                    report_fault(instance, options, outcome(plan) + "; easier: " + outcome(easier));
            }
            if (step > 0 && plan.solved()) check_rosters(expand(instance, options.variant), plan);
            plans.push_back(plan);
        }
        planned += plans.back().solved() ? 1 : 0;
    }
    CHECK(planned * 3 >= seeds.count);
}

TEST_CASE("no method cuts off a planted plan that can be packed") {
    const Seeds seeds(250);
    std::uint64_t packable = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        auto [instance, planted] = planted_plan(seed);
        if (!planted.options.variant.whole_vehicles) continue;
        check_rosters(expand(instance, planted.options.variant), planted);
        planted.options.variant.packed_vehicles = true;
        const Transport transport(expand(instance, planted.options.variant));
        Work work;
        if (!packing::checked(transport, planted.schedule, "", work)) continue;
        ++packable;
        for (const SolveOptions& options : every_way(planted.options.variant)) {
            const Plan plan = solve_or_report(instance, options);
            if (contradicts(plan, planted))
                report_fault(instance, options, outcome(plan) + "; planted: " + outcome(planted));
            if (plan.solved()) check_rosters(transport.problem, plan);
        }
    }
    CHECK(packable * 20 >= seeds.count);
}
