#include "muster/solver/methods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/heuristics/default_search.hpp"
#include "muster/heuristics/paper_method.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/model_size.hpp"
#include "muster/solver/checkpoint/keeper.hpp"
#include "muster/solver/memory.hpp"
#include "muster/solver/plugged_heuristic.hpp"
#include "muster/solver/search_log.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

Techniques techniques_of(const SolveContext& context) {
    const SolveOptions& options = context.options;
    Techniques techniques;
    techniques.tuner = context.tuner;
    for (const TechniqueSwitch& technique : technique_switches()) {
        if (std::ranges::count(options.disabled, technique.name) > 0) techniques.*technique.member = false;
    }
    if (options.relaxation == "tours") techniques.vehicles = VehicleModel::tours;
    if (options.relaxation == "handovers") techniques.vehicles = VehicleModel::handovers;
    if (options.relaxation == "grid") techniques.vehicles = VehicleModel::grid;
    return techniques;
}

SearchResult search_dpm(const std::shared_ptr<const Transport>& transport, const SearchOptions& options,
                        CheckpointKeeper& keeper) {
    Search search(make_dpm(transport), options);
    return keeper.run(search);
}

SearchResult run_default(const std::shared_ptr<const Transport>& transport, const SolveContext& context,
                         SearchOptions options, SearchLog& log, CheckpointKeeper& keeper,
                         const Techniques& techniques) {
    const double bytes = leg_model_bytes(transport->problem);
    options.companions_only = context.options.method == "heuristic" || bytes > context.memory;
    if (context.options.method == "search" && options.companions_only) {
        context.say(
            fmt::format("warning: the leg model would take about {:.0f} MB of memory, and {:.0f} MB are allowed, so "
                        "only the heuristics run\n\n",
                        bytes / megabyte, context.memory / megabyte));
    }
    std::optional<Search> search = make_default_search(transport, techniques, options);
    // A solve that was stopped while its legs were being found ends with what it was given.
    if (!search) return search_dpm(transport, options, keeper);
    const bool beside = !options.companions_only && context.options.root == "auto";
    SearchOptions side = context.side_search();
    side.width = 0;  // It runs on one thread.
    if (auto rel = make_rel_companion(transport, side, beside ? context.options.rel_share : 0)) {
        rel->budget.built_in = true;
        // Its delay is such that it has earned its first slice.
        rel->budget.first_slice = std::llround(rel->budget.share * static_cast<double>(rel->budget.delay));
        search->add_companion(std::move(rel->companion), rel->budget);
    }
    add_chosen_heuristics(transport, context.options, *search);
    log.watch(&*search);
    SearchResult result = keeper.run(*search);
    log.watch(nullptr);
    return result;
}

}  // namespace

std::optional<Search> make_leg_search(const std::shared_ptr<const Transport>& transport, const SolveContext& context,
                                      SearchOptions options) {
    return make_default_search(transport, techniques_of(context), std::move(options));
}

void require_method_fits(const Transport& transport, const SolveContext& context) {
    const std::string& method = context.options.method;
    const bool expanded = method == "dpm" || method == "rel-res";
    if (expanded && transport.problem.variant.packed_vehicles)
        throw InputError(
            fmt::format("--method {} sums the loads on each asset, and so cannot state --vehicles packed; use the "
                        "default method, or --vehicles whole",
                        method));
    if (expanded || context.options.root == "rel")
        require_model_fits(transport, static_cast<std::size_t>(context.memory));
}

void run_method(const std::shared_ptr<const Transport>& transport, const SolveContext& context,
                BestSoFar& best_so_far) {
    CheckpointKeeper keeper(transport->problem, context, best_so_far);
    SearchLog log(context);
    SearchOptions options = best_so_far.main_search(&transport->problem);
    options.observers.push_back(&log);
    options.cost_step = transport->cost_step();
    keeper.prepare(options);
    const std::string& method = context.options.method;
    const bool expanded = method == "dpm" || method == "rel-res";
    Techniques techniques = techniques_of(context);
    techniques.fallback = std::make_shared<std::atomic<const char*>>(nullptr);
    if (method != "search") techniques.note_fallback("only --method search has that choice");
    const auto tree = [&](const SearchOptions& from) {
        return expanded ? search_dpm(transport, from, keeper)
                        : run_default(transport, context, from, log, keeper, techniques);
    };
    // A checkpoint has the plan and the bound that DPM-REL and DPM-RES gave.
    const bool rel_first =
        (expanded ? method == "rel-res" : context.options.root == "rel") && context.options.resume.empty();
    const PaperResult result = rel_first ? run_after_rel(transport, options, tree) : PaperResult{tree(options), {}};
    best_so_far.conclude(result.search, result.res_seconds);
    log.finish(result.search);
    if (const char* cause = *techniques.fallback; cause != nullptr && context.options.relaxation != "auto")
        best_so_far.warn({fmt::format("--relaxation {} was not used: {}.", context.options.relaxation, cause)});
}

}  // namespace muster
