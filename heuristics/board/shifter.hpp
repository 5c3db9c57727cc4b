#pragma once

#include <array>
#include <vector>

#include "muster/heuristics/board/board.hpp"

namespace muster::lns {

/// Moves services in time. A service that moves pushes those ahead of it that need its vehicles or its convoys, so a
/// board is really a partial order, and each service has a window, as in the critical path method.
class Shifter {
public:
    explicit Shifter(Board& board) : elastic(board.catalog().fleets.size()), board_(board), catalog_(board.catalog()) {}

    /// Forgets the windows. Each is worked out again on demand, from up to `reach` services whose own is not known yet.
    /// Those beyond are taken to stay put.
    void refresh(int reach);
    /// Its id has been given to a new service.
    void forget(ServiceId id);

    /// The first and last period in which a service can start. They are hints, which only push() confirms.
    Period earliest(ServiceId id) {
        budget_ = reach_;
        return limit<-1>(id);
    }
    Period latest(ServiceId id) {
        budget_ = reach_;
        return limit<1>(id);
    }
    /// The first period in which a link's vehicles can be free, and the last in which they can be on call.
    Period earliest(const LinkEnd& end) {
        return end.is_service() ? end.time + std::min(0, earliest(end.service) - board_[end.service].start) : end.time;
    }
    Period latest(const LinkEnd& end) {
        return end.is_service() ? end.time + std::max(0, latest(end.service) - board_[end.service].start) : end.time;
    }

    /// By fleet: whether its links may be stretched. That takes a window for each end of each link.
    std::vector<char> elastic;

    /// Moves a service later by so many periods, or if negative sooner, and all others as far as they must. One that
    /// would start while it is closed moves on until it is open. False, with
    /// no change, if one would leave its window or `pinned` would have to move.
    bool push(ServiceId id, Period periods, ServiceId pinned = {});

private:
    struct Known {
        std::uint32_t version = 0;
        Period start = 0;
    };

    /// Calls `visit` with each service that this one pushes in a direction, and with what ties the two.
    /// Returns the periods to spare in its own window.
    template <int direction, class Visit>
    Period for_each_ahead(ServiceId id, const Visit& visit) const;
    /// The nearest start in a direction that is not closed.
    template <int direction>
    [[nodiscard]] Period open_start(ServiceId id, Period start) const;
    template <int direction>
    Period limit(ServiceId id) {
        const std::vector<Known>& known = limits_[direction > 0 ? 1 : 0];
        return id.index < std::ssize(known) && known[id.index].version == version_ ? known[id.index].start
                                                                                   : work_out<direction>(id);
    }
    template <int direction>
    Period work_out(ServiceId id);
    template <int direction>
    bool plan_push(ServiceId id, Period periods, ServiceId pinned);

    Board& board_;
    const Catalog& catalog_;
    std::array<std::vector<Known>, 2> limits_;
    std::uint32_t version_ = 1;
    int reach_ = 0, budget_ = 0;
    Table<ServiceId, Period> shifts_;
    std::vector<ServiceId> pushed_, pending_;
};

}  // namespace muster::lns
