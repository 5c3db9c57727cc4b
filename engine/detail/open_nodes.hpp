#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "muster/engine/detail/tree_node.hpp"
#include "muster/engine/search.hpp"

namespace muster::detail {

/// The tree nodes that wait, in the order of their priorities.
class OpenNodes {
public:
    /// A node that continues a dive is taken before all others.
    void push(OpenNode node, bool continues_dive = false);
    OpenNode pop();
    /// Takes out the nodes whose bound has reached `cutoff`.
    std::vector<OpenNode> prune(double cutoff);
    /// Drops warm starts, those that are needed last first, until the rest take at most `bytes`.
    void shed_warm_starts(std::size_t bytes);

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size() == 0; }
    [[nodiscard]] std::vector<const OpenNode*> all() const;
    [[nodiscard]] SourcedBound least_bound() const;
    /// Counted on the high side, as siblings share their stem and their warm start.
    [[nodiscard]] std::size_t bytes() const { return node_bytes_ + warm_bytes_; }
    [[nodiscard]] std::size_t warm_bytes() const { return warm_bytes_; }

private:
    struct Later {
        bool operator()(const OpenNode& first, const OpenNode& second) const;
    };

    void forget(const OpenNode& node);

    Later later_;
    std::vector<OpenNode> heap_, dives_;
    std::map<std::pair<double, std::string>, std::size_t> bounds_;  ///< How many nodes have each bound and source.
    std::size_t size_ = 0, node_bytes_ = 0, warm_bytes_ = 0;
};

}  // namespace muster::detail
