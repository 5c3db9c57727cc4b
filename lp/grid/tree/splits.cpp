#include "muster/lp/grid/tree/splits.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::grid {
namespace {

class SplitFinder {
public:
    SplitFinder(const GridBound& grid, const MoveUses& uses, const GridTreeTuning& tuning)
        : grid_(grid), model_(grid.model()), uses_(uses), tuning_(tuning) {}

    void add_draws() {
        if (!grid_.base()->network.problem().variant.whole_vehicles) return;
        for (int fleet = 0; fleet < std::ssize(model_.fleets); ++fleet) {
            const std::vector<Pool>& pools = model_.fleets[fleet].pools;
            for (int pool = 0; pool < std::ssize(pools); ++pool)
                add_count({Rule::draw, false, fleet, pool}, grid_.region().draws[fleet][pool],
                          tuning_.draw_stake * pools[pool].fixed_cost);
        }
    }

    void add_services() {
        for (int index = 0; index < std::ssize(model_.services); ++index) {
            const Service& service = model_.services[index];
            if (service.whole)
                add_count({Rule::service, false, index}, grid_.region().limits_of(index),
                          std::ranges::min(model_.hops[service.hops.front()].costs));
        }
    }

    /// With `settling`, also those whose rivals are open but unused.
    void add_ways(bool settling) {
        for (int convoy = 0; convoy < std::ssize(uses_); ++convoy) {
            const std::vector<Move>& moves = grid_.region().journeys[convoy].moves;
            for (const Way& way : ways_in_use(convoy, settling)) {
                const auto is_open_rival = [&](const Move& move) { return move.open() && way.rules_out(model_, move); };
                double own = 0;
                double rivals = 0;
                double stake = 0;
                for (const MoveUse& use : uses_[convoy]) {
                    if (way.has(model_, moves[use.move])) {
                        own += use.flow;
                        stake = std::max(stake, tuning_.way_stake * running_cost(moves[use.move], way.kind));
                    }
                    rivals += is_open_rival(moves[use.move]) ? use.flow : 0;
                }
                if (settling ? std::ranges::none_of(moves, is_open_rival)
                             : std::min(own, rivals) < tuning_.least_violation)
                    continue;
                rivals = std::clamp(rivals, tuning_.least_violation, 1.0);
                add(SplitKind::leg, {.topic = Rule::way, .moves = way}, {std::min(own, 1.0), rivals}, stake);
            }
        }
    }

    /// Those of the same kind as the best.
    std::vector<Candidate> best() && {
        std::ranges::stable_sort(found_, std::greater{},
                                 [](const Candidate& split) { return std::min(split.distance[0], split.distance[1]); });
        if (found_.empty()) return {};
        std::erase_if(found_, [kind = found_.front().kind](const Candidate& split) { return split.kind != kind; });
        found_.resize(std::min<std::size_t>(found_.size(), tuning_.candidates));
        return std::move(found_);
    }

private:
    /// Of a typical convoy's vehicles, of this kind or the dearest.
    [[nodiscard]] double running_cost(const Move& move, int kind) const {
        double cost = 0;
        for (const int index : *move.hops) {
            const Hop& hop = model_.hops[index];
            if (kind == Way::any_kind || kind == hop.kind)
                cost = std::max(cost, std::max(1.0, model_.kinds[hop.kind].need) * std::ranges::min(hop.costs));
        }
        return cost;
    }

    [[nodiscard]] bool has_choice_of_kinds(int convoy, const Move& move) const {
        return std::ranges::any_of(uses_[convoy], [&](const MoveUse& use) {
            const Move& other = grid_.region().journeys[convoy].moves[use.move];
            return other.from == move.from && other.to == move.to && other.hops != move.hops;
        });
    }

    [[nodiscard]] std::set<Way> ways_in_use(int convoy, bool any_kind) const {
        std::set<Way> ways;
        for (const MoveUse& use : uses_[convoy]) {
            const Move& move = grid_.region().journeys[convoy].moves[use.move];
            ways.insert({convoy, move.from, move.to});
            for (const int hop : *move.hops) {
                if (!any_kind && model_.hops[hop].shared_arc >= 0 && has_choice_of_kinds(convoy, move))
                    ways.insert({convoy, move.from, move.to, model_.hops[hop].kind});
            }
        }
        return ways;
    }

    void add_count(Rule down, Range range, double cost) {
        const double value = value_of(grid_, uses_, down);
        down.count = std::floor(value);
        const double part = value - down.count;
        if (std::min(part, 1 - part) >= tuning_.least_violation && down.count >= range.lower &&
            down.count < range.upper)
            add(SplitKind::integer, down, {part, 1 - part}, cost);
    }

    void add(SplitKind kind, const Rule& down, std::array<double, 2> parts, double stake) {
        Rule up = down;
        up.up = true;
        up.count += 1;
        Candidate split{kind};
        split.sides = {down.encode(model_), up.encode(model_)};
        const Decision& name = split.sides[0];
        split.key = mix(mix(mix(name.type, name.first), name.second), down.moves.kind + 1);
        split.violation = std::min({parts[0], parts[1], 0.5});
        split.weight = stake;
        stake = std::max(stake, tolerance::tiny);
        split.distance = {parts[0] * stake, parts[1] * stake};
        split.preferred = parts[0] >= parts[1] ? 1 : 0;
        found_.push_back(split);
    }

    const GridBound& grid_;
    const Model& model_;
    const MoveUses& uses_;
    const GridTreeTuning& tuning_;
    std::vector<Candidate> found_;
};

}  // namespace

std::vector<Candidate> excluding_splits(const GridBound& grid, const MoveUses& uses, const GridTreeTuning& tuning) {
    SplitFinder finder(grid, uses, tuning);
    finder.add_draws();
    finder.add_services();
    finder.add_ways(false);
    return std::move(finder).best();
}

std::vector<Candidate> settling_splits(const GridBound& grid, const MoveUses& uses, const GridTreeTuning& tuning) {
    SplitFinder finder(grid, uses, tuning);
    finder.add_ways(true);
    return std::move(finder).best();
}

double value_of(const GridBound& grid, const MoveUses& uses, const Rule& rule) {
    double sum = 0;
    if (rule.topic == Rule::way) {
        const Journey& journey = grid.region().journeys[rule.moves.convoy];
        for (const MoveUse& use : uses[rule.moves.convoy])
            sum += rule.moves.has(grid.model(), journey.moves[use.move]) ? use.flow : 0;
    } else {
        for (const int strip : strips_of(grid, rule)) sum += grid.program()->lp().total(strip);
    }
    return sum;
}

std::vector<int> strips_of(const GridBound& grid, const Rule& rule) {
    const Program& program = *grid.program();
    if (rule.topic == Rule::draw) return {program.draw_strip(rule.subject, rule.pool)};
    if (rule.topic == Rule::service) return program.service_strips(rule.subject);
    std::vector<int> strips;
    for (const Program::MoveStrip& chosen : program.move_strips(rule.moves.convoy)) {
        if (rule.moves.has(grid.model(), grid.region().journeys[rule.moves.convoy].moves[chosen.choice->move]))
            strips.push_back(chosen.strip);
    }
    return strips;
}

}  // namespace muster::grid
