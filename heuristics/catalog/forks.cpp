#include "muster/heuristics/catalog/forks.hpp"

#include <utility>

namespace muster::lns {
namespace {

const std::vector<int> different_strides{-1};

}  // namespace

std::vector<int> key_of(std::span<const legs::Stride> strides) {
    std::vector<int> key;
    for (const auto& [arc, time, wait] : strides) key.insert(key.end(), {arc.index, time, wait});
    return key;
}

std::vector<int> Forks::stretch(std::span<const legs::Stride> path, std::size_t point, bool before) const {
    for (std::size_t count = 1; count <= (before ? point : path.size() - point); ++count) {
        const auto strides = path.subspan(before ? point - count : point, count);
        if (problem_.arcs[(before ? strides.front() : strides.back()).arc].length > 0) return key_of(strides);
    }
    return {};
}

void Forks::add(std::span<const legs::Stride> path) {
    const auto note = [](Beyond& known, std::vector<int> strides, std::span<const legs::Stride> beyond) {
        if (strides.empty()) return;
        const std::vector<int> key = key_of(beyond);
        if (std::vector<int>& seen = known.emplace(std::move(strides), key).first->second; seen != key)
            seen = different_strides;
    };
    for (std::size_t point = 0; point <= path.size(); ++point) {
        note(after_, stretch(path, point, true), path.subspan(point, point < path.size() ? 1 : 0));
        note(before_, stretch(path, point, false), path.first(point).last(point > 0 ? 1 : 0));
    }
}

bool Forks::cuts(std::span<const legs::Stride> path, std::size_t strides) const {
    const auto differs = [](const Beyond& known, const std::vector<int>& key) {
        return !key.empty() && known.at(key) == different_strides;
    };
    return problem_.nodes[problem_.arcs[path[strides].arc].from].kind != NodeKind::junction &&
           (differs(after_, stretch(path, strides, true)) || differs(before_, stretch(path, strides, false)));
}

}  // namespace muster::lns
