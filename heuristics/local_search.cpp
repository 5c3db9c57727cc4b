#include "muster/heuristics/local_search.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <unordered_map>
#include <utility>

#include "muster/engine/search.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/legs/knob.hpp"
#include "muster/lp/legs/leg_search.hpp"
#include "muster/lp/legs/rounding.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/support/random.hpp"

namespace muster {
namespace {

using namespace legs;

constexpr const char* source_name = "local-search";

class LocalSearch final : public Companion {
public:
    explicit LocalSearch(std::shared_ptr<const LegModel> model) : model_(std::move(model)), network_(model_->network) {
        for (const ArcId arc : model_->problem().arcs.ids()) arcs_[model_->problem().arcs[arc].id] = arc;
        for (const ComponentId convoy : network_.convoys.ids())
            convoys_[model_->problem().components[convoy].id] = convoy;
    }

    [[nodiscard]] std::string name() const override { return source_name; }

    CompanionResult advance(const CompanionRequest& request) override {
        CompanionResult result;
        result.work.ticks = 1;
        result.exhausted = !model_->feasible;
        if (result.exhausted) return result;
        Random random(request.seed);
        if (request.incumbent == nullptr) {
            construct(request, random, result);
        } else {
            improve(request, random, result);
        }
        for (Solution& solution : result.solutions) solution.source = source_name;
        return result;
    }

private:
    /// Direct routes where there are any: as early as possible at the first try, and at random times after that.
    void construct(const CompanionRequest& request, Random& random, CompanionResult& result) {
        Domain domain = model_->root;
        const Flows no_preference(*model_, {});
        std::optional<Itinerary> itinerary = round_flows(domain, no_preference, result.work);
        if (itinerary && attempts_++ > 0) itinerary = shifted(std::move(*itinerary), random);
        if (!itinerary) return;
        Priced priced = price(*model_, *itinerary, source_name, request.cutoff, request.stop, result.work);
        if (!priced.solution && priced.bound < request.cutoff) {
            ResResult res =
                solve_res(model_->transport(), timetable_of(network_, *itinerary), request.cutoff, request.stop);
            result.work += res.work;
            priced.solution = std::move(res.solution);
        }
        if (priced.solution) result.solutions.push_back(std::move(*priced.solution));
    }

    std::optional<Itinerary> shifted(Itinerary itinerary, Random& random) const {
        Domain domain = model_->root;
        for (const auto& route : itinerary.routes) {
            for (const LegId leg : route) domain.apply(decide::take_leg(leg, true));
        }
        if (!domain.propagate()) return std::nullopt;
        TemporalNetwork times = domain.times();
        for (const Convoy& convoy : network_.convoys) {
            const Event departure = network_.stops[convoy.origin].departure;
            times.require({time_zero, departure, random.between(times.earliest(departure), times.latest(departure))});
        }
        for (Event event = 0; event < times.events(); ++event) itinerary.times[event] = times.earliest(event);
        return itinerary;
    }

    /// Holds a convoy to the hops of its journey, within `slack` periods of its times.
    void hold(const Journey& journey, Period slack, Domain& domain) const {
        const ComponentId convoy = convoys_.at(journey.component);
        StopId at = network_.convoys[convoy].origin;
        Period departure = -1;
        for (const Move& move : journey.moves) {
            const Arc& arc = model_->problem().arcs[arcs_.at(move.arc)];
            if (departure < 0) departure = move.depart;
            if (!model_->transport().is_stop(convoy, arc.to)) continue;
            const auto& out = network_.stops[at].out;
            const auto leg = std::ranges::find_if(out, [&](LegId id) {
                return network_.legs[id].mode == arc.mode && network_.stops[network_.legs[id].to].node == arc.to;
            });
            if (leg == out.end()) return;
            const Timing& timing = network_.legs[*leg].timing;
            domain.apply(decide::take_hop(*leg, true));
            domain.apply(decide::keep({time_zero, timing.first, departure - slack}, true));
            domain.apply(decide::keep({timing.then, time_zero, -move.arrive - slack}, true));
            at = network_.legs[*leg].to;
            departure = -1;
        }
    }

    void improve(const CompanionRequest& request, Random& random, CompanionResult& result) {
        const std::vector<Journey>& journeys = std::any_cast<const Schedule&>(request.incumbent->content).journeys;
        const int count = static_cast<int>(journeys.size());
        std::vector<int> order(count);
        std::iota(order.begin(), order.end(), 0);
        for (int k = count - 1; k > 0; --k) std::swap(order[k], order[random.between(0, k)]);
        const int freed = std::min(count - 1, random.between(1, 2));
        const int loose = std::min(count, freed + static_cast<int>(knob("LOOSE", 4)));
        const Period slack = random.between(0, model_->problem().horizon / static_cast<int>(knob("SLACK", 5)));

        Domain domain = model_->root;
        for (int k = std::max(freed, 0); k < count; ++k) hold(journeys[order[k]], k < loose ? slack : 0, domain);
        result.work.ticks += domain.ticks();
        if (!domain.propagate()) return;

        SearchOptions options;
        options.seed = random.next();
        options.node_limit = static_cast<int>(knob("LSNODES", 40));
        options.cutoff = request.cutoff;
        options.stop = request.stop;
        options.branching = rule_;
        SearchResult found = Search(make_relaxation(model_, std::move(domain), false), std::move(options)).run();
        result.work += found.progress.work;
        if (found.incumbent) result.solutions.push_back(std::move(*found.incumbent));
    }

    std::shared_ptr<const LegModel> model_;
    const LegNetwork& network_;
    std::shared_ptr<const BranchingRule> rule_;
    std::unordered_map<std::string, ArcId> arcs_;
    std::unordered_map<std::string, ComponentId> convoys_;
    int attempts_ = 0;
};

}  // namespace

std::shared_ptr<Companion> make_local_search(std::shared_ptr<const LegModel> model) {
    return std::make_shared<LocalSearch>(std::move(model));
}

}  // namespace muster
