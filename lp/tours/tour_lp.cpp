#include "muster/lp/tours/tour_lp.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::tours {

TourLp::TourLp(const TourModel& model, const Domain& domain, const TourMemory* memory, double penalty)
    : model_(model),
      tuning_(model.tuning),
      domain_(domain),
      penalty_(penalty),
      escorts_(model, domain),
      graphs_(model, domain, escorts_),
      block_(model, domain, escorts_, memory),
      pricing_(model, graphs_, block_) {
    if (memory != nullptr) {
        inherit_tours(*memory);
    } else {
        add_single_tours();
    }
    load(memory);
    unpaid_ticks_ = 10 + model.program.columns() / 100 + exact_ticks_ + std::ssize(simplex_->program().value) / 50;
    for (const TaskGraph& graph : graphs_.all) unpaid_ticks_ += graph.steps() / steps_per_tick;
}

/// A vehicle for each leg alone keeps the first prices within reason.
void TourLp::add_single_tours() {
    for (const AssetId asset : model_.pools.ids()) {
        for (const Task& task : graphs_.of(asset).tasks) {
            const auto runs = graphs_.of(asset).runs(asset, model_.pools[asset].home, task.tail);
            if (runs.empty()) continue;
            const Stint stint{task.carriage, runs.front().time};
            const Tour tour{asset, runs.front().cost + model_.loaded_cost(asset, task.carriage), {&stint, 1}};
            if (tour.cost < infinity && graphs_.allows(tour)) tours_.add(tour);
        }
    }
}

/// The parent's tours that still fit, and the best ones at its prices, which can take the place of those that do not.
void TourLp::inherit_tours(const TourMemory& memory) {
    for (int index = 0; index < memory.tours.size(); ++index) {
        if (index < memory.basic_tours || graphs_.allows(memory.tours[index])) tours_.add(memory.tours[index]);
    }
    std::vector<double> duals(block_.rows.size());
    for (const auto& [row, dual] : memory.duals) {
        if (block_.position[row] >= 0) duals[block_.position[row]] = dual;
    }
    TourList found;
    proof_ = pricing_.price(std::move(duals), Labelling::Effort::exact, tuning_.first_tours, found);
    exact_ticks_ = pricing_.take_ticks();
    const int inherited = tours_.size();
    for (int index = 0; index < found.size(); ++index) {
        const Tour tour = found[index];
        bool known = false;
        for (int other = 0; other < inherited && !known; ++other)
            known = tours_[other].asset == tour.asset && std::ranges::equal(tours_[other].stints, tour.stints);
        if (!known) tours_.add(tour);
    }
}

void TourLp::add_column(const Tour& tour, LinearProgram& program) const {
    for (const Stint& stint : tour.stints) {
        const int row = block_.position[model_.cover_row(stint.carriage)];
        if (row < 0) continue;
        program.row.push_back(row);
        program.value.push_back(1);
    }
    program.add_column(tour.cost, 0, block_.program.upper[tour.asset.index] + 1,
                       std::array{Entry{pricing_.pool_row(tour.asset), -1}});
}

int TourLp::model_column(int at) const {
    return at < std::ssize(block_.columns) ? block_.columns[at]
                                           : model_.program.columns() + at - block_.program.columns();
}

/// It makes the convoy's visits, and takes back the vehicles that the domain forces on its legs.
std::vector<Entry> TourLp::stand_in_entries(ComponentId id) const {
    const legs::Convoy& convoy = model_.network().convoys[id];
    const LinearProgram& program = block_.program;
    std::map<int, double> sums;
    for (int position = 0; position + 1 < convoy.stops(); ++position) {
        if (const int row = block_.position[model_.visit_row(convoy.stop(position))]; row >= 0) sums[row] = 1;
    }
    for (int at = model_.pools.count(); at < program.columns() && !domain_.column_bounds().empty(); ++at) {
        const LegId leg = model_.leg_model.leg_column(model_.leg_model_column(block_.columns[at])).leg;
        if (program.lower[at] == 0 || model_.network().convoy_of(model_.network().legs[leg]) != id) continue;
        for (int k = program.start[at]; k < program.start[at + 1]; ++k)
            sums[program.row[k]] -= program.lower[at] * program.value[k];
    }
    std::vector<Entry> entries;
    entries.reserve(sums.size());
    for (const auto& [row, value] : sums) entries.push_back({row, value});
    return entries;
}

void TourLp::load(const TourMemory* memory) {
    LinearProgram program = block_.program;
    for (const ComponentId convoy : model_.network().convoys.ids())
        program.add_column(penalty_, 0, 2, stand_in_entries(convoy));
    for (int index = 0; index < tours_.size(); ++index) {
        add_column(tours_[index], program);
        if (memory != nullptr && index < memory->basic_tours && !graphs_.allows(tours_[index]))
            program.upper.back() = 0;
    }
    simplex_.emplace(std::move(program), !model_.leg_model.well_scaled);
    if (memory == nullptr) return;
    Basis basis{std::vector(first_tour() + tours_.size(), BasisStatus::at_lower), {}};
    for (int at = 0; at < first_tour(); ++at) {
        if (std::ranges::binary_search(memory->basic_columns, model_column(at))) basis.columns[at] = BasisStatus::basic;
        if (std::ranges::binary_search(memory->columns_at_upper, model_column(at)))
            basis.columns[at] = BasisStatus::at_upper;
    }
    std::fill_n(basis.columns.begin() + first_tour(), memory->basic_tours, BasisStatus::basic);
    for (const int row : block_.rows) {
        const BasisStatus tight =
            model_.program.row_lower[row] > -infinity ? BasisStatus::at_lower : BasisStatus::at_upper;
        basis.rows.push_back(std::ranges::binary_search(memory->tight_rows, row) ? tight : BasisStatus::basic);
    }
    simplex_->set_basis(basis);
}

double TourLp::reduced_cost(const Tour& tour, std::span<const double> duals) const {
    double cost = (tour.cost + duals[pricing_.pool_row(tour.asset)]) * (1 + tolerance::proof);
    for (const Stint& stint : tour.stints) {
        if (const int row = block_.position[model_.cover_row(stint.carriage)]; row >= 0) cost -= duals[row];
    }
    return cost;
}

/// Adds the best tours at `point`, as far as they pay at the LP's own prices.
TourLp::Progress TourLp::price(const std::vector<double>& point, Labelling::Effort effort, Work& work) {
    TourList found;
    DualBound bound = pricing_.price(
        point, effort, std::max(tuning_.tours_per_round, block_.program.rows() / tuning_.rows_per_tour), found);
    const bool complete = !bound.duals.empty();
    if (bound.value > proof_.value) proof_ = std::move(bound);
    const std::int64_t ticks = pricing_.take_ticks();
    if (effort == Labelling::Effort::exact) exact_ticks_ = ticks;
    work.ticks += ticks;
    LinearProgram more;
    for (int index = 0; index < found.size(); ++index) {
        if (reduced_cost(found[index], simplex_->duals()) >= 0) continue;
        tours_.add(found[index]);
        add_column(found[index], more);
    }
    if (more.columns() == 0) return complete ? Progress::converged : Progress::stuck;
    simplex_->add_columns(more);
    return Progress::added_tours;
}

TourLp::Progress TourLp::improve(double cutoff, Work& work) {
    const std::vector<double> duals(simplex_->duals().begin(), simplex_->duals().end());
    const bool quick = exact_ticks_ > tuning_.dear_pricing * lp_ticks_ && rounds_ % tuning_.exact_period != 0;
    if (quick && price(duals, Labelling::Effort::quick, work) == Progress::added_tours) return Progress::added_tours;
    double step =
        rounds_ > tuning_.plain_rounds || block_.program.rows() > tuning_.smoothed_rows ? 1 - tuning_.smoothing : 1;
    if (value_ > cutoff) step = std::min(step, tuning_.overshoot * (cutoff - proof_.value) / (value_ - proof_.value));
    if (model_.leg_model.techniques.smoothing && step < 1 && !proof_.duals.empty()) {
        std::vector<double> point = proof_.duals;
        for (std::size_t row = 0; row < point.size(); ++row) point[row] += step * (duals[row] - point[row]);
        const Progress progress = price(point, Labelling::Effort::exact, work);
        if (progress == Progress::added_tours || proof_.value >= cutoff) return progress;
    }
    return price(duals, Labelling::Effort::exact, work);
}

LpStatus TourLp::solve_lp(const LpLimits& limits, Work& work) {
    const LpLimits left{.pivots = limits.pivots - static_cast<int>(work.lp_iterations),
                        .stop_token = limits.stop_token};
    if (left.pivots <= 0) return LpStatus::unfinished;
    if (tours_.size() > tuning_.most_per_row * block_.program.rows() + model_.pools.count() * tuning_.tours_per_round &&
        rounds_ > 0) {
        work += simplex_->solve(left, LpAlgorithm::primal).work;
        reload();
    }
    const LpResult lp = simplex_->solve(left, rounds_++ > 0 ? LpAlgorithm::primal : LpAlgorithm::dual);
    work += lp.work;
    lp_ticks_ = lp.work.ticks;
    // Tours that save less than CLP's tolerance would be added again and again.
    stalls_ = lp.work.lp_iterations == 0 && lp.bound >= value_ * (1 - tolerance::cost) ? stalls_ + 1 : 0;
    value_ = lp.bound;
    return lp.status == LpStatus::optimal || lp.status == LpStatus::unfinished ? lp.status : LpStatus::failed;
}

void TourLp::raise_penalty() {
    penalty_ *= 10;
    finished_ = converged_ = false;
    stalls_ = 0;
    reload();
}

void TourLp::reload() {
    const TourMemory kept = memory();
    tours_ = kept.tours;
    load(&kept);
}

LpResult TourLp::solve(const LpLimits& limits, double patience) {
    Work work{std::exchange(unpaid_ticks_, 0)};
    const auto end = [&](LpStatus status) {
        return LpResult{proof_.value >= limits.cutoff ? LpStatus::cut_off : status, proof_.value, work};
    };
    const auto is_near = [&](double part) {
        const double room = std::min(limits.cutoff - value_, tuning_.widest_room * value_);
        return value_ - proof_.value <= std::max(tolerance::cost * value_, part * room);
    };
    if (block_.crossed) return {LpStatus::infeasible, infinity, work};
    while (proof_.value < limits.cutoff) {
        if (const LpStatus status = solve_lp(limits, work); status != LpStatus::optimal) return end(status);
        const auto stand_ins = simplex_->values().subspan(block_.columns.size(), model_.network().convoys.size());
        const bool complete = std::ranges::max(stand_ins) <= tolerance::zero;
        converged_ = is_near(0) || stalls_ >= 2;
        if (!converged_ && !(complete && is_near(patience))) {
            const Progress progress = improve(limits.cutoff, work);
            if (progress == Progress::stuck) return end(LpStatus::failed);
            converged_ = progress == Progress::converged;
        }
        finished_ = converged_ || (complete && is_near(patience));
        if (finished_ && !complete && proof_.value < limits.cutoff && ++raises_ <= tuning_.most_raises) {
            raise_penalty();
        } else if (finished_) {
            return end(complete ? LpStatus::optimal : LpStatus::failed);
        }
        if (work.ticks >= limits.ticks) break;
    }
    return end(LpStatus::unfinished);
}

void TourLp::add_handovers(const Tour& tour, double vehicles, legs::Flows& flows) const {
    const TourModel::Pool& pool = model_.pools[tour.asset];
    Task last{.head = pool.home, .trail = pool.ready};
    bool direct = true;
    for (const Stint& stint : tour.stints) {
        // Where loads cost nothing, a vehicle may run a leg that does not need it.
        if (!model_.is_escort(stint.carriage) && flows.vehicles[stint.carriage] == 0) {
            direct = false;
            continue;
        }
        const Task& task = graphs_.task(tour, stint);
        legs::Timing timing = last.followed_by(task, stint.approach);
        // Pricing holds only the fastest empty run against the lags between events.
        if (!direct || !domain_.times().fits(timing))
            timing = last.followed_by(task, pool.empty_runs.times_to(task.tail)[last.head]);
        flows.rely_on(timing, vehicles * model_.leg_model.worth[tour.asset]);
        last = task;
        direct = true;
    }
}

std::vector<std::pair<Tour, double>> TourLp::tours() const {
    std::vector<std::pair<Tour, double>> used;
    for (int index = 0; index < tours_.size(); ++index) {
        const double vehicles =
            std::min(simplex_->values()[first_tour() + index], simplex_->program().upper[first_tour() + index]);
        if (vehicles > tolerance::zero) used.emplace_back(tours_[index], vehicles);
    }
    return used;
}

legs::Flows TourLp::flows() const {
    const auto value_at = [&](int at) {
        return std::clamp(simplex_->values()[at], simplex_->program().lower[at], simplex_->program().upper[at]);
    };
    std::vector<Entry> support;
    for (int at = 0; at < block_.program.columns(); ++at) {
        if (value_at(at) > tolerance::zero)
            support.push_back({model_.leg_model_column(block_.columns[at]), value_at(at)});
    }
    block_.pooled.add_loans(support);
    legs::Flows flows(model_.leg_model, std::move(support));
    std::map<int, double> escorts;
    for (const auto& [tour, vehicles] : tours()) {
        add_handovers(tour, vehicles, flows);
        for (const Stint& stint : tour.stints) {
            if (model_.is_escort(stint.carriage)) escorts[stint.carriage] += vehicles;
        }
    }
    escorts_.add_rendezvous(escorts, flows);
    return flows;
}

/// Closed columns that are still basic are left out. They mostly hold only the rows of closed legs, which would never
/// leave the LP.
TourMemory TourLp::memory() const {
    const Basis basis = simplex_->basis();
    TourMemory memory;
    std::vector<std::pair<double, int>> others;
    for (int at = 0; at < simplex_->program().columns(); ++at) {
        if (simplex_->program().upper[at] == 0) continue;
        const bool basic = basis.columns[at] == BasisStatus::basic;
        if (at < first_tour()) {
            if (basis.columns[at] != BasisStatus::at_lower)
                (basic ? memory.basic_columns : memory.columns_at_upper).push_back(model_column(at));
        } else if (basic) {
            memory.tours.add(tours_[at - first_tour()]);
        } else if (const double cost = reduced_cost(tours_[at - first_tour()], simplex_->duals());
                   cost >= 0 || !finished_) {
            others.emplace_back(cost, at - first_tour());
        }
    }
    memory.basic_tours = memory.tours.size();
    const auto kept =
        std::min(std::ssize(others), static_cast<std::ptrdiff_t>(tuning_.kept_per_row * block_.program.rows()));
    std::ranges::partial_sort(others, others.begin() + kept);
    for (const auto& [cost, index] : std::span(others).first(kept)) memory.tours.add(tours_[index]);
    for (int row = 0; row < std::ssize(block_.position); ++row) {
        const int at = block_.position[row];
        if (at < 0) continue;
        if (block_.rows[at] == row && basis.rows[at] != BasisStatus::basic) memory.tight_rows.push_back(row);
        if (!proof_.duals.empty() && proof_.duals[at] != 0) memory.duals.emplace_back(row, proof_.duals[at]);
    }
    return memory;
}

}  // namespace muster::tours
