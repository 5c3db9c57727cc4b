#include "muster/heuristics/local_search.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include "muster/engine/search.hpp"
#include "muster/lp/legs/leg_search.hpp"
#include "muster/network/timed_hops.hpp"
#include "muster/network/timetable.hpp"
#include "muster/support/random.hpp"

namespace muster {
namespace {

using namespace legs;

constexpr const char* source_name = "local-search";
/// Of the cost. A smaller saving is not worth a search.
constexpr double least_improvement = 1e-4;
/// Many short searches find more than a few long ones.
constexpr std::int64_t nodes_per_search = 30, ticks_per_search = 300'000;
/// A first plan is worth this many searches, whatever the budget.
constexpr int first_tries = 4;
/// Beside the freed convoys, this many may shift in time, by up to this part of the horizon. The rest stay put.
constexpr int loose_convoys = 4;
constexpr double most_shift = 0.2;

class LocalSearch final : public Companion {
public:
    explicit LocalSearch(std::shared_ptr<const LegModels> models)
        : models_(std::move(models)), root_(models_->by_asset().root), network_(root_.network()) {}

    [[nodiscard]] std::string name() const override { return source_name; }

    CompanionResult advance(const CompanionRequest& request) override {
        CompanionResult result;
        Random random(request.seed);
        const Solution* best = request.incumbent;
        double cutoff = request.cutoff;
        do {
            Domain domain = best == nullptr ? first_domain(random) : neighbourhood(*best, random);
            std::optional<Solution> found =
                search(std::move(domain), cutoff, best == nullptr, random.next(), request.stop_token, result.work);
            if (!found) continue;
            found->source = source_name;
            cutoff = std::min(cutoff, found->objective * (1 - least_improvement));
            result.solutions.push_back(std::move(*found));
            // The first plan goes out at once, since the tree has no cutoff without it.
            if (best == nullptr) break;
            best = &result.solutions.back();
        } while (((best == nullptr && ++tries_ < first_tries) || result.work.ticks < request.tick_limit) &&
                 !request.stop_token.requested());
        return result;
    }

private:
    /// Each convoy on vehicles of its own. Capacities are the danger, so arrivals are spread at random, early enough
    /// for vehicles to clear off, and every other try keeps to direct routes, which crowd the fewest nodes.
    Domain first_domain(Random& random) const {
        Domain domain = root_;
        domain.forbid_reuse();
        for (const Convoy& convoy : network_.convoys) {
            const auto& out = network_.stops[convoy.origin].out;
            const auto direct = std::ranges::find_if(
                out, [&](LegId leg) { return domain.open(leg) && network_.legs[leg].to == convoy.destination; });
            if (tries_ % 2 == 0 && direct != out.end()) domain.apply(decide::take_hop(*direct, true));
        }
        if (!domain.propagate()) return domain;
        for (const Convoy& convoy : network_.convoys) {
            const Event arrival = network_.stops[convoy.destination].arrival;
            const Period earliest = domain.times().earliest(arrival);
            const Period spread = (domain.times().latest(arrival) - earliest) * (tries_ < first_tries ? 2 : 3) / 3;
            domain.apply(decide::keep({time_zero, arrival, earliest + random.between(0, spread)}, true));
        }
        return domain;
    }

    Domain neighbourhood(const Solution& plan, Random& random) const {
        const Timetable timetable = timetable_of(network_.problem(), std::any_cast<const Schedule&>(plan.content));
        const int count = timetable.count();
        std::vector<int> order(count);
        std::iota(order.begin(), order.end(), 0);
        for (int k = count - 1; k > 0; --k) std::swap(order[k], order[random.between(0, k)]);
        const int freed = random.between(1, 2);
        const Period shift = random.between(0, static_cast<Period>(network_.problem().horizon * most_shift));
        Domain domain = root_;
        for (int k = freed; k < count; ++k) {
            const ComponentId convoy(order[k]);
            hold(convoy, timetable[convoy], k < freed + loose_convoys ? shift : 0, domain);
        }
        return domain;
    }

    /// Holds a convoy to the hops of its journey, within `shift` periods of its times.
    void hold(ComponentId convoy, const std::vector<Step>& journey, Period shift, Domain& domain) const {
        for (const auto& [leg, depart, arrive] : hops_of(network_, convoy, journey).value_or(std::vector<TimedHop>())) {
            const Timing& timing = network_.legs[leg].timing;
            domain.apply(decide::take_hop(leg, true));
            domain.apply(decide::keep({time_zero, timing.first, depart - shift}, true));
            domain.apply(decide::keep({timing.then, time_zero, -(arrive + shift)}, true));
        }
    }

    std::optional<Solution> search(Domain domain, double cutoff, bool any_plan, std::uint64_t seed,
                                   const StopToken& stop_token, Work& work) const {
        work.ticks += domain.ticks();
        if (!domain.propagate()) return std::nullopt;
        SearchOptions options;
        options.seed = seed;
        options.gap = any_plan ? 1 : least_improvement;
        options.node_limit = nodes_per_search;
        options.cutoff = cutoff;
        options.stop_token = stop_token;
        Search tree(make_relaxation(models_, std::move(domain), false), std::move(options));
        tree.advance(ticks_per_search);
        work += tree.progress().work;
        return tree.result().incumbent;
    }

    std::shared_ptr<const LegModels> models_;
    const Domain& root_;
    const LegNetwork& network_;
    int tries_ = 0;
};

}  // namespace

std::shared_ptr<Companion> make_local_search(std::shared_ptr<const LegModels> models) {
    return std::make_shared<LocalSearch>(std::move(models));
}

}  // namespace muster
