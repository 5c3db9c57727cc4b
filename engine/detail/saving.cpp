#include "muster/engine/detail/saving.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_map>
#include <utility>

namespace muster::detail {
namespace {

std::optional<Decision> loaded(const DecisionCodec& codec, const StoredDecision& words) {
    try {
        WordReader reader(words);
        const Decision decision = codec.load(reader);
        return reader.at_end() ? std::optional(decision) : std::nullopt;
    } catch (const NoStoredForm&) {
        return std::nullopt;
    }
}

/// Translates each of a link's decisions that can be. Nothing if the first, which is the split, cannot.
template <class To, class From, class Translate>
std::optional<std::vector<To>> translated(std::span<const From> decisions, Translate translate) {
    std::vector<To> result;
    for (const From& decision : decisions) {
        if (const std::optional<To> known = translate(decision)) result.push_back(*known);
        if (result.empty()) return std::nullopt;
    }
    return result;
}

class TreeSaver {
public:
    void add(const OpenNode& node) {
        Place place = place_of(*node.stem);
        if (node.has_decision) place = below(place, node.space(), {&node.decision, 1});
        tree_.open(place.link, {node.bound, node.estimate, node.depth});
    }

    [[nodiscard]] const SavedTree& tree() const { return tree_; }

private:
    struct Place {
        int link = SavedTree::no_link;
        bool is_ancestor = false;  ///< Something on the way down from that link has no stored form.
    };
    struct Space {
        std::shared_ptr<const DecisionCodec> codec;
        std::map<std::tuple<int, int, int, double>, std::optional<int>> stored;
    };

    Place place_of(const Stem& stem) {
        std::vector<const Stem*> fresh;
        const Stem* known = &stem;
        for (; known != nullptr && !places_.contains(known); known = known->parent.get()) fresh.push_back(known);
        Place place = known != nullptr ? places_[known] : Place{};
        for (; !fresh.empty(); fresh.pop_back()) {
            const Stem& next = *fresh.back();
            places_[&next] = place =
                next.is_root() ? enter(place, *next.space) : below(place, *next.space, next.decisions);
        }
        return place;
    }

    Place enter(const Place& above, const NamedRelaxation& space) {
        if (above.is_ancestor) return above;
        const auto& codec = spaces_[&space].codec = space.relaxation->codec();
        if (codec) return {tree_.add({above.link, codec->kind()})};
        return {above.link != SavedTree::no_link ? above.link : tree_.add({above.link, space.name}), true};
    }

    Place below(const Place& above, const NamedRelaxation& space, std::span<const Decision> decisions) {
        if (above.is_ancestor) return above;
        auto indices = translated<int>(decisions, [&](const Decision& one) { return index_of(spaces_[&space], one); });
        return indices ? Place{tree_.add({above.link, {}, *std::move(indices)})} : Place{above.link, true};
    }

    std::optional<int> index_of(Space& space, const Decision& decision) {
        const auto [entry, fresh] =
            space.stored.try_emplace({decision.type, decision.first, decision.second, decision.value});
        if (!fresh) return entry->second;
        try {
            const StoredDecision words = space.codec->store(decision);
            if (loaded(*space.codec, words) == decision) entry->second = tree_.intern(words);
        } catch (const NoStoredForm&) {
            return std::nullopt;
        }
        return entry->second;
    }

    SavedTree tree_;
    std::unordered_map<const Stem*, Place> places_;
    std::unordered_map<const NamedRelaxation*, Space> spaces_;
};

class TreeRestorer {
public:
    TreeRestorer(SavedTree tree, std::shared_ptr<const Relaxation> root, const StopToken& stop_token)
        : tree_(std::move(tree)), root_(root_stem(std::move(root))), stop_token_(stop_token) {}

    std::vector<OpenNode> run(std::size_t least_heirs) {
        const std::vector<SavedTree::Link>& links = tree_.links();
        std::vector<std::shared_ptr<Stem>> stems(links.size());
        std::vector<int> nearest(links.size());  // The link itself, or its nearest ancestor that has a stem.
        for (int at = 0; at < std::ssize(links); ++at) {
            const SavedTree::Link& link = links[at];
            if (link.parent == SavedTree::no_link) {
                stems[at] = root_;
            } else if (stems[link.parent] && !stop_token_.requested()) {
                stems[at] = stem_of(link, stems[link.parent]);
            }
            nearest[at] = stems[at] ? at : nearest[link.parent];
            if (link.open) tree_.open(nearest[at], *link.open);
        }
        // From the leaves up, each link gathers the nodes below it. A warm start is of no use to another relaxation.
        fold_into_open_ancestors(stems);
        std::vector<std::vector<OpenNode>> gathered(links.size());
        std::vector<OpenNode> nodes;
        for (std::size_t at = links.size(); at-- > 0;) {
            if (!stems[at]) continue;
            const SavedTree::Link& link = links[at];
            std::vector<OpenNode> below = std::move(gathered[at]);
            if (link.open) below = {node_at(stems[at], *link.open)};
            if (below.size() >= least_heirs) below = {ancestor_of(std::move(below), stems[at])};
            std::ranges::move(below, std::back_inserter(stems[at]->is_root() ? nodes : gathered[link.parent]));
        }
        return nodes;
    }

private:
    struct Space {
        std::shared_ptr<const NamedRelaxation> owner;  ///< Outlives the codec.
        std::shared_ptr<const DecisionCodec> codec;
        std::unordered_map<int, std::optional<Decision>> loaded;
    };

    Space& space_of(const Stem& stem) {
        Space& space = spaces_[stem.space.get()];
        if (!space.owner) space = {stem.space, stem.space->relaxation->codec(), {}};
        return space;
    }

    /// Null if the link cannot be read.
    std::shared_ptr<Stem> stem_of(const SavedTree::Link& link, const std::shared_ptr<Stem>& above) {
        Space& space = space_of(*above);
        if (!space.codec) return nullptr;
        if (!link.kind.empty()) {
            auto successor = space.codec->successor(link.kind, above->path(), stop_token_);
            const std::shared_ptr<Stem> stem = successor ? root_stem(std::move(successor), above) : nullptr;
            return stem && space_of(*stem).codec && space_of(*stem).codec->kind() == link.kind ? stem : nullptr;
        }
        auto decisions = translated<Decision, int>(link.decisions, [&](int index) {
            const auto [entry, fresh] = space.loaded.try_emplace(index);
            if (fresh) entry->second = loaded(*space.codec, tree_.decisions()[index]);
            return entry->second;
        });
        return decisions ? stem_below(above, *std::move(decisions)) : nullptr;
    }

    /// An open link takes in all that is open below it, and those links lose their stems.
    void fold_into_open_ancestors(std::vector<std::shared_ptr<Stem>>& stems) {
        const std::vector<SavedTree::Link>& links = tree_.links();
        std::vector<int> highest_open(links.size(), SavedTree::no_link);
        for (int at = 0; at < std::ssize(links); ++at) {
            const SavedTree::Link& link = links[at];
            const int above = link.parent != SavedTree::no_link ? highest_open[link.parent] : SavedTree::no_link;
            highest_open[at] = above == SavedTree::no_link && link.open ? at : above;
            if (above == SavedTree::no_link) continue;
            if (link.open) tree_.open(above, *link.open);
            stems[at].reset();
        }
    }

    static OpenNode ancestor_of(std::vector<OpenNode> nodes, const std::shared_ptr<Stem>& stem) {
        OpenNode ancestor = node_at(stem, {infinity, infinity, 0});
        std::size_t count = 0;
        for (const OpenNode& node : nodes) {
            ancestor.bound = std::min(ancestor.bound, node.bound);
            ancestor.estimate = std::min(ancestor.estimate, node.estimate);
            ancestor.depth = std::max(ancestor.depth, node.depth);
            count += node.stands_for();
        }
        ancestor.heirs = std::make_shared<const Heirs>(Heirs{std::move(nodes), count});
        return ancestor;
    }

    static OpenNode node_at(const std::shared_ptr<Stem>& stem, const SavedTree::Opening& opening) {
        OpenNode node;
        node.has_decision = stem->decisions.size() == 1;
        if (node.has_decision) node.decision = stem->decisions.front();
        node.stem = node.has_decision ? stem->parent : stem;
        node.bound = opening.bound;
        node.estimate = opening.estimate;
        node.depth = opening.depth;
        return node;
    }

    SavedTree tree_;
    std::shared_ptr<Stem> root_;
    const StopToken& stop_token_;
    std::unordered_map<const NamedRelaxation*, Space> spaces_;
};

}  // namespace

SavedTree save_tree(std::vector<const OpenNode*> nodes) {
    TreeSaver saver;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
        const OpenNode& node = *nodes[at];
        if (!node.heirs) {
            saver.add(node);
            continue;
        }
        for (const OpenNode& heir : node.heirs->nodes) nodes.push_back(&heir);
    }
    return saver.tree().trimmed();
}

std::vector<OpenNode> restore_tree(const SavedTree& tree, const std::shared_ptr<const Relaxation>& root,
                                   std::size_t least_heirs, const StopToken& stop_token) {
    return TreeRestorer(tree, root, stop_token).run(least_heirs);
}

}  // namespace muster::detail
