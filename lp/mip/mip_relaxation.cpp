#include "muster/lp/mip/mip_relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "muster/lp/clp/improving_ray.hpp"
#include "muster/lp/mip/mip_codec.hpp"
#include "muster/lp/mip/mip_tree.hpp"
#include "muster/lp/mip/rows.hpp"

namespace muster {
namespace {

/// Scaling costs time at every tree node, and entries within this factor of 1 do without it.
constexpr double moderate_entry = 1e3;

class Root final : public BoundedNode {
public:
    Root(const std::shared_ptr<const MixedProgram>& original, const Tuner& tuner, const StopToken& stop_token)
        : program_{original, original->linear, mip::rows_of(original->linear), {}} {
        program_.tuning = {tuner};
        limits_.stop_token = stop_token;
        result.outcome = Outcome::closed;
        result.bound = infinity;
        if (tighten()) solve();
    }

    /// The root hands its tree on, so it has no split to probe.
    Probe probe(const Decision& /*decision*/, int /*pivots*/) override { return {}; }

private:
    /// Returns false if that shows the MIP infeasible.
    bool tighten() {
        LinearProgram& linear = program_.linear;
        const std::vector<bool>& integer = program_.original->integer;
        domain_ = {linear.lower, linear.upper};
        for (int column = 0; column < linear.columns(); ++column) {
            if (integer[column]) {
                domain_.lower[column] = std::ceil(domain_.lower[column] - mip_tolerance);
                domain_.upper[column] = std::floor(domain_.upper[column] + mip_tolerance);
            }
            if (domain_.lower[column] > domain_.upper[column]) return false;
        }
        std::vector<int> all_rows(linear.rows());
        std::iota(all_rows.begin(), all_rows.end(), 0);
        if (!mip::propagate(linear, program_.rows, integer, all_rows, domain_, result.work.ticks)) return false;
        for (SparseRow& row : program_.rows) mip::tighten_entries(row, integer, domain_);
        linear.lower = domain_.lower;
        linear.upper = domain_.upper;
        linear = mip::with_rows(linear, program_.rows);
        program_.scale = std::ranges::any_of(linear.value, [](double entry) {
            return std::abs(entry) > moderate_entry || std::abs(entry) < 1 / moderate_entry;
        });
        return true;
    }

    void solve() {
        Simplex simplex(program_.linear);
        result.bound = -infinity;
        LpStatus status = run(simplex, program_.linear.rows() > program_.tuning.presolve_rows ? LpAlgorithm::presolved
                                                                                              : LpAlgorithm::dual);
        std::vector<SparseRow> cuts;
        for (int round = 0; round < program_.tuning.cut_rounds && status == LpStatus::optimal; ++round) {
            const std::size_t old_cuts = cuts.size();
            separate(simplex.values(), cuts);
            if (cuts.size() == old_cuts) break;
            simplex.add_rows(std::span(cuts).subspan(old_cuts));
            status = run(simplex, LpAlgorithm::dual);
        }
        if (status == LpStatus::infeasible) return;
        result.outcome = status == LpStatus::unfinished ? Outcome::unfinished : Outcome::handed_on;
        if (status == LpStatus::unfinished) return;
        keep_binding(std::move(cuts), simplex.basis());
        program_.unbounded =
            result.bound == -infinity && has_improving_ray(program_.linear, limits_.stop_token, result.work);
        if (program_.unbounded) std::ranges::fill(program_.linear.cost, 0);
        result.successor = mip::make_tree(std::move(program_));
    }

    LpStatus run(Simplex& simplex, LpAlgorithm algorithm) {
        const LpResult solved = simplex.solve(limits_, algorithm);
        result.work += solved.work;
        result.bound = std::max(result.bound, solved.bound + program_.original->constant);
        return solved.status;
    }

    void separate(std::span<const double> values, std::vector<SparseRow>& cuts) {
        result.work.ticks += program_.linear.start.back() / 10;
        for (const SparseRow& row : program_.rows) {
            for (const double sign : {1.0, -1.0}) {
                auto cut = mip::cover_cut(row, sign, program_.original->integer, domain_, values);
                if (cut) cuts.push_back(*std::move(cut));
            }
        }
    }

    void keep_binding(std::vector<SparseRow> cuts, const Basis& basis) {
        const std::size_t first_cut = program_.rows.size();
        program_.basis = basis;
        program_.basis.rows.resize(first_cut);
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            if (basis.rows[first_cut + cut] == BasisStatus::basic) continue;
            program_.rows.push_back(std::move(cuts[cut]));
            program_.basis.rows.push_back(basis.rows[first_cut + cut]);
        }
        program_.linear = mip::with_rows(program_.linear, program_.rows);
    }

    mip::Strengthened program_;
    mip::Domain domain_;
    LpLimits limits_;
};

/// Strengthens the MIP once, as counted work of the search, and hands it on to the relaxation of the tree.
class RootRelaxation final : public Relaxation {
public:
    RootRelaxation(std::shared_ptr<const MixedProgram> program, Tuner tuner)
        : program_(std::move(program)), tuner_(std::move(tuner)) {}

    [[nodiscard]] std::string name() const override { return "LP"; }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override {
        return mip::make_codec(*this, *program_);
    }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        return std::make_unique<Root>(program_, tuner_, request.stop_token);
    }
    [[nodiscard]] std::string describe(const Decision& /*decision*/) const override { return {}; }

private:
    std::shared_ptr<const MixedProgram> program_;
    Tuner tuner_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_mip(std::shared_ptr<const MixedProgram> program, Tuner tuner) {
    return std::make_shared<RootRelaxation>(std::move(program), std::move(tuner));
}

}  // namespace muster
