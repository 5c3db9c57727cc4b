#include "muster/solver/checkpoint/digest.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <type_traits>

namespace muster {
namespace {

/// Each record is taken apart by a structured binding, so that a new member cannot be forgotten. To keep the digests of
/// older checkpoints, add it only where it differs from its default.
class Digest {
public:
    template <class... Values>
    void add(const Values&... values) {
        (take(values), ...);
    }

    void add_bytes(std::string_view bytes) {
        for (const char byte : bytes) add_byte(static_cast<unsigned char>(byte));
    }

    [[nodiscard]] std::string text() const { return fmt::format("{:016x}", hash_); }

private:
    void add_byte(std::uint64_t byte) { hash_ = (hash_ ^ byte) * 0x100000001b3ULL; }

    template <class Number>
    void take(const Number& number) requires std::is_arithmetic_v<Number> || std::is_enum_v<Number> {
        const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(number) + 0.0);
        for (unsigned shift = 0; shift < 64; shift += 8) add_byte((bits >> shift) & 0xffU);
    }
    template <class Tag>
    void take(const Id<Tag>& id) {
        take(id.index);
    }
    template <class Value>
    void take(const std::optional<Value>& value) {
        take(value.has_value());
        if (value) take(*value);
    }
    template <class Value>
    void take(const std::vector<Value>& values) {
        take(values.size());
        for (const Value& value : values) take(value);
    }
    void take(const std::string& text) {
        take(text.size());
        add_bytes(text);
    }

    void take(const Variant& variant) {
        const auto& [unlimited_fleet, share_all, whole, packed] = variant;
        add(unlimited_fleet, share_all, whole || packed, packed);
    }
    void take(const Node& node) {
        const auto& [id, kind, x, y, capacity] = node;
        add(id, kind, capacity);
    }
    void take(const ArcAccess& access) {
        const auto& [open, time, loaded_cost, empty_cost] = access;
        add(open, time, loaded_cost, empty_cost);
    }
    void take(const PeriodRange& range) { add(range.first, range.last); }
    void take(const Arc& arc) {
        const auto& [id, from, to, mode, length, capacity, access, closed_to_items, closed_during] = arc;
        add(id, from, to, mode, length, capacity, access, closed_to_items, closed_during);
    }
    void take(const Asset& asset) {
        const auto& [id, group, mode, location, source, count, ready, carries, weight, volume, lane, seats, pax_volume,
                     speed, load_time, unload_time, fixed_cost, loaded_cost, empty_cost, shared] = asset;
        add(id, group, mode, location, count, ready, carries, weight, volume, lane, seats, pax_volume, speed, load_time,
            unload_time, fixed_cost, loaded_cost, empty_cost, shared);
    }
    void take(const Item& item) {
        const auto& [name, quantity, pax, weight, volume, length, carried_by] = item;
        add(name, quantity, pax, weight, volume, length, carried_by);
    }
    void take(const Component& component) {
        const auto& [id, unit, origin, destination, leaves, earliest, latest, items, drop_cost] = component;
        add(id, origin, destination, leaves, earliest, latest, items, drop_cost);
    }
    void take(const Precedence& order) {
        const auto& [first, then, min_lag, max_lag] = order;
        add(first, then, min_lag, max_lag);
    }

    std::uint64_t hash_ = 0xcbf29ce484222325ULL;
};

}  // namespace

std::string digest_of_bytes(std::string_view bytes) {
    Digest digest;
    digest.add_bytes(bytes);
    return digest.text();
}

std::string digest_of(const Problem& problem) {
    const auto& [name, horizon, pax_weight, variant, groups, nodes, arcs, assets, components, precedence, clock] =
        problem;
    Digest digest;
    digest.add(horizon, pax_weight, variant, groups, nodes, arcs, assets, components, precedence);
    return digest.text();
}

std::string digest_of(const MixedProgram& program) {
    const auto& [cost, lower, upper, row_lower, row_upper, start, row, value] = program.linear;
    Digest digest;
    digest.add(program.maximise, program.constant, program.integer, program.column_names, cost, lower, upper, row_lower,
               row_upper, start, row, value);
    return digest.text();
}

}  // namespace muster
