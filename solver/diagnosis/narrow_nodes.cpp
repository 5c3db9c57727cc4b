#include "muster/solver/diagnosis/narrow_nodes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/plan/words.hpp"
#include "muster/support/text.hpp"

namespace muster {

std::vector<std::string> narrow_nodes(const Transport& transport) {
    const Problem& problem = transport.problem;
    std::vector<std::string> warnings;
    for (const NodeId node : problem.nodes.ids()) {
        for (const GroupId group : problem.groups.ids()) {
            const double capacity = problem.nodes[node].capacity[group];
            if (!transport.is_server(node) || capacity == 0 || capacity >= 2) continue;
            bool comes = false;
            for (const AssetId id : problem.assets.ids()) {
                const auto is_open = [&](ArcId arc) { return transport.passages[arc][id].open; };
                comes = comes ||
                        (problem.assets[id].group == group &&
                         (problem.assets[id].location == node || std::ranges::any_of(transport.in[node], is_open)));
            }
            if (!comes) continue;
            warnings.push_back(
                fmt::format("The capacity of node {} for {} is {}, which admits no whole vehicle. A vehicle counts as "
                            "it arrives, and "
                            "again as it stays or leaves, so one needs a capacity of 2.",
                            in_quotes(problem.nodes[node].id), in_quotes(problem.groups[group]), readable(capacity)));
        }
    }
    return warnings;
}

}  // namespace muster
