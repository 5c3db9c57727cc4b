#pragma once

#include <string>
#include <vector>

#include "muster/instances/instance.hpp"
#include "muster/support/random.hpp"

// Kilometres, tonnes and cubic metres. As in the other generator, only exactly rounded arithmetic is used, and each
// random number is drawn where C++ fixes the order, so that the bytes are the same on every platform.

namespace muster::generator {

/// A theatre's speeds, times and windows are given for this many periods.
inline constexpr Period usual_horizon = 120;

/// All that makes a shape of operation, apart from its size.
struct Theatre {
    std::vector<NodeRecord> nodes{};
    std::vector<ArcRecord> arcs{};
    std::vector<AssetRecord> fleet{};  ///< Its counts are meant for `convoys_per_fleet` convoys.
    int convoys_per_fleet = 1;
    std::vector<std::string> origins{}, destinations{};
    std::vector<std::vector<ItemRecord>> convoys{};  ///< Their kinds, each at its mean size.
    Period shortest_window = 0, longest_window = 0;  ///< From the earliest departure to the latest arrival.
};

Theatre islands_theatre(Random& random);
Theatre overland_theatre(Random& random);
Theatre airlift_theatre(Random& random);

/// Draws a theatre's nodes and arcs.
class Surveyor {
public:
    Surveyor(Theatre& theatre, Random& random) : theatre_(theatre), random_(random) {}

    /// Adds a node up to `scatter` east or west, and north or south, of a point.
    void place(const std::string& id, NodeKind kind, int x, int y, int scatter);
    /// Adds a terminal from `nearest` to `farthest` away from a node, and the road between them.
    void place_town(const std::string& id, const std::string& node, int nearest, int farthest);
    /// Joins each node of a line to the next, both ways. Arcs are as much longer than straight as is usual for the
    /// mode.
    void join(Mode mode, const std::vector<std::string>& line, const std::vector<std::string>& closed_to = {});
    /// Does that on two maps in three.
    void perhaps_join(Mode mode, const std::vector<std::string>& line, const std::vector<std::string>& closed_to = {});

private:
    [[nodiscard]] const NodeRecord& node_named(const std::string& id) const;

    Theatre& theatre_;
    Random& random_;
};

/// A pool of such vehicles at a node, named after both.
AssetRecord pool_at(AssetRecord vehicle, const std::string& node);

ItemRecord people(double quantity);
ItemRecord cargo(std::string name, double quantity, double weight, double volume);

}  // namespace muster::generator
