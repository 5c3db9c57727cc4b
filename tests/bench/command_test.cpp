#include <csignal>

#include "fixtures.hpp"
#include "muster/bench/runner.hpp"
#include "muster/support/stop_token.hpp"
#include "needs.hpp"

using namespace muster;
using namespace muster::bench;
using namespace muster::bench::testing;
namespace fs = std::filesystem;

namespace {

/// The records of a finished campaign, without what depends on the clock.
Words timeless_records(const fs::path& folder) {
    Words lines;
    for (Record& record : read_records(Folder(folder).results())) {
        record.wall_seconds = record.result.seconds = 0;
        record.cpu_seconds = record.peak_megabytes = std::nullopt;
        record.jobs = 1;
        record.result.milestones = {};
        for (auto& point : record.result.trajectory) point.seconds = 0;
        for (auto& incumbent : record.result.incumbents) incumbent.seconds = 0;
        lines.push_back(format_record(record));
    }
    return lines;
}

/// Whether the process whose number is in the file is gone, or is only waiting to be reaped.
bool has_ended(const fs::path& pid_file) {
    const std::string stat = "/proc/" + std::to_string(std::stoi(text_of(pid_file))) + "/stat";
    for (const StopToken patience(10); !patience.requested();) {
        try {
            if (has(text_of(stat), ") Z ")) return true;
        } catch (const InputError&) {
            return true;
        }
    }
    return false;
}

std::string eight_runs() { return "\"$muster\" bench one.json two.json --rules reliability,random --seeds 0,1 "; }

}  // namespace

TEST_CASE("a campaign that is killed half way resumes and ends with the same records") {
    const Scratch scratch;
    REQUIRE(shell(scratch, eight_runs() + "--out whole").succeeded());
    // The fifth run's log is a pipe that nobody reads, so the campaign waits there for its end.
    shell(scratch, "mkdir -p cut/logs; mkfifo cut/logs/one.reliability.1.log\n" + eight_runs() + R"(--out cut &
        until [ -e cut/runs/two.random.0.json ]; do sleep 0.02; done
        kill -KILL $!; wait; rm cut/logs/one.reliability.1.log)");
    CHECK_FALSE(fs::exists(scratch / "cut/results.jsonl"));
    const std::string first = text_of(scratch / "cut/runs/one.random.0.json");

    const ProcessResult partial = shell(scratch, "\"$muster\" bench --merge --out cut");
    CHECK(partial.code == 1);
    CHECK(has(partial.output, "INCOMPLETE: 4 of 8"));

    const ProcessResult resumed = shell(scratch, eight_runs() + "--out cut --jobs 2");
    CHECK(resumed.succeeded());
    CHECK(has(resumed.output, "4 already recorded"));
    CHECK(text_of(scratch / "cut/runs/one.random.0.json") == first);
    CHECK(timeless_records(scratch / "cut") == timeless_records(scratch / "whole"));
    CHECK(has(text_of(scratch / "cut/results.csv"), "two,limited,instance,fractional,random,1,optimal,finished,"));
}

TEST_CASE("a campaign resumes in a folder that has the name of its shipped set") {
    const Scratch scratch;
    const std::string command = "\"$muster\" bench examples --out examples";
    REQUIRE(shell(scratch, command).succeeded());
    const ProcessResult again = shell(scratch, command);
    CHECK(again.succeeded());
    CHECK(has(again.output, "1 already recorded"));
    CHECK(has(shell(scratch, "\"$muster\" bench ./examples --out other").output, "holds a campaign's results"));
}

TEST_CASE("the shards of a job array merge into the records of one campaign") {
    const Scratch scratch;
    const ProcessResult result = shell(scratch, "set -e\n" + eight_runs() + "--out whole\n" + eight_runs() + R"(\
        --out "it's split" --slurm 3
        for task in 3 1 2; do SLURM_ARRAY_TASK_ID=$task sh "it's split/array.sbatch"; done
        "$muster" bench --merge --out "it's split")");
    REQUIRE_MESSAGE(result.succeeded(), result.output);
    CHECK(has(text_of(scratch / "it's split/array.sbatch"), "#SBATCH --array=1-3\n"));
    CHECK(timeless_records(scratch / "it's split") == timeless_records(scratch / "whole"));
}

TEST_CASE("records made in another way are refused until --redo replaces them") {
    const Scratch scratch;
    REQUIRE(shell(scratch, "\"$muster\" bench one.json").succeeded());
    const std::string campaign = text_of(scratch / "bench-results/campaign.json");
    std::string command, cause;
    SUBCASE("options") { command = "\"$muster\" bench one.json --gap 0.5", cause = "--gap 0.5"; }
    SUBCASE("instance") { command = "echo >>one.json; \"$muster\" bench one.json", cause = "version of the instance"; }
    SUBCASE("build") { command = "cp \"$muster\" new; echo >>new; ./new bench one.json", cause = "another build"; }
    const ProcessResult refused = shell(scratch, command);
    CHECK(refused.code == 2);
    CHECK_MESSAGE(has(refused.output, cause), refused.output);
    CHECK(text_of(scratch / "bench-results/campaign.json") == campaign);
    CHECK(has(shell(scratch, command + " --redo").output, "[1/1]"));
}

TEST_CASE("a .solu file that was written holds, and a wrong one fails the campaign") {
    const Scratch scratch;
    const std::string bench = "\"$muster\" bench one.json --fleet limited,unlimited --gap 0 ";
    REQUIRE(shell(scratch, bench + "--write-solu best.solu").succeeded());
    CHECK(has(text_of(scratch / "best.solu"), "=opt= one+unlimited "));
    CHECK(shell(scratch, bench + "--solu best.solu").succeeded());
    const ProcessResult wrong =
        shell(scratch, "echo =opt= one 1 >bad.solu; " + bench + "--solu bad.solu --write-solu x");
    CHECK(wrong.code == 1);
    CHECK(has(wrong.output, "CONTRADICTION one: default (seed 0) claims the bound"));
    CHECK_FALSE(fs::exists(scratch / "x"));
}

TEST_CASE("a maximised MPS file is judged in its own sense") {
    const Scratch scratch;
    write_file(scratch / "max.mps",
               "NAME max\nOBJSENSE\n MAX\nROWS\n N gain\n L room\nCOLUMNS\n M 'MARKER' 'INTORG'\n x gain 3 room 2\n"
               " M 'MARKER' 'INTEND'\nRHS\n R room 5\nBOUNDS\n UP B x 9\nENDATA\n");
    CHECK(shell(scratch, "echo =best= max 5 >a.solu; \"$muster\" bench max.mps --solu a.solu").succeeded());
    CHECK(shell(scratch, "echo =best= max 7 >a.solu; \"$muster\" bench max.mps --solu a.solu").code == 1);
}

TEST_CASE("bad input is refused before anything is written") {
    const Scratch scratch;
    write_file(scratch / "broken.json", "{");
    for (const std::string flags : {"missing.json", "one.json broken.json", "one.json --shard 3/2", "--merge",
                                    "one.json --rules a --config b", "one.json --solu missing.solu"}) {
        CHECK_MESSAGE(shell(scratch, "\"$muster\" bench " + flags).code == 2, flags);
        CHECK_FALSE(fs::exists(scratch / "bench-results"));
    }
}

TEST_CASE("a crash loses one run, and a restart tries it again") {
    const Scratch scratch;
    write_script(scratch / "flaky", "case \"$*\" in *'--seed 1') mkdir '" + (scratch / "once").string() +
                                        "' && echo boom && kill -KILL $$;; esac\nexec '" + program() + "' \"$@\"");
    Campaign campaign;
    campaign.instances = {fs::absolute(small_instance)};
    campaign.seeds = {0, 1, 2};
    const std::vector<Task> tasks = list_tasks(campaign, standard_rules());
    const Folder folder(scratch / "out");
    REQUIRE(run_tasks(campaign, tasks, folder, {scratch / "flaky"}));
    CHECK(folder.merge(tasks).at(1).failure == "ended by signal 9: boom");
    CHECK(folder.merge(tasks).at(2).solved());
    CHECK(folder.merge(tasks).at(2).peak_megabytes > 1);
    REQUIRE(run_tasks(campaign, tasks, folder, {scratch / "flaky"}));
    CHECK(folder.merge(tasks).at(1).solved());
}

namespace {

/// Runs `one.json` against a stand-in for Cbc, which has the real one as `$cbc` and its solution file as `$last`.
ProcessResult against_mock(const Scratch& scratch, const std::string& mock, const std::string& rest) {
    write_script(scratch / "cbc", "[ \"$1\" = -quit ] && echo 'Version: 0.1' && exit\nfor last; do :; done\ncbc='" +
                                      find_program("cbc").value_or("").string() + "'\n" + mock);
    return shell(scratch, "export TMPDIR=\"$PWD\"; \"$muster\" bench one.json --peers cbc " + rest);
}

Record peer_record(const Scratch& scratch) { return read_records(scratch / "bench-results/results.jsonl").at(1); }

}  // namespace

TEST_CASE("a peer that overruns is killed with its children, and gives a ratio of at least") {
    const Scratch scratch;
    const ProcessResult result = against_mock(scratch, "sleep 600 & echo $! >pid; wait", "--peer-ceiling 0.1");
    CHECK(result.succeeded());
    CHECK(has(result.output, "minimum ratio >= "));
    CHECK(peer_record(scratch).charged_seconds() == 0.1);
    CHECK(has_ended(scratch / "pid"));
}

TEST_CASE("an interrupted or killed campaign leaves no process and no record of the run under way") {
    for (const std::string signal : {"TERM", "KILL"}) {
        const Scratch scratch;
        const ProcessResult result =
            against_mock(scratch, "echo $$ >pid; exec sleep 600",
                         "--peer-floor 500 & until [ -s pid ]; do sleep 0.02; done; kill -" + signal + " $!; wait $!");
        CHECK(result.code == (signal == "KILL" ? 128 + SIGKILL : 1));
        CHECK(has_ended(scratch / "pid"));
        CHECK(fs::exists(scratch / "bench-results/runs/one.default.0.json"));
        CHECK_FALSE(fs::exists(scratch / "bench-results/runs/one.cbc.0.json"));
    }
}

TEST_CASE("a peer's word is not taken") {
    const Scratch scratch;
    std::string mock, complaint;
    SUBCASE("a bound above our plan") {
        mock = R"(printf '\nResult - Stopped on time limit\nLower bound: 1e9\n')";
        complaint = "CONTRADICTION one: cbc (seed 0) claims the bound";
    }
    SUBCASE("infeasible") { mock = "echo 'Problem is infeasible'", complaint = "calls it infeasible"; }
    SUBCASE("a solution that moves nothing") {
        if (muster::testing::lacks_cbc()) return;
        mock = R"("$cbc" "$@"; awk 'NR > 1 { $3 = 0 } 1' "$last" >zeros; mv zeros "$last")";
        complaint = "FAILED one.cbc.0: its solution fails the check";
    }
    SUBCASE("no answer") { mock = "echo out of memory; exit 1", complaint = "no answer: exit status 1: out of memory"; }
    SUBCASE("a cost below that of its plan") {
        if (muster::testing::lacks_cbc()) return;
        mock = R"("$cbc" "$@" | sed 's/^Objective value:.*/Objective value: 1/')", complaint = "but its plan costs";
    }
    const ProcessResult result = against_mock(scratch, mock, "--peer-floor 60");
    CHECK(result.code == 1);
    CHECK_MESSAGE(has(result.output, complaint), result.output);
}

TEST_CASE("Cbc's bound on the compact model is our optimum, where no capacity binds") {
    if (muster::testing::lacks_cbc()) return;
    const Scratch scratch;
    const ProcessResult result =
        shell(scratch, "\"$muster\" bench p01 --fleet unlimited --peers cbc-compact  --peer-floor 60");
    CHECK_MESSAGE(result.succeeded(), result.output);
    const Plan peer = peer_record(scratch).result;
    CHECK(peer.status == Plan::Status::optimal);
    CHECK_FALSE(peer.objective);
    CHECK(peer.bound.value() == doctest::Approx(2075884.5).epsilon(2e-4));
}

TEST_CASE("Cbc proves our optimum on the exported DPM") {
    if (muster::testing::lacks_cbc()) return;
    const Scratch scratch;
    const ProcessResult result = shell(scratch, "\"$muster\" bench one.json --peers cbc --peer-floor 60 --gap 0");
    REQUIRE_MESSAGE(result.succeeded(), result.output);
    const std::vector<Record> records = read_records(scratch / "bench-results/results.jsonl");
    CHECK(records.at(1).solved());
    CHECK(records.at(1).result.objective.value() == doctest::Approx(records.at(0).result.objective.value()));
    CHECK(shell(scratch, "\"$muster\" check one.json bench-results/plans/one.cbc.0.json").succeeded());
}

TEST_CASE("a native HiGHS gets our gap, threads and seed, and its report is read") {
    const Scratch scratch;
    write_script(scratch / "highs", R"([ "$1" = --version ] && echo 'HiGHS version 1.15.1 Githash 0.' && exit
        [ "$1 $3 $5" = '--model_file --options_file --solution_file' ] && cp "$4" options
        printf '\nSolving report\n  Status            Time limit reached\n  Primal bound      inf\n'
        printf '  Dual bound        12.5\n  Timing            3.00\n  Nodes             7\n'; exit 1)");
    const ProcessResult result =
        shell(scratch, "\"$muster\" bench one.json --peers highs --peer-cap 0 --peer-floor 3 --threads 2 --seeds 4");
    REQUIRE_MESSAGE(result.succeeded(), result.output);
    CHECK(has(text_of(scratch / "options"), "time_limit = 3\nmip_rel_gap = 0.0001\nrandom_seed = 4\nthreads = 2\n"));
    const Record record = peer_record(scratch);
    CHECK(record.stamp.program == "HiGHS 1.15.1");
    CHECK(record.result.status == Plan::Status::unknown);
    CHECK(record.result.bound == 12.5);
    CHECK(record.result.nodes == 7);
}

TEST_CASE("a HiGHS whose time ends while it reads the model has not failed") {
    const Scratch scratch;
    write_script(scratch / "highs", R"([ "$1" = --version ] && echo 'HiGHS version 1.15.1 Githash 0.' && exit
        printf 'ERROR:   Parser reached timeout\nError loading file\n'; exit 255)");
    const ProcessResult result = shell(scratch, "\"$muster\" bench one.json --peers highs");
    REQUIRE_MESSAGE(result.succeeded(), result.output);
    CHECK(peer_record(scratch).result.status == Plan::Status::unknown);
}

TEST_CASE("SCIP gets our limit, gap and seed, and its summary is read") {
    const Scratch scratch;
    write_script(scratch / "scip", R"([ "$1" = --version ] && echo 'SCIP version 10.0.3 [precision: 8 byte]' && exit
        echo "$@" > arguments
        printf '\nSCIP Status        : solving was interrupted [time limit reached]\nSolving Time (sec) : 3.00\n'
        printf 'Solving Nodes      : 7\nPrimal Bound       : +1.00000000000000e+20 (0 solutions)\n'
        printf 'Dual Bound         : +1.25000000000000e+01\n')");
    const ProcessResult result =
        shell(scratch, "\"$muster\" bench one.json --peers scip --peer-cap 0 --peer-floor 3 --seeds 4");
    REQUIRE_MESSAGE(result.succeeded(), result.output);
    CHECK(has(text_of(scratch / "arguments"), "time 3 set limits gap 0.0001 -c set randomization randomseedshift 4"));
    const Record record = peer_record(scratch);
    CHECK(record.stamp.program == "SCIP 10.0.3");
    CHECK(record.result.status == Plan::Status::unknown);
    CHECK(record.result.bound == 12.5);
    CHECK(record.result.nodes == 7);
}

TEST_CASE("a peer that is not installed is named, with the remedy") {
    const Scratch scratch;
    const ProcessResult result = shell(scratch, "PATH=\"$PWD\" \"$muster\" bench one.json --peers highs");
    CHECK(result.code == 2);
    CHECK(has(result.output, "npm install highs"));
}
