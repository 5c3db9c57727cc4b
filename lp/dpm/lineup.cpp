#include "muster/lp/dpm/lineup.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace muster::dpm {
namespace {

/// Rounding a need that is this near a whole number gives no cut worth its numerical risk.
constexpr double least_fraction = 1e-4;

/// Whether dimension `low` is never fuller than `high`, tried on the loading that is worst for that.
bool never_fuller(const Lineup& lineup, const Berth& berth, int low, int high) {
    double excess = 0;
    for (const int index : berth.stowings) {
        const Stowing& stowing = lineup.stowings[index];
        const double difference = stowing.need[low] - stowing.need[high];
        excess += stowing.only ? difference : std::max(0.0, difference);
    }
    return excess <= 0;
}

void measure(const Lineup& lineup, Berth& berth, bool whole) {
    Usage least{};
    Usage greatest{};
    for (const int index : berth.stowings) {
        const Stowing& stowing = lineup.stowings[index];
        berth.fixed = berth.fixed && stowing.only;
        for (int d = 0; d < dimensions; ++d) {
            greatest[d] += stowing.need[d];
            if (stowing.only) least[d] += stowing.need[d];
        }
    }
    berth.least = whole ? round_up(std::ranges::max(least)) : std::ranges::max(least);
    berth.greatest = whole ? round_up(std::ranges::max(greatest)) : std::ranges::max(greatest);
    for (int low = 0; low < dimensions; ++low)
        for (int high = 0; high < dimensions; ++high)
            if (low != high && never_fuller(lineup, berth, low, high)) berth.dominance[low] |= 1U << high;
    berth.binding = undominated(berth.dominance);
}

/// A bound on the worth that one vehicle carries: the least of the dimensions' fractional knapsacks.
double worth_per_vehicle(const Lineup& lineup, const Berth& berth, const std::vector<double>& worth) {
    double bound = infinity;
    for (int d = 0; d < dimensions; ++d) {
        std::vector<std::pair<double, double>> goods;  // Room per worth, and worth.
        for (const int index : berth.stowings) {
            const Stowing& stowing = lineup.stowings[index];
            if (worth[stowing.item] > 0) goods.emplace_back(stowing.need[d] / worth[stowing.item], worth[stowing.item]);
        }
        std::ranges::sort(goods);
        double room = 1;
        double carried = 0;
        for (const auto& [density, amount] : goods) {
            const double taken = density * amount <= room ? amount : room / density;
            carried += taken;
            room = std::max(0.0, room - density * taken);
        }
        bound = std::min(bound, carried);
    }
    return bound;
}

bool implies(const RoundedNeed& strong, const RoundedNeed& weak) {
    for (std::size_t berth = 0; berth < strong.weights.size(); ++berth)
        if (strong.weights[berth] / strong.need > weak.weights[berth] / weak.need + 1e-9) return false;
    return true;
}

/// The mixed-integer roundings of: the vehicles together carry all the worth.
void add_roundings(Lineup& lineup, const std::vector<double>& worth) {
    double total = 0;
    for (const double amount : worth) total += amount;
    std::vector<double> carried;
    carried.reserve(lineup.berths.size());
    for (const Berth& berth : lineup.berths) carried.push_back(worth_per_vehicle(lineup, berth, worth));
    for (const double unit : carried) {
        if (unit <= 0) continue;
        RoundedNeed cut{{}, round_up(total / unit)};
        const double fraction = std::min(1.0, total / unit - (cut.need - 1));
        if (fraction < least_fraction) continue;
        for (const double amount : carried) {
            const double units = std::floor(amount / unit);
            cut.weights.push_back(std::min(cut.need, units + std::min(1.0, (amount / unit - units) / fraction)));
        }
        auto& cuts = lineup.rounded_needs;
        if (std::ranges::any_of(cuts, [&](const RoundedNeed& old) { return implies(old, cut); })) continue;
        std::erase_if(cuts, [&](const RoundedNeed& old) { return implies(cut, old); });
        cuts.push_back(std::move(cut));
    }
}

/// Measures the items that are confined to some set of assets by each dimension of each of those assets.
void add_rounded_needs(Lineup& lineup, std::size_t items) {
    std::vector<std::set<int>> carriers(items);
    std::set<int> all;
    for (const Stowing& stowing : lineup.stowings) {
        carriers[stowing.item].insert(stowing.berth);
        all.insert(stowing.berth);
    }
    std::set<std::set<int>> confinements(carriers.begin(), carriers.end());
    confinements.insert(all);
    for (const std::set<int>& berths : confinements) {
        for (const int berth : berths) {
            for (int d = 0; d < dimensions; ++d) {
                std::vector<double> worth(items);
                for (const int index : lineup.berths[berth].stowings) {
                    const Stowing& stowing = lineup.stowings[index];
                    if (std::ranges::includes(berths, carriers[stowing.item])) worth[stowing.item] = stowing.need[d];
                }
                add_roundings(lineup, worth);
            }
        }
    }
}

}  // namespace

std::optional<Lineup> make_lineup(const Setting& setting, ComponentId convoy, std::span<const AssetId> assets) {
    const std::vector<Item>& items = setting.problem.components[convoy].items;
    Lineup lineup;
    for (const AssetId asset : assets) lineup.berths.push_back({asset});
    for (int item = 0; item < std::ssize(items); ++item) {
        const std::size_t before = lineup.stowings.size();
        for (int berth = 0; berth < std::ssize(assets); ++berth) {
            const Stowage& stowage = setting.transport.stowage[convoy][item][assets[berth]];
            if (!stowage.allowed) continue;
            Stowing stowing{item, berth, stowage.usage};
            for (double& need : stowing.need) need *= items[item].quantity;
            lineup.berths[berth].stowings.push_back(static_cast<int>(lineup.stowings.size()));
            lineup.stowings.push_back(stowing);
        }
        if (lineup.stowings.size() == before) return std::nullopt;
        lineup.stowings.back().only = lineup.stowings.size() == before + 1;
    }
    for (Berth& berth : lineup.berths) measure(lineup, berth, setting.whole());
    if (setting.whole() && !setting.as_defined()) add_rounded_needs(lineup, items.size());
    return lineup;
}

std::vector<int> undominated(const Dominance& dominance) {
    std::vector<int> kept;
    unsigned left = (1U << dimensions) - 1;
    for (int d = dimensions - 1; d >= 0; --d) {
        if ((dominance[d] & left) != 0)
            left &= ~(1U << d);
        else
            kept.insert(kept.begin(), d);
    }
    return kept;
}

}  // namespace muster::dpm
