#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "muster/lp/packing/manifests.hpp"
#include "muster/network/leg_timetable.hpp"
#include "muster/network/vehicle_router.hpp"

namespace muster::legs {

/// Part of one item on one asset.
struct LegLoad {
    int item = 0;  ///< Its index in the convoy.
    AssetId asset;
    double quantity = 0;
};

struct WrittenPlan {
    std::optional<Solution> solution;  ///< Checked, at the checker's cost.
    bool lacked_room = false;          ///< There is none, because the vehicles did not get through the capacities.
};

/// Turns what the convoys and vehicles do on legs into a plan. Its parts may be added in any order.
class PlanWriter {
public:
    /// `network` must outlive it.
    explicit PlanWriter(const LegNetwork& network);

    /// A convoy's run with all its loads. Once for each leg of the timetable.
    void add_run(TimedLeg run, const std::vector<LegLoad>& loads);
    /// Vehicles that go loaded with a run. Those that several convoys share are added with just one of them.
    void add_vehicles(TimedLeg run, AssetId asset, double count);
    /// The same for a part of a leg. Vehicles that are not shared are the convoy's own.
    void add_vehicles(ComponentId convoy, std::span<const Stride> strides, Period start, AssetId asset, double count);
    /// How units are packed into an asset's vehicles on a run that starts then. What is not given is packed afresh.
    void add_packing(AssetId asset, Period start, packing::Packing packing);
    /// Each vehicle needs a spell before its first run, between two runs, and after its last.
    void add_spell(const IdleSpell& spell) { spells_.push_back(spell); }

    /// Routes the idle vehicles, makes the manifests of packed vehicles, and checks the plan.
    WrittenPlan finish(std::string source, Work& work) &&;

private:
    const LegNetwork& network_;
    Schedule schedule_;
    std::vector<LoadedRun> runs_;
    std::vector<IdleSpell> spells_;
    packing::KnownPackings packings_;
};

}  // namespace muster::legs
