#include "muster/lp/sharing/measure.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "muster/lp/clp/simplex.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// The first asset of the same mode that takes every item alike.
AssetId first_alike(const Transport& transport, AssetId asset) {
    const auto alike = [&](AssetId other) {
        return transport.problem.assets[other].mode == transport.problem.assets[asset].mode &&
               transport.load_alike(other, asset);
    };
    AssetId first(0);
    while (!alike(first)) ++first.index;
    return first;
}

/// What it costs to draw a vehicle and run it for a part of the horizon.
double price_of(const Transport& transport, AssetId id) {
    const Asset& asset = transport.problem.assets[id];
    return 1 + transport.scaled(asset.fixed_cost + asset.loaded_cost * asset.speed * transport.problem.horizon / 2);
}

/// Loads all the riders as one convoy, once in each mode. The prices of its rows of rule 8 are the weights with which
/// the convoys, each loaded alone by its measure, cost the most.
class JointLoading {
public:
    JointLoading(const Transport& transport, const Table<AssetId, std::set<ComponentId>>& riders)
        : transport_(transport), first_rows_(riders.size(), -1), totals_(riders.size()) {
        for (const AssetId asset : riders.ids()) {
            if (riders[asset].empty()) continue;
            const AssetId first = first_alike(transport, asset);
            if (first_rows_[first] < 0) add_vehicles(first, riders[asset]);
            first_rows_[asset] = first_rows_[first];
            totals_[asset] = totals_[first];
        }
    }

    Table<AssetId, Usage> weights() {
        std::vector<double> duals(program_.rows());
        if (program_.rows() > 0) {
            Simplex lp(program_);
            if (lp.solve({}).status == LpStatus::optimal) std::ranges::copy(lp.duals(), duals.begin());
        }
        Table<AssetId, Usage> all(first_rows_.size());
        for (const AssetId asset : all.ids()) {
            Usage& weights = all[asset];
            for (int d = 0; d < dimensions && first_rows_[asset] >= 0; ++d)
                weights[d] = std::max(0.0, duals[first_rows_[asset] + d]);
            // Less is round-off in the prices.
            const double dust = tolerance::feasibility * std::ranges::max(weights);
            std::ranges::replace_if(
                weights, [&](double weight) { return weight < dust; }, 0.0);
            if (weights == Usage{}) weights[std::ranges::max_element(totals_[asset]) - totals_[asset].begin()] = 1;
            const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
            for (double& weight : weights) weight /= sum;
        }
        return all;
    }

private:
    void add_vehicles(AssetId asset, const std::set<ComponentId>& riders) {
        const int first_row = first_rows_[asset] = program_.rows();
        std::vector<Entry> entries(dimensions);
        for (Entry& entry : entries) entry = {program_.add_row(0, infinity), 1};
        program_.add_column(price_of(transport_, asset), 0, infinity, entries);
        for (const ComponentId convoy : riders) {
            const std::vector<Item>& items = transport_.problem.components[convoy].items;
            for (std::size_t item = 0; item < items.size(); ++item) {
                const Stowage& stowage = transport_.stowage[convoy][item][asset];
                if (!stowage.allowed) continue;
                const auto [row, fresh] =
                    item_rows_.try_emplace({transport_.problem.assets[asset].mode, convoy, item}, program_.rows());
                if (fresh) program_.add_row(1, 1);
                entries = {{row->second, 1}};
                for (int d = 0; d < dimensions; ++d) {
                    const double load = items[item].quantity * stowage.usage[d];
                    totals_[asset][d] += load;
                    if (load > 0) entries.push_back({first_row + d, -load});
                }
                program_.add_column(0, 0, 1, entries);
            }
        }
    }

    const Transport& transport_;
    LinearProgram program_;
    Table<AssetId, int> first_rows_;
    Table<AssetId, Usage> totals_;
    std::map<std::tuple<Mode, ComponentId, std::size_t>, int> item_rows_;
};

}  // namespace

Table<AssetId, Usage> choose_measures(const Transport& transport, const Table<AssetId, std::set<ComponentId>>& riders) {
    return JointLoading(transport, riders).weights();
}

}  // namespace muster::legs
