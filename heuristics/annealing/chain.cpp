#include "muster/heuristics/annealing/chain.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "muster/heuristics/annealing/decoder.hpp"
#include "muster/heuristics/annealing/moves.hpp"
#include "muster/heuristics/annealing/occupancy.hpp"

namespace muster::annealing {
namespace {

/// The decoder's state is kept before every so many jobs, so that a move decodes only from its first change on.
constexpr std::size_t jobs_per_checkpoint = 6;
/// The temperature and the weight of violations are set this often.
constexpr int moves_per_stage = 128;
/// Less than this is a rounding error.
constexpr double no_violation = 1e-7;
/// Unless a chain is eager: the moves that only shrink a fleet; and of the others, those that are decoded under a
/// ceiling.
constexpr double squeezing = 0.05, capping = 0.9;
/// Under a ceiling, so many jobs after a change may start sooner, by up to this part of the horizon.
constexpr std::size_t most_advanced_jobs = 30;
constexpr double most_advance = 0.3;

bool same_job(const Job& one, const Job& other) {
    return std::tie(one.leg, one.start, one.one, one.other, one.reach, one.mix) ==
           std::tie(other.leg, other.start, other.one, other.other, other.reach, other.mix);
}

class DecodingChain final : public Chain {
public:
    DecodingChain(const Catalog& catalog, Sequence start, bool eager, const Cooling& cooling, std::uint64_t seed)
        : catalog_(catalog),
          eager_(eager),
          cooling_(cooling),
          random_(seed),
          decoder_(catalog),
          moves_(catalog, random_),
          occupancy_(catalog) {
        current_.jobs = std::move(start);
        for (Job& job : current_.jobs) job.start = eager ? 0 : job.start;
        current_.checkpoints.push_back({decoder_.first_state(), decoder_.first_positions()});
        next_ = current_;
        evaluate(0, infinity, false);
        accept(0);
        if (current_.score.usage > 0 && current_.score.cost < infinity)
            cost_per_usage_ = current_.score.cost / current_.score.usage;
        scale_ = std::max(current_.score.cost / catalog.convoys(), 1e-6);
        weight_ = first_weight();
    }

    void advance(std::int64_t until, const StopToken& stop_token) override {
        while (ticks() < until && !stop_token.requested()) {
            const double temperature = scale_ * cooling_.at(ticks());
            usage_weight_ = cost_per_usage_ * cooling_.usage_at(ticks());
            int violated = 0;
            for (int move = 0; move < moves_per_stage; ++move) {
                try_move(temperature);
                violated += current_.score.violation > 0 ? 1 : 0;
            }
            // Strategic oscillation: the chain should spend some of its time on either side of feasibility.
            weight_ = std::clamp(weight_ * (violated > moves_per_stage / 2 ? 1.03 : 0.99), 1e-2 * first_weight(),
                                 1e3 * first_weight());
            if (current_.score.violation == 0)
                scale_ = std::clamp(current_.score.cost / catalog_.convoys(), 0.2 * scale_, scale_);
        }
    }

    [[nodiscard]] std::int64_t ticks() const override { return decoder_.ticks() + steps_ / steps_per_tick; }

private:
    static constexpr std::int64_t steps_per_tick = 900;

    struct Checkpoint {
        Decoder::State state;
        Decoder::Positions positions;
    };
    struct Decoded {
        Sequence jobs;
        std::vector<Period> starts;
        std::vector<Checkpoint> checkpoints;
        Score score;
    };

    [[nodiscard]] double first_weight() const { return 0.2 * std::max(scale_, 1e-6); }
    [[nodiscard]] double penalised(const Score& score) const {
        return score.cost + weight_ * score.violation + usage_weight_ * score.usage;
    }
    std::size_t any_position() { return random_.next() % current_.jobs.size(); }

    void try_move(double temperature) {
        steps_ += 150 + 3 * std::ssize(current_.jobs);
        const bool squeezes = !eager_ && random_.chance(squeezing);
        const bool capped = squeezes || (!eager_ && random_.chance(capping));
        std::size_t first = 0;
        if (squeezes) {
            next_.jobs = current_.jobs;
        } else {
            if (!(eager_ && random_.chance(0.8) ? reorder() : change_trip())) return;
            first = first_change();
            if (first == current_.jobs.size()) return;
        }
        if (capped) set_ceiling(first, squeezes);
        const std::size_t checkpoint = first / jobs_per_checkpoint;
        const double limit = penalised(current_.score) - temperature * std::log(1 - random_.fraction());
        if (evaluate(checkpoint, limit, capped) && first_change() < current_.jobs.size()) accept(checkpoint);
    }

    [[nodiscard]] std::size_t first_change() const {
        return std::ranges::mismatch(current_.jobs, next_.jobs, same_job).in1 - current_.jobs.begin();
    }

    /// At today's fleets, or near them. The jobs from `first` on mostly get the chance to start sooner.
    void set_ceiling(std::size_t first, bool squeezes) {
        ceiling_.vehicles = drawn_;
        ceiling_.reloads = random_.chance(0.6);
        const auto change_a_fleet = [&](double cost) {
            const std::vector<int>& fleets =
                catalog_.legs[next_.jobs[random_.next() % next_.jobs.size()].leg].set->fleets;
            const int fleet = fleets[random_.next() % fleets.size()];
            if (catalog_.fleets[fleet].worth > 0) ceiling_.vehicles[fleet] += cost / catalog_.fleets[fleet].worth;
        };
        if (squeezes) {
            const double saving = scale_ * random_.fraction() * (random_.chance(0.5) ? 0.5 : 0.075);
            change_a_fleet(-saving);
            if (random_.chance(0.4)) change_a_fleet(1.5 * saving * random_.fraction());
        } else if (random_.chance(0.3)) {
            change_a_fleet(scale_ * (random_.fraction() - 0.5) / 2);
        }
        if (!random_.chance(squeezes ? 0.5 : 0.8)) return;
        const Period sooner = random_.between(0, static_cast<Period>(most_advance * catalog_.problem().horizon)) + 1;
        for (Job& job : std::span(next_.jobs).subspan(first, std::min(most_advanced_jobs, next_.jobs.size() - first)))
            job.start -= sooner;
    }

    /// Moves a few jobs to another place in the order, or reverses them.
    bool reorder() {
        next_.jobs = current_.jobs;
        const int size = static_cast<int>(next_.jobs.size());
        if (size < 2) return false;
        const int first = random_.between(0, size - 2);
        const int end = std::min(size, first + random_.between(2, random_.chance(0.6) ? 6 : std::max(2, size)));
        const int moved = std::min(end - first - 1, random_.chance(0.6) ? 1 : random_.between(2, 4));
        const auto jobs = next_.jobs.begin();
        const int kind = random_.between(0, 9);
        if (kind < 8) std::rotate(jobs + first, jobs + (kind < 4 ? first + moved : end - moved), jobs + end);
        if (kind == 8) std::reverse(jobs + first, jobs + end);
        if (kind == 9) std::iter_swap(jobs + first, jobs + end - 1);
        return true;
    }

    [[nodiscard]] Job as_run(std::size_t position) const {
        Job job = current_.jobs[position];
        job.start = current_.starts[position];
        return job;
    }

    bool change_trip() {
        const ComponentId convoy = catalog_.legs[current_.jobs[any_position()].leg].convoy;
        trip_.clear();
        places_.clear();
        for (std::size_t position = 0; position < current_.jobs.size(); ++position) {
            if (catalog_.legs[current_.jobs[position].leg].convoy != convoy) continue;
            trip_.push_back(as_run(position));
            places_.push_back(position);
        }
        const bool untimed = eager_ || random_.chance(0.4);
        if (!(untimed ? moves_.change_untimed(trip_) : moves_.change(trip_, as_run(any_position())))) return false;
        // A job that keeps its start keeps its place; any other goes in by its start.
        next_.jobs.clear();
        auto job = trip_.begin();
        const bool before_equals = random_.chance(0.5);
        const auto is_due = [&](std::size_t position) {
            const auto index = static_cast<std::size_t>(job - trip_.begin());
            if (index < places_.size() && (eager_ || job->start == current_.starts[places_[index]]))
                return position >= places_[index];
            return job->start < current_.starts[position] + (before_equals ? 1 : 0);
        };
        for (std::size_t position = 0; position <= current_.jobs.size(); ++position) {
            const bool end = position == current_.jobs.size();
            for (; job != trip_.end() && (end || is_due(position)); ++job)
                next_.jobs.emplace_back(*job).start = eager_ ? 0 : job->start;
            if (!end && catalog_.legs[current_.jobs[position].leg].convoy != convoy)
                next_.jobs.push_back(current_.jobs[position]);
        }
        return true;
    }

    /// Decodes the next timetable. Returns false as soon as it is dearer than `limit`.
    bool evaluate(std::size_t checkpoint, double limit, bool capped) {
        const std::size_t size = next_.jobs.size();
        working_ = current_.checkpoints[checkpoint];
        next_.starts = current_.starts;
        next_.starts.resize(size);
        steps_ += 60 + 2 * catalog_.convoys();
        for (std::size_t position = checkpoint * jobs_per_checkpoint; position < size; ++position) {
            Job& job = next_.jobs[position];
            next_.starts[position] = capped ? decoder_.add(job, ceiling_, working_.state, working_.positions)
                                            : decoder_.add(job, working_.state, working_.positions);
            if (penalised(working_.state.score) > limit) return false;
        }
        next_.score = working_.state.score;
        for (const double sign : {1, -1}) {
            for (std::size_t position = 0; position < size && occupancy_.matters(); ++position) {
                Job job = next_.jobs[position];
                job.start = next_.starts[position];
                next_.score.violation += std::max(0.0, sign) * occupancy_.add(job, sign);
                steps_ += 20;
            }
        }
        if (next_.score.violation < no_violation) next_.score.violation = 0;
        return penalised(next_.score) <= limit;
    }

    /// Most moves are turned down, so the checkpoints are made only now.
    void accept(std::size_t checkpoint) {
        std::swap(current_.jobs, next_.jobs);
        std::swap(current_.starts, next_.starts);
        current_.score = next_.score;
        drawn_ = working_.state.drawn;
        const std::size_t last = (current_.jobs.size() - 1) / jobs_per_checkpoint;
        if (current_.checkpoints.size() <= last + 1) current_.checkpoints.resize(last + 2);
        for (; checkpoint < last; ++checkpoint) {
            Checkpoint& next = current_.checkpoints[checkpoint + 1] = current_.checkpoints[checkpoint];
            for (std::size_t step = 0; step < jobs_per_checkpoint; ++step)
                decoder_.add(current_.jobs[checkpoint * jobs_per_checkpoint + step], next.state, next.positions);
            steps_ += 60 + 2 * catalog_.convoys();
        }
        if (current_.score.violation > 0 || current_.score.cost >= best_cost) return;
        best_cost = current_.score.cost;
        best.clear();
        for (std::size_t position = 0; position < current_.jobs.size(); ++position) best.push_back(as_run(position));
    }

    const Catalog& catalog_;
    bool eager_;
    Cooling cooling_;
    Random random_;
    Decoder decoder_;
    Moves moves_;
    Occupancy occupancy_;
    Decoded current_, next_;
    Checkpoint working_;
    std::vector<double> drawn_;  ///< By fleet, for the current timetable.
    Decoder::Ceiling ceiling_;
    Trip trip_;
    std::vector<std::size_t> places_;
    double scale_ = 0, weight_ = 0, cost_per_usage_ = 0, usage_weight_ = 0;
    std::int64_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Chain> make_decoding_chain(const Catalog& catalog, Sequence start, bool eager, const Cooling& cooling,
                                           std::uint64_t seed) {
    return std::make_unique<DecodingChain>(catalog, std::move(start), eager, cooling, seed);
}

}  // namespace muster::annealing
