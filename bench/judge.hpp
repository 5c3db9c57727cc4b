#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "muster/instances/instance.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/plan.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::bench {

/// Reads what an entrant wrote: a plan file in which any field may be missing. Throws InputError.
Plan parse_answer(std::string_view text, const std::string& source);

/// Turns the answers of entrants on one case into results that can stand beside ours.
class Judge {
public:
    /// `objective` and `gap` are those of `muster solve`.
    Judge(const Instance& instance, Variant variant, std::string_view objective, double gap, StopToken stop_token = {});

    /// The answer with its timetable completed, its cost and delay as the checker finds them, and the status that its
    /// bound earns. Throws an InputError that says what is wrong with it. A timetable that only lacks vehicles, and
    /// was not called a plan, gives a warning and no plan.
    [[nodiscard]] Plan judge(const Plan& answer) const;

    /// Gives a result the gap and the status that its cost and bound earn. Throws InputError if they clash.
    void settle(Plan& result) const;

private:
    /// Nothing if the timetable is sound, but no vehicles were found for it.
    [[nodiscard]] std::optional<Schedule> completed(const Schedule& timetable) const;
    void take_schedule(const Plan& answer, Plan& result) const;
    void take_proofs(const Plan& answer, Plan& result) const;

    Instance instance_;
    Objective objective_;
    Problem given_;
    Problem problem_;  ///< Without the deadlines and drop costs that the objective sets aside.
    double gap_;
    StopToken stop_token_;
};

}  // namespace muster::bench
