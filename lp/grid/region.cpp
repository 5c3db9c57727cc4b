#include "muster/lp/grid/region.hpp"

#include <algorithm>

namespace muster::grid {

bool Way::has(const Model& model, const Move& move) const {
    return move.from == from && move.to == to &&
           (kind == any_kind || std::ranges::any_of(*move.hops, [&](int hop) { return model.hops[hop].kind == kind; }));
}

bool Way::rules_out(const Model& model, const Move& move) const {
    const Journey& journey = model.journeys[convoy];
    return ((move.from == from && journey.is_stop(from)) || (move.to == to && journey.is_stop(to))) &&
           !has(model, move);
}

Decision Rule::encode(const Model& model) const {
    const int type = 2 * topic + (up ? 1 : 0);
    if (topic != way) return {type, subject, pool, count};
    const auto stations = static_cast<int>(model.journeys[moves.convoy].stations.size());
    return {type, moves.convoy, moves.from * stations + moves.to, static_cast<double>(moves.kind)};
}

Rule Rule::decode(const Model& model, const Decision& decision) {
    const auto topic = static_cast<Topic>(decision.type / 2);
    const bool up = decision.type % 2 == 1;
    if (topic != way) return {topic, up, decision.first, decision.second, decision.value};
    const auto stations = static_cast<int>(model.journeys[decision.first].stations.size());
    return {.topic = way,
            .up = up,
            .moves = {decision.first, decision.second / stations, decision.second % stations,
                      static_cast<int>(decision.value)}};
}

Region::Region(const Model& model) : journeys(model.journeys) {
    for (const Fleet& fleet : model.fleets) {
        draws.emplace_back();
        for (const Pool& pool : fleet.pools) draws.back().push_back({0, pool.count});
    }
}

void Region::apply(const Model& model, const Rule& rule) {
    if (rule.topic == Rule::way) {
        for (Move& move : journeys[rule.moves.convoy].moves) {
            if (rule.up ? rule.moves.rules_out(model, move) : rule.moves.has(model, move)) move.close();
        }
        return;
    }
    Range& range = rule.topic == Rule::draw ? draws[rule.subject][rule.pool] : services[rule.subject];
    if (rule.up) {
        range.lower = std::max(range.lower, rule.count);
    } else {
        range.upper = std::min(range.upper, rule.count);
    }
}

bool Region::crossed() const {
    const auto is_empty = [](const Range& range) { return range.lower > range.upper; };
    return std::ranges::any_of(draws, [&](const auto& pools) { return std::ranges::any_of(pools, is_empty); }) ||
           std::ranges::any_of(services, [&](const auto& entry) { return is_empty(entry.second); });
}

Range Region::limits_of(int service) const {
    const auto limits = services.find(service);
    return limits == services.end() ? Range{} : limits->second;
}

std::vector<bool> Region::hops_in_use(const Model& model) const {
    std::vector<bool> hops(model.hops.size());
    for (const Journey& journey : journeys) mark_hops(journey, hops);
    return hops;
}

std::size_t Region::moves() const {
    std::size_t count = 0;
    for (const Journey& journey : journeys) count += journey.moves.size();
    return count;
}

void mark_hops(const Journey& journey, std::vector<bool>& hops) {
    for (const Move& move : journey.moves) {
        if (!move.open()) continue;
        for (const int hop : *move.hops) hops[hop] = true;
    }
}

}  // namespace muster::grid
