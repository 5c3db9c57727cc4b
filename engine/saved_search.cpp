#include "muster/engine/saved_search.hpp"

#include <algorithm>
#include <utility>

namespace muster {

int SavedTree::intern(const StoredDecision& decision) {
    const auto [entry, fresh] = decision_index_.try_emplace(decision, static_cast<int>(decisions_.size()));
    if (fresh) decisions_.push_back(decision);
    return entry->second;
}

int SavedTree::add(Link link) {
    const auto [entry, fresh] =
        link_index_.try_emplace({link.parent, link.kind, link.decisions}, static_cast<int>(links_.size()));
    if (fresh) {
        links_.push_back(std::move(link));
    } else if (link.open) {
        open(entry->second, *link.open);
    }
    return entry->second;
}

void SavedTree::open(int link, const Opening& opening) {
    std::optional<Opening>& known = links_[link].open;
    const Opening old = known.value_or(opening);
    known = {std::min(old.bound, opening.bound), std::min(old.estimate, opening.estimate),
             std::min(old.depth, opening.depth)};
}

void SavedTree::graft(const SavedTree& other, std::span<const int> open_links) {
    std::vector<char> needed(other.links_.size());
    for (const int leaf : open_links) {
        for (int at = leaf; at != no_link && needed[at] == 0; at = other.links_[at].parent) needed[at] = 1;
    }
    std::vector<int> links(other.links_.size(), no_link), decisions(other.decisions_.size(), -1);
    for (std::size_t at = 0; at < needed.size(); ++at) {
        if (needed[at] == 0) continue;
        Link link = other.links_[at];
        if (link.parent != no_link) link.parent = links[link.parent];
        for (int& decision : link.decisions) {
            if (decisions[decision] < 0) decisions[decision] = intern(other.decisions_[decision]);
            decision = decisions[decision];
        }
        links[at] = add(std::move(link));
    }
}

SavedTree SavedTree::trimmed() const {
    std::vector<int> highest_open(links_.size(), no_link), kept;
    SavedTree folded;
    folded.decisions_ = decisions_;
    folded.links_ = links_;
    for (int at = 0; at < std::ssize(links_); ++at) {
        const Link& link = links_[at];
        if (link.parent != no_link) highest_open[at] = highest_open[link.parent];
        if (!link.open) continue;
        if (highest_open[at] == no_link) highest_open[at] = kept.emplace_back(at);
        folded.open(highest_open[at], *link.open);
    }
    SavedTree tree;
    tree.graft(folded, kept);
    return tree;
}

std::vector<int> SavedTree::open_links() const {
    std::vector<std::pair<double, int>> ranked;
    for (int at = 0; at < std::ssize(links_); ++at) {
        if (const std::optional<Opening>& opening = links_[at].open) ranked.emplace_back(opening->bound, at);
    }
    std::ranges::sort(ranked);
    std::vector<int> links(ranked.size());
    std::ranges::transform(ranked, links.begin(), &std::pair<double, int>::second);
    return links;
}

double SavedTree::least_bound() const {
    double least = infinity;
    for (const Link& link : links_) least = std::min(least, link.open ? link.open->bound : infinity);
    return least;
}

}  // namespace muster
