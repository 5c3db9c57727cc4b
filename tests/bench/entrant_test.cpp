#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "fixtures.hpp"
#include "muster/bench/judge.hpp"
#include "muster/bench/runner.hpp"
#include "muster/bench/tables.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/solve.hpp"
#include "needs.hpp"

using namespace muster;
using namespace muster::bench;
using namespace muster::bench::testing;
namespace fs = std::filesystem;

namespace {

Plan best_plan(const Instance& instance, Variant variant = {}) {
    SolveOptions options;
    options.variant = variant;
    options.threads = 1;
    options.gap = 0;
    return solve(instance, options);
}

Plan timetable_in(const Plan& plan) {
    Plan timetable;
    timetable.schedule.journeys = plan.schedule.journeys;
    timetable.schedule.dropped = plan.schedule.dropped;
    for (Journey& journey : timetable.schedule.journeys) {
        for (Move& move : journey.moves) move.loads.clear();
    }
    return timetable;
}

/// The records of the campaign in the folder, by the configuration's name.
std::map<std::string, Record> records_by_name(const fs::path& folder) {
    std::map<std::string, Record> records;
    for (const Record& record : read_records(Folder(folder).results())) records[record.id.configuration] = record;
    return records;
}

}  // namespace

TEST_CASE("a command is split as a shell would, and nothing in it is run by one") {
    const Entrant entrant = parse_entrant(R"( a b = run 'x y'"z" "q\"" \$HOME > --in={instance} '{seed}{x}' '')");
    CHECK(entrant.name == "a b");
    CHECK(entrant.words({{"instance", "a {seed}"}, {"seed", "3"}}) ==
          Words{"run", "x yz", "q\"", "$HOME", ">", "--in=a {seed}", "3{x}", ""});
    for (const auto& fault : {std::pair("run {plan}", "NAME=COMMAND"),
                              {"a=", "NAME=COMMAND"},
                              {"a=run 'x", "not closed"},
                              {"a=run {time-limit}", "did you mean \"time_limit\""},
                              {"a=run {solution}", "no {model}"}}) {
        CHECK_MESSAGE(has(refusal([&] { parse_entrant(fault.first); }), fault.second), fault.first);
    }
}

TEST_CASE("the timetable of an optimal plan is completed to the optimum") {
    int judged = 0;
    for (const auto& file : fs::directory_iterator("tests/data/small")) {
        if (file.path().extension() != ".json") continue;
        const Instance instance = read_instance(file);
        const Plan plan = best_plan(instance);
        if (!plan.solved()) continue;
        const Plan result = Judge(instance, {}, "cost", 0).judge(timetable_in(plan));
        CHECK_MESSAGE(result.objective.value() == doctest::Approx(*plan.objective), file.path());
        CHECK(result.status == Plan::Status::feasible);
        ++judged;
    }
    CHECK(judged > 5);
}

TEST_CASE("an answer earns the status of its bound, and a false one is refused") {
    const Instance instance = read_instance(small_instance);
    const Judge judge(instance, {}, "cost", 1e-4);
    Plan answer = best_plan(instance);
    const double cost = *answer.objective;
    CHECK(judge.judge(answer).status == Plan::Status::optimal);
    answer.bound = cost / 2;
    CHECK(judge.judge(answer).status == Plan::Status::feasible);
    CHECK(judge.judge(parse_answer(R"({"bound": 5})", "x")).bound == 5);

    std::string cause;
    SUBCASE("a low cost") { answer.objective = cost - 1, cause = "but its plan costs"; }
    SUBCASE("a high bound") { answer.bound = cost + 1, cause = "but its own plan costs"; }
    SUBCASE("no vehicles") { answer.schedule.draws.clear(), cause = "its plan fails the check"; }
    SUBCASE("no plan") { answer.schedule = {}, cause = "but gives no plan"; }
    SUBCASE("both") { answer.status = Plan::Status::infeasible, cause = "but gives a plan"; }
    SUBCASE("a timetable") {
        answer = timetable_in(answer);
        std::vector<Journey>& journeys = answer.schedule.journeys;
        SUBCASE("without a convoy") { journeys.pop_back(), cause = "does not move"; }
        SUBCASE("with one twice") { journeys.push_back(journeys.front()), cause = "twice"; }
        SUBCASE("on no arc") { journeys[0].moves[0].arc = "tunnel", cause = "no arc 'tunnel'"; }
        SUBCASE("in no time") { journeys[0].moves[0].depart = journeys[0].moves[0].arrive, cause = "cannot be"; }
        SUBCASE("too fast") {
            journeys[0].moves[0].depart = journeys[0].moves[0].arrive - 1, cause = "a pace that no asset has";
        }
    }
    const std::string message = refusal([&] { static_cast<void>(judge.judge(answer)); });
    CHECK_MESSAGE(has(message, cause), message);
}

TEST_CASE("a timetable that the fleet cannot keep is no plan, and a fault only if it was called one") {
    Instance instance = read_instance(small_instance);
    Plan answer = timetable_in(best_plan(instance));
    for (AssetRecord& asset : instance.assets) asset.count = 0.1;
    const Judge judge(instance, {}, "cost", 0);
    CHECK_FALSE(judge.judge(answer).objective);
    CHECK(judge.judge(answer).warnings == Words{"no vehicles can keep its timetable"});
    answer.status = Plan::Status::optimal;
    CHECK(refusal([&] { static_cast<void>(judge.judge(answer)); }) == "no vehicles can keep its timetable");
}

TEST_CASE("an answer is judged under the campaign's model and objective, whatever it says of its own") {
    Instance instance = read_instance(small_instance);
    const Plan plan = best_plan(instance);
    CHECK(has(refusal([&] { static_cast<void>(Judge(instance, {.whole_vehicles = true}, "cost", 0).judge(plan)); }),
              "fails the check"));
    const Plan packed = Judge(instance, {false, false, true, true}, "cost", 0).judge(timetable_in(plan));
    CHECK_FALSE(packed.schedule.manifests.empty());

    instance.components[0].earliest_arrival = 0;
    instance.components[0].latest_arrival = plan.schedule.journeys[0].moves.back().arrive - 2;
    CHECK(has(refusal([&] { static_cast<void>(Judge(instance, {}, "cost", 0).judge(plan)); }), "outside its window"));
    const Plan late = Judge(instance, {}, "tardiness", 0).judge(timetable_in(plan));
    CHECK(late.delay.value().worst == 2);
    CHECK(late.delay.value().bound == 0);
}

TEST_CASE("entrants that cheat, crash or hang lose their own runs alone") {
    const Scratch scratch;
    const Plan plan = best_plan(read_instance(small_instance));
    write_plan(scratch / "good.json", plan);
    Plan broken = plan;
    broken.schedule.draws.clear();
    write_plan(scratch / "broken.json", broken);
    write_file(scratch / "high.json", R"({"bound": 1e9})");
    write_file(scratch / "none.json", R"({"status": "infeasible"})");
    const ProcessResult result =
        shell(scratch, R"("$muster" bench one.json --time-limit 0.5 --config 'ours=--time-limit 60' \
        --solver 'honest=cp good.json {plan}' --solver 'broken=cp broken.json {plan}' --solver 'high=cp high.json {plan}' \
        --solver 'none=cp none.json {plan}' --solver 'crash=sh -c "kill -SEGV $$"' --solver 'hang=sleep 600' \
        --solver silent=true --solver 'garbage=cp /bin/true {plan}' --solver 'pipe=mkfifo {plan}' \
        --solver 'late=sh -c "cp good.json $0; sleep 600" {plan}' --write-solu best.solu)");
    CHECK(result.code == 1);
    const auto records = records_by_name(scratch / "bench-results");
    for (const auto& fault : {std::pair("broken", "fails the check"),
                              {"high", "claims the bound 1000000000, but"},
                              {"none", "calls it infeasible"},
                              {"crash", "signal 11"},
                              {"hang", "past its time limit"},
                              {"silent", "without an answer"},
                              {"garbage", "its plan file"},
                              {"pipe", "without an answer"}}) {
        CHECK_MESSAGE(has(records.at(fault.first).failure, fault.second), fault.first, result.output);
        CHECK_FALSE(records.at(fault.first).solved());
    }
    CHECK(records.at("ours").solved());
    CHECK(records.at("honest").solved());
    // What it had written when it was killed counts as a plan, from the moment when it was there.
    CHECK(records.at("late").status() == "feasible");
    CHECK(records.at("late").first_plan_seconds() < records.at("late").wall_seconds);
    CHECK(has(result.output, "CONTRADICTION one: high (seed 0) claims the bound"));
    CHECK(fs::exists(scratch / "bench-results/logs/one.broken.0.answer"));
    CHECK_FALSE(fs::exists(scratch / "best.solu"));
    CHECK(shell(scratch, "\"$muster\" check one.json bench-results/plans/one.honest.0.json").succeeded());
    REQUIRE(shell(scratch, "\"$muster\" report bench-results").succeeded());
    CHECK(has(text_of(scratch / "bench-results/report.html"), "high (seed 0) claims the bound"));
    CHECK(has(text_of(scratch / "bench-results/report-figures/profile-primal-integral.svg"), "honest"));
}

TEST_CASE("an entrant that outgrows its memory is killed") {
    const Scratch scratch;
    const ProcessResult result = shell(scratch, R"("$muster" bench one.json --config '' --memory-limit 50 \
        --solver 'big=sh -c "(head -c 200000000 /dev/zero; sleep 600) | tail"')");
    CHECK_MESSAGE(has(result.output, "past its memory limit"), result.output);
}

TEST_CASE("the example entrant and Cbc run beside Muster, in the shards of a job array") {
    if (muster::testing::lacks_cbc()) return;
    const Scratch scratch;
    fs::copy_file("examples/greedy_entrant.py", scratch / "greedy.py");
    const ProcessResult result = shell(scratch, R"(set -e
        "$muster" bench one.json --fleet limited,unlimited --slurm 2 --out array --baseline greedy \
            --solver 'cbc=cbc {model} -seconds {time_limit} -solve -solution {solution}' \
            --solver 'quiet=sh -c "cbc $0 -solve -solution $1 >/dev/null" {model} {solution}' \
            --solver 'greedy=python3 greedy.py {instance} {plan}'
        for task in 2 1; do (cd /; SLURM_ARRAY_TASK_ID=$task sh "$1/array/array.sbatch"); done
        "$muster" bench --merge --out array)");
    REQUIRE_MESSAGE(result.succeeded(), result.output);
    CHECK(read_records(scratch / "array/results.jsonl").front().id.configuration == "greedy");
    const auto records = records_by_name(scratch / "array");
    const double optimum = records.at("default").result.objective.value();
    CHECK(records.at("greedy").result.objective.value() >= optimum * (1 - 1e-4));
    for (const char* name : {"cbc", "quiet"}) {
        CHECK(records.at(name).solved());
        CHECK(records.at(name).result.objective.value() == doctest::Approx(optimum).epsilon(1e-4));
    }
    CHECK(has(result.output, "cbc (s)"));
    const ProcessResult changed =
        shell(scratch, "echo >>greedy.py; \"$muster\" bench --campaign array/campaign.json --out array");
    CHECK(changed.code == 2);
    CHECK(has(changed.output, "by greedy.py "));
}

TEST_CASE("an entrant that cannot run is refused before anything is written") {
    const Scratch scratch;
    for (const std::string flags : {"--solver a=no-such-program", "--solver a=./one.json", "--solver default=true",
                                    "--solver 'a=<callable>'", "--solver 'a=<callable>' --slurm 2", "--config ''"}) {
        CHECK_MESSAGE(shell(scratch, "\"$muster\" bench one.json " + flags).code == 2, flags);
        CHECK_FALSE(fs::exists(scratch / "bench-results"));
    }
}

TEST_CASE("functions are entrants, and their campaign merges in a program that lacks them and its rules") {
    const Scratch scratch;
    const std::string answer = format_plan(best_plan(read_instance(small_instance)));
    const auto honest = [&](const std::string& instance, std::int64_t seed, double limit) {
        return parse_instance(instance).name == "small002" && seed == 7 && limit == 0.5 ? answer : "{}";
    };
    RunnerOptions options{program()};
    options.in_process = true;
    options.entrants = {{"forked", {honest, ::fork}},
                        {"here", {honest}},
                        {"throws", {[](auto&&...) -> std::string { throw std::runtime_error("no luck"); }, ::fork}},
                        {"dies", {[](auto&&...) { return std::to_string(std::raise(SIGKILL)); }, ::fork}},
                        {"hangs", {[](auto&&...) { return std::to_string(::pause()); }, ::fork}}};
    Campaign campaign;
    campaign.instances = {fs::absolute(small_instance)};
    campaign.seeds = {7};
    campaign.time_limit = 0.5;
    campaign.configurations = {{"own", "--time-limit 60 --branching local"}};
    for (const auto& [name, entrant] : options.entrants) campaign.entrants.push_back({name, "<callable>"});
    RuleRegistry rules = standard_rules();
    rules.add({"local", "", {}, [](const RuleSettings&) { return standard_rules().make("random"); }});
    REQUIRE(run_tasks(campaign, list_tasks(campaign, rules), Folder(scratch / "out"), options));

    CHECK(shell(scratch, "\"$muster\" bench --merge --out out").code == 1);
    const auto records = records_by_name(scratch / "out");
    for (const char* name : {"own", "forked", "here"}) CHECK_MESSAGE(records.at(name).solved(), name);
    CHECK(records.at("throws").failure == "exit status 1: no luck");
    CHECK(has(records.at("dies").failure, "signal 9"));
    CHECK(has(records.at("hangs").failure, "past its time limit"));
}

TEST_CASE("the primal integral runs up to the proof or the limit, against the best plan known") {
    std::vector<Record> records{solved("a", "exact", 4), timed_out("a", "rough"), timed_out("a", "none")};
    records[0].result.trajectory = {{1, 0, 200, {}}, {3, 0, 100, {}}};
    records[1].result.trajectory = {{0.5, 0, 125, {}}};
    records[2].result.objective.reset();
    const Results results(records, {});
    CHECK(results.primal_integral(records[0]) == doctest::Approx(1 + 2 * 0.5));
    CHECK(results.primal_integral(records[1]) == doctest::Approx(0.5 + 9.5 * 0.2));
    CHECK(results.primal_integral(records[2]) == 10);
    CHECK(Results(records, {}, {{"a", Claim::Kind::solution, 50, "file"}}).primal_gap(records[0]) == 0.5);
}

TEST_CASE("with a delay objective, plans compare by delay first") {
    const auto late = [](const char* name, Period worst, Period least, double cost) {
        Record record = solved("a", name, 1);
        record.id.objective = "tardiness";
        record.result.delay = {worst, least};
        record.result.objective = record.result.bound = cost;
        return record;
    };
    std::vector<Record> records{late("soon", 2, 2, 100), late("cheap", 5, 0, 60), solved("a", "cost only", 1)};
    records[2].result.objective = records[2].result.bound = 300;
    CHECK(contradictions(records, {}).empty());
    CHECK(Results(records, {}).primal_gap(records[0]) == 0);
    CHECK(Results(records, {}).primal_gap(records[1]) == 1);
    CHECK(format_solu(records, {}) == "=opt= a 300\n=opt= a+tardiness 100\n");
    CHECK(has(to_markdown(case_table(Results(records, {}))), "5 (>= 0)"));
    CHECK(contradictions({records[1]}, {{"a+tardiness", Claim::Kind::bound, 100, "file"}}).empty());

    records[1] = late("wrong", 5, 5, 60);
    CHECK(has(contradictions(records, {}).at(0), "no delay is below 5, but soon (seed 0) has a plan with 2"));
    records[1] = late("wrong", 2, 2, 120);
    CHECK(has(contradictions(records, {}).at(0), "claims the bound 120"));
}

TEST_CASE("Muster as its own entrant agrees with itself on delays and on convoys left behind") {
    const Scratch scratch;
    Instance instance = read_instance(small_instance);
    instance.precedence.clear();
    instance.components[0].earliest_arrival = 0;
    instance.components[0].latest_arrival = 3;
    instance.components[0].drop_cost = 500;
    write_instance(scratch / "tight.json", instance);
    for (const std::string objective : {"cost", "tardiness"}) {
        const ProcessResult result = shell(
            scratch,
            fmt::format("\"$muster\" bench tight.json --objective {0} --out {0}", objective) +
                R"( --solver "again='$muster' solve {instance} --objective {objective} --threads {threads} --out {plan}")");
        REQUIRE_MESSAGE(result.succeeded(), result.output);
        const auto records = records_by_name(scratch / objective);
        const Plan &ours = records.at("default").result, &theirs = records.at("again").result;
        CHECK(records.at("again").solved());
        CHECK(theirs.objective.value() == doctest::Approx(ours.objective.value()));
        CHECK(theirs.schedule.dropped == (objective == "cost" ? Words{"g1"} : Words{}));
        CHECK(has(result.output, objective == "cost" ? "| left behind |" : "| delay |"));

        const Plan plan = read_plan(Folder(scratch / objective).plan(records.at("default").id));
        const Plan completed = Judge(instance, {}, objective, 0).judge(timetable_in(plan));
        CHECK(completed.objective.value() == doctest::Approx(ours.objective.value()));
        if (objective != "cost") CHECK(completed.delay.value().worst == ours.delay.value().worst);
    }
}

TEST_CASE("a bound on the plans that keep an earlier one contradicts no other plan") {
    for (const char* option : {"hold", "now"}) {
        std::vector<Record> records{solved("a", "free", 1), solved("a", "kept", 1)};
        records[1].result.objective = records[1].result.bound = 120;
        records[1].result.options.settings[option] = "3";
        CHECK(contradictions(records, {}).empty());
    }
}
