#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/bench/process.hpp"
#include "muster/plan/plan.hpp"

namespace muster::bench {

/// Which run of a campaign is meant.
struct RunId {
    std::string instance;
    Variant variant;
    std::string configuration;  ///< Or the peer's or entrant's name.
    std::int64_t seed = 0;
    std::string objective = "cost";

    /// A *case* is an instance under one model and objective, as `p01` or `p01+unlimited+whole+tardiness`. Only runs of
    /// one case are compared.
    [[nodiscard]] std::string case_name() const;
    /// CASE.CONFIGURATION.SEED, fit to be a file's name.
    [[nodiscard]] std::string name() const;
};

/// What a run's result depends on, the machine aside. A record is reused only while its stamp holds.
struct Stamp {
    std::vector<std::string> arguments;
    std::string instance_digest;
    std::string program;  ///< A digest of our executable, or the peer's name and version.
};

/// What an entrant is given: the instance, for which it writes a plan, or the exported model.
enum class EntrantKind { none, plan, model };

/// All that is kept of one run.
struct Record {
    RunId id;
    Stamp stamp;
    bool peer = false, maximise = false;
    double time_limit = 0;
    Machine machine;
    std::int64_t jobs = 1;  ///< How many runs could be under way at once.
    double wall_seconds = 0;
    std::optional<double> cpu_seconds, peak_megabytes;  ///< Measured only for a run that had a process of its own.
    std::string failure;                                ///< Why there is no result, or empty.
    Plan result;                                        ///< Without its draws, runs, moves and variables.
    EntrantKind entrant = EntrantKind::none;

    /// Keeps a plan's figures as the result.
    void take(Plan plan);
    /// The result, or an empty one if the run failed. An entrant that was refuted keeps its claims in `result`.
    [[nodiscard]] const Plan& standing() const;
    /// Infinite if it has no plan.
    [[nodiscard]] double first_plan_seconds() const;

    /// Whether it proved optimality, infeasibility or unboundedness.
    [[nodiscard]] bool solved() const;
    /// The time that statistics use: the solver's own if it solved or reached its work limit, else the time limit.
    [[nodiscard]] double charged_seconds() const;
    /// Whether its nodes and pivots are known. They are not if it failed, had to be killed, or is an entrant that told
    /// none.
    [[nodiscard]] bool has_counts() const;
    /// The result's status, `unbounded` or `failed`.
    [[nodiscard]] std::string_view status() const;
};

/// The text with `%XX` for each character that could mean something in a path.
std::string file_name_part(std::string_view text);

/// One line of JSON, with its newline.
std::string format_record(const Record& record);

/// Throws InputError, which names `source`.
Record parse_record(std::string_view text, const std::string& source);

/// Whether no plan has less delay, as is trivially so where the objective is the cost.
bool has_least_delay(const Plan& plan);

}  // namespace muster::bench
