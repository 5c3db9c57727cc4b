#pragma once

#include <map>
#include <vector>

#include "muster/lp/grid/strips.hpp"
#include "muster/lp/grid/trips.hpp"
#include "muster/lp/grid/tuning.hpp"

namespace muster::grid {

/// The part of the grid's LP that is being solved: all the empty vehicles' flows, and the convoys' choices that pricing
/// has found to be worth having, each with the rows that it needs.
class Program {
public:
    /// Costs are divided by `unit`, which should be of the order of a trip's cost.
    Program(const Model& model, double unit, const GridTuning& tuning);

    /// Drops a convoy's unused choices that have become dear, and adds those of its cheapest trips.
    void revise(int convoy, Trips& trips);

    /// Takes out what lies outside the region, which may only have shrunk, and sets its limits.
    void restrict_to(const Region& region);

    [[nodiscard]] StripLp& lp() { return lp_; }
    [[nodiscard]] const StripLp& lp() const { return lp_; }
    /// The strips of one pool's draws, of a service's runs, and of a convoy's moves.
    [[nodiscard]] int draw_strip(int fleet, int pool) const { return fleets_[fleet].draws[pool]; }
    [[nodiscard]] std::vector<int> service_strips(int service) const;
    struct MoveStrip {
        const Choice* choice = nullptr;
        int strip = 0;
        Period first = 0;
    };
    [[nodiscard]] std::vector<MoveStrip> move_strips(int convoy) const;
    /// The convoy's flow on each start and move that the LP has.
    [[nodiscard]] std::map<std::pair<Period, int>, double> flows(int convoy) const;

    [[nodiscard]] Prices prices(const Region& region) const;
    /// In the model's units, as are the prices.
    [[nodiscard]] double objective() const { return unit_ * lp_.objective(); }
    [[nodiscard]] double unit() const { return unit_; }

private:
    struct FleetPart {
        std::vector<int> places;  ///< Blocks of rows.
        std::vector<int> draws;   ///< Strips, by pool.
        double flow = 1;          ///< Typical.
    };
    struct HopPart {
        std::vector<int> loads;  ///< Blocks of rows.
        std::vector<int> runs;   ///< Strips.
    };
    struct Link {
        int block = 0;
        Period first = 0;
    };
    struct Chosen {
        int strip = 0;
        Period first = 0;
        int idle = 0;  ///< Revisions for which it has been unused and dear.
    };
    struct ConvoyPart {
        std::map<int, int> stations;    ///< Blocks of rows.
        std::map<int, Link> run_links;  ///< By hop.
        std::map<int, int> draw_links;  ///< Blocks of one row, by station and kind.
        std::map<Choice, Chosen> choices;
    };
    /// Blocks of one row each.
    struct Limits {
        int lower = 0, upper = 0;
    };

    void add_fleet(const Fleet& fleet);
    void add_waits(int block, int length, double scale);
    const HopPart& hop_part(int index, const Prices* prices);
    void add_limit_terms(int strip, Limits limits);
    void limit_service(int service, Range range);
    void restrict_convoy(ConvoyPart& part, const Journey& journey);
    int station_rows(int convoy, int station, const Trips& trips);
    Term term_of(int convoy, const Move& move, const Need& need, Period first, const Prices& prices);
    bool add_choice(int convoy, const Choice& choice, const Trips& trips);
    [[nodiscard]] double trip_price(int convoy) const;

    const Model& model_;
    double unit_;
    GridTuning tuning_;
    StripLp lp_;
    std::vector<FleetPart> fleets_;
    std::vector<HopPart> hops_;
    std::vector<ConvoyPart> convoys_;
    std::map<int, Limits> limits_;  ///< By service.
    std::size_t link_prices_ = 0;   ///< The proof keeps one for each run link and each period of the horizon.
};

}  // namespace muster::grid
