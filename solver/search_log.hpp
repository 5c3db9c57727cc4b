#pragma once

#include <string>

#include "muster/solver/context.hpp"

namespace muster {

/// The table of a search's log: a line for the root, for each new incumbent, and now and then in between.
class SearchLog final : public SearchObserver {
public:
    /// With `sign` -1 the values are shown negated.
    explicit SearchLog(const SolveContext& context, double sign = 1) : context_(context), sign_(sign) {}

    /// Names the search to ask which relaxation gave the bound.
    void watch(const Search* search) { search_ = search; }
    /// Writes the last line.
    void finish(const SearchResult& result);

    void on_progress(const Progress& progress) override;
    void on_incumbent(const Solution& solution, const Progress& progress) override;

private:
    void write(char mark, const Progress& progress, const std::string& bound_source);
    void report_replay(const std::vector<SpeedupEstimate>& estimates) const;
    [[nodiscard]] std::string bound_source() const;

    const SolveContext& context_;
    double sign_;
    const Search* search_ = nullptr;
    std::string incumbent_source_;
    int lines_ = 0;
    bool root_shown_ = false;
    double next_line_ = 1;  ///< In seconds.
    Progress last_;
};

/// A cost for the log: up to ten digits, and `-` where there is none.
std::string cost_text(double cost);

}  // namespace muster
