#include "muster/engine/search.hpp"
#include "muster/heuristics/default_search.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/reference_model.hpp"
#include "solver/random/rules.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

constexpr Variant packed_variant{.whole_vehicles = true, .packed_vehicles = true};

/// A tree of short roads, with lots and narrow places. Its convoys of bulky units often have an end in common.
class CrowdedMaker {
public:
    /// With `most_vehicles`, the pools have no more than that together, and the convoys are smaller.
    CrowdedMaker(std::uint64_t seed, int most_vehicles = 0) : random_(seed), most_vehicles_(most_vehicles) {
        instance_.name = "crowded" + std::to_string(seed);
        instance_.horizon = most_vehicles > 0 ? 7 : 10;
        add_network();
        add_assets();
        for (int convoys = random_.between(2, 3); convoys > 0; --convoys) add_convoy();
    }

    [[nodiscard]] const Instance& instance() const { return instance_; }

private:
    GroupLimits now_and_then(double chance, int least, int most) {
        return random_.chance(chance) ? GroupLimits{{{"g", random_.between(least, most)}}} : GroupLimits{};
    }

    void add_network() {
        const int nodes = random_.between(3, most_vehicles_ > 0 ? 4 : 5);
        const int hub = random_.between(0, 3);
        for (int index = 0; index < nodes; ++index) {
            NodeRecord node{.id = "n" + std::to_string(index), .kind = NodeKind::terminal};
            if (index == 0 && hub < 2) node.kind = hub == 0 ? NodeKind::junction : NodeKind::transfer;
            node.capacity = now_and_then(0.25, 4, 8);
            if (node.kind != NodeKind::junction) {
                stops_.push_back(node.id);
                if (random_.chance(0.15)) node.parking = now_and_then(0.5, 2, 4);
            }
            if (index > 0) {
                const int parent = random_.chance(0.7) ? 0 : random_.between(0, index - 1);
                instance_.arcs.push_back({.id = "a" + std::to_string(index),
                                          .from = instance_.nodes[parent].id,
                                          .to = node.id,
                                          .length = random_.chance(0.8) ? 1.0 : 2.0,
                                          .two_way = true,
                                          .capacity = now_and_then(0.2, 2, 4)});
            }
            instance_.nodes.push_back(node);
        }
    }

    void add_assets() {
        const int assets = random_.between(1, 2);
        for (int index = 0; index < assets; ++index) {
            AssetRecord asset{.id = "v" + std::to_string(index),
                              .group = "g",
                              .location = one_of(random_, stops_),
                              .weight_cap = one_of<double>(random_, {10, 12, 20}),
                              .volume_cap = one_of<double>(random_, {10, 15}),
                              .speed = 1.0 * random_.between(1, 2),
                              .fixed_cost = 1.0 * random_.between(1, 60),
                              .loaded_cost = 1.0 * random_.between(2, 5),
                              .empty_cost = 1.0 * random_.between(0, 2),
                              .shared = random_.chance(0.75)};
            if (most_vehicles_ > 0) asset.count = most_vehicles_ / assets;
            instance_.assets.push_back(asset);
        }
    }

    void add_convoy() {
        shuffle(stops_, random_);
        ComponentRecord convoy{.id = "c" + std::to_string(instance_.components.size()),
                               .origin = stops_[0],
                               .destination = stops_[1],
                               .earliest_departure = random_.between(1, 3)};
        convoy.latest_arrival = std::min(instance_.horizon - 1, convoy.earliest_departure + random_.between(4, 6));
        if (!instance_.components.empty()) {
            const ComponentRecord& first = instance_.components.front();
            if (random_.chance(0.5) && first.origin != convoy.destination) convoy.origin = first.origin;
            if (random_.chance(0.5) && first.destination != convoy.origin) convoy.destination = first.destination;
        }
        for (int items = random_.between(1, 2); items > 0; --items)
            convoy.items.push_back({.name = "i" + std::to_string(items),
                                    .quantity = 1.0 * random_.between(1, most_vehicles_ > 0 ? 2 : 3),
                                    .weight = 1.0 * random_.between(1, 8),
                                    .volume = 1.0 * random_.between(0, 8)});
        instance_.components.push_back(convoy);
    }

    Random random_;
    int most_vehicles_;
    Instance instance_;
    std::vector<std::string> stops_;
};

Plan as_plan(const SearchResult& result) {
    Plan plan;
    plan.bound = result.progress.bound;
    if (result.incumbent) plan.objective = result.incumbent->objective;
    if (result.status == SearchStatus::optimal) plan.status = Plan::Status::optimal;
    if (result.status == SearchStatus::infeasible) plan.status = Plan::Status::infeasible;
    return plan;
}

/// With an asset of its own for each vehicle, rules 7 and 8 say what rule 10 does. So the unreduced model of whole
/// vehicles then tries every unit in every vehicle.
Plan vehicle_by_vehicle(Instance instance) {
    for (AssetRecord asset : std::exchange(instance.assets, {})) {
        for (auto left = static_cast<int>(*std::exchange(asset.count, 1)); left > 0; --left) {
            instance.assets.push_back(asset);
            instance.assets.back().id += "." + std::to_string(left);
        }
    }
    SearchOptions options;
    options.work_limit = 300'000;
    const MixedProgram program = reference_model(expand(instance, {.whole_vehicles = true}));
    return as_plan(Search(make_mip(std::make_shared<const MixedProgram>(program)), options).run());
}

/// The DPM searches the whole problem, with no heuristics. Without `cuts` for packing, splits must do more.
Plan by_dpm_alone(const Instance& instance, bool cuts) {
    const Tuner tuner(Tuner::Changes{{"packing.cut-ticks", cuts ? 20000 : 0}, {"packing.slice-ticks", 100}});
    SearchOptions options;
    options.work_limit = 1'000'000;
    return as_plan(
        Search(make_dpm(std::make_shared<const Transport>(expand(instance, packed_variant), tuner)), options).run());
}

/// The default search, without solve()'s long look for the reason why there is no plan.
Plan proved_packed(const Instance& instance) {
    const auto transport = std::make_shared<const Transport>(expand(instance, packed_variant));
    SearchOptions options;
    options.threads = 1;
    options.work_limit = 20'000'000;
    options.cost_step = transport->cost_step();
    const SearchResult result = make_default_search(transport, {}, options).value().run();
    Plan plan = as_plan(result);
    if (!proved(plan)) report_fault(instance, on_one_thread(packed_variant), "not proved: " + outcome(plan));
    return plan;
}

void check_agree(const Instance& instance, const Plan& plan, const Plan& other, const std::string& name) {
    if (contradicts(plan, other) || contradicts(other, plan))
        report_fault(instance, on_one_thread(packed_variant), outcome(plan) + "; " + name + ": " + outcome(other));
}

}  // namespace

TEST_CASE("a packed search ends in a proof, with capacities, lots and sharing") {
    const Seeds seeds(80);
    std::uint64_t planned = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const Instance instance = CrowdedMaker(seed).instance();
        const Plan plan = proved_packed(instance);
        planned += plan.objective ? 1 : 0;
        if (seed % 11 == 0) check_agree(instance, plan, by_dpm_alone(instance, seed % 2 == 0), "the DPM alone");
    }
    MESSAGE("of ", seeds.count, " instances, ", planned, " have a plan");
    CHECK(planned * 2 >= seeds.count);
}

TEST_CASE("a packed search agrees with a model of each single vehicle") {
    const Seeds seeds(24);
    std::uint64_t decided = 0;
    std::uint64_t planned = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const Instance instance = CrowdedMaker(seed, seed % 2 == 0 ? 3 : 4).instance();
        const Plan reference = vehicle_by_vehicle(instance);
        decided += proved(reference) ? 1 : 0;
        planned += reference.objective ? 1 : 0;
        check_agree(instance, proved_packed(instance), reference, "reference");
        check_agree(instance, by_dpm_alone(instance, seed % 3 == 0), reference, "by the DPM alone, and the reference");
    }
    MESSAGE("the reference proved ", decided, " of ", seeds.count, " instances, and found a plan for ", planned);
    CHECK(decided * 2 >= seeds.count);
    CHECK(planned * 4 >= seeds.count);
}
