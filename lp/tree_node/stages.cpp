#include "muster/lp/tree_node/stages.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/hull_cuts.hpp"
#include "muster/lp/handovers/handover_search.hpp"
#include "muster/network/restriction_of.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

std::shared_ptr<const Relaxation> handovers_on(const LegModel& model, const NodeScope& node) {
    Domain root = node.domain;
    if (&model != &node.model) root.forget_columns(node.model.first_leg_column());
    return make_handover_relaxation({node.subtree.models, &model, std::move(root), node.subtree.exact});
}

/// Where pooling is the reason to come here, the capacities wait until one is broken. A small DPM has too few tree
/// nodes to make up for a root that is solved twice.
std::shared_ptr<const Relaxation> dpm_below(const NodeScope& node, const std::optional<Flows>& flows) {
    const std::shared_ptr<const Transport>& transport = node.model.network.transport;
    const std::shared_ptr<packing::Loader> loader(node.subtree.models, &node.model.patterns.loader);
    return flows && flows->counts_on_pooling && !node.has_small_dpm()
               ? make_roomy_dpm(transport, restriction_of(node.domain), loader)
               : make_dpm(transport, restriction_of(node.domain), loader);
}

/// Whether the DPM's LPs are quick, and any two convoys have few enough units for its hull cuts. It knows no families,
/// so with many assets of one mode it would search each choice of pools anew.
bool cuts_suit_dpm(const NodeScope& node) {
    constexpr double part_of_small = 0.2;
    constexpr int most_assets = 3;
    const Problem& problem = node.model.problem();
    const auto has_few_units = [](const Component& convoy) {
        return 2 * dpm::units_of(convoy) <= dpm::most_units_in_cut;
    };
    const auto has_few_rivals = [&](const Asset& asset) {
        return std::ranges::count(problem.assets, asset.mode, &Asset::mode) <= most_assets;
    };
    return std::ranges::all_of(problem.components, has_few_units) &&
           std::ranges::all_of(problem.assets, has_few_rivals) &&
           node.subtree.models->dpm_columns() <= part_of_small * node.tuning.small_dpm_columns;
}

}  // namespace

std::shared_ptr<const Relaxation> make_successor(Stage stage, const NodeScope& node,
                                                 const std::optional<Flows>& flows) {
    switch (stage) {
        case Stage::handovers_by_family:
            return handovers_on(node.subtree.models->by_family(), node);
        case Stage::handovers_by_asset:
            return handovers_on(node.subtree.models->by_asset(), node);
        case Stage::dpm:
            return dpm_below(node, flows);
        case Stage::tours:  // Only the root's trial starts them.
            break;
    }
    return nullptr;
}

std::vector<Candidate> narrowing_splits(const NodeScope& node, const Flows& flows) {
    const bool small = node.has_small_dpm();
    // Whole vehicles take even a small DPM many LPs, so for them the routes are settled first.
    if (small && !node.variant().whole_vehicles) return {};
    std::vector<Candidate> splits;
    add_settling_splits(node.domain, flows, splits);
    if (splits.empty()) add_encounter_splits(node.model, node.domain, flows, false, splits);
    if (splits.empty() && !small) add_halving_split(node.domain, node.tuning.widest_dpm_window, splits);
    return splits;
}

bool has_stalled(const NodeScope& node, const Flows& flows, const Diagnosis& diagnosis, double bound, double cutoff) {
    if (!flows.counts_on_pooling || !node.subtree.exact) return false;
    // The DPM knows no splits on counts of vehicles either, and would search the same plans on both sides.
    if (node.variant().whole_vehicles) return cuts_suit_dpm(node);
    if (diagnosis.flaw != Flaw::time) return false;
    const bool gained = node.request.path.empty() || bound > node.request.bound * (1 + tolerance::rounded_cost);
    // The DPM knows no orders, and would search the same plans on both sides of such a split.
    const auto is_order = [](const Candidate& split) { return split.kind == SplitKind::order; };
    return !gained && cutoff < infinity && std::ranges::all_of(diagnosis.splits, is_order) && node.has_small_dpm();
}

}  // namespace muster::legs
