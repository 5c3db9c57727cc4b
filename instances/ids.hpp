#pragma once

#include <compare>
#include <cstddef>
#include <vector>

namespace muster {

/// An index that cannot be mixed up with an index of another kind.
template <class Tag>
struct Id {
    int index = -1;

    constexpr Id() = default;
    constexpr explicit Id(int position) : index(position) {}
    constexpr auto operator<=>(const Id&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads <=>
};

using NodeId = Id<struct NodeTag>;
using ArcId = Id<struct ArcTag>;
using AssetId = Id<struct AssetTag>;
using GroupId = Id<struct GroupTag>;
using ComponentId = Id<struct ComponentTag>;

/// A point in time, or a duration, in whole periods.
using Period = int;

/// The ids 0 to count - 1, for a range-based loop.
template <class Key>
struct IdRange {
    struct Iterator {
        int index;
        Key operator*() const { return Key(index); }
        void operator++() { ++index; }
        bool operator==(const Iterator&) const = default;
    };
    int count;
    [[nodiscard]] Iterator begin() const { return {0}; }
    [[nodiscard]] Iterator end() const { return {count}; }
};

/// A vector that is indexed by one kind of id.
template <class Key, class Value>
class Table : public std::vector<Value> {
    using Base = std::vector<Value>;

public:
    using Base::Base;
    decltype(auto) operator[](Key key) { return Base::operator[](static_cast<std::size_t>(key.index)); }
    decltype(auto) operator[](Key key) const { return Base::operator[](static_cast<std::size_t>(key.index)); }
    [[nodiscard]] int count() const { return static_cast<int>(Base::size()); }
    [[nodiscard]] IdRange<Key> ids() const { return {count()}; }
};

}  // namespace muster
