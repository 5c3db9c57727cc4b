#pragma once

#include <memory>
#include <optional>

#include "muster/engine/relaxation.hpp"
#include "muster/network/restriction.hpp"
#include "muster/network/timetable.hpp"
#include "muster/network/transport.hpp"

namespace muster {

namespace packing {
class Loader;
}

/// The DPM of a whole problem.
std::shared_ptr<const Relaxation> make_dpm(std::shared_ptr<const Transport> transport);

/// The DPM within a restriction: the exact fallback of the leg relaxation. Cheap to make and to keep. Whole
/// units are loaded by `loader`, or without one by a new one.
std::shared_ptr<const Relaxation> make_dpm(std::shared_ptr<const Transport> transport, Restriction restriction,
                                           std::shared_ptr<packing::Loader> loader = nullptr);

/// The same where capacities are not known to bind. It leaves them out until a tree node's solution breaks one,
/// or has to be split on a run or a draw.
std::shared_ptr<const Relaxation> make_roomy_dpm(std::shared_ptr<const Transport> transport, Restriction restriction,
                                                 std::shared_ptr<packing::Loader> loader = nullptr);

struct ResResult {
    std::optional<Solution> solution;  ///< Checked, and cheaper than the cutoff.
    Work work;
};

/// DPM-RES with all of Y fixed: the cheapest loads and vehicle flows for a timetable. It is one LP; with whole
/// vehicles, a dive that rounds and repairs. Safe from any thread.
ResResult solve_res(const Transport& transport, const Timetable& timetable, double cutoff, const StopToken& stop_token,
                    std::int64_t most_ticks = no_work_limit);

}  // namespace muster
