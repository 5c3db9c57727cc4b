#include "muster/lp/dpm/hull_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "muster/lp/clp/simplex.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

/// Every subset of a cut's convoys has its loadings listed, so they must be few, and have few units and loadings.
constexpr std::size_t most_convoys_in_cut = 4;
constexpr double most_counts_tried = 150;
/// The starts of an arc that are searched for a cut.
constexpr std::size_t most_starts_searched = 2;
/// With needs of at most 1, a cut must be broken by this much.
constexpr double least_hull_violation = 0.03;
/// The loader mostly knows the loadings. What they took the first time cannot be counted: it depends on who asked
/// first.
constexpr std::int64_t ticks_per_frontier = 200;

/// An arc, a period and a pace.
using Start = std::tuple<ArcId, Period, Period>;

/// The convoys and the loaded vehicles of one start.
struct Traffic {
    std::map<ComponentId, double> convoys;
    std::map<Carrier, double> vehicles;
};

template <class OnConvoy, class OnVehicles>
void each_start(const Model& model, std::span<const Hold> holds, OnConvoy on_convoy, OnVehicles on_vehicles) {
    for (const ComponentId convoy : model.links.ids()) {
        const std::vector<Link>& links = model.routes.convoys[convoy].links;
        for (std::size_t index = 0; index < links.size(); ++index) {
            const Link& link = links[index];
            if (link.moves()) on_convoy(Start{link.arc, link.depart, link.pace}, convoy, model.links[convoy][index].y);
        }
    }
    for (const Flow& flow : model.flows) {
        if (flow.kind == Flow::Kind::loaded && (holds.empty() || !model.setting->shared(flow.asset)))
            on_vehicles(Start{flow.arc, flow.depart, flow.arrive - flow.depart}, Carrier{flow.asset, flow.convoy},
                        flow.amount);
    }
    for (const Hold& hold : holds) {
        if (!hold.step) continue;
        for (const Entry& term : hold.vehicles)
            on_vehicles(Start{hold.step->arc, hold.step->depart, hold.step->pace}, Carrier{hold.asset, {}}, term);
    }
}

/// Separates one start from the convex hull of its whole loadings.
class Hull {
public:
    Hull(const Transport& transport, packing::Loader& loader, const StopToken& stop_token, Work& work)
        : transport_(transport), problem_(transport.problem), loader_(loader), stop_token_(stop_token), work_(work) {}

    /// The columns of its LP are the needs, and then the weights of the classes.
    std::optional<HullCut> separate(ArcId arc, const Traffic& traffic) {
        const std::vector<ComponentId> convoys = chosen(traffic);
        const std::vector<VehicleClass> classes = classes_of(problem_.arcs[arc].mode, convoys);
        const auto size = static_cast<int>(convoys.size());
        LinearProgram program;
        for (const ComponentId convoy : convoys) program.add_column(-traffic.convoys.at(convoy), 0, 1, {});
        for (const VehicleClass& members : classes) {
            double vehicles = 0;
            for (const Carrier& member : members)
                vehicles += traffic.vehicles.contains(member) ? traffic.vehicles.at(member) : 0;
            // Of equal cuts, the one with the least weights is the strongest.
            program.add_column(vehicles + tolerance::foreign, 0, size, {});
        }
        std::vector<SparseRow> rows;
        for (unsigned subset = 1; subset < 1U << convoys.size(); ++subset) add_loadings(convoys, subset, classes, rows);
        if (rows.empty()) return std::nullopt;
        append_rows(program, rows);
        Simplex lp(std::move(program));
        const LpResult result = lp.solve({}, LpAlgorithm::primal);
        work_.ticks += result.work.ticks + 20;
        if (result.status != LpStatus::optimal || -result.bound < least_hull_violation) return std::nullopt;

        std::vector<double> point(lp.values().begin(), lp.values().end());
        for (double& value : point) value = value < tolerance::foreign ? 0 : value;
        const double scale = valid_scale(rows, point, size);
        HullCut cut{arc};
        for (int index = 0; index < size; ++index) {
            if (point[index] * scale > 0) cut.needs[convoys[index]] = point[index] * scale;
        }
        for (std::size_t k = 0; k < classes.size(); ++k) {
            for (const Carrier& member : classes[k]) cut.weights[member] = point[size + k];
        }
        return cut;
    }

private:
    /// Carriers with one owner that take every item alike.
    using VehicleClass = std::vector<Carrier>;

    /// By how much the needs must shrink to keep every row, whatever the LP's tolerances.
    static double valid_scale(std::span<const SparseRow> rows, std::span<const double> point, int convoys) {
        double scale = 1;
        for (const SparseRow& row : rows) {
            double need = 0;
            double weight = 0;
            for (const auto& [column, value] : row.entries)
                (column < convoys ? need : weight) += std::abs(value) * point[column];
            if (need > 0) scale = std::min(scale, weight / need);
        }
        return scale * (1 - tolerance::round_off);
    }

    /// Those with the most Y, in order.
    [[nodiscard]] std::vector<ComponentId> chosen(const Traffic& traffic) const {
        std::vector<std::pair<double, ComponentId>> present;
        for (const auto& [convoy, y] : traffic.convoys) present.emplace_back(-y, convoy);
        std::ranges::sort(present);
        std::vector<ComponentId> convoys;
        double units = 0;
        for (const auto& [y, convoy] : present) {
            const double own = units_of(problem_.components[convoy]);
            if (convoys.size() == most_convoys_in_cut || units + own > most_units_in_cut) continue;
            convoys.push_back(convoy);
            units += own;
        }
        std::ranges::sort(convoys);
        return convoys;
    }

    [[nodiscard]] std::vector<VehicleClass> classes_of(Mode mode, std::span<const ComponentId> convoys) const {
        std::vector<VehicleClass> classes;
        const auto add = [&](AssetId asset, ComponentId owner) {
            const auto same = std::ranges::find_if(classes, [&](const VehicleClass& other) {
                return other.front().second == owner && transport_.load_alike(other.front().first, asset);
            });
            (same != classes.end() ? *same : classes.emplace_back()).emplace_back(asset, owner);
        };
        for (const AssetId asset : problem_.assets.ids()) {
            if (problem_.assets[asset].mode != mode) continue;
            if (problem_.assets[asset].shared) {
                add(asset, {});
            } else {
                for (const ComponentId convoy : convoys) add(asset, convoy);
            }
        }
        return classes;
    }

    /// Adds a row for each loading of a subset of the convoys: their needs are at most its weight.
    void add_loadings(std::span<const ComponentId> convoys, unsigned subset, std::span<const VehicleClass> classes,
                      std::vector<SparseRow>& rows) {
        std::vector<ComponentId> riders;
        SparseRow needs{{}, -infinity, 0};
        for (int index = 0; index < std::ssize(convoys); ++index) {
            if ((subset >> index & 1U) == 0) continue;
            riders.push_back(convoys[index]);
            needs.entries.push_back({index, 1});
        }
        std::vector<int> columns;
        std::vector<AssetId> leaders;
        std::vector<ComponentId> owners;
        std::vector<double> most;
        for (std::size_t k = 0; k < classes.size(); ++k) {
            const auto [leader, owner] = classes[k].front();
            if (owner != ComponentId() && std::ranges::count(riders, owner) == 0) continue;
            columns.push_back(static_cast<int>(convoys.size() + k));
            leaders.push_back(leader);
            owners.push_back(owner);
            most.push_back(0);
            for (const Carrier& member : classes[k]) most.back() += problem_.assets[member.first].count;
        }
        const auto [known, is_new] = known_.try_emplace({riders, leaders});
        if (is_new) {
            const packing::Cargo cargo = packing::cargo_of(transport_, riders, leaders, owners);
            known->second = loader_.frontier(cargo, most, most_counts_tried, stop_token_).patterns;
            if (stop_token_.requested()) throw Interrupted();
            work_.ticks += ticks_per_frontier;
        }
        for (const std::vector<double>& pattern : known->second) {
            SparseRow& row = rows.emplace_back(needs);
            for (std::size_t k = 0; k < pattern.size(); ++k) {
                if (pattern[k] > 0) row.entries.push_back({columns[k], -pattern[k]});
            }
        }
    }

    const Transport& transport_;
    const Problem& problem_;
    packing::Loader& loader_;
    const StopToken& stop_token_;
    Work& work_;
    std::map<std::pair<std::vector<ComponentId>, std::vector<AssetId>>, std::vector<std::vector<double>>> known_;
};

}  // namespace

std::vector<HullCut> find_hull_cuts(const Model& model, std::span<const Hold> holds, std::span<const double> values,
                                    packing::Loader& loader, const StopToken& stop_token, Work& work) {
    std::map<Start, Traffic> starts;
    each_start(
        model, holds,
        [&](const Start& start, ComponentId convoy, int y) {
            if (values[y] > tolerance::foreign) starts[start].convoys[convoy] += values[y];
        },
        [&](const Start& start, const Carrier& carrier, Entry amount) {
            if (values[amount.index] > 0) starts[start].vehicles[carrier] += amount.value * values[amount.index];
        });
    work.ticks += 1 + std::ssize(values) / 50;
    std::map<ArcId, std::vector<std::pair<double, const Traffic*>>> by_arc;
    for (const auto& [start, traffic] : starts) {
        double present = 0;
        for (const auto& [convoy, y] : traffic.convoys) present += y;
        if (present > least_hull_violation) by_arc[std::get<0>(start)].emplace_back(present, &traffic);
    }
    Hull hull(model.setting->transport, loader, stop_token, work);
    std::vector<HullCut> cuts;
    for (auto& [arc, busy] : by_arc) {
        std::ranges::stable_sort(busy, std::greater{}, [](const auto& one) { return one.first; });
        busy.resize(std::min(busy.size(), most_starts_searched));
        for (const auto& [present, traffic] : busy) {
            std::optional<HullCut> cut = hull.separate(arc, *traffic);
            if (!cut) continue;
            cuts.push_back(*std::move(cut));
            break;
        }
    }
    return cuts;
}

void add_hull_rows(const Model& model, std::span<const Hold> holds, std::span<const HullCut> cuts, std::size_t first,
                   Extension& extension) {
    std::multimap<ArcId, std::size_t> by_arc;
    for (std::size_t index = first; index < cuts.size(); ++index) by_arc.emplace(cuts[index].arc, index);
    std::map<std::pair<std::size_t, Start>, std::vector<Entry>> rows;
    const auto each_cut = [&](const Start& start, auto visit) {
        for (auto [cut, end] = by_arc.equal_range(std::get<0>(start)); cut != end; ++cut)
            visit(cuts[cut->second], std::pair(cut->second, start));
    };
    each_start(
        model, holds,
        [&](const Start& start, ComponentId convoy, int y) {
            each_cut(start, [&](const HullCut& cut, const auto& key) {
                if (cut.needs.contains(convoy)) rows[key].push_back({y, -cut.needs.at(convoy)});
            });
        },
        [&](const Start& start, const Carrier& carrier, Entry amount) {
            each_cut(start, [&](const HullCut& cut, const auto& key) {
                if (rows.contains(key) && cut.weights.contains(carrier))
                    rows[key].push_back({amount.index, amount.value * cut.weights.at(carrier)});
            });
        });
    for (auto& [key, entries] : rows) {
        const auto& [arc, depart, pace] = key.second;
        const Label label{
            .family = "hull", .arc = arc, .time = depart, .pace = pace, .part = static_cast<int>(key.first)};
        extension.add_row(label.key(), {std::move(entries), 0, infinity});
    }
}

}  // namespace muster::dpm
