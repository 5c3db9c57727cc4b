#pragma once

#include <utility>
#include <vector>

#include "muster/lp/tours/escorts.hpp"
#include "muster/lp/tours/pooled_rows.hpp"
#include "muster/lp/tours/tour_model.hpp"

namespace muster::tours {

/// What an LP of tours leaves to the next, in the model's numbering.
struct TourMemory {
    std::vector<int> basic_columns, columns_at_upper;  ///< In order. Past the model's come the convoys' stand-ins.
    std::vector<int> tight_rows;                       ///< In order.
    std::vector<std::pair<int, float>> duals;          ///< Of the best bound, by row.
    TourList tours;                                    ///< The basic ones first.
    int basic_tours = 0;

    [[nodiscard]] std::size_t bytes() const;
};

/// A tree node's LP without its tours: the open columns, the closed ones that were basic and have to be pivoted out,
/// and the rows that they can break. Its first columns are the vehicles drawn.
struct Block {
    Block(const TourModel& model, const Domain& domain, const Escorts& escorts, const TourMemory* memory);

    PooledRows pooled;
    LinearProgram program;
    bool crossed = false;            ///< Some column's bounds leave it no value.
    std::vector<int> columns, rows;  ///< The model's index of each.
    std::vector<int> position;       ///< By the model's row; -1 if it is not here.
};

}  // namespace muster::tours
