#pragma once

#include <memory>

#include "muster/engine/relaxation.hpp"
#include "muster/network/timetable.hpp"
#include "muster/network/transport.hpp"

namespace muster {

/// What a solution of DPM-REL settles: each convoy's steps on the arcs that touch a terminal or transfer node.
struct RelSolution {
    Timetable steps;
};

/// DPM-REL. Its bounds hold for the DPM. A Solution of it holds a RelSolution, which is no plan, or a checked Schedule.
std::shared_ptr<const Relaxation> make_rel(std::shared_ptr<const Transport> transport);

/// DPM-RES as the paper has it: the DPM with the arrivals at terminals and transfer nodes, and the waits there, fixed.
/// Its bounds hold for those arrivals only.
std::shared_ptr<const Relaxation> make_res(std::shared_ptr<const Transport> transport, const RelSolution& arrivals);

}  // namespace muster
