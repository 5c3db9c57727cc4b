#pragma once

#include <map>
#include <vector>

#include "muster/engine/candidate.hpp"
#include "muster/lp/grid/model.hpp"

namespace muster::grid {

struct Range {
    double lower = 0, upper = infinity;
};

/// A convoy's moves between two stations, of which at least one is a stop. With a `kind`, only those that use it.
struct Way {
    static constexpr int any_kind = -1;

    int convoy = 0, from = 0, to = 0;
    int kind = any_kind;

    [[nodiscard]] bool has(const Model& model, const Move& move) const;
    /// A convoy is at each stop at most once, so it cannot take both this way and another that shares such an end.
    [[nodiscard]] bool rules_out(const Model& model, const Move& move) const;

    auto operator<=>(const Way&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

/// What a decision of the grid's tree says. Every plan obeys at least one of two opposites.
struct Rule {
    enum Topic {
        way,      ///< Up: the convoy takes no move that the way rules out. Down: it takes none of the way's.
        draw,     ///< The vehicles drawn from pool `pool` of fleet `subject` are at least, or at most, `count`.
        service,  ///< The same for the runs of service `subject`.
    };

    Topic topic = way;
    bool up = false;
    int subject = 0, pool = 0;
    double count = 0;
    Way moves{};

    [[nodiscard]] Decision encode(const Model& model) const;
    static Rule decode(const Model& model, const Decision& decision);
};

/// What a tree node leaves open of the grid.
struct Region {
    Region() = default;
    /// All of it.
    explicit Region(const Model& model);

    void apply(const Model& model, const Rule& rule);
    /// Whether some limits contradict each other.
    [[nodiscard]] bool crossed() const;
    [[nodiscard]] Range limits_of(int service) const;
    /// By hop: whether an open move has it.
    [[nodiscard]] std::vector<bool> hops_in_use(const Model& model) const;
    [[nodiscard]] std::size_t moves() const;

    std::vector<Journey> journeys;          ///< The model's, with narrower moves and closed ones.
    std::vector<std::vector<Range>> draws;  ///< By fleet and pool.
    std::map<int, Range> services;          ///< Only those that have limits.
};

/// Marks the hops of the open moves.
void mark_hops(const Journey& journey, std::vector<bool>& hops);

}  // namespace muster::grid
