#pragma once

#include <optional>
#include <vector>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/legs/flows.hpp"
#include "muster/lp/tours/pricing.hpp"

namespace muster::tours {

/// The LP of one tree node, solved by column generation. Costs and bounds are in LP units.
class TourLp {
public:
    /// A convoy has a *stand-in* at the cost `penalty`, so that the LP has a solution before it has the tours.
    TourLp(const TourModel& model, const Domain& domain, const TourMemory* memory, double penalty);
    TourLp(const TourLp&) = delete;
    TourLp& operator=(const TourLp&) = delete;

    /// Ends as `optimal` once the bound is within `patience` times the solution's distance from the cutoff. It has
    /// `failed` also where tours are too long to be priced, or a stand-in stays. The bound is proved under every
    /// status.
    LpResult solve(const LpLimits& limits, double patience);

    /// No tour would make the solution cheaper.
    [[nodiscard]] bool converged() const { return converged_; }
    [[nodiscard]] legs::Flows flows() const;
    [[nodiscard]] TourMemory memory() const;
    /// The tours of the solution, with their vehicles.
    [[nodiscard]] std::vector<std::pair<Tour, double>> tours() const;

    [[nodiscard]] const Simplex& simplex() const { return simplex_.value(); }
    /// Those of the LP's last columns.
    [[nodiscard]] const TourList& all_tours() const { return tours_; }
    [[nodiscard]] const TaskGraphs& graphs() const { return graphs_; }
    [[nodiscard]] const Block& block() const { return block_; }
    [[nodiscard]] const Pricing& pricing() const { return pricing_; }
    /// The multipliers of the block's rows that prove the bound.
    [[nodiscard]] const DualBound& proof() const { return proof_; }

private:
    enum class Progress { added_tours, converged, stuck };

    void add_single_tours();
    void inherit_tours(const TourMemory& memory);
    [[nodiscard]] std::vector<Entry> stand_in_entries(ComponentId id) const;
    void load(const TourMemory* memory);
    /// With only the tours that memory() keeps.
    void reload();
    void raise_penalty();
    void add_column(const Tour& tour, LinearProgram& program) const;
    [[nodiscard]] double reduced_cost(const Tour& tour, std::span<const double> duals) const;
    Progress price(const std::vector<double>& point, Labelling::Effort effort, Work& work);
    Progress improve(double cutoff, Work& work);
    LpStatus solve_lp(const LpLimits& limits, Work& work);
    void add_handovers(const Tour& tour, double vehicles, legs::Flows& flows) const;
    [[nodiscard]] int first_tour() const { return block_.program.columns() + model_.network().convoys.count(); }
    [[nodiscard]] int model_column(int at) const;

    const TourModel& model_;
    const TourTuning& tuning_;
    const Domain& domain_;
    double penalty_;
    Escorts escorts_;
    TaskGraphs graphs_;
    Block block_;
    Pricing pricing_;
    TourList tours_;
    std::optional<Simplex> simplex_;
    DualBound proof_;
    double value_ = infinity;  ///< Of the last solution.
    int rounds_ = 0, stalls_ = 0, raises_ = 0;
    bool converged_ = false, finished_ = false;
    std::int64_t unpaid_ticks_ = 0, exact_ticks_ = 0, lp_ticks_ = 0;
};

}  // namespace muster::tours
