#include "muster/engine/detail/open_nodes.hpp"

#include <algorithm>
#include <tuple>

namespace muster::detail {
namespace {

std::size_t node_bytes(const OpenNode& node) {
    constexpr std::size_t index_bytes = 96;  // Its entry among the bounds, and the allocator's own records.
    return sizeof(OpenNode) + sizeof(Stem) + index_bytes + node.stem->decisions.size() * sizeof(Decision);
}

std::size_t warm_start_bytes(const OpenNode& node) { return node.warm_start ? node.warm_start->bytes() : 0; }

}  // namespace

Stem::~Stem() {
    // A loop, because recursion would overflow the stack on a very deep path. Holding each parent for a moment makes
    // its child's destructor stop at once.
    std::shared_ptr<Stem> next = std::move(parent);
    while (next.use_count() == 1) next = std::shared_ptr(next->parent);
}

std::vector<Decision> Stem::path() const {
    std::vector<Decision> all;
    for (const Stem* link = this; !link->is_root(); link = link->parent.get())
        all.insert(all.end(), link->decisions.rbegin(), link->decisions.rend());
    std::ranges::reverse(all);
    return all;
}

std::shared_ptr<Stem> root_stem(std::shared_ptr<const Relaxation> relaxation, std::shared_ptr<Stem> parent) {
    auto stem = std::make_shared<Stem>();
    std::string name = relaxation->name();
    stem->parent = std::move(parent);
    stem->space = std::make_shared<const NamedRelaxation>(NamedRelaxation{std::move(relaxation), std::move(name)});
    return stem;
}

std::shared_ptr<Stem> stem_below(std::shared_ptr<Stem> parent, std::vector<Decision> decisions) {
    auto stem = std::make_shared<Stem>();
    stem->space = parent->space;
    stem->parent = std::move(parent);
    stem->decisions = std::move(decisions);
    return stem;
}

std::vector<Decision> OpenNode::path() const {
    std::vector<Decision> decisions = stem->path();
    if (has_decision) decisions.push_back(decision);
    return decisions;
}

NodeEvent OpenNode::event(NodeFate fate) const {
    NodeEvent result;
    result.depth = depth;
    result.relaxation = space().name;
    if (has_decision) result.decision = space().relaxation->describe(decision);
    result.fate = fate;
    result.bound = bound;
    return result;
}

bool OpenNodes::Later::operator()(const OpenNode& first, const OpenNode& second) const {
    const auto rank = [](const OpenNode& node) {
        return std::tuple(node.priority, node.bound, -node.depth, node.seed);
    };
    return rank(first) > rank(second);
}

void OpenNodes::push(OpenNode node, bool continues_dive) {
    ++bounds_[{node.bound, node.space().name}];
    size_ += node.stands_for();
    node_bytes_ += node_bytes(node);
    warm_bytes_ += warm_start_bytes(node);
    if (continues_dive) {
        dives_.push_back(std::move(node));
    } else {
        heap_.push_back(std::move(node));
        std::push_heap(heap_.begin(), heap_.end(), later_);
    }
}

OpenNode OpenNodes::pop() {
    if (dives_.empty()) std::pop_heap(heap_.begin(), heap_.end(), later_);
    std::vector<OpenNode>& nodes = dives_.empty() ? heap_ : dives_;
    OpenNode node = std::move(nodes.back());
    nodes.pop_back();
    forget(node);
    return node;
}

void OpenNodes::forget(const OpenNode& node) {
    const auto entry = bounds_.find({node.bound, node.space().name});
    if (--entry->second == 0) bounds_.erase(entry);
    size_ -= node.stands_for();
    node_bytes_ -= node_bytes(node);
    warm_bytes_ -= warm_start_bytes(node);
}

std::vector<OpenNode> OpenNodes::prune(double cutoff) {
    std::vector<OpenNode> pruned;
    if (bounds_.empty() || bounds_.rbegin()->first.first < cutoff) return pruned;
    for (std::vector<OpenNode>* nodes : {&heap_, &dives_}) {
        for (OpenNode& node : *nodes) {
            if (node.bound < cutoff) continue;
            forget(node);
            pruned.push_back(std::exchange(node, {}));
        }
        std::erase_if(*nodes, [](const OpenNode& node) { return !node.stem; });
    }
    std::make_heap(heap_.begin(), heap_.end(), later_);
    return pruned;
}

void OpenNodes::shed_warm_starts(std::size_t bytes) {
    // The back of a heap holds its leaves, which come late in its order.
    for (std::vector<OpenNode>* nodes : {&heap_, &dives_}) {
        for (auto node = nodes->rbegin(); node != nodes->rend() && warm_bytes_ > bytes; ++node) {
            warm_bytes_ -= warm_start_bytes(*node);
            node->warm_start.reset();
        }
    }
}

std::vector<const OpenNode*> OpenNodes::all() const {
    std::vector<const OpenNode*> all;
    for (const std::vector<OpenNode>* nodes : {&heap_, &dives_}) {
        for (const OpenNode& node : *nodes) all.push_back(&node);
    }
    return all;
}

SourcedBound OpenNodes::least_bound() const {
    if (bounds_.empty()) return {};
    return {bounds_.begin()->first.first, bounds_.begin()->first.second};
}

}  // namespace muster::detail
