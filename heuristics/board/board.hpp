#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "muster/heuristics/board/guide.hpp"
#include "muster/heuristics/board/occupancy.hpp"

namespace muster::lns {

using ServiceId = Id<struct ServiceTag>;

/// A board counts its work in steps, of which so many are a tick.
inline constexpr std::int64_t steps_per_tick = 750;

/// A convoy's passage over one stage of a leg.
struct Ride {
    LegId leg;
    int stage = 0;
    Mix mix;
    ServiceId service;
};

/// One fleet's part in a service.
struct Haul {
    int fleet = 0;
    Period notice = 0;  ///< See Catalog::notice().
    Usage load{};
    double vehicles = 0;
    double missing = 0;  ///< Those of the vehicles that no link brings.
};

struct LinkId {
    int fleet, index;
};

/// The vehicles that start one segment in one period, with all the convoys aboard.
struct Service {
    SegmentId segment;  ///< None if its id is free.
    Period start = 0, end = 0;
    std::vector<ComponentId> riders{};
    std::vector<Haul> hauls{};
    std::vector<LinkId> in{}, out{};

    /// Null if the fleet has no part in it.
    [[nodiscard]] const Haul* haul(int fleet) const {
        for (const Haul& part : hauls) {
            if (part.fleet == fleet) return &part;
        }
        return nullptr;
    }
};

/// Where a link's vehicles come from or go to: a service, a pool, or rest.
struct LinkEnd {
    ServiceId service;
    int place = 0;    ///< As the fleet numbers them.
    Period time = 0;  ///< When they are free, or on call.

    [[nodiscard]] bool is_service() const { return service != ServiceId(); }
    [[nodiscard]] bool same(const LinkEnd& other) const { return service == other.service && place == other.place; }
};

/// Empty vehicles between two services, before their first, after their last, or never drawn.
struct Link {
    LinkEnd from, to;
    double count = 0;
    double cost = 0;  ///< Of one vehicle.
};

/// What a board costs, and how far it is from a plan.
struct Score {
    double running = 0;   ///< The cost of the loaded runs.
    double dispatch = 0;  ///< The cost of the draws and the empty runs.
    double guided = 0;    ///< What the guide adds to these two.
    double missing = 0;   ///< Vehicles, by their value.
    Overflow overflow;
    int lag_faults = 0;  ///< The periods by which precedences are broken.

    [[nodiscard]] double cost() const { return running + dispatch; }
};

/// The heuristics' timetable: services, the convoys that ride them, and the vehicles that go from each to the next.
///
/// Each change costs only what it touches, keeps the score up to date, and can be undone. A change does nothing but
/// what it says, so the Editor and its helpers see to it that the parts fit together.
class Board {
public:
    explicit Board(const Catalog& catalog);

    [[nodiscard]] const Catalog& catalog() const { return *catalog_; }
    [[nodiscard]] const Score& score() const { return score_; }
    /// Vehicles that are missing or have no room, and broken precedences, in units of cost. 0 for a plan.
    [[nodiscard]] double violation() const;
    [[nodiscard]] const Table<ServiceId, Service>& services() const { return services_; }
    [[nodiscard]] const Service& operator[](ServiceId id) const { return services_[id]; }
    [[nodiscard]] int open_services() const { return services_.count() - static_cast<int>(free_ids_.size()); }
    /// Only for segments that are shared.
    [[nodiscard]] const std::vector<ServiceId>& services_on(SegmentId segment) const { return on_segment_[segment]; }
    /// The rides in order. While a convoy is being moved, some that follow each other are missing.
    [[nodiscard]] const std::vector<Ride>& trip(ComponentId convoy) const { return trips_[convoy]; }
    /// In the convoy's trip, which must have the service.
    [[nodiscard]] int position(ComponentId convoy, ServiceId service) const {
        int index = 0;
        while (trips_[convoy][index].service != service) ++index;
        return index;
    }
    /// The service that brings the convoy to its destination, or none.
    [[nodiscard]] ServiceId arrival(ComponentId convoy) const {
        if (trips_[convoy].empty()) return {};
        const Ride& ride = trips_[convoy].back();
        const LegOption& leg = catalog_->legs[ride.leg];
        return leg.last && ride.stage + 1 == std::ssize(leg.course->stages) ? ride.service : ServiceId();
    }
    /// The periods by which the convoy's arrival breaks its precedences.
    [[nodiscard]] int lag_faults(ComponentId convoy) const;
    /// The first are those from each pool to rest, which are kept even when they are empty.
    [[nodiscard]] const std::vector<Link>& links(int fleet) const { return links_[fleet]; }
    [[nodiscard]] const Link& operator[](LinkId id) const { return links_[id.fleet][id.index]; }
    /// Null if there is none.
    [[nodiscard]] const Link* find_link(int fleet, const LinkEnd& from, const LinkEnd& to) const;
    /// The fleet must have a part in the service.
    [[nodiscard]] LinkEnd start_of(ServiceId service, int fleet) const;
    [[nodiscard]] LinkEnd end_of(ServiceId service) const;
    [[nodiscard]] const Occupancy& occupancy() const { return occupancy_; }
    /// Null if there is none.
    [[nodiscard]] const Guide* guide() const { return guide_.get(); }
    [[nodiscard]] double guided_share(int fleet) const { return guide_ ? guide_->shares[fleet] : 0; }
    /// What the guide adds to one vehicle's loaded run.
    [[nodiscard]] double price(int fleet, int tail, Period start, int head, Period end) const {
        if (!guide_) return 0;
        const double rent = guide_->rent * catalog_->fleets[fleet].worth * (end - start);
        if (guide_->shares[fleet] == 0) return rent;
        const int horizon = catalog_->problem().horizon;
        const std::vector<double>& prices = guide_->prices[fleet];
        return rent + guide_->shares[fleet] * (prices[tail * horizon + start] - prices[head * horizon + end]);
    }

    ServiceId open(SegmentId segment, Period start);
    /// It must have no riders and no hauls left.
    void close(ServiceId id);
    void move(ServiceId id, Period start);
    void insert_ride(ComponentId convoy, int position, const Ride& ride);
    void erase_ride(ComponentId convoy, int position);
    /// A haul of no vehicles is dropped, and must have no links left.
    void set_haul(ServiceId id, const Haul& haul);
    /// Sends so many vehicles more, or fewer, from one end to the other. The ends' times do not matter.
    void change_link(int fleet, LinkEnd from, LinkEnd to, double vehicles);

    /// A state to go back to. It holds until commit().
    struct Mark {
        std::size_t changes;
        Score score;
    };
    [[nodiscard]] Mark mark() const { return {history_.size(), score_}; }
    void undo(const Mark& mark);
    void commit() { history_.clear(); }

    /// These work the score out afresh, which also rids it of round-off. There must be nothing to undo.
    void set_guide(std::shared_ptr<const Guide> guide);
    void count_idle_vehicles(bool counted);
    void recount();

    /// The work so far, also that of its helpers.
    [[nodiscard]] std::int64_t steps() const { return steps_ + occupancy_.steps; }
    void add_steps(std::int64_t steps) const { steps_ += steps; }

private:
    // What it takes to undo each kind of change.
    struct Opened {
        ServiceId id;
    };
    struct Closed {
        SegmentId segment;
        Period start;
    };
    struct Moved {
        ServiceId id;
        Period start;
    };
    struct Inserted {
        ComponentId convoy;
        int position;
    };
    struct Erased {
        ComponentId convoy;
        int position;
        Ride ride;
    };
    struct HaulSet {
        ServiceId id;
        Haul haul;
    };
    struct LinkSet {
        int fleet;
        LinkEnd from, to;
        double count;
    };
    using Change = std::variant<Opened, Closed, Moved, Inserted, Erased, HaulSet, LinkSet>;

    void record(const Change& change) {
        if (!undoing_) history_.push_back(change);
    }
    void set_link(int fleet, const LinkEnd& from, const LinkEnd& to, const Link* link, double count);
    void drop_link(LinkId id);
    /// These add something to the score and the occupancy, or with a `sign` of -1 take it off.
    void count(const Service& service, const Haul& haul, double sign);
    void count(int fleet, const Link& link, double sign);

    const Catalog* catalog_;
    Table<ComponentId, std::vector<Ride>> trips_;
    Table<ServiceId, Service> services_;
    std::vector<ServiceId> free_ids_;
    Table<SegmentId, std::vector<ServiceId>> on_segment_;
    std::vector<std::vector<Link>> links_;
    Occupancy occupancy_;
    std::shared_ptr<const Guide> guide_;
    bool counts_idle_ = false, undoing_ = false;
    Score score_;
    std::vector<Change> history_;
    mutable std::int64_t steps_ = 0;
};

}  // namespace muster::lns
