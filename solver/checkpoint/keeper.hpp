#pragma once

#include <functional>
#include <optional>

#include "muster/lp/mip/mixed_program.hpp"
#include "muster/solver/best_so_far.hpp"
#include "muster/solver/checkpoint/checkpoint.hpp"

namespace muster {

/// How the plan's warning starts if the checkpoint could not be written at the end.
inline constexpr std::string_view checkpoint_not_saved = "the checkpoint was not saved: ";

/// Does what `--resume` and `--checkpoint` ask for the main search of a solve; without them, nothing.
class CheckpointKeeper final : public SearchObserver {
public:
    /// These read the file of `--resume`, and throw InputError unless it holds a search of the same problem and model.
    CheckpointKeeper(const Problem& problem, const SolveContext& context, BestSoFar& best_so_far);
    CheckpointKeeper(const MixedProgram& program, const SolveContext& context, BestSoFar& best_so_far);

    /// Gives the search the saved plan and bound, and this observer.
    void prepare(SearchOptions& options);
    /// Runs a search that has those options, from the saved tree, and saves it as it goes and at its end.
    SearchResult run(Search& search);

    void on_progress(const Progress& progress) override;

private:
    void identify(std::string digest);
    void require_same_search(const Checkpoint& saved) const;
    void take_stock(const Search& search);
    /// Returns what went wrong, if anything.
    std::optional<std::string> write();

    const SolveContext& context_;
    BestSoFar& best_so_far_;
    /// Throws InputError unless the plan passes the checker.
    std::function<Solution(const Plan&)> solution_of_;
    std::function<void(const Solution&, Plan&)> fill_;
    Checkpoint checkpoint_;
    const Search* search_ = nullptr;  ///< While it runs.
    double next_save_ = 0;            ///< In seconds.
};

}  // namespace muster
