#include <utility>

#include "muster/lp/dpm/decisions.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/dpm_codec.hpp"
#include "muster/lp/dpm/rel.hpp"
#include "muster/lp/dpm/tree_node.hpp"

namespace muster::dpm {
namespace {

/// It holds no model: the root builds one, and each tree node passes its own on to its children.
class TimeExpandedRelaxation final : public Relaxation {
public:
    explicit TimeExpandedRelaxation(Scope scope) : scope_(std::move(scope)) {}

    [[nodiscard]] std::string name() const override { return scope_.name(); }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override {
        return make_codec(scope_.transport->problem, scope_.roomy ? roomy_kind : scope_.name());
    }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        return bound_tree_node(scope_, request);
    }
    [[nodiscard]] std::string describe(const Decision& decision) const override {
        return in_words(scope_.transport->problem, decision);
    }

    [[nodiscard]] std::optional<std::vector<Decision>> pin(const Solution& solution) const override {
        return decisions_of(timetable_of(scope_.transport->problem, std::any_cast<const Schedule&>(solution.content)));
    }

private:
    Scope scope_;
};

std::shared_ptr<const Relaxation> make(Scope scope) {
    if (scope.whole() && !scope.loader)
        scope.loader = std::make_shared<packing::Loader>(scope.transport->problem, scope.transport->tuner);
    return std::make_shared<TimeExpandedRelaxation>(std::move(scope));
}

std::vector<Decision> fix_arrivals(const Transport& transport, const RelSolution& arrivals) {
    std::vector<Decision> fixed;
    for (const ComponentId convoy : arrivals.steps.ids()) {
        for (const Step& step : arrivals.steps[convoy]) {
            const Arc& arc = transport.problem.arcs[step.arc];
            const Subject taken{Topic::step, convoy.index, step.arc.index, step.depart};
            if (transport.is_server(arc.to)) fixed.push_back(Side{taken, true, 1.0 * step.pace}.encode());
            if (!transport.is_stop(convoy, arc.from)) continue;
            const Subject departure{Topic::departure, convoy.index, arc.from.index};
            fixed.push_back(Side{departure, true, step.depart - 1.0}.encode());
            fixed.push_back(Side{departure, false, 1.0 * step.depart}.encode());
        }
    }
    return fixed;
}

}  // namespace
}  // namespace muster::dpm

namespace muster {

std::shared_ptr<const Relaxation> make_dpm(std::shared_ptr<const Transport> transport) {
    return dpm::make({std::move(transport)});
}

std::shared_ptr<const Relaxation> make_dpm(std::shared_ptr<const Transport> transport, Restriction restriction,
                                           std::shared_ptr<packing::Loader> loader) {
    return dpm::make({std::move(transport), false, std::move(restriction), {}, false, std::move(loader)});
}

std::shared_ptr<const Relaxation> make_roomy_dpm(std::shared_ptr<const Transport> transport, Restriction restriction,
                                                 std::shared_ptr<packing::Loader> loader) {
    return dpm::make({std::move(transport), false, std::move(restriction), {}, true, std::move(loader)});
}

std::shared_ptr<const Relaxation> make_rel(std::shared_ptr<const Transport> transport) {
    return dpm::make({std::move(transport), true});
}

std::shared_ptr<const Relaxation> make_res(std::shared_ptr<const Transport> transport, const RelSolution& arrivals) {
    std::vector<Decision> fixed = dpm::fix_arrivals(*transport, arrivals);
    return dpm::make({std::move(transport), false, std::nullopt, std::move(fixed)});
}

}  // namespace muster
