#include "muster/report/tables.hpp"

#include <fmt/format.h>

#include <map>

#include "muster/instances/keywords.hpp"
#include "muster/plan/itinerary.hpp"
#include "muster/report/plan/rosters.hpp"
#include "muster/report/plan/trips.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

using replay::Replay;

Sheet movements_of(const Replay& replay) {
    const Problem& problem = replay.problem;
    const report::Riders riders(replay);
    std::multimap<std::pair<Period, Period>, const replay::Run*> in_order;
    for (const replay::Run& run : replay.runs) in_order.emplace(std::pair(run.depart, run.arrive), &run);
    Sheet sheet{{"depart", "arrive", "asset", "vehicles", "state", "arc", "mode", "from", "to", "convoys", "cost"}};
    for (const auto& [times, run] : in_order) {
        const Arc& arc = problem.arcs[run->arc];
        sheet.rows.push_back({run->depart, run->arrive, problem.assets[run->asset].id, run->count,
                              run->loaded ? "loaded" : "empty", arc.id, std::string(keyword(arc.mode)),
                              problem.nodes[arc.from].id, problem.nodes[arc.to].id,
                              report::convoy_names(problem, riders.of(*run)), cost_of(problem, *run)});
    }
    return sheet;
}

Sheet loads_of(const Replay& replay) {
    const Problem& problem = replay.problem;
    Sheet sheet{{"component", "unit", "depart", "arrive", "arc", "from", "to", "item", "asset", "quantity", "weight"}};
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        for (const replay::Move& move : replay.moves[id]) {
            const Arc& arc = problem.arcs[move.arc];
            for (const replay::Load& load : move.loads)
                sheet.rows.push_back({component.id, component.unit, move.depart, move.arrive, arc.id,
                                      problem.nodes[arc.from].id, problem.nodes[arc.to].id,
                                      component.items[load.item].name, problem.assets[load.asset].id, load.quantity,
                                      weight_of(problem, component, load)});
        }
    }
    return sheet;
}

Sheet sourcing_of(const Replay& replay) {
    Sheet sheet{{"asset", "source", "mode", "location", "period", "vehicles", "cost"}};
    for (const replay::Draw& draw : replay.draws) {
        const Asset& asset = replay.problem.assets[draw.asset];
        sheet.rows.push_back({asset.id, asset.source, std::string(keyword(asset.mode)),
                              replay.problem.nodes[asset.location].id, draw.time, draw.count,
                              draw.count * asset.fixed_cost});
    }
    return sheet;
}

}  // namespace

PlanTables tabulate(const Problem& problem, const Schedule& schedule) {
    replay::Violations ignored;
    const Replay replay = replay::resolve(problem, schedule, ignored);
    const std::vector<replay::Roster> rosters = rosters_of(replay);
    const auto& clock = problem.clock;
    return {dated(movements_of(replay), clock), dated(loads_of(replay), clock), dated(sourcing_of(replay), clock),
            dated(report::list_rosters(problem, rosters), clock),
            dated(report::list_manifests(problem, rosters), clock)};
}

std::vector<std::string> write_tables(const std::filesystem::path& folder, const PlanTables& tables) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw OutputError(fmt::format("{}: cannot make the folder: {}", folder.string(), error.message()));
    std::vector<std::string> names;
    const auto write = [&](const char* name, const Sheet& sheet) {
        write_file(folder / names.emplace_back(name), to_csv(sheet));
    };
    write("movements.csv", tables.movements);
    write("loads.csv", tables.loads);
    write("sourcing.csv", tables.sourcing);
    if (!tables.rosters.rows.empty()) write("rosters.csv", tables.rosters);
    if (!tables.manifests.rows.empty()) write("manifests.csv", tables.manifests);
    return names;
}

}  // namespace muster
