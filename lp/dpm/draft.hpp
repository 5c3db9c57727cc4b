#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory_resource>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "muster/instances/ids.hpp"
#include "muster/lp/clp/linear_program.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::dpm {

/// Unwinds the building of a model when a stop is requested. It never leaves this folder.
struct Interrupted : std::exception {};

/// The family of the binary columns that leave a convoy behind.
inline constexpr std::string_view drop_family = "drop";

/// Says which row or column this is, the same in every model of a problem. Indices that do not apply stay at -1.
struct Label {
    std::string_view family;
    ComponentId convoy{};
    int item = -1;
    AssetId asset{};
    GroupId group{};
    NodeId node{};
    ArcId arc{};
    Period time = -1, pace = -1;
    int layer = -1;
    int part = -1;  ///< Tells apart what is otherwise alike: a lag, a dimension, a cut.

    bool operator==(const Label&) const = default;
    [[nodiscard]] std::uint64_t key() const;
};

struct LabelHash {
    std::size_t operator()(const Label& label) const { return label.key(); }
};

struct LabelledProgram {
    LinearProgram program;
    std::vector<Label> columns, rows;
    std::vector<bool> integer;  ///< By column.
};

/// A linear program in the making, whose entries may come in any order.
class Draft {
public:
    explicit Draft(const StopToken& stop_token) : stop_token_(stop_token) {}

    /// A new column from 0 to `upper`, at no cost so far.
    int column(const Label& label, double upper, bool integer = false);
    /// A new row that is not looked up again.
    int new_row(const Label& label, double lower, double upper);
    /// The row with this label, made if it is new.
    int row(const Label& label, double lower, double upper);
    /// The row that row() made for this label, or -1.
    [[nodiscard]] int find_row(const Label& label) const;

    /// Adds `factor` times a term. Entries in one place add up.
    void add(int row, Entry term, double factor = 1);
    void add_cost(Entry term, double cost) { made_.program.cost[term.index] += cost * term.value; }

    [[nodiscard]] std::int64_t entries() const { return static_cast<std::int64_t>(entries_.size()); }
    /// Leaves out the rows that came to say nothing.
    LabelledProgram finish() &&;

private:
    struct Triplet {
        int row, column;
        double value;
    };

    void drop_empty_rows();
    void poll();

    StopToken stop_token_;
    unsigned calls_ = 0;
    LabelledProgram made_;
    std::vector<Triplet> entries_;
    std::pmr::monotonic_buffer_resource arena_;
    std::pmr::unordered_map<Label, int, LabelHash> rows_{&arena_};
};

}  // namespace muster::dpm
