#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "muster/engine/codec.hpp"

namespace muster {

/// The open part of a search tree, in terms that need no relaxation. Each link narrows its parent by some decisions, or
/// hands it on to a relaxation of some kind. A link may be open, and then stands for all that is below it.
class SavedTree {
public:
    static constexpr int no_link = -1;

    struct Opening {
        double bound = -infinity, estimate = -infinity;
        int depth = 0;
    };
    struct Link {
        int parent = no_link;  ///< An earlier link.
        std::string kind{};    ///< Set at the root of a relaxation, which has no decisions.
        /// Indices into decisions(). The first is the side of a split. The others only help, and may be left out.
        std::vector<int> decisions{};
        std::optional<Opening> open{};
    };

    /// These two return an index. What is added twice is kept once; a link is then open with the lower bound.
    int intern(const StoredDecision& decision);
    int add(Link link);
    void open(int link, const Opening& opening);
    /// Adds these open links of another tree, and the ways to them.
    void graft(const SavedTree& other, std::span<const int> open_links);

    /// The same tree with only the links that lead to an open one, and none below those.
    [[nodiscard]] SavedTree trimmed() const;
    /// By rising bound, and then by index.
    [[nodiscard]] std::vector<int> open_links() const;
    [[nodiscard]] double least_bound() const;
    [[nodiscard]] const std::vector<Link>& links() const { return links_; }
    [[nodiscard]] const std::vector<StoredDecision>& decisions() const { return decisions_; }

private:
    std::vector<StoredDecision> decisions_;
    std::vector<Link> links_;
    std::map<StoredDecision, int> decision_index_;
    std::map<std::tuple<int, std::string, std::vector<int>>, int> link_index_;
};

/// The rises of the bound that one side of a split has brought, and the distances that it moved, in sum.
struct GainSum {
    double gain = 0, distance = 0;
    std::int64_t count = 0;
};

/// The pseudocosts of one split, down and up. They only guide the search, so a key that has lost its meaning is
/// harmless.
struct KeyedGains {
    std::uint64_t key = 0;
    std::array<GainSum, 2> sides{};
};

/// What all the runs of a search have done.
struct SearchTotals {
    std::int64_t nodes = 0, ticks = 0, tree_ticks = 0, probing_ticks = 0, failed_nodes = 0, given_up_nodes = 0;
};

/// Each member of SearchTotals, under its name in a checkpoint.
inline constexpr std::array<std::pair<std::string_view, std::int64_t SearchTotals::*>, 6> search_totals{
    {{"nodes", &SearchTotals::nodes},
     {"ticks", &SearchTotals::ticks},
     {"tree_ticks", &SearchTotals::tree_ticks},
     {"probing_ticks", &SearchTotals::probing_ticks},
     {"failed_nodes", &SearchTotals::failed_nodes},
     {"given_up_nodes", &SearchTotals::given_up_nodes}}};

/// All that a search needs to go on in another process, but for its incumbent.
struct SavedSearch {
    SavedTree tree;
    double closed_bound = infinity;  ///< Of all that has left the tree.
    double bound = -infinity;        ///< Of the whole problem.
    std::string bound_source;
    SearchTotals totals;
    std::map<std::string, std::vector<KeyedGains>> pseudocosts;       ///< By the name of the relaxation.
    std::map<std::string, std::map<std::string, double>> companions;  ///< What each remembers.
};

}  // namespace muster
