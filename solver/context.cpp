#include "muster/solver/context.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/solver/memory.hpp"
#include "muster/support/machine.hpp"

namespace muster {
namespace {

/// A registry of the user's may give a standard name to another rule.
bool has_standard_rule(const SolveOptions& options) {
    const std::string name = options.branching.substr(0, options.branching.find(':'));
    const RuleRegistry standard = standard_rules();
    const auto usual = std::ranges::find(standard.rules(), name, &RuleEntry::name);
    const auto chosen = std::ranges::find(options.rules.rules(), name, &RuleEntry::name);
    return usual != standard.rules().end() && usual->make.target_type() == chosen->make.target_type();
}

}  // namespace

SolveContext::SolveContext(const SolveOptions& chosen)
    : options(chosen),
      stop_token(chosen.time_limit.value_or(infinity), chosen.interrupt),
      tuner(Tuner::Changes(chosen.tuning.begin(), chosen.tuning.end())) {
    validate(options);

    threads = static_cast<int>(options.threads > 0 ? options.threads : usable_cores());
    memory = allowed_memory(options);
}

void SolveContext::say(std::string_view text) const {
    if (!options.log) return;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        options.log(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
}

std::string SolveContext::describe() const {
    return fmt::format("branching {}, node selection {}, {} thread{}, seed {}, gap {}", options.branching,
                       options.node_selection, threads, threads == 1 ? "" : "s", options.seed, options.gap);
}

SearchOptions SolveContext::side_search() const {
    SearchOptions search;
    search.threads = threads;
    search.seed = static_cast<std::uint64_t>(options.seed);
    search.gap = options.gap;
    search.memory_limit = static_cast<std::size_t>(memory);
    search.stop_token = stop_token;
    search.tuner = tuner;
    search.width = options.width;
    return search;
}

SearchOptions SolveContext::main_search() const {
    SearchOptions search = side_search();
    search.branching = options.rules.make(options.branching);
    search.node_selection =
        std::ranges::find(options.rules.selections(), options.node_selection, &SelectorEntry::name)->selector;
    search.absolute_gap = options.absolute_gap;
    search.debug_solution = debug_plan;
    search.probe_side_effects = !options.pure_probing;
    search.node_limit = options.node_limit.value_or(no_work_limit);
    search.early_ids = std::ranges::count(node_selections(), options.node_selection, &SelectorEntry::name) == 0;
    search.observers_alone = search.early_ids || !options.heuristics.empty() || !has_standard_rule(options);
    search.replay_since = started;
    return search;
}

}  // namespace muster
