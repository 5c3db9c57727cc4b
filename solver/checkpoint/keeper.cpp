#include "muster/solver/checkpoint/keeper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "muster/plan/checker.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/checkpoint/digest.hpp"
#include "muster/solver/mip_plan.hpp"
#include "muster/solver/solve.hpp"
#include "muster/solver/what_if/given_plans.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster {
namespace {

/// A tree means something else under another value of any of these. The other options only steer the search.
constexpr std::array<std::string_view, 8> model_options{"fleet",     "sharing", "vehicles", "method",
                                                        "objective", "hold",    "now",      "cutoff"};

/// Leaves out what has its default, so that a later release can add an option.
std::map<std::string, std::string> model_of(const SolveOptions& options) {
    std::map<std::string, std::string> model;
    const SolveOptions usual;
    for (const OptionRecord& record : option_table()) {
        const std::optional<Plan::Setting> value = record.get(options);
        if (value && value != record.get(usual) && std::ranges::count(model_options, record.name) > 0)
            model[record.name] = setting_text(*value);
    }
    return model;
}

std::string with_option(const std::map<std::string, std::string>& model, const std::string& name) {
    return model.contains(name) ? fmt::format("with --{} {}", name, printable(model.at(name))) : "without --" + name;
}

}  // namespace

CheckpointKeeper::CheckpointKeeper(const Problem& problem, const SolveContext& context, BestSoFar& best_so_far)
    : context_(context),
      best_so_far_(best_so_far),
      solution_of_([&problem, this](const Plan& plan) -> Solution {
          const Verdict verdict = check(problem, plan.schedule);
          if (!verdict.passed())
              throw InputError(checkpoint_.source + ": its plan breaks the rules:" + first_violations(verdict));
          return {verdict.cost.total(), "checkpoint", plan.schedule};
      }),
      fill_([](const Solution& solution, Plan& plan) { plan.schedule = std::any_cast<Schedule>(solution.content); }) {
    if (!context.options.checkpoint.empty() || !context.options.resume.empty()) identify(digest_of(problem));
}

CheckpointKeeper::CheckpointKeeper(const MixedProgram& program, const SolveContext& context, BestSoFar& best_so_far)
    : context_(context),
      best_so_far_(best_so_far),
      solution_of_([&program, this](const Plan& plan) -> Solution {
          const std::vector<double> values = values_in(plan, program, checkpoint_.source);
          if (const auto fault = find_fault(program, values))
              throw InputError(checkpoint_.source + ": its solution is none: " + *fault);
          return {objective_of(program, values), "checkpoint", values};
      }),
      fill_([&program](const Solution& solution, Plan& plan) {
          const auto& values = std::any_cast<const std::vector<double>&>(solution.content);
          for (std::size_t j = 0; j < values.size(); ++j)
              plan.variables.emplace_back(program.column_names[j], values[j]);
      }) {
    checkpoint_.sign = program.maximise ? -1 : 1;
    if (!context.options.checkpoint.empty() || !context.options.resume.empty()) identify(digest_of(program));
}

void CheckpointKeeper::identify(std::string digest) {
    const SolveOptions& options = context_.options;
    if (!(options.checkpoint_every >= 0)) throw InputError("--checkpoint-every: it must be 0 or more");
    if (!options.checkpoint.empty()) require_writable(options.checkpoint);
    checkpoint_.instance = best_so_far_.plan().instance;
    checkpoint_.problem = std::move(digest);
    checkpoint_.model = model_of(options);
    if (!options.resume.empty()) {
        Checkpoint saved = read_checkpoint(options.resume);
        require_same_search(saved);
        checkpoint_ = std::move(saved);
    }
    checkpoint_.gap = options.gap;
    checkpoint_.absolute_gap = options.absolute_gap;
}

void CheckpointKeeper::require_same_search(const Checkpoint& saved) const {
    for (const auto* model : {&saved.model, &checkpoint_.model}) {
        for (const auto& [name, value] : *model) {
            const std::string then = with_option(saved.model, name), now = with_option(checkpoint_.model, name);
            if (then != now) {
                throw InputError(fmt::format("{}: it is for another model: it was saved {}, and this solve is {}",
                                             saved.source, then, now));
            }
        }
    }
    if (saved.problem != checkpoint_.problem) {
        throw InputError(fmt::format("{}: it is for another instance: it was saved for {}, with other data{}",
                                     saved.source, printable(saved.instance),
                                     context_.options.start || context_.options.repair ? " or held plans" : ""));
    }
    const bool narrower = context_.options.gap < saved.gap;
    if (narrower || context_.options.absolute_gap < saved.absolute_gap) {
        throw InputError(fmt::format("{}: its tree was pruned with --{} {}, so it cannot prove a smaller one",
                                     saved.source, narrower ? "gap" : "absolute-gap",
                                     narrower ? saved.gap : saved.absolute_gap));
    }
}

void CheckpointKeeper::prepare(SearchOptions& options) {
    if (!context_.options.checkpoint.empty()) options.observers.push_back(this);
    if (context_.options.resume.empty()) return;
    std::string part;
    for (const Checkpoint::Part& of : checkpoint_.parts) part += fmt::format(", part {} of {}", of.number, of.count);
    context_.say(fmt::format("Resuming {}{}: {}\n\n", checkpoint_.source, part, summarise(checkpoint_)));
    if (const std::optional<Plan>& plan = checkpoint_.plan) {
        Solution saved = solution_of_(*plan);
        if (!options.start || saved.objective < options.start->objective) options.start = std::move(saved);
        if (plan->fractional_bound) best_so_far_.set_fractional_bound(*plan->fractional_bound);
    }
    if (checkpoint_.search.bound <= options.known_bound) return;
    options.known_bound = std::min(checkpoint_.search.bound, options.start ? options.start->objective : infinity);
    options.known_bound_source = checkpoint_.search.bound_source;
}

SearchResult CheckpointKeeper::run(Search& search) {
    const bool resumed = !context_.options.resume.empty();
    const std::int64_t restored = resumed ? search.resume(checkpoint_.search, checkpoint_.elsewhere()) : 0;
    // A search that was stopped so early has not taken up all of the tree, so the old one is kept.
    const bool incomplete = resumed && context_.stop_token.requested();
    const auto saved = std::ssize(checkpoint_.search.tree.open_links());
    if (resumed && !incomplete && restored < saved) {
        context_.say(fmt::format("Some splits cannot be read, so {} ancestors stand for the {} open nodes\n\n",
                                 restored, saved));
    }
    if (!incomplete) checkpoint_.search = {};
    next_save_ = context_.options.checkpoint_every;
    search_ = incomplete ? nullptr : &search;
    SearchResult result = search.run();
    search_ = nullptr;
    if (context_.options.checkpoint.empty()) return result;
    if (!incomplete) take_stock(search);
    if (const auto fault = write()) best_so_far_.warn({std::string(checkpoint_not_saved) + *fault});
    return result;
}

void CheckpointKeeper::on_progress(const Progress& progress) {
    if (search_ == nullptr) return;
    std::atomic<bool>* const flag = context_.options.save_now;
    const bool asked = flag != nullptr && flag->exchange(false);
    if (!asked && progress.seconds < next_save_) return;
    take_stock(*search_);
    if (const auto fault = write()) context_.say("warning: the search goes on unsaved: " + *fault);
    next_save_ = context_.stop_token.elapsed() + context_.options.checkpoint_every;
}

void CheckpointKeeper::take_stock(const Search& search) {
    checkpoint_.search = search.saved();
    const std::optional<Solution> best = search.result().incumbent;
    if (!best) return;
    Plan plan;
    plan.instance = checkpoint_.instance;
    plan.version = version();
    plan.options.variant = context_.options.variant;
    plan.status = Plan::Status::feasible;
    plan.objective = checkpoint_.sign * best->objective;
    plan.fractional_bound = best_so_far_.plan().fractional_bound;
    fill_(*best, plan);
    checkpoint_.plan = std::move(plan);
}

std::optional<std::string> CheckpointKeeper::write() {
    try {
        write_checkpoint(context_.options.checkpoint, checkpoint_);
    } catch (const OutputError& error) {
        return error.what();
    }
    context_.say(fmt::format("  saved {}: {}", context_.options.checkpoint, summarise(checkpoint_)));
    return std::nullopt;
}

}  // namespace muster
