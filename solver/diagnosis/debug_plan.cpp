#include "muster/solver/diagnosis/debug_plan.hpp"

#include <array>
#include <utility>

#include "muster/engine/debug_solution.hpp"
#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/model.hpp"
#include "muster/lp/handovers/node_lp.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/tours/tour_lp.hpp"
#include "muster/network/leg_timetable.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"

namespace muster {
namespace {

void check_legs_keep(const Solution& plan, const Timetable& timetable,
                     const std::shared_ptr<const Transport>& transport, const StopToken& stop_token) {
    const auto base = std::make_shared<const legs::LegBase>(transport, Techniques(), stop_token);
    if (stop_token.requested()) return;
    const legs::LegModels models(base, stop_token);
    if (stop_token.requested()) return;
    const auto decisions = decisions_of(models.by_asset().network, timetable);
    if (!decisions) report_cut_off(plan, "the search for legs");
    legs::Domain domain = models.by_asset().root;
    for (const Decision& decision : *decisions) domain.apply(decision);
    if (!models.by_asset().feasible || !domain.propagate()) report_cut_off(plan, "the propagation of time windows");
    const std::array steps{std::pair{&models.by_asset(), "the loads, sharing or handovers of the leg model"},
                           std::pair{&models.by_family(), "the families of the leg model"}};
    for (const auto& [model, step] : steps) {
        legs::NodeLp lp(*model, domain, legs::OpenColumns(*model, domain), nullptr);
        if (cuts_off(lp.solve({.stop_token = stop_token}).bound * transport->cost_unit, plan))
            report_cut_off(plan, step);
    }
    if (!tours::TourModel::suits(models.by_family())) return;
    const tours::TourModel tour_model(models.by_family(), stop_token);
    if (stop_token.requested()) return;
    const double penalty = 10 * (1 + plan.objective / transport->cost_unit);
    const std::array<const legs::Domain*, 2> domains{&domain, &models.by_family().root};
    for (const legs::Domain* part : domains) {
        const LpResult lp = tours::TourLp(tour_model, *part, nullptr, penalty).solve({.stop_token = stop_token}, 0);
        // The penalty magnifies the rounding of a load that just fills a pool.
        constexpr double rounding = 1e-10;
        if (cuts_off((lp.bound - rounding * penalty) * transport->cost_unit, plan)) report_cut_off(plan, "the tours");
    }
}

void check_dpm_keeps(const Solution& plan, const Timetable& timetable, const Transport& transport,
                     const StopToken& stop_token) {
    using namespace dpm;
    const std::array steps{std::pair{ModelOptions{Purpose::exchange}, "the DPM's equations"},
                           std::pair{ModelOptions{Purpose::timetable}, "the DPM's reduced network of vehicle runs"},
                           std::pair{ModelOptions{Purpose::search}, "the DPM's valid inequalities"},
                           std::pair{ModelOptions{Purpose::search, true}, "DPM-REL"}};
    for (const auto& [options, step] : steps) {
        const auto setting = std::make_shared<const Setting>(transport, options);
        Routes routes = follow(*setting, timetable, stop_token);
        if (!Choices(routes).narrow(routes, stop_token)) report_cut_off(plan, "the DPM's search for routes");
        const LpResult lp =
            Simplex(build_model(setting, std::move(routes), stop_token).program).solve({.stop_token = stop_token});
        if (cuts_off(lp.bound * (setting->as_defined() ? 1 : transport.cost_unit), plan)) report_cut_off(plan, step);
    }
}

}  // namespace

void check_models_keep(const Solution& plan, const std::shared_ptr<const Transport>& transport,
                       const StopToken& stop_token) {
    for (const Plan::Reason& reason : plain_causes(*transport, stop_token))
        report_cut_off(plan, "the test for `" + reason.cause + "`");
    const Timetable timetable = timetable_of(transport->problem, std::any_cast<const Schedule&>(plan.content));
    check_legs_keep(plan, timetable, transport, stop_token);
    try {
        check_dpm_keeps(plan, timetable, *transport, stop_token);
    } catch (const dpm::Interrupted&) {
        return;
    }
}

}  // namespace muster
