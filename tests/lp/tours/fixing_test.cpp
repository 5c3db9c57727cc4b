#include "muster/lp/tours/fixing.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/support/random.hpp"
#include "random_runs.hpp"

namespace muster::tours {
namespace {

/// Two convoys between three terminals, which all have roads to each other and to a transfer node. The second leaves
/// about when the first arrives, so whether it can reuse its vehicles depends on both their routes and times.
Instance two_convoys(Random& random) {
    Instance instance;
    instance.name = "two-convoys";
    instance.horizon = 14;
    for (int node = 0; node < 4; ++node) {
        instance.nodes.push_back(
            {.id = fmt::format("n{}", node), .kind = node < 3 ? NodeKind::terminal : NodeKind::transfer});
        for (int other = 0; other < node; ++other) {
            instance.arcs.push_back({.id = fmt::format("a{}{}", other, node),
                                     .from = instance.nodes[other].id,
                                     .to = instance.nodes[node].id,
                                     .length = 1.0 * random.between(1, node < 3 ? 3 : 2),
                                     .two_way = true});
        }
    }
    // The two assets form a family if their sizes agree.
    for (const char* id : {"own", "hired"}) {
        instance.assets.push_back({.id = id,
                                   .group = "trucks",
                                   .location = instance.nodes[random.between(0, 2)].id,
                                   .weight_cap = random.chance(0.7) ? 10.0 : 15.0,
                                   .speed = 1,
                                   .fixed_cost = 1.0 * random.between(10, 40),
                                   .loaded_cost = 1.0 * random.between(2, 5),
                                   .empty_cost = 1.0 * random.between(1, 2)});
    }
    instance.assets.front().count = random.between(1, 4);
    for (const Period start : {random.between(1, 3), random.between(3, 6)}) {
        const int origin = random.between(0, 2);
        instance.components.push_back(
            {.id = fmt::format("g{}", instance.components.size()),
             .origin = instance.nodes[origin].id,
             .destination = instance.nodes[(origin + random.between(1, 2)) % 3].id,
             .earliest_departure = start,
             .latest_arrival = start + random.between(4, 5),
             .items = {{.name = "box", .quantity = 1.0 * random.between(2, 6), .weight = 7}}});
    }
    return instance;
}

/// A timetable, as the decisions that leave only it, and the cost of its best plan by DPM-RES.
struct PricedTimetable {
    std::vector<Decision> decisions;
    double cost = 0;  ///< In LP units.
};

/// Lists every route and every start on it, convoy by convoy.
class AllTimetables {
public:
    explicit AllTimetables(const legs::LegNetwork& network) : network_(network), steps_(network.convoys.size()) {
        begin(ComponentId(0));
    }

    std::vector<PricedTimetable> found;

private:
    void begin(ComponentId convoy) {
        if (convoy.index < network_.convoys.count())
            return go_on(network_.convoys[convoy].origin, network_.problem().components[convoy].earliest_departure);
        if (const std::optional<Solution> plan = solve_res(*network_.transport, steps_, infinity, {}).solution)
            found.push_back({decisions_, plan->objective / network_.transport->cost_unit});
    }

    void go_on(StopId stop, Period ready) {
        const ComponentId convoy = network_.stops[stop].convoy;
        if (stop == network_.convoys[convoy].destination) return begin(ComponentId(convoy.index + 1));
        const Period deadline = network_.problem().components[convoy].latest_arrival;
        const std::size_t steps = steps_[convoy].size();
        const std::size_t decisions = decisions_.size();
        for (const LegId id : network_.stops[stop].out) {
            const legs::Leg& leg = network_.legs[id];
            for (Period start = ready; start + leg.timing.lag <= deadline; ++start) {
                Period time = start;
                for (const auto& stride : leg.strides) {
                    steps_[convoy].push_back({stride.arc, time, stride.time});
                    time += stride.time;
                }
                decisions_.push_back(legs::decide::take_leg(id, true));
                decisions_.push_back(legs::decide::keep({legs::time_zero, leg.timing.first, start}, true));
                decisions_.push_back(legs::decide::keep({leg.timing.then, legs::time_zero, -time}, true));
                go_on(leg.to, time);
                steps_[convoy].resize(steps);
                decisions_.resize(decisions);
            }
        }
    }

    const legs::LegNetwork& network_;
    Timetable steps_;
    std::vector<Decision> decisions_;
};

bool leaves_a_plan(Domain domain, const std::vector<Decision>& one, const std::vector<Decision>& other) {
    for (const Decision& decision : one) domain.apply(decision);
    for (const Decision& decision : other) domain.apply(decision);
    return domain.propagate();
}

TEST_CASE("fixing in tours rules out only timetables that cost at least the cutoff, and the bound that it reports") {
    const testing::Seeds seeds(25);
    int too_dear = 0;
    int ruled_out = 0;
    int narrowed_windows = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const auto transport = std::make_shared<const Transport>(expand(two_convoys(random), {}));
        const legs::LegModels models(std::make_shared<const legs::LegBase>(transport, Techniques{}, StopToken()), {});
        const Domain& root = models.by_family().root;
        const std::vector<PricedTimetable> all = AllTimetables(root.network()).found;
        if (all.empty()) continue;
        const TourModel model(models.by_family(), StopToken());
        TourLp lp(model, root, nullptr, 1e6);
        // It must hold also for prices at which columns are still missing.
        REQUIRE(lp.solve({}, seed % 2 == 0 ? 0 : 1).status == LpStatus::optimal);
        const double optimum = std::ranges::min(all, {}, &PricedTimetable::cost).cost;
        for (const double cutoff : {optimum * 1.0001, optimum * 1.1, optimum * 1.4}) {
            const Fixings fixings = fix_by_reduced_costs(model, root, lp, cutoff);
            CHECK(fixings.least_bound >= cutoff * (1 - 1e-9));
            const int closes_a_leg = legs::decide::take_leg(LegId(0), false).type;
            narrowed_windows += static_cast<int>(std::ranges::count_if(
                fixings.decisions, [&](const Decision& one) { return one.type != closes_a_leg; }));
            for (const PricedTimetable& timetable : all) {
                REQUIRE(leaves_a_plan(root, {}, timetable.decisions));
                too_dear += timetable.cost >= cutoff ? 1 : 0;
                if (leaves_a_plan(root, fixings.decisions, timetable.decisions)) continue;
                ++ruled_out;
                CHECK(timetable.cost >= fixings.least_bound * (1 - 1e-7));
            }
        }
    }
    MESSAGE(ruled_out, " of ", too_dear, " dear timetables were ruled out, with ", narrowed_windows,
            " narrower windows");
    CHECK(ruled_out * 4 >= too_dear);
    CHECK(narrowed_windows * 2 >= seeds.count);
}

}  // namespace
}  // namespace muster::tours
