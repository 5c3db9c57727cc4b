#pragma once

#include <doctest/doctest.h>

#include <memory>
#include <string>

#include "muster/heuristics/board/plan_of.hpp"
#include "muster/heuristics/lns/chain.hpp"
#include "muster/heuristics/lns/construction.hpp"
#include "muster/instances/instance.hpp"

namespace muster::lns {

inline constexpr Variant whole{.whole_vehicles = true};
inline constexpr Variant packed{.whole_vehicles = true, .packed_vehicles = true};

inline ComponentRecord sand(std::string id, std::string from, std::string to, double tonnes) {
    return {.id = std::move(id),
            .origin = std::move(from),
            .destination = std::move(to),
            .latest_arrival = 19,
            .items = {{.name = "sand", .quantity = tonnes, .weight = 1}}};
}

/// Needs two periods for 100 units of length.
inline AssetRecord vehicle(const std::string& id, Mode mode, std::string home, double tonnes, double fixed,
                           double loaded) {
    return {.id = id,
            .group = id,
            .mode = mode,
            .location = std::move(home),
            .weight_cap = tonnes,
            .speed = 50,
            .fixed_cost = fixed,
            .loaded_cost = loaded};
}

/// Convoys of 10 t cross from A to B, and no vehicle can come back. A boat takes one convoy for 410, and a ship up to
/// ten for 1,100. Both are as fast, so they run the same leg.
inline Instance crossing(int convoys) {
    Instance instance{.name = "crossing", .horizon = 20};
    instance.nodes = {{.id = "A", .kind = NodeKind::terminal}, {.id = "B", .kind = NodeKind::terminal}};
    instance.arcs = {{.id = "AB", .from = "A", .to = "B", .mode = Mode::sea, .length = 100}};
    instance.assets = {vehicle("boat", Mode::sea, "A", 10, 10, 4), vehicle("ship", Mode::sea, "A", 100, 100, 10)};
    for (int convoy = 0; convoy < convoys; ++convoy)
        instance.components.push_back(sand("c" + std::to_string(convoy), "A", "B", 10));
    return instance;
}

/// The same by road, both ways. A truck costs 1,000, and 100 for each loaded run.
inline Instance shuttle(int convoys) {
    Instance instance = crossing(convoys);
    instance.arcs.front().mode = Mode::road;
    instance.arcs.front().two_way = true;
    instance.assets = {vehicle("truck", Mode::road, "A", 10, 1000, 1)};
    return instance;
}

/// A board of an instance, and what it takes to change it.
struct Workbench {
    explicit Workbench(const Instance& instance, Variant variant = whole, std::uint64_t seed = 0)
        : catalog(std::make_shared<const legs::LegBase>(std::make_shared<const Transport>(expand(instance, variant)),
                                                        Techniques{}, StopToken()),
                  StopToken()),
          board(catalog),
          random(seed),
          editor(board, random, tuning.moves) {}

    /// Puts a convoy on its first leg, with all its load on one asset.
    void send(int convoy, const std::string& asset, Period start) {
        for (const LegId id : catalog.network().convoys[ComponentId(convoy)].legs) {
            const LoadingSet& set = *catalog.legs[id].set;
            for (std::size_t k = 0; k < set.fleets.size(); ++k) {
                if (catalog.problem().assets[catalog.fleets[set.fleets[k]].leader].id != asset) continue;
                const auto most = std::ranges::max_element(set.loadings, {},
                                                           [&](const Loading& loading) { return loading.vehicles[k]; });
                const auto index = static_cast<std::uint8_t>(most - set.loadings.begin());
                REQUIRE(editor.append({id, start, {index, index}}));
                redispatch();
                return;
            }
        }
        FAIL("no leg has the asset ", asset);
    }

    void redispatch() {
        for (int fleet = 0; fleet < std::ssize(catalog.fleets); ++fleet) editor.redispatch(fleet);
        board.commit();
    }

    /// Tries one neighbourhood alone, and keeps the moves that do no harm.
    void descend(bool (*move)(Editor&, int), int largest_size) {
        for (int tries = 0; tries < 100; ++tries) {
            const Board::Mark mark = board.mark();
            const Weights weights{.fine = 100};
            const double before = weights.of(board);
            editor.begin(weights, before);
            if (!move(editor, 1 + tries % largest_size) || weights.of(board) > before) board.undo(mark);
            board.commit();
        }
    }

    /// Replaces the board by the best of a run of annealing from a construction.
    void anneal(std::int64_t ticks, double crowding = 0) {
        Chain chain(construct(catalog, tuning.moves, random, StopToken()).value(),
                    {ticks, 0.5, 0.005, {tuning.exact_services}}, MovePicker(tuning.moves), tuning, random.next());
        chain.fine_crowding(crowding);
        chain.advance(ticks, StopToken());
        board = chain.take_best().value();
    }

    /// What the checker makes of the board's plan.
    [[nodiscard]] double cost() const {
        Work work;
        const std::optional<Solution> plan = plan_of(board, "test", work).solution;
        return plan ? plan->objective : infinity;
    }

    AnnealingTuning tuning;
    Catalog catalog;
    Board board;
    Random random;
    Editor editor;
};

}  // namespace muster::lns
