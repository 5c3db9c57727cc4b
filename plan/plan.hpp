#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/support/sample.hpp"

namespace muster {

/// The result of a solve, field for field as the plan file holds it. A number that is absent or not finite is null
/// in the file.
struct Plan {
    enum class Status { optimal, feasible, infeasible, unknown };
    enum class StopReason { finished, time_limit, node_limit, memory_limit, interrupted, work_limit };

    /// Written as the JSON value of the same type. A whole number is read back as an integer, and null as infinity.
    using Setting = std::variant<bool, std::int64_t, double, std::string>;

    /// All that is needed to run it again.
    struct Options {
        Variant variant;                          ///< Written as `fleet`, `sharing` and `vehicles`.
        std::map<std::string, Setting> settings;  ///< Every other option, by name: `method`, `gap`, `time_limit`...
    };

    /// A plan that was the best known for a while.
    struct Incumbent {
        double objective = 0;
        std::string source;  ///< The relaxation or heuristic that found it.
        double seconds = 0;
        std::int64_t nodes = 0;
    };

    /// The state of the search at a moment when the incumbent or the bound moved.
    struct Progress {
        double seconds = 0;
        std::int64_t nodes = 0;
        std::optional<double> objective, bound;
    };

    /// The times that the paper tabulates, in seconds. Absent where the solve never got there.
    struct Milestones {
        std::optional<double> root, gap_10, gap_5, gap_0;  ///< Root bounded; gap within 10%, within 5%, closed.
        std::optional<double> res;                         ///< Spent on DPM-RES.
    };

    /// Where the search stood once its root had been bounded.
    struct Root {
        std::string source;  ///< The relaxation that gave the bound.
        std::optional<double> bound, objective;
        std::string plan_source;  ///< What had found the best plan.
    };

    /// The worst delay of any component, in periods.
    struct Delay {
        std::optional<Period> worst;  ///< Of this plan, if there is one.
        Period bound = 0;             ///< Proved for every plan.
    };

    /// Why there is no plan.
    struct Reason {
        std::string cause;                    ///< A keyword for programs, such as `no_route`.
        std::string message;                  ///< The same in the planner's words.
        std::vector<std::string> components;  ///< The ids of the components concerned.
    };

    Status status = Status::unknown;
    StopReason stop = StopReason::finished;
    std::optional<double> objective, bound, gap;
    std::int64_t nodes = 0, lp_iterations = 0;
    double seconds = 0;
    std::string instance, version;
    Options options;
    Schedule schedule;

    std::string bound_source;                ///< The relaxation that gave the bound.
    std::optional<double> fractional_bound;  ///< With whole vehicles: a bound on the cost with fractional ones.
    std::vector<Incumbent> incumbents;       ///< In the order found.
    std::vector<Progress> trajectory;
    Milestones milestones;
    std::map<std::string, std::int64_t> counters;  ///< Such as `probing_lps` and `ticks`.
    std::vector<Reason> reasons;
    std::vector<std::pair<std::string, double>> variables;  ///< The solution of a plain MIP, by column name.
    /// Proved for a plain MIP: there are solutions that are better without limit. The status is then `feasible`.
    bool unbounded = false;
    /// Tree nodes that the search gave up after numerical trouble. The bound allows for them.
    std::int64_t abandoned_nodes = 0;
    /// Why the units of a whole plan were not packed into its single vehicles. Empty if they can be.
    std::string packing_fault{};
    std::optional<Root> root{};  ///< Absent if the solve ended before it.
    std::vector<Sample>
        samples{};  ///< What the branching rule recorded. They are not in the plan file: see format_samples().

    std::vector<std::string> warnings{};  ///< Of what may be a slip in the instance.
    std::optional<Clock> clock{};         ///< The instance's.
    std::optional<Delay> delay{};         ///< With the objectives `tardiness` and `lateness`.

    /// Whether the status says that a solution was found.
    [[nodiscard]] bool solved() const { return status == Status::optimal || status == Status::feasible; }
};

/// The word that the plan file uses.
std::string_view to_string(Plan::Status status);
std::string_view to_string(Plan::StopReason stop);

}  // namespace muster
