#pragma once

#include <vector>

#include "muster/lp/legs/leg_model.hpp"

namespace muster::tours {

/// Room can be lent along any chain of open meetings. So the load rows that such chains join may as well be one row,
/// their sum, and the loans need no columns.
class PooledRows {
public:
    PooledRows(const legs::LegModel& model, const legs::Domain& domain);

    /// The first of the rows that are summed with this one. Any other row of the model stands for itself.
    [[nodiscard]] int leader(int row) const { return row < std::ssize(leaders_) ? leaders_[row] : row; }
    /// Appends loans, by the shortest chains, with which a solution of the summed rows obeys each of them.
    void add_loans(std::vector<Entry>& support) const;

private:
    const legs::LegModel& model_;
    std::vector<int> leaders_;
    std::vector<int> open_;  ///< The loans' columns.
};

}  // namespace muster::tours
