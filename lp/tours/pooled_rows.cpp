#include "muster/lp/tours/pooled_rows.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::tours {

PooledRows::PooledRows(const legs::LegModel& model, const legs::Domain& domain) : model_(model) {
    if (model.loans.empty()) return;
    leaders_.resize(model.program.rows());
    std::iota(leaders_.begin(), leaders_.end(), 0);
    const auto root_of = [&](int row) {
        while (leaders_[row] != row) row = leaders_[row];
        return row;
    };
    std::pair<legs::MeetingId, bool> last{};
    for (int column = model.first_loan(); column < model.first_exit(); ++column) {
        const legs::Loan& loan = model.loan(column);
        if (loan.meeting != last.first) last = {loan.meeting, domain.open(loan.meeting)};
        if (!last.second) continue;
        open_.push_back(column);
        const auto [first, second] = std::minmax({root_of(loan.borrower_row), root_of(loan.lender_row)});
        leaders_[second] = first;
    }
    for (int& leader : leaders_) leader = leaders_[leader];
}

void PooledRows::add_loans(std::vector<Entry>& support) const {
    if (open_.empty()) return;
    const LinearProgram& program = model_.program;
    std::vector<double> shortage(program.rows());
    for (const auto& [column, value] : support) {
        for (int k = program.start[column]; k < program.start[column + 1]; ++k)
            shortage[program.row[k]] += program.value[k] * value;
    }
    std::map<int, double> lent;
    for (const int first : open_) {
        const int borrower = model_.loan(first).borrower_row;
        if (shortage[borrower] <= tolerance::zero) continue;
        // A breadth-first search, which notes the loan by which it came to each row.
        std::map<int, int> came_by{{borrower, -1}};
        std::vector<int> queue{borrower};
        for (std::size_t next = 0; next < queue.size() && shortage[borrower] > tolerance::zero; ++next) {
            const int row = queue[next];
            if (const double room = std::min(shortage[borrower], -shortage[row]); room > tolerance::zero) {
                shortage[borrower] -= room;
                shortage[row] += room;
                for (int at = row; at != borrower; at = model_.loan(came_by[at]).borrower_row)
                    lent[came_by[at]] += room;
            }
            for (const int column : open_) {
                const legs::Loan& loan = model_.loan(column);
                if (loan.borrower_row == row && came_by.emplace(loan.lender_row, column).second)
                    queue.push_back(loan.lender_row);
            }
        }
        shortage[borrower] = 0;
    }
    for (const auto& [column, room] : lent) support.push_back({column, room});
}

}  // namespace muster::tours
