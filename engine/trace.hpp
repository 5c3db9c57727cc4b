#pragma once

#include <string>
#include <unordered_map>

#include "muster/engine/observer.hpp"

namespace muster {

/// Records the tree as text. It holds no clock times, so it is the same for one seed on any number of threads.
///
/// As JSON lines (a number that is absent or infinite is null; `ticks` are the search's so far):
///   {"event":"start","format":"muster-trace/1"}
///   {"event":"node","id":2,"parent":1,"depth":1,"relaxation":"legs","decision":"...","fate":"branched",
///    "split":"leg","bound":10.5,"lp_iterations":12,"stage":"handovers_by_family","flaw":"route","gave_up":false}
///   {"event":"incumbent","objective":12,"source":"res","nodes":7,"ticks":5100}
///   {"event":"bound","bound":10.5,"objective":12,"nodes":7,"open":3,"ticks":5100}
class Trace final : public SearchObserver {
public:
    enum class Format { json_lines, vbc };

    /// With `sign` -1, values are written negated: for a maximisation that is searched as a minimisation.
    explicit Trace(Format format, double sign = 1);

    [[nodiscard]] const std::string& text() const { return text_; }

    void on_progress(const Progress& progress) override;
    void on_incumbent(const Solution& solution, const Progress& progress) override;
    [[nodiscard]] bool wants_nodes() const override { return true; }
    void on_node(const NodeEvent& node) override;

private:
    [[nodiscard]] std::string number(double value) const;

    Format format_;
    double sign_;
    std::string text_;
    Progress last_;
    std::unordered_map<std::int64_t, std::int64_t> vbc_ids_{{0, 0}};  ///< VBC allows no gaps.
};

}  // namespace muster
