#include <fmt/format.h>

#include "muster/solver/checkpoint/digest.hpp"
#include "muster/solver/checkpoint/parts.hpp"
#include "muster/support/error.hpp"
#include "muster/support/random.hpp"
#include "needs.hpp"
#include "program.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

SolveOptions resuming(SolveOptions options, const std::string& file, std::optional<std::int64_t> nodes = {}) {
    options.resume = options.checkpoint = file;
    options.node_limit = nodes;
    return options;
}

SolveOptions saving(SolveOptions options, const std::string& file, std::int64_t nodes) {
    options.checkpoint = file;
    options.node_limit = nodes;
    return options;
}

/// Splits the file, searches each part a little or to its end, and merges a random choice of the parts.
void split_and_merge(const Instance& instance, const SolveOptions& options, const std::string& file, double optimum,
                     Random& random) {
    std::vector<Checkpoint> files{read_checkpoint(file)};
    const int count = random.between(2, 4);
    for (int number = 1; number <= count; ++number) {
        const std::string part = file + ".part";
        write_checkpoint(part, part_of(files.front(), number, count));
        const Plan plan = solve(instance, resuming(options, part, random.chance(0.5) ? 3 : 1000));
        check_consistent(instance, plan, optimum, optimum);
        for (int copies = random.between(0, 2); copies > 0; --copies) files.push_back(read_checkpoint(part));
    }
    write_checkpoint(file, merge(files).whole);
}

/// A search of p07 that has been stopped after 40 nodes.
struct StoppedSearch {
    StoppedSearch() : plan(solve(instance, saving(on_one_thread(), file, 40))) {}

    void refuses(const SolveOptions& options, const char* cause) const {
        CHECK_THROWS_WITH_AS(solve(instance, resuming(options, file)), doctest::Contains(cause), InputError);
    }

    Scratch scratch;
    std::string file = scratch / "checkpoint";
    Instance instance = read_instance("instances/paper/p07.json");
    Plan plan;
};

}  // namespace

TEST_CASE("small searches that are stopped, split, merged and resumed give their known optima") {
    const Scratch scratch;
    const std::string file = scratch / "checkpoint";
    Random random(1);
    int stopped = 0;
    for (const KnownCase& known : known_cases(shipped_cases)) {
        const Instance instance = read_instance(known.file);
        SolveOptions options = on_one_thread(known.variant);
        const std::string way =
            std::array{"auto", "tours", "handovers", "grid", "dpm", "rel-res"}.at(random.between(0, 5));
        const bool expanded = way == "dpm" || way == "rel-res";
        if (expanded && known.variant != Variant{}) continue;
        (expanded ? options.method : options.relaxation) = way;
        INFO(known.file.string(), describe(known.variant), " by ", way);
        if (proved(solve(instance, saving(options, file, random.between(2, 8))))) continue;
        ++stopped;
        split_and_merge(instance, options, file, known.optimum, random);
        check_consistent(instance, solve(instance, resuming(options, file, 2)), known.optimum, known.optimum);
        check_proves(instance, solve(instance, resuming(options, file)), known.optimum);
        check_proves(instance, solve(instance, resuming(options, file, 0)), known.optimum);
    }
    CHECK(stopped > 10);
}

TEST_CASE("a resumed search has the plan, the bound and the open nodes with which it stopped") {
    const StoppedSearch search;
    const Checkpoint saved = read_checkpoint(search.file);
    CHECK(saved.search.tree.open_links().size() > 5);
    CHECK(!saved.search.pseudocosts.empty());
    SolveOptions options = resuming(on_one_thread(), search.file, 0);
    for (const double seconds : {1e9, 0.0}) {
        options.time_limit = seconds;
        const Plan plan = solve(search.instance, options);
        CHECK(summarise(read_checkpoint(search.file)) == summarise(saved));
        if (seconds == 0) continue;
        CHECK(plan.objective == search.plan.objective);
        CHECK(plan.bound == search.plan.bound);
    }
}

TEST_CASE("a checkpoint of another instance, model or gap is refused with the cause") {
    StoppedSearch search;
    for (const auto& [name, value] : std::map<std::string, std::string>{{"fleet", "unlimited"},
                                                                        {"sharing", "all"},
                                                                        {"vehicles", "whole"},
                                                                        {"method", "dpm"},
                                                                        {"cutoff", "5000000"}}) {
        SolveOptions options = on_one_thread();
        set_option(options, name, value);
        search.refuses(options, fmt::format("saved without --{0}, and this solve is with --{0}", name).c_str());
    }
    SolveOptions options = on_one_thread();
    options.gap = 0;
    search.refuses(options, "pruned with --gap 0.0001");
    search.instance.assets.back().fixed_cost += 1;
    search.refuses(on_one_thread(), "for another instance");
}

TEST_CASE("a damaged checkpoint is refused with the cause") {
    const StoppedSearch search;
    const std::string text = text_of(search.file);
    const auto refuses = [&](const std::string& content, const char* cause) {
        write_file(search.file, content);
        search.refuses(on_one_thread(), cause);
    };
    const auto resealed = [&](const std::string& old, const std::string& changed) {
        std::string body = text.substr(0, text.rfind("{\"checksum"));
        body.replace(body.find(old), old.size(), changed);
        return body + fmt::format("{{\"checksum\":\"{}\"}}\n", digest_of_bytes(body));
    };
    refuses("", "no checkpoint");
    refuses(format_plan(search.plan), "no checkpoint");
    refuses(text.substr(0, text.size() / 2), "its end is missing");
    refuses(text.substr(0, 500) + text.substr(501), "checksum does not match");
    refuses(resealed("checkpoint/1", "checkpoint/2"), "later release");
    refuses(resealed("\"parent\":1,", "\"parent\":7,"), "must be from 0 to 1");

    // A decision that this release does not know costs work, and nothing else.
    write_file(search.file, resealed("{\"decision\":[\"", "{\"decision\":[\"future_"));
    check_proves(search.instance, solve(search.instance, resuming(on_one_thread(), search.file)),
                 solve(search.instance, on_one_thread()).objective.value());
}

TEST_CASE("parts merge only with their own split, and a lost part stays open") {
    const StoppedSearch search;
    const Checkpoint whole = read_checkpoint(search.file);
    const Checkpoint first = part_of(whole, 1, 2), second = part_of(whole, 2, 2);
    CHECK(summarise(merge({second, first, second}).whole) == summarise(whole));
    CHECK(summarise(merge({second, whole}).whole) == summarise(whole));
    CHECK_THROWS_WITH_AS(merge({second, second}), doctest::Contains("part 1 of 2 is missing"), InputError);
    CHECK_THROWS_WITH_AS(merge({first, part_of(whole, 2, 3)}), doctest::Contains("same split"), InputError);

    write_checkpoint(search.file, second);
    const Plan plan = solve(search.instance, resuming(on_one_thread(), search.file));
    CHECK(plan.status == Plan::Status::feasible);
    CHECK(plan.bound == search.plan.bound);
    const Checkpoint merged = merge({whole, read_checkpoint(search.file)}).whole;
    CHECK(merged.search.tree.open_links().size() == first.search.tree.open_links().size());
    CHECK(merged.search.bound == whole.search.bound);
}

TEST_CASE("a plain MIP is resumed") {
    const Scratch scratch;
    if (lacks_coin_samples()) return;
    const std::filesystem::path program = coin_samples / "p0033.mps";
    REQUIRE(!proved(solve_mps(program, saving(on_one_thread(), scratch / "checkpoint", 5))));
    CHECK(read_checkpoint(scratch / "checkpoint").search.tree.open_links().size() > 1);
    const Plan plan = solve_mps(program, resuming(on_one_thread(), scratch / "checkpoint"));
    CHECK(plan.status == Plan::Status::optimal);
    CHECK(plan.objective.value() == doctest::Approx(3089));
}

TEST_CASE("the stored checkpoints of format 1 open, with all their tree nodes") {
    for (const auto& [name, path, variant] :
         {std::tuple("p07", "instances/paper/p07.json", Variant{}),
          std::tuple("p03-whole-part", "instances/paper/p03.json", Variant{.whole_vehicles = true})}) {
        const Instance instance = read_instance(path);
        const Scratch scratch;
        SolveOptions options = saving(on_one_thread(variant), scratch / "checkpoint", 0);
        options.resume = fmt::format("tests/data/checkpoints/{}.checkpoint", name);
        solve(instance, options);
        CHECK(summarise(read_checkpoint(options.checkpoint)) == summarise(read_checkpoint(options.resume)));
        const Plan plan = solve(instance, resuming(options, options.checkpoint));
        const Plan whole = solve(instance, on_one_thread(variant));
        check_consistent(instance, plan, whole.bound.value(), whole.objective.value());
        CHECK(proved(plan) == read_checkpoint(options.resume).parts.empty());
    }
}

TEST_CASE("a search whose root has dropped some stops goes on with its tree") {
    const Scratch scratch;
    const std::string file = scratch / "checkpoint";
    const Instance instance = read_instance("instances/paper/p07.json");
    SolveOptions options = on_one_thread();
    options.tuning = {{"pruning.stops", 0}};
    const Plan whole = solve(instance, options);
    const std::int64_t nodes = whole.nodes / 4;
    Plan plan = solve(instance, saving(options, file, nodes));
    const auto links = read_checkpoint(file).search.tree.links();
    REQUIRE(std::ranges::any_of(links, [](const auto& link) { return link.kind.starts_with("legs "); }));
    for (int resumes = 0; resumes < 20 && !proved(plan); ++resumes)
        plan = solve(instance, resuming(options, file, nodes));
    check_proves(instance, plan, whole.objective.value());
}
