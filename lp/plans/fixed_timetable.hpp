#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "muster/lp/legs/leg_models.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::legs {

/// How much a timetable's plan is worth. An LP of a few dozen rows on the legs mostly finds the best one, but it knows
/// few capacities and pools no loads half way. The time-expanded DPM-RES knows both, at hundreds of times the work.
enum class Effort {
    quick,     ///< The legs' LP alone.
    mending,   ///< Then DPM-RES, if the legs' solution was cheap enough but gave no plan.
    thorough,  ///< Then DPM-RES, unless a plan is good enough.
    expanded,  ///< DPM-RES alone, for a caller that has had the legs' answer.
};

/// Costs are in money.
struct TimetableRequest {
    const char* source = "res";  ///< Of a plan from the legs' LP. DPM-RES signs its own.
    Effort effort = Effort::mending;
    double cutoff = infinity;                 ///< Plans that cost this much are not sought.
    double good_enough = -infinity;           ///< A plan that costs no more ends the search.
    std::int64_t res_ticks = no_work_limit;   ///< The most that DPM-RES may take.
    std::int64_t dive_ticks = no_work_limit;  ///< The same for the search for whole vehicles on the legs.
    StopToken stop_token{};
    std::shared_ptr<const packing::Efforts> packing_efforts{};  ///< As in Flows.
};

struct TimetablePlan {
    std::optional<Solution> solution;  ///< Checked. Where it made room, it may run a few periods later than asked.
    bool lacked_room = false;          ///< The legs' solution was cheap enough, but gave no plan.
};

/// The best loads and flows of vehicles for fixed routes and times, as far as the effort finds them. That there is no
/// plan proves nothing. Safe from any thread.
TimetablePlan best_plan_for(const LegModels& models, const LegTimetable& timetable, const TimetableRequest& request,
                            Work& work);

/// The same for a timetable on the base's network. It builds models of just these legs, unless they are too many.
TimetablePlan best_plan_for(const std::shared_ptr<const LegBase>& base, LegTimetable timetable,
                            const TimetableRequest& request, Work& work);

}  // namespace muster::legs
