#include "muster/lp/legs/compact_model.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "muster/lp/clp/sparse_matrix.hpp"
#include "muster/lp/dpm/model_size.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/mip/mps_writer.hpp"
#include "muster/support/error.hpp"

namespace muster::legs {
namespace {

class CompactModel {
public:
    explicit CompactModel(const LegModel& model)
        : model_(model), network_(model.network), times_(model.root.times()), program_(model.program) {
        for (double& cost : program_.cost) cost *= model.transport().cost_unit;
        for (int column = 0; column < program_.columns(); ++column) names_.push_back(fmt::format("x{}", column));
        integer_.resize(names_.size());
        for (const StopId stop : network_.stops.ids()) program_.upper[stop.index] = model.root.certain(stop) ? 0 : 1;
        first_time_ = program_.columns();
        for (Event event = 0; event < times_.events(); ++event) {
            const bool possible = times_.possible(event);
            add_column("time", possible ? times_.earliest(event) : 0, possible ? times_.latest(event) : 0, false);
        }
        add_legs();
        add_orders();
        add_handovers();
        add_meetings();
        append_rows(program_, tidied(rows_, program_.columns()));
    }

    [[nodiscard]] std::string sections() const {
        std::vector<std::string> rows(program_.rows());
        for (int row = 0; row < program_.rows(); ++row) rows[row] = fmt::format("r{}", row);
        return mps_sections({program_, integer_, names_, rows}, StopToken());
    }

private:
    int add_column(const char* kind, double lower, double upper, bool integer) {
        names_.push_back(fmt::format("{}{}", kind, program_.columns()));
        integer_.push_back(integer);
        return program_.add_column(0, lower, upper, {});
    }

    /// By how much the windows let a timing be broken.
    [[nodiscard]] double big_m(const Timing& timing) const {
        return timing.lag + program_.upper[first_time_ + timing.first] - program_.lower[first_time_ + timing.then];
    }

    /// The timing holds if the binary column is 1, or with none, always.
    void require(const Timing& timing, std::optional<int> binary) {
        const double slack = big_m(timing);
        if (slack <= 0) return;
        SparseRow& row = rows_.emplace_back(SparseRow{
            {{first_time_ + timing.then, 1}, {first_time_ + timing.first, -1}}, timing.lag - (binary ? slack : 0)});
        if (binary) row.entries.push_back({*binary, -slack});
    }

    void tie(int column, int binary) { rows_.push_back({{{column, -1}, {binary, program_.upper[column]}}, 0}); }

    void add_legs() {
        Table<LegId, std::vector<Entry>> takers(network_.legs.size());
        for (int column = model_.first_leg_column(); column < model_.first_handover(); ++column) {
            const LegColumn& role = model_.leg_column(column);
            if (role.takes_leg) takers[role.leg].push_back({column, 1});
        }
        for (const LegId leg : takers.ids()) {
            const int taken = taken_.emplace_back(add_column("leg", 0, 1, true));
            takers[leg].push_back({taken, -1});
            rows_.push_back({takers[leg], 0, 0});
            require(network_.legs[leg].timing, taken);
        }
        // All the vehicles that leave one stop have been drawn.
        std::map<std::pair<StopId, AssetId>, SparseRow> fleets;
        for (const Carriage& carriage : model_.carriages) {
            SparseRow& row = fleets
                                 .try_emplace({network_.legs[carriage.leg].from, carriage.asset},
                                              SparseRow{{{model_.drawn_column(carriage.asset), 1}}, 0})
                                 .first->second;
            for (const auto& [column, vehicles] : carriage.columns) row.entries.push_back({column, -vehicles});
        }
        for (auto& [where, row] : fleets) rows_.push_back(std::move(row));
    }

    void add_orders() {
        for (const ConvoyStop& stop : network_.stops) {
            if (stop.arrival != no_event && stop.departure != no_event && times_.possible(stop.arrival) &&
                times_.possible(stop.departure))
                require({stop.arrival, stop.departure, 0}, std::nullopt);
        }
        const auto arrival_of = [&](ComponentId convoy) {
            return network_.stops[network_.convoys[convoy].destination].arrival;
        };
        for (const Precedence& order : model_.problem().precedence) {
            require({arrival_of(order.first), arrival_of(order.then), order.min_lag}, std::nullopt);
            if (order.max_lag)
                require({arrival_of(order.then), arrival_of(order.first), -*order.max_lag}, std::nullopt);
        }
    }

    void add_handovers() {
        std::map<std::tuple<Event, Event, Period>, int> binaries;
        for (int column = model_.first_handover(); column < model_.first_loan(); ++column) {
            const Timing& timing = model_.handover(column).timing;
            const bool stays =
                timing.first != time_zero && network_.stop_of[timing.first] == network_.stop_of[timing.then];
            if (stays || big_m(timing) <= 0) continue;
            const auto [known, added] =
                binaries.try_emplace({timing.first, timing.then, timing.lag}, program_.columns());
            if (added) require(timing, add_column("order", 0, 1, true));
            program_.upper[column] = std::min(program_.upper[column] / 2,
                                              program_.upper[model_.drawn_column(model_.handover(column).asset)]);
            tie(column, known->second);
        }
    }

    void add_meetings() {
        std::map<MeetingId, int> binaries;
        for (int column = model_.first_loan(); column < model_.first_exit(); ++column) {
            const MeetingId meeting = model_.loan(column).meeting;
            const auto [known, added] = binaries.try_emplace(meeting, program_.columns());
            if (added) {
                const int together = add_column("meet", 0, 1, true);
                for (const Timing& timing : starting_together(network_, meeting)) require(timing, together);
                for (const LegId leg : {network_.meetings[meeting].one, network_.meetings[meeting].other})
                    tie(together, taken_[leg]);
            }
            tie(column, known->second);
        }
    }

    const LegModel& model_;
    const LegNetwork& network_;
    const TemporalNetwork& times_;
    LinearProgram program_;
    std::vector<std::string> names_;
    std::vector<bool> integer_;
    std::vector<SparseRow> rows_;
    int first_time_ = 0;
    Table<LegId, int> taken_;
};

}  // namespace

}  // namespace muster::legs

namespace muster {

std::string export_compact_mps(const Problem& problem) {
    if (problem.variant.whole_vehicles)
        throw InputError("the compact model cannot state whole or packed vehicles; the DPM can state whole ones");
    if (leg_model_bytes(problem) > available_memory(0)) throw InputError("the compact model would not fit in memory");
    const auto base = std::make_shared<const legs::LegBase>(std::make_shared<const Transport>(problem),
                                                            Techniques{.families = false}, StopToken());
    const legs::LegModels models(base, StopToken());
    const legs::LegModel& model = models.by_asset();
    if (!model.feasible)
        throw InputError(
            "the windows and precedences leave no plan, so there is no compact model; `muster solve` gives the reason");
    if (std::ranges::any_of(model.leg_columns, &legs::LegColumn::counts_on_pooling))
        throw InputError(
            "the compact model cannot state convoys that share vehicles on a part of a leg; export the DPM");
    return "* the compact model, without the capacities that one convoy alone cannot reach\nNAME compact FREE\n" +
           legs::CompactModel(model).sections();
}

}  // namespace muster
