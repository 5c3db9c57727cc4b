#include "muster/solver/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/heuristics/default_search.hpp"
#include "muster/heuristics/paper_method.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/model_size.hpp"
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
    return techniques;
}

SearchResult run_default(const std::shared_ptr<const Transport>& transport, const SolveContext& context,
                         SearchOptions options, SearchLog& log) {
    const double bytes = leg_model_bytes(transport->problem);
    options.companions_only = context.options.method == "heuristic" || bytes > context.memory;
    if (context.options.method == "search" && options.companions_only) {
        context.say(
            fmt::format("warning: the leg model would take about {:.0f} MB of memory, and {:.0f} MB are allowed, so "
                        "only the heuristics run\n\n",
                        bytes / megabyte, context.memory / megabyte));
    }
    std::optional<Search> search = make_leg_search(transport, context, options);
    // A solve that was stopped while its legs were being found ends with what it was given.
    if (!search) return Search(make_dpm(transport), options).run();
    const bool beside = !options.companions_only && context.options.root == "auto";
    if (auto rel = make_rel_companion(transport, context.side_search(), beside ? context.options.rel_share : 0)) {
        search->add_companion(std::move(rel->companion), rel->budget);
    }
    add_chosen_heuristics(transport, context.options, *search);
    log.watch(&*search);
    SearchResult result = search->run();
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
    SearchLog log(context);
    SearchOptions options = best_so_far.main_search(&transport->problem);
    options.observers.push_back(&log);
    options.cost_step = transport->cost_step();
    const std::string& method = context.options.method;
    const auto fast = [&](const SearchOptions& from) { return run_default(transport, context, from, log); };
    const PaperResult result = method == "dpm"                 ? run_dpm(transport, options)
                               : method == "rel-res"           ? run_rel_res(transport, options)
                               : context.options.root == "rel" ? run_after_rel(transport, options, fast)
                                                               : PaperResult{fast(options), std::nullopt};
    best_so_far.conclude(result.search, result.res_seconds);
    log.finish(result.search);
}

}  // namespace muster
