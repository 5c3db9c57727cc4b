#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "muster/lp/dpm/extension.hpp"

/// Rows that hold for packed vehicles, and bring the DPM's summed loads nearer to rule 10.
namespace muster::dpm {

/// Vehicles of one asset that run or wait together, and all that may ride on them.
struct Hold {
    struct Rider {
        ComponentId convoy;
        int item = 0;
        Entry units;
    };

    AssetId asset;
    std::uint64_t key = 0;
    std::vector<Entry> vehicles{};
    std::vector<Rider> riders{};
    std::optional<Step> step{};  ///< That they start, if they are shared and run.
};

/// No vehicle of the asset holds units whose sizes add up to more than 1. So in each of its holds,
/// `sum of size * units <= vehicles`, as if the asset had one more capacity.
struct PackingCut {
    AssetId asset;
    Table<ComponentId, std::vector<double>> sizes;  ///< By convoy and item.
};

/// Keeps convoys from merging or parting their loads between stops, and returns the model's holds.
///
/// Each loaded vehicle of a shared asset is *led* by the convoy that has been aboard longest. The loads must fit the
/// vehicles that are led. A convoy leads no fewer as its leg goes on, and leads more only where the legs of their
/// leaders end.
std::vector<Hold> add_leaders(Model& model);

/// Adds the rows of the cuts from `first` on.
void add_packing_rows(std::span<const Hold> holds, std::span<const PackingCut> cuts, std::size_t first,
                      Extension& extension);

/// For each asset, at most one cut that these values of the columns break.
std::vector<PackingCut> find_packing_cuts(const Transport& transport, std::span<const Hold> holds,
                                          std::span<const double> values, Work& work);

/// Of all its items.
double units_of(const Component& convoy);

/// What counts the vehicles of a shared asset that run or wait beside a convoy on this link.
Subject shared_count(const Transport& transport, const Link& link, AssetId asset);

}  // namespace muster::dpm
