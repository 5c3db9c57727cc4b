#pragma once

#include <memory>
#include <span>
#include <vector>

#include "muster/lp/dpm/hull_cuts.hpp"
#include "muster/lp/dpm/packed_rows.hpp"

namespace muster::dpm {

/// What a search with whole or packed vehicles adds to the DPM. The cuts hold everywhere, and pass from a tree node to
/// its children.
class WholeCuts {
public:
    /// Gives a new model its leaders if vehicles are packed, and the rows of all cuts so far.
    void equip(Model& model);

    /// Seeks cuts that the values break. Returns whether there are any. Throws Interrupted.
    bool separate(const Model& model, std::span<const double> values, packing::Loader& loader,
                  const StopToken& stop_token, Work& work);
    /// Gives the model the rows of the cuts that it lacks, and returns them.
    std::vector<SparseRow> add_rows(Model& model);

private:
    std::shared_ptr<const std::vector<Hold>> holds_;  ///< Of the model. None unless vehicles are packed.
    std::vector<PackingCut> packing_cuts_;
    std::vector<HullCut> hull_cuts_;
    std::size_t packing_cuts_added_ = 0, hull_cuts_added_ = 0;
};

}  // namespace muster::dpm
