#include "muster/solver/diagnosis/idle_assets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "muster/instances/keywords.hpp"
#include "muster/solver/diagnosis/fastest_route.hpp"
#include "muster/solver/diagnosis/one_way.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// The arcs that a convoy can come to from its origin, or from which it can come to its destination.
Table<ArcId, char> arcs_in_reach(const Transport& transport, ComponentId id, bool forward) {
    const Problem& problem = transport.problem;
    Table<ArcId, char> reached(problem.arcs.size(), 0);
    std::set<std::pair<NodeId, Mode>> seen;
    std::vector open{std::pair(forward ? problem.components[id].origin : problem.components[id].destination, Mode{})};
    while (!open.empty()) {
        const auto [node, mode] = open.back();
        open.pop_back();
        for (const ArcId next : (forward ? transport.out : transport.in)[node]) {
            const Arc& arc = problem.arcs[next];
            if (!transport.usable[id][next] || transport.paces[next].empty() ||
                (arc.mode != mode && !transport.is_stop(id, node)))
                continue;
            reached[next] = 1;
            if (const std::pair state(forward ? arc.to : arc.from, arc.mode); seen.insert(state).second)
                open.push_back(state);
        }
    }
    return reached;
}

/// How near an asset comes to being of use.
struct Prospect {
    bool carries = false, used = false;
    std::optional<NodeId> wanted_at;  ///< Where a convoy could load it.
};

class IdleAssets {
public:
    IdleAssets(const Transport& transport, const StopToken& stop_token)
        : transport_(transport),
          problem_(transport.problem),
          vehicles_(first_vehicles(transport)),
          prospects_(problem_.assets.size()) {
        // A pool of 0 is left idle on purpose.
        for (const AssetId asset : prospects_.ids()) prospects_[asset].used = problem_.assets[asset].count == 0;
        for (const ComponentId id : problem_.components.ids()) {
            if (!std::ranges::all_of(prospects_, &Prospect::used) && !stop_token.requested()) look_at(id);
        }
    }

    [[nodiscard]] std::vector<std::string> warnings() const {
        std::vector<std::string> lines;
        std::set<Mode> modes;
        for (const Arc& arc : problem_.arcs) modes.insert(arc.mode);
        for (const Mode mode : modes) {
            std::vector<std::string> names;

            for (const AssetId asset : prospects_.ids()) {
                if (problem_.assets[asset].mode == mode && !prospects_[asset].used)
                    names.push_back(in_quotes(problem_.assets[asset].id));
            }
            if (std::ranges::count(problem_.assets, mode, &Asset::mode) == 0) {
                lines.push_back(
                    fmt::format("No asset has the mode {0}, so nothing can use the {0} arcs.", keyword(mode)));
            } else if (!travelled_.contains(mode) && !names.empty()) {
                lines.push_back(fmt::format("No convoy has a route by {}, so nothing can use {}.{}", keyword(mode),
                                            joined(names, ", "), false_transfers(mode)));
            }
        }
        for (const AssetId asset : prospects_.ids()) {
            const Mode mode = problem_.assets[asset].mode;
            if (prospects_[asset].used || (modes.contains(mode) && !travelled_.contains(mode))) continue;
            lines.push_back(fmt::format("Nothing can use the asset {}. {}", in_quotes(problem_.assets[asset].id),
                                        cause(asset, modes.contains(mode))));
        }
        return lines;
    }

private:
    void look_at(ComponentId id) {
        const Table<ArcId, char> ahead = arcs_in_reach(transport_, id, true);
        const Table<ArcId, char> behind = arcs_in_reach(transport_, id, false);
        std::vector<ArcId> departures;
        for (const ArcId arc : ahead.ids()) {
            if (ahead[arc] == 0 || behind[arc] == 0 || !transport_.is_stop(id, problem_.arcs[arc].from)) continue;
            departures.push_back(arc);
            travelled_.insert(problem_.arcs[arc].mode);
        }
        for (const AssetId asset : prospects_.ids()) {
            Prospect& prospect = prospects_[asset];
            if (prospect.used ||
                std::ranges::none_of(transport_.stowage[id], [&](const auto& item) { return item[asset].allowed; }))
                continue;
            prospect.carries = true;
            for (const ArcId arc : departures) {
                if (!transport_.passages[arc][asset].open) continue;
                if (!prospect.wanted_at) prospect.wanted_at = problem_.arcs[arc].from;
                prospect.used = prospect.used || vehicles_[asset][problem_.arcs[arc].from] < never;
            }
        }
    }

    /// Names the nodes where the mode meets another, but where a passing convoy cannot change.
    [[nodiscard]] std::string false_transfers(Mode mode) const {
        constexpr std::size_t most_names = 8;
        Table<NodeId, std::set<bool>> has_mode(problem_.nodes.size());
        for (const Arc& arc : problem_.arcs) {
            for (const NodeId end : {arc.from, arc.to}) has_mode[end].insert(arc.mode == mode);
        }
        std::vector<std::string> names;
        for (const NodeId id : has_mode.ids()) {
            const Node& node = problem_.nodes[id];
            if (has_mode[id].size() == 2 && node.kind != NodeKind::transfer && node.kind != NodeKind::parking &&
                names.size() < most_names) {
                names.push_back(fmt::format("{} is a {}", in_quotes(node.id), keyword(node.kind)));
            }
        }
        return names.empty()
                   ? ""
                   : fmt::format(" Convoys change mode only at a node of kind transfer, and {}.", joined(names, ", "));
    }

    [[nodiscard]] std::string cause(AssetId asset, bool has_arcs) const {
        const Prospect& prospect = prospects_[asset];
        const Asset& pool = problem_.assets[asset];
        if (!has_arcs) return fmt::format("There is no {} arc.", keyword(pool.mode));
        if (!prospect.carries) return "No item both may ride on it and fits into it.";
        if (!prospect.wanted_at) return "No convoy that it could carry has a route that is open to it.";
        std::string one_way = stranded(transport_, asset, *prospect.wanted_at, 0);
        if (!one_way.empty()) return one_way;
        return fmt::format("No {} arcs that are open to it lead from {} to a place where a convoy could load it.",
                           keyword(pool.mode), in_quotes(problem_.nodes[pool.location].id));
    }

    const Transport& transport_;
    const Problem& problem_;
    Availability vehicles_;
    Table<AssetId, Prospect> prospects_;
    std::set<Mode> travelled_;  ///< On some route of some convoy.
};

}  // namespace

std::vector<std::string> idle_assets(const Transport& transport, const StopToken& stop_token) {
    const IdleAssets survey(transport, stop_token);
    return stop_token.requested() ? std::vector<std::string>() : survey.warnings();
}

}  // namespace muster
