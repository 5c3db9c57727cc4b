#pragma once

#include <string>
#include <vector>

#include "muster/plan/plan.hpp"
#include "muster/solver/diagnosis/fastest_route.hpp"

namespace muster {

/// Says why a component, even alone, arrives too late or never.
class RouteCauses {
public:
    explicit RouteCauses(const Problem& problem);

    [[nodiscard]] std::vector<Plan::Reason> of(ComponentId id) const;

private:
    [[nodiscard]] std::string late_route(ComponentId id, const FastestRoute& route) const;
    void add_stranded(ComponentId id, const FastestRoute& route, std::vector<Plan::Reason>& reasons) const;

    Transport transport_;  ///< With the longest horizon, so that it can tell how late a route is.
    Availability vehicles_, everywhere_;
};

}  // namespace muster
