#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/plan/delay.hpp"
#include "muster/solver/question.hpp"
#include "muster/solver/what_if/holds.hpp"

namespace muster {

/// What an instance and the options ask for together: the objective, the given plans, the holds and the past.
class Request {
public:
    /// Throws InputError. Both arguments must outlive it.
    Request(const Instance& instance, const SolveContext& context);

    /// How a schedule that has passed the checker breaks a hold or changes the past. Empty if it does neither.
    [[nodiscard]] std::string fault_of(const Schedule& schedule) const;
    /// A plan as an answer to the question. Throws an InputError that begins with `flag` if it is none.
    [[nodiscard]] Solution plan_from(const std::string& flag, const Plan& plan) const;
    /// The plan of `--start`; and with a past or a delay, that of `--repair` if it still fits.
    [[nodiscard]] std::vector<Solution> starts() const;

    Problem given;  ///< With the instance's own windows and drop costs.
    Objective objective;
    Question question;  ///< Under the objective's rules.
    std::vector<std::string> warnings;

private:
    void read_past();
    void require_suitable_flags() const;

    const SolveOptions& options_;
    std::optional<Holds> holds_;
    std::vector<ComponentId> held_;
};

}  // namespace muster
