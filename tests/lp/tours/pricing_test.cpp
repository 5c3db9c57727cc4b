#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "muster/instances/generator.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/handovers/node_lp.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/tours/tour_lp.hpp"
#include "muster/support/random.hpp"

namespace muster::tours {
namespace {

/// Lists every tour of an asset by depth-first search, from the domain's own windows and lags.
class Enumeration {
public:
    Enumeration(const TourModel& model, const Domain& domain, AssetId asset, const std::vector<double>& prices)
        : through(prices.size(), infinity), model_(model), domain_(domain), asset_(asset), prices_(prices) {
        const AssetId leader = model.leg_model.families.leader(asset);
        tasks_ = Escorts(model, domain).tasks(leader);
        for (const int carriage : model.carriages[leader]) {
            if (domain.open(model.leg_model.carriages[carriage].leg))
                tasks_.push_back(task_in(model, domain, carriage));
        }
        extend(model.pools[asset].home, model.pools[asset].ready, 0);
    }

    double least = 0;
    std::vector<double> through;                       ///< By carriage: the least cost of a tour that runs it.
    std::map<std::pair<int, Period>, double> onwards;  ///< By carriage and start: the least cost from there on.
    int tours = 0;

private:
    [[nodiscard]] bool may_follow(const Task& one, const Task& next) const {
        const Period run = model_.pools[asset_].empty_runs.times_to(next.tail)[one.head];
        if (!domain_.times().fits({one.then, next.first, one.trail + run + next.lead})) return false;
        const legs::Leg& first = model_.leg_of(one.carriage);
        const legs::Leg& then = model_.leg_of(next.carriage);
        if (&first == &then) return one.then == first.timing.first && next.first == first.timing.then;
        if (model_.network().convoy_of(first) != model_.network().convoy_of(then)) return true;
        if (first.from == then.from || first.to == then.to || first.from == then.to) return false;
        return first.to == then.from || domain_.may_precede(first.to, then.from);
    }

    /// Returns the least cost of these tours.
    double extend(int place, Period time, double cost) {
        ++tours;
        double best = cost;
        least = std::min(least, cost);
        for (const Task* task : path_) through[task->carriage] = std::min(through[task->carriage], cost);
        for (const Task& task : tasks_) {
            if (!std::ranges::all_of(path_, [&](const Task* earlier) { return may_follow(*earlier, task); })) continue;
            path_.push_back(&task);
            for (const legs::EmptyRuns::Option& run : model_.pools[asset_].empty_runs.between(place, task.tail)) {
                const Period start = std::max(time + run.time, task.first_start);
                if (start > task.last_start) continue;
                const double whole =
                    extend(task.head, task.end(start),
                           cost + run.cost + model_.loaded_cost(asset_, task.carriage) - prices_[task.carriage]);
                double& rest = onwards.try_emplace({task.carriage, start}, infinity).first->second;
                rest = std::min(rest, whole - cost - run.cost);
                best = std::min(best, whole);
            }
            path_.pop_back();
        }
        return best;
    }

    const TourModel& model_;
    const Domain& domain_;
    AssetId asset_;
    const std::vector<double>& prices_;
    std::vector<Task> tasks_;
    std::vector<const Task*> path_;
};

legs::LegModels models_of(const Instance& instance) {
    const auto transport = std::make_shared<const Transport>(expand(instance, {}));
    return {std::make_shared<const legs::LegBase>(transport, Techniques{}, StopToken()), StopToken()};
}

Instance instance_of(std::uint64_t seed) {
    if (seed % 3 != 0) return random_instance(seed, RandomSize::medium);
    Recipe recipe = paper_recipe(1);
    recipe.seed = seed;
    recipe.trip = 26;
    return generate(recipe);
}

/// The root, after a few random decisions that leave it some plan.
Domain some_part(Domain domain, Random& random) {
    const legs::LegNetwork& network = domain.network();
    for (int decisions = random.between(0, 12); decisions > 0; --decisions) {
        Domain part = domain;
        const legs::Timing timing{random.between(0, network.events() - 1), random.between(1, network.events() - 1),
                                  random.between(0, network.problem().horizon / 2)};
        part.apply(random.chance(0.5)
                       ? legs::decide::keep(timing, random.chance(0.5))
                       : legs::decide::take_leg(LegId(random.between(0, network.legs.count() - 1)), false));
        if (part.propagate()) domain = std::move(part);
    }
    return domain;
}

/// What the fixing counts on: no tour over a task is cheaper than the best way to it and the best way on.
void check_ways_through(const TaskGraph& graph, AssetId asset, const std::vector<double>& prices,
                        const Enumeration& all) {
    Labelling labelling;
    std::vector<double> before;
    std::vector<double> after;
    REQUIRE(labelling.run(graph, asset, prices, Labelling::Effort::exhaustive));
    labelling.arrival_costs(before);
    const TaskGraph mirror = graph.mirrored();
    REQUIRE(labelling.run(mirror, asset, prices, Labelling::Effort::exhaustive));
    labelling.arrival_costs(after);
    for (std::size_t index = 0; index < graph.tasks.size(); ++index) {
        const Task& task = graph.tasks[index];
        const std::size_t row = index * (graph.horizon + 1);
        double least = infinity;
        for (Period start = task.first_start; start <= task.last_start; ++start)
            least = std::min(least, before[row + start] + after[row + graph.horizon - task.end(start)]);
        CHECK(least + graph.model.loaded_cost(asset, task.carriage) - prices[task.carriage] <=
              all.through[task.carriage] + 1e-7);
    }
}

/// What the pruning of labels counts on.
void check_completions(const TaskGraphs& graphs, AssetId asset, const std::vector<double>& prices,
                       const Enumeration& all) {
    const TaskGraph& graph = graphs.of(asset);
    std::vector<int> tasks(graph.tasks.size());
    std::iota(tasks.begin(), tasks.end(), 0);
    std::vector<double> costs(tasks.size());
    std::ranges::transform(graph.tasks, costs.begin(), [&](const Task& task) {
        return graph.model.loaded_cost(asset, task.carriage) - prices[task.carriage];
    });
    Completions completions;
    completions.compute(graph, asset, tasks, costs);
    for (const auto& [place, least] : all.onwards) {
        if (least < infinity) CHECK(completions.from(graphs.task_of(place.first), place.second) <= least + 1e-7);
    }
}

std::vector<double> random_prices(const TourModel& model, Random& random) {
    std::vector<double> prices(model.all_carriages());
    for (int index = 0; index < model.all_carriages(); ++index) {
        const AssetId asset = model.is_escort(index) ? AssetId(0) : model.leg_model.carriages[index].asset;
        prices[index] = random.chance(0.2) ? 0 : model.leg_model.worth[asset] * random.fraction();
    }
    return prices;
}

TEST_CASE("pricing finds the cheapest of all tours") {
    int longest_list = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const legs::LegModels models = models_of(instance_of(seed));
        if (!TourModel::suits(models.by_family())) continue;
        const TourModel model(models.by_family(), StopToken());
        const Domain domain = some_part(models.by_family().root, random);
        const TaskGraphs graphs(model, domain, Escorts(model, domain));
        const std::vector<double> prices = random_prices(model, random);
        for (const AssetId asset : model.pools.ids()) {
            const Enumeration all(model, domain, asset, prices);
            longest_list = std::max(longest_list, all.tours);
            Labelling labelling;
            REQUIRE(labelling.run(graphs.of(asset), asset, prices, Labelling::Effort::exact, 0.9 * all.least));
            CHECK(labelling.least_cost() == doctest::Approx(all.least).epsilon(1e-10));
            TourList found;
            labelling.collect(100, found);
            for (int index = 0; index < found.size(); ++index) CHECK(graphs.allows(found[index]));
            check_ways_through(graphs.of(asset), asset, prices, all);
            check_completions(graphs, asset, prices, all);
        }
    }
    CHECK(longest_list > 1000);
}

TEST_CASE("where tours are too many to list, pruning keeps the cheapest") {
    const legs::LegModels models = models_of(generate(hard_recipe(4)));
    const TourModel model(models.by_family(), StopToken());
    int pruned = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Domain domain = some_part(models.by_family().root, random);
        const TaskGraphs graphs(model, domain, Escorts(model, domain));
        const std::vector<double> prices = random_prices(model, random);
        const AssetId asset(0);
        Labelling labelling;
        if (!labelling.run(graphs.of(asset), asset, prices, Labelling::Effort::exhaustive)) continue;
        const double least = labelling.least_cost();
        for (const double part : {0.5, 0.999, 1.2}) {
            REQUIRE(labelling.run(graphs.of(asset), asset, prices, Labelling::Effort::exact, part * least));
            CHECK(labelling.least_cost() <= least * (1 - 1e-10));
            CHECK(labelling.least_cost() >= std::max(1.0, part) * least * (1 + 1e-10));
        }
        pruned += labelling.crowded() ? 1 : 0;
    }
    CHECK(pruned >= 10);
}

TEST_CASE("an unfinished column generation has a bound, which is below the finished one") {
    const legs::LegModels models = models_of(generate(paper_recipe(7)));
    const legs::LegModel& legs = models.by_family();
    const TourModel model(legs, StopToken());
    constexpr double penalty = 1e6;
    const LpResult finished = TourLp(model, legs.root, nullptr, penalty).solve({}, 0);
    REQUIRE(finished.status == LpStatus::optimal);
    CHECK(finished.bound >
          1.05 * legs::NodeLp(legs, legs.root, legs::OpenColumns(legs, legs.root), nullptr).solve({}).bound);
    for (const int ticks : {2000, 4000}) {
        const LpResult early = TourLp(model, legs.root, nullptr, penalty).solve({.ticks = ticks}, 0);
        CHECK(early.bound > 0);
        CHECK(early.bound <= finished.bound * (1 + 1e-9));
    }
}

}  // namespace
}  // namespace muster::tours
