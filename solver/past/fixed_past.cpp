#include "muster/solver/past/fixed_past.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/model.hpp"
#include "muster/lp/dpm/model_size.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/checker.hpp"
#include "muster/solver/past/sequel.hpp"
#include "muster/solver/search_log.hpp"

namespace muster {
namespace {

/// Beyond this, the plain DPM's LP is too slow and too weak to add anything.
constexpr double most_fixed_columns = 100'000;

class FixedPast final : public SearchObserver {
public:
    FixedPast(const Situation& situation, const StopToken& stop_token, BestSoFar& best_so_far)
        : situation_(situation), now_(situation.past.now), best_so_far_(best_so_far) {
        const auto setting =
            std::make_shared<const dpm::Setting>(*situation.transport, dpm::ModelOptions{dpm::Purpose::exchange});
        const dpm::Routes routes = dpm::find_routes(*setting, nullptr, stop_token);
        dpm::Choices choices(routes);
        choices.narrow(routes, stop_token);
        model_ = dpm::build_model(setting, choices.remainder(routes), stop_token);
        work.ticks += model_.ticks;
        program.linear = model_.program;
        program.integer = model_.labels.integer;
        program.column_names.resize(program.integer.size());
        program.row_names.resize(program.linear.row_lower.size());
    }

    /// False if the model has no column for something that happened.
    bool fix() {
        bool whole = fix_vehicles();
        for (const ComponentId id : situation_.convoys.ids()) whole = fix_moves(id) && whole;
        return whole;
    }

    void on_incumbent(const Solution& solution, const Progress& /*progress*/) override {
        Schedule future = dpm::schedule_of(model_, std::any_cast<const std::vector<double>&>(solution.content));
        if (situation_.problem().variant.packed_vehicles)
            static_cast<void>(packing::add_manifests(*situation_.transport, future, {}, work));
        const auto is_past = [&](const auto& entry) { return entry.depart < now_; };
        std::erase_if(future.draws, [&](const Draw& draw) { return draw.time < now_; });
        std::erase_if(future.runs, is_past);
        std::erase_if(future.manifests, is_past);
        for (Journey& journey : future.journeys) std::erase_if(journey.moves, is_past);
        Schedule whole = with_past(situation_, std::move(future), work);
        if (const Verdict verdict = check(situation_.problem(), whole); verdict.passed())
            best_so_far_.offer({verdict.cost.total(), "dpm", std::move(whole)});
    }

    MixedProgram program;
    Work work;

private:
    void fix(int column, double value) { program.linear.lower[column] = program.linear.upper[column] = value; }

    bool fix_vehicles() {
        using Kind = dpm::Flow::Kind;
        std::map<std::tuple<Kind, AssetId, ArcId, Period, Period, ComponentId>, double> counts;
        for (const replay::Draw& draw : situation_.replayed.draws)
            counts[{Kind::draw, draw.asset, {}, draw.time, draw.time, {}}] += draw.count;
        for (const replay::Run& run : situation_.replayed.runs) {
            const bool is_own = run.convoy && !situation_.problem().assets[run.asset].shared;
            counts[{run.loaded ? Kind::loaded : Kind::empty, run.asset, run.arc, run.depart, run.arrive,
                    is_own ? *run.convoy : ComponentId()}] += run.count;
        }
        for (const dpm::Flow& flow : model_.flows) {
            if (flow.kind == Kind::stay || flow.depart >= now_) continue;
            fix(flow.amount.index,
                std::exchange(counts[{flow.kind, flow.asset, flow.arc, flow.depart, flow.arrive, flow.convoy}], 0));
        }
        return std::ranges::all_of(counts, [](const auto& entry) { return entry.second == 0; });
    }

    bool fix_moves(ComponentId id) {
        const std::vector<dpm::Link>& links = model_.routes.convoys[id].links;
        const std::vector<replay::Move>& moves = situation_.replayed.moves[id];
        std::size_t found = 0;
        for (std::size_t index = 0; index < links.size(); ++index) {
            const dpm::Link& link = links[index];
            if (!link.moves() || link.depart >= now_) continue;
            const auto move = std::ranges::find(moves, link.depart, &replay::Move::depart);
            const bool made = move != moves.end() && move->arc == link.arc && move->arrive == link.arrive();
            fix(model_.links[id][index].y, made ? 1 : 0);
            if (made) fix_loads(id, link, model_.links[id][index], *move);
            found += made ? 1 : 0;
        }
        return found == moves.size();
    }

    void fix_loads(ComponentId id, const dpm::Link& link, const dpm::LinkColumns& columns, const replay::Move& move) {
        auto share = model_.shares.begin() + columns.shares;
        for (const dpm::ItemLoad& item_load : link.loading->item_loads) {
            const Entry column = *share++;
            if (column.index == columns.y) continue;
            const auto item = static_cast<std::size_t>(item_load.item);
            double quantity = 0;
            for (const replay::Load& load : move.loads) {
                if (load.item == item && load.asset == link.loading->asset_loads[item_load.asset_load].asset)
                    quantity += load.quantity;
            }
            fix(column.index, model_.setting->whole()
                                  ? quantity
                                  : quantity / situation_.problem().components[id].items[item].quantity);
        }
    }

    const Situation& situation_;
    Period now_;
    BestSoFar& best_so_far_;
    dpm::Model model_;
};

}  // namespace

void search_with_fixed_past(const Situation& situation, const SolveContext& context, BestSoFar& best_so_far) {
    if (estimate_model_size(*situation.transport).columns > most_fixed_columns) return;
    std::optional<FixedPast> fixed;
    try {
        fixed.emplace(situation, context.stop_token, best_so_far);
    } catch (const dpm::Interrupted&) {
        return;
    }
    if (!fixed->fix()) return;
    context.say("The rest of the gap is left to the DPM, with its past fixed");
    SearchLog log(context);
    SearchOptions options = context.side_search();
    options.cutoff = std::min(context.options.cutoff.value_or(infinity),
                              best_so_far.incumbent() ? best_so_far.incumbent()->objective : infinity);
    options.absolute_gap = context.options.absolute_gap;
    options.node_limit = best_so_far.nodes_left();
    options.work_limit = best_so_far.work_left();
    options.observers = {&*fixed, &log};
    Search search(make_mip(std::make_shared<const MixedProgram>(std::move(fixed->program)), context.tuner), options);
    log.watch(&search);
    const SearchResult result = search.run();
    log.finish(result);
    best_so_far.absorb("fixed_past", result, fixed->work);
    best_so_far.raise_bound(result.progress.bound, "dpm");
}

}  // namespace muster
