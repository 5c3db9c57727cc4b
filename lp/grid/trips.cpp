#include "muster/lp/grid/trips.hpp"

#include <algorithm>
#include <utility>

namespace muster::grid {
namespace {

constexpr std::int64_t operations_per_tick = 700;

}  // namespace

Option needs_of(const Move& move, const Choice& choice) {
    Option needs;
    for (std::size_t part = 0; part < choice.options.size(); ++part)
        add_needs(needs, (*move.loading)[part][choice.options[part]]);
    return needs;
}

Trips::Trips(const Model& model, const Region& region, const Prices& prices, int convoy, const Kernels& kernels)
    : model_(model), prices_(prices), journey_(region.journeys[convoy]), convoy_(convoy), kernels_(kernels) {
    if (!journey_.moves.empty()) {
        first_ = journey_.stations.front().first;
        span_ = journey_.stations[journey_.destination].last - first_ + 1;
    }
    std::size_t size = 0;
    for (const Move& move : journey_.moves) offsets_.push_back(std::exchange(size, size + padded(move.starts())));
    costs_.resize(size);
    for (std::size_t index = 0; index < journey_.moves.size(); ++index) {
        const Move& move = journey_.moves[index];
        if (!move.open()) continue;
        for (const std::vector<Option>& part : *move.loading) {
            list_offers(move, part);
            kernels_.add_cheapest(offers_, charges_.data(), move.starts(), &costs_[offsets_[index]]);
            operations_ += (2 + std::ssize(offers_) + std::ssize(charges_)) * padded(move.starts()) / 8;
        }
        for (Period start = move.first; move.closures != nullptr && start <= move.last; ++start) {
            if (move.closed_in(start)) costs_[offsets_[index] + (start - move.first)] = infinity;
        }
    }
    find_labels(true);
    find_labels(false);
    for (int index = 0; index < std::ssize(journey_.moves); ++index) {
        const Move& move = journey_.moves[index];
        std::pair<double, Period>& best = through_.emplace_back(infinity, move.first);
        for (Period time = move.first; time <= move.last; ++time) {
            if (const double sum = through(index, time); sum < best.first) best = {sum, time};
        }
        operations_ += move.starts();
    }
}

std::int64_t Trips::ticks() const { return 1 + operations_ / operations_per_tick; }

/// The charges start in the move's first period.
void Trips::list_offers(const Move& move, std::span<const Option> options) {
    offers_.clear();
    charges_.clear();
    const std::map<int, Prices::Series>& links = prices_.run_links[convoy_];
    for (const Option& option : options) {
        Offer offer{0, 0};
        for (const Need& need : option) {
            const int hop = (*move.hops)[need.slot];
            const Prices::Series* series = nullptr;
            if (need.row == Need::draw_link) {
                offer.constant +=
                    need.amount * prices_.draw_links[convoy_][move.from * model_.kinds.size() + model_.hops[hop].kind];
            } else if (need.row != Need::run_link) {
                series = &prices_.loads[hop][need.row];
            } else if (const auto link = links.find(hop); link != links.end()) {
                series = &link->second;
            }
            if (series == nullptr) continue;
            charges_.push_back({&(*series)[move.first], need.amount});
            ++offer.charges;
        }
        offers_.push_back(offer);
        operations_ += 3 * std::ssize(option);
    }
}

/// Label correcting, for all the periods of a station at once.
void Trips::find_labels(bool forwards) {
    std::vector<double>& labels = forwards ? so_far_ : to_go_;
    labels.assign(journey_.stations.size() * span_, infinity);
    const int source = forwards ? 0 : journey_.destination;
    std::fill_n(&labels[cell(source, first_)], span_, 0);
    std::vector<std::vector<int>> leaving(journey_.stations.size());
    for (int index = 0; index < std::ssize(journey_.moves); ++index) {
        if (const Move& move = journey_.moves[index]; move.open())
            leaving[forwards ? move.from : move.to].push_back(index);
    }
    std::vector<char> queued(journey_.stations.size(), 0);
    std::vector<int> queue{source};
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const int station = queue[next];
        queued[station] = 0;
        double* own = &labels[cell(station, first_)];
        for (std::size_t t = 1; t < span_; ++t) {
            const std::size_t at = forwards ? t : span_ - 1 - t;
            own[at] = std::min(own[at], own[forwards ? at - 1 : at + 1]);
        }
        for (const int index : leaving[station]) {
            const Move& move = journey_.moves[index];
            double* tail = &labels[cell(move.from, move.first)];
            double* head = &labels[cell(move.to, move.first + move.time)];
            const int other = forwards ? move.to : move.from;
            operations_ += 10 + move.starts() / 3;
            if (kernels_.relax(forwards ? tail : head, &costs_[offsets_[index]], move.starts(),
                               forwards ? head : tail) &&
                std::exchange(queued[other], 1) == 0)
                queue.push_back(other);
        }
        operations_ += 2 * static_cast<std::int64_t>(span_);
    }
}

double Trips::through(const Choice& choice) {
    const Move& move = journey_.moves[choice.move];
    std::vector<double> costs(padded(move.starts()));
    for (std::size_t part = 0; part < choice.options.size(); ++part) {
        list_offers(move, {&(*move.loading)[part][choice.options[part]], 1});
        kernels_.add_cheapest(offers_, charges_.data(), move.starts(), costs.data());
    }
    double least = infinity;
    for (Period time = move.first; time <= move.last; ++time) {
        least = std::min(
            least, so_far_[cell(move.from, time)] + costs[time - move.first] + to_go_[cell(move.to, time + move.time)]);
    }
    operations_ += 50 + 2 * move.starts();
    return least;
}

PeriodRange Trips::starts_below(int move, double most, double& least_excluded) {
    PeriodRange starts{journey_.moves[move].first, journey_.moves[move].last};
    const auto excluded = [&](Period start) {
        const double cost = through(move, start);
        if (cost >= most) least_excluded = std::min(least_excluded, cost);
        ++operations_;
        return cost >= most;
    };
    while (starts.first <= starts.last && excluded(starts.last)) --starts.last;
    while (starts.first <= starts.last && excluded(starts.first)) ++starts.first;
    return starts;
}

Choice Trips::choice_at(int move, Period start) {
    Choice choice{move, {}};
    const Move& way = journey_.moves[move];
    for (const std::vector<Option>& part : *way.loading) {
        list_offers(way, part);
        std::pair best(infinity, 0);
        const Charge* charge = charges_.data();
        for (int option = 0; option < std::ssize(offers_); ++option) {
            double sum = offers_[option].constant;
            for (int k = 0; k < offers_[option].charges; ++k, ++charge)
                sum += charge->amount * charge->prices[start - way.first];
            best = std::min(best, {sum, option});
        }
        choice.options.push_back(best.second);
    }
    return choice;
}

std::vector<Choice> Trips::trip_through(int move) {
    std::vector<Choice> trip{choice_at(move, through_[move].second)};
    for (const bool onwards : {false, true}) {
        const std::vector<double>& labels = onwards ? to_go_ : so_far_;
        int station = onwards ? journey_.moves[move].to : journey_.moves[move].from;
        Period time = through_[move].second + (onwards ? journey_.moves[move].time : 0);
        const int wait = onwards ? 1 : -1;
        while (station != (onwards ? journey_.destination : 0)) {
            const double label = labels[cell(station, time)];
            while (time + wait >= first_ && std::cmp_less(time + wait - first_, span_) &&
                   labels[cell(station, time + wait)] == label)
                time += wait;
            int index = 0;
            for (const Move& way : journey_.moves) {
                const Period start = onwards ? time : time - way.time;
                if ((onwards ? way.from : way.to) == station && start >= way.first && start <= way.last &&
                    labels[cell(onwards ? way.to : way.from, time + wait * way.time)] + cost(index, start) == label)
                    break;
                ++index;
            }
            const Move& way = journey_.moves.at(index);
            trip.push_back(choice_at(index, onwards ? time : time - way.time));
            station = onwards ? way.to : way.from;
            time += wait * way.time;
            operations_ += 50 + index;
        }
    }
    return trip;
}

}  // namespace muster::grid
